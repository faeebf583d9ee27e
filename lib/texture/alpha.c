/* Coverage is restored by a threshold read off the alpha histogram; colours bleed ring by ring. */
#include "texture/alpha.h"

#include <math.h>
#include <string.h>

AlphaKind alpha_kind(const Image *image) {
    AlphaKind kind = ALPHA_NONE;
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t alpha = image->rgba[i * TEXEL_BYTES + ALPHA];
        if (alpha == 0) {
            kind = ALPHA_BINARY;
        } else if (alpha != SOLID) {
            return ALPHA_GRADED;
        }
    }
    return kind;
}

void alpha_make_solid(Image *image) {
    for (size_t i = 0; i < image_texel_count(image); i++) {
        image->rgba[i * TEXEL_BYTES + ALPHA] = SOLID;
    }
}

double alpha_coverage(const Image *image, uint8_t cutoff) {
    size_t shown = 0;
    for (size_t i = 0; i < image_texel_count(image); i++) {
        shown += image->rgba[i * TEXEL_BYTES + ALPHA] > cutoff;
    }
    return (double)shown / (double)image_texel_count(image);
}

/* Texels above `alpha` show, and so do `shown_ties` of the `ties` that equal it. */
typedef struct {
    uint32_t alpha;
    size_t ties, shown_ties;
} Threshold;

static Threshold find_threshold(const Image *image, double coverage) {
    size_t histogram[SOLID + 1] = {0};
    for (size_t i = 0; i < image_texel_count(image); i++) {
        histogram[image->rgba[i * TEXEL_BYTES + ALPHA]]++;
    }
    size_t wanted = (size_t)llround(coverage * (double)image_texel_count(image));
    size_t missing = wanted > histogram[SOLID] ? wanted - histogram[SOLID] : 0;
    uint32_t alpha = SOLID - 1;
    for (; alpha > 1 && histogram[alpha] <= missing; alpha--) {
        missing -= histogram[alpha];
    }
    size_t ties = histogram[alpha];
    return (Threshold){alpha, ties, missing < ties ? missing : ties};
}

void alpha_restore_coverage(Image *image, double coverage, uint8_t cutoff, bool is_hard) {
    Threshold threshold = find_threshold(image, coverage);
    uint32_t lowest_shown = is_hard ? SOLID : cutoff + 1U;
    uint32_t highest_hidden = is_hard ? 0 : cutoff;
    /* A fine grille averages to one alpha. Spreading the ties keeps it from vanishing. */
    size_t owed = 0;
    for (size_t i = 0; i < image_texel_count(image); i++) {
        uint8_t *alpha = &image->rgba[i * TEXEL_BYTES + ALPHA];
        bool shows = *alpha > threshold.alpha;
        if (*alpha == threshold.alpha) {
            owed += threshold.shown_ties;
            shows = owed >= threshold.ties;
            owed -= shows ? threshold.ties : 0;
        }
        if (shows) {
            uint32_t rise = (*alpha - threshold.alpha) * (SOLID - lowest_shown);
            *alpha = (uint8_t)(lowest_shown + rise / (SOLID - threshold.alpha));
        } else {
            *alpha = (uint8_t)(*alpha * highest_hidden / threshold.alpha);
        }
    }
}

/* The coordinates before, at and after `at`. An edge that does not wrap repeats itself. */
static void find_neighbours(uint32_t at, uint32_t side, bool wraps, uint32_t neighbours[3]) {
    uint32_t last = side - 1;
    neighbours[0] = at > 0 ? at - 1 : (wraps ? last : 0);
    neighbours[1] = at;
    neighbours[2] = at < last ? at + 1 : (wraps ? 0 : last);
}

/* `rings` holds, for each texel, 0 until it has a colour, and then 1 + its distance from a visible
 * texel. Averages the neighbours that lie in `ring`, and says whether there are any. */
static bool take_colour(Image *image, const uint8_t *rings, uint32_t ring,
                        const uint32_t columns[3], const uint32_t rows[3]) {
    uint32_t sums[ALPHA] = {0};
    uint32_t count = 0;
    for (int n = 0; n < 9; n++) {
        uint32_t x = columns[n % 3];
        uint32_t y = rows[n / 3];
        if (rings[(size_t)y * image->width + x] == ring) {
            for (int c = 0; c < ALPHA; c++) {
                sums[c] += image_texel(image, x, y)[c];
            }
            count++;
        }
    }
    for (int c = 0; c < ALPHA && count > 0; c++) {
        image_texel(image, columns[1], rows[1])[c] = (uint8_t)((sums[c] + count / 2) / count);
    }
    return count > 0;
}

void alpha_bleed(Arena *scratch, Image *image, uint32_t reach, Filter edges) {
    ArenaMark mark = arena_mark(scratch);
    uint8_t *rings = ARENA_NEW(scratch, uint8_t, image_texel_count(image));
    for (size_t i = 0; i < image_texel_count(image); i++) {
        rings[i] = image->rgba[i * TEXEL_BYTES + ALPHA] > 0;
    }
    for (uint32_t ring = 1; ring <= reach; ring++) {
        for (uint32_t y = 0; y < image->height; y++) {
            uint32_t rows[3];
            find_neighbours(y, image->height, edges.wraps_v, rows);
            uint8_t *row_rings = rings + (size_t)y * image->width;
            for (uint32_t x = 0; x < image->width; x++) {
                uint32_t columns[3];
                find_neighbours(x, image->width, edges.wraps_u, columns);
                if (row_rings[x] == 0 && take_colour(image, rings, ring, columns, rows)) {
                    row_rings[x] = (uint8_t)(ring + 1);
                }
            }
        }
    }
    arena_rewind(scratch, mark);
}
