/* Tables are sorted by brightness, so that the indices of a smooth image are smooth too. */
#include "texture/compact/indices.h"

#include "base/intern.h"

#include <stdlib.h>

enum { ALPHAS = 256, MOST_ENTRIES = 256, LLOYD_ROUNDS = 8 };

static uint32_t nearest_level(const uint8_t *levels, uint32_t count, int alpha) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++) {
        best = abs(levels[i] - alpha) < abs(levels[best] - alpha) ? i : best;
    }
    return best;
}

/* Lloyd's method, from even steps. The first and the last level stay at clear and solid. */
static void spread_levels(const size_t *histogram, uint32_t count, uint8_t *levels) {
    for (uint32_t i = 0; i < count; i++) {
        levels[i] = (uint8_t)(i * SOLID / (count - 1));
    }
    for (int round = 0; round < LLOYD_ROUNDS; round++) {
        size_t sums[ALPHAS] = {0};
        size_t counts[ALPHAS] = {0};
        for (int alpha = 0; alpha < ALPHAS; alpha++) {
            uint32_t level = nearest_level(levels, count, alpha);
            sums[level] += histogram[alpha] * (size_t)alpha;
            counts[level] += histogram[alpha];
        }
        for (uint32_t i = 1; i + 1 < count; i++) {
            levels[i] = counts[i] ? (uint8_t)((sums[i] + counts[i] / 2) / counts[i]) : levels[i];
        }
    }
}

static void choose_levels(const size_t *histogram, uint32_t most, IndexPlane *plane) {
    for (int alpha = 0; alpha < ALPHAS; alpha++) {
        if (histogram[alpha] > 0) {
            plane->table[plane->entry_count++] = (uint8_t)alpha;
        }
    }
    if (plane->entry_count > most) {
        plane->entry_count = most;
        spread_levels(histogram, most, plane->table);
    } else if (plane->entry_count == 0) {
        plane->table[plane->entry_count++] = SOLID;
    }
}

float indices_of_alpha(Arena *arena, const CompactSource *source, uint32_t most_levels,
                       IndexPlane *plane) {
    const uint8_t *rgba = source->image.rgba;
    size_t texel_count = image_texel_count(&source->image);
    size_t histogram[ALPHAS] = {0};
    for (size_t i = 0; i < texel_count; i++) {
        histogram[rgba[i * TEXEL_BYTES + ALPHA]] += source->is_shown[i];
    }
    mbj_compact_kind cut_out = source->hides_clear ? MBJ_COMPACT_PUNCHED : MBJ_COMPACT_CUTOUT;
    *plane = (IndexPlane){.kind = source->alpha == ALPHA_BINARY ? cut_out : MBJ_COMPACT_GRADED};
    choose_levels(histogram, most_levels, plane);
    if (plane->table[0] == SOLID) {
        plane->kind = MBJ_COMPACT_OPAQUE;
    }

    uint8_t index_of[ALPHAS];
    double squares = 0;
    double samples = 0;
    for (int alpha = 0; alpha < ALPHAS; alpha++) {
        index_of[alpha] = (uint8_t)nearest_level(plane->table, plane->entry_count, alpha);
        int error = plane->table[index_of[alpha]] - alpha;
        squares += (double)histogram[alpha] * error * error;
        samples += (double)histogram[alpha];
    }
    if (plane->entry_count > 1) {
        plane->indices = ARENA_NEW(arena, uint8_t, texel_count);
        for (size_t i = 0; i < texel_count; i++) {
            plane->indices[i] = index_of[rgba[i * TEXEL_BYTES + ALPHA]];
        }
    }
    return psnr_of_squares(squares, samples);
}

/* By alpha, then by brightness. The bytes break ties, so the order is the same everywhere. */
static int compare_colors(const void *first, const void *second) {
    const uint8_t *a = first;
    const uint8_t *b = second;
    int brighter = (a[0] + a[1] + a[2]) - (b[0] + b[1] + b[2]);
    int more_solid = a[ALPHA] - b[ALPHA];
    return more_solid ? more_solid : brighter ? brighter : memcmp(a, b, TEXEL_BYTES);
}

bool indices_of_colors(Arena *arena, const CompactSource *source, IndexPlane *plane) {
    const uint8_t *rgba = source->image.rgba;
    size_t texel_count = image_texel_count(&source->image);
    Interner colors = {.arena = arena};
    uint8_t *indices = ARENA_NEW(arena, uint8_t, texel_count);
    for (size_t i = 0; i < texel_count; i++) {
        if (source->is_shown[i]) {
            indices[i] = (uint8_t)intern(&colors, rgba + i * TEXEL_BYTES, TEXEL_BYTES, NULL);
        }
        if (colors.count > MOST_ENTRIES) {
            return false;
        }
    }
    *plane =
        (IndexPlane){.kind = MBJ_COMPACT_PALETTE, .entry_count = colors.count ? colors.count : 1};
    for (uint32_t c = 0; c < colors.count; c++) {
        memcpy(plane->table + c * TEXEL_BYTES, colors.entries[c].key.data, TEXEL_BYTES);
    }
    qsort(plane->table, colors.count, TEXEL_BYTES, compare_colors);
    for (uint32_t c = 0; c < colors.count; c++) {
        intern_find(&colors, plane->table + c * TEXEL_BYTES, TEXEL_BYTES)->value = c;
    }
    for (size_t i = 0; i < texel_count && colors.count > 1; i++) {
        indices[i] = (uint8_t)colors.entries[indices[i]].value;
    }
    plane->indices = colors.count > 1 ? indices : NULL;
    return true;
}

double indices_flatness(const CompactSource *source, const IndexPlane *plane) {
    const uint8_t *indices = plane->indices;
    size_t width = source->image.width;
    size_t shown = 0;
    size_t flat = 0;
    for (size_t y = 0; y < source->image.height && indices; y++) {
        for (size_t x = 0; x < width; x++) {
            size_t i = y * width + x;
            bool is_flat = (x > 0 && indices[i] == indices[i - 1]) ||
                           (y > 0 && indices[i] == indices[i - width]);
            shown += source->is_shown[i];
            flat += source->is_shown[i] && is_flat;
        }
    }
    return shown ? (double)flat / (double)shown : 1;
}

void indices_of_block(const CompactSource *source, const IndexPlane *plane, uint32_t left,
                      uint32_t top, uint8_t *indices) {
    bool is_shown[MBJ_BLOCK_TEXELS] = {0};
    uint8_t first_shown = 0;
    for (uint32_t i = MBJ_BLOCK_TEXELS; plane->indices && i-- > 0;) {
        uint32_t x = left + i % MBJ_BLOCK_SIDE;
        uint32_t y = top + i / MBJ_BLOCK_SIDE;
        size_t at = (size_t)y * source->image.width + x;
        if (x < source->image.width && y < source->image.height && source->is_shown[at]) {
            is_shown[i] = true;
            first_shown = indices[i] = plane->indices[at];
        }
    }
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        if (!is_shown[i]) {
            int neighbour = i % MBJ_BLOCK_SIDE ? i - 1 : i - MBJ_BLOCK_SIDE;
            indices[i] = i > 0 ? indices[neighbour] : first_shown;
        }
    }
}

uint32_t indices_holes(const IndexPlane *plane, const uint8_t *indices) {
    if (plane->kind != MBJ_COMPACT_PUNCHED) {
        return 0;
    }
    mbj_texel texels[MBJ_BLOCK_TEXELS];
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        texels[i].rgba[MBJ_ALPHA] = plane->table[indices[i]];
    }
    return mbj_etc_holes(texels);
}
