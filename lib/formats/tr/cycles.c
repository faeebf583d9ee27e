/* Animated textures as UV cycles, one for each corner of each object texture that moves. A range
 * of n textures gives n steps, starting from the face's own. A scrolling texture holds its picture
 * twice, one above the other, and a face shows a window of half its height that slides along it. */
#include "formats/tr/materials.h"

enum { SCROLL_STEPS = 16, MOST_STEPS = 1 << 20 };

static uint32_t word_at(const TrReader *reader, uint32_t index) {
    Cursor word = tr_record(&reader->file->animated_textures, index);
    return cursor_u16(&word);
}

static bool is_sound_range(const TrReader *reader, LevelRange range) {
    for (uint32_t i = 0; i < range.count; i++) {
        TrTile tile;
        if (!tr_read_tile(reader, word_at(reader, range.first + i), &tile)) {
            return false;
        }
    }
    return true;
}

void tr_find_tile_motions(TrReader *reader) {
    const TrFile *file = reader->file;
    TrTileMotion *motions = reader->materials->motions =
        ARENA_NEW(reader->job->scratch, TrTileMotion, file->object_textures.count);
    uint32_t range_count = word_at(reader, 0);
    uint32_t at = 1;
    for (uint32_t r = 0; r < range_count; r++) {
        reader->place = (TrPlace){"range", r};
        LevelRange range = {at + 1, word_at(reader, at) + 1};
        at = range.first + range.count;
        if (at > file->animated_textures.count) {
            tr_note_defect(reader, DEFECT_ANIMATED_TEXTURE);
            return;
        }
        if (!is_sound_range(reader, range)) {
            tr_note_defect(reader, DEFECT_ANIMATED_TEXTURE);
            continue;
        }
        for (uint32_t phase = 0; phase < range.count; phase++) {
            motions[word_at(reader, range.first + phase)] = (TrTileMotion){
                .range = range, .phase = phase, .scrolls = r < file->scrolling_range_count};
        }
    }
}

static Uv scrolled_uv(const TrTile *tile, uint32_t corner, uint32_t step) {
    /* Three corners give a tile's whole height, and a triangle has no fourth. */
    float top = min_float(min_float(tile->uvs[0].v, tile->uvs[1].v), tile->uvs[2].v);
    float bottom = max_float(max_float(tile->uvs[0].v, tile->uvs[1].v), tile->uvs[2].v);
    float slide = (float)((SCROLL_STEPS - step) % SCROLL_STEPS) / SCROLL_STEPS * (bottom - top);
    return (Uv){tile->uvs[corner].u, (top + tile->uvs[corner].v + slide) / 2};
}

static uint32_t add_cycle(TrReader *reader, const TrTileMotion *motion, uint32_t corner,
                          uint32_t step_count) {
    Arena *arena = reader->job->arena;
    UvCycle cycle = {ARENA_NEW(arena, Uv, step_count), ARENA_NEW(arena, int32_t, step_count),
                     step_count};
    for (uint32_t step = 0; step < step_count; step++) {
        uint32_t phase = (motion->phase + (motion->scrolls ? 0 : step)) % motion->range.count;
        TrTile tile;
        tr_read_tile(reader, word_at(reader, motion->range.first + phase), &tile);
        cycle.uvs[step] = motion->scrolls ? scrolled_uv(&tile, corner, step) : tile.uvs[corner];
        cycle.textures[step] = tr_page_texture(reader, tile.page);
    }
    reader->materials->cycle_steps += step_count;
    *ARENA_PUSH(arena, reader->asset->uv_cycles, reader->asset->uv_cycle_count) = cycle;
    return reader->asset->uv_cycle_count;
}

void tr_animate_uvs(TrReader *reader, uint32_t index, uint32_t corner_count,
                    TrFaceMaterial *material) {
    TrTileMotion *motion = &reader->materials->motions[index];
    uint32_t step_count = motion->scrolls ? SCROLL_STEPS : motion->range.count;
    if (step_count < 2) {
        return;
    }
    bool is_made = motion->cycles[corner_count - 1] != 0;
    if (!is_made && reader->materials->cycle_steps + corner_count * step_count > MOST_STEPS) {
        tr_note_defect(reader, DEFECT_ANIMATED_TEXTURE);
        return;
    }
    for (uint32_t c = 0; c < corner_count; c++) {
        if (motion->cycles[c] == 0) {
            motion->cycles[c] = add_cycle(reader, motion, c, step_count);
        }
        material->cycles[c] = motion->cycles[c];
        material->uvs[c] = reader->asset->uv_cycles[motion->cycles[c] - 1].uvs[0];
    }
}
