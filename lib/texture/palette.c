/* 8-bit palettes. Entries go first to the visible colours of the first mip, then to clear
 * texels, and last to the new colours of the smaller mips. */
#include "base/intern.h"
#include "texture/quantize.h"

#include <string.h>

enum {
    MOST_SAMPLES = 1 << 16,
    CLEAR_ENTRIES = 16, /* when the visible colours could use them all */
    CACHE_BITS = 16,
};

typedef enum { TEXELS_ALL, TEXELS_VISIBLE, TEXELS_CLEAR } TexelKind;

typedef struct {
    const Image *first, *end;
    TexelKind kind;
} Selection;

typedef struct {
    Swatch *swatches;
    uint32_t count;
} Histogram;

static bool is_of_kind(const uint8_t *texel, TexelKind kind) {
    return kind == TEXELS_ALL || (texel[ALPHA] == 0) == (kind == TEXELS_CLEAR);
}

/* Counts every `stride`th selected texel, and stops once it has more than `most` colours. */
static Histogram count_colors(Arena *arena, Selection selection, size_t stride, uint32_t most) {
    Interner colors = {.arena = arena};
    size_t seen = 0;
    for (const Image *image = selection.first; image < selection.end; image++) {
        for (size_t i = 0; i < image_texel_count(image) && colors.count <= most; i++) {
            const uint8_t *texel = image->rgba + i * TEXEL_BYTES;
            if (is_of_kind(texel, selection.kind) && seen++ % stride == 0) {
                uint32_t number = intern(&colors, texel, TEXEL_BYTES, NULL);
                colors.entries[number].value++;
            }
        }
    }
    Histogram histogram = {ARENA_NEW(arena, Swatch, colors.count), colors.count};
    for (uint32_t i = 0; i < colors.count; i++) {
        memcpy(histogram.swatches[i].rgba, colors.entries[i].key.data, TEXEL_BYTES);
        histogram.swatches[i].weight = colors.entries[i].value;
    }
    return histogram;
}

/* Every colour if a palette could hold them, and otherwise those of an even sample. */
static Histogram survey(Arena *arena, Selection selection) {
    Histogram exact = count_colors(arena, selection, 1, PALETTE_ENTRIES);
    if (exact.count <= PALETTE_ENTRIES) {
        return exact;
    }
    size_t selected = 0;
    for (const Image *image = selection.first; image < selection.end; image++) {
        for (size_t i = 0; i < image_texel_count(image); i++) {
            selected += is_of_kind(image->rgba + i * TEXEL_BYTES, selection.kind);
        }
    }
    /* An odd stride does not fall in step with rows that are a power of two long. */
    return count_colors(arena, selection, selected / MOST_SAMPLES | 1, UINT32_MAX);
}

/* Entries for clear texels follow the others in the file. */
typedef struct {
    Palette visible, clear;
} Palettes;

static Palettes choose_palettes(Arena *arena, const Mips *mips, bool hides_clear) {
    const Image *first = mips->images;
    const Image *end = first + mips->count;
    TexelKind kind = hides_clear ? TEXELS_VISIBLE : TEXELS_ALL;
    Histogram visible = survey(arena, (Selection){first, first + 1, kind});
    Histogram clear = survey(arena, (Selection){first, hides_clear ? end : first, TEXELS_CLEAR});
    Histogram smaller = survey(arena, (Selection){first + 1, end, kind});

    uint32_t clear_room = min_u32(clear.count, CLEAR_ENTRIES);
    if (visible.count < PALETTE_ENTRIES) {
        uint32_t spare = PALETTE_ENTRIES - visible.count;
        clear_room = min_u32(smaller.count > 0 ? clear_room : clear.count, spare);
    }
    Palettes palettes = {0};
    uint32_t room = PALETTE_ENTRIES - clear_room;
    palette_extend(&palettes.clear, clear.swatches, clear.count, clear_room);
    palette_extend(&palettes.visible, visible.swatches, visible.count, room);
    palette_extend(&palettes.visible, smaller.swatches, smaller.count,
                   room - palettes.visible.count);
    return palettes;
}

typedef struct {
    uint32_t color;
    uint32_t entry; /* index + 1 */
} Cached;

static uint8_t find_index(const Palettes *palettes, Cached *cache, const uint8_t *texel) {
    const uint32_t golden_ratio = 0x9E3779B1U;
    uint32_t color;
    memcpy(&color, texel, sizeof color);
    Cached *cached = &cache[color * golden_ratio >> (32 - CACHE_BITS)];
    if (cached->entry == 0 || cached->color != color) {
        uint32_t index = texel[ALPHA] == 0 && palettes->clear.count > 0
                             ? palettes->visible.count + palette_nearest(&palettes->clear, texel)
                             : palette_nearest(&palettes->visible, texel);
        *cached = (Cached){color, index + 1};
    }
    return (uint8_t)(cached->entry - 1);
}

void palette_encode(Arena *scratch, const Mips *mips, bool hides_clear, uint8_t *bytes) {
    ArenaMark mark = arena_mark(scratch);
    Palettes palettes = choose_palettes(scratch, mips, hides_clear);
    size_t visible_bytes = (size_t)palettes.visible.count * TEXEL_BYTES;
    memcpy(bytes, palettes.visible.colors, visible_bytes);
    memcpy(bytes + visible_bytes, palettes.clear.colors, PALETTE_BYTES - visible_bytes);
    bytes += PALETTE_BYTES;

    Cached *cache = ARENA_NEW(scratch, Cached, 1U << CACHE_BITS);
    for (const Image *image = mips->images; image < mips->images + mips->count; image++) {
        for (size_t i = 0; i < image_texel_count(image); i++) {
            *bytes++ = find_index(&palettes, cache, image->rgba + i * TEXEL_BYTES);
        }
    }
    arena_rewind(scratch, mark);
}
