/* Tries a grid of tables and brightnesses around the mean colour, and then climbs downhill from the
 * best. Errors are of the clamped colours, which is how a block gets black or white beside a hue.
 */
#include "texture/etc_search.h"

#include "model/vecmath.h"

#include <float.h>

enum { SEEN_SLOTS = 128, MOST_CLIMBS = 4 };

/* The error of a selector that would open or close a hole. Sums of it stay finite. */
static const float FORBIDDEN = 1e30F;

EtcPart etc_part(const EtcTexel *block, mbj_region region, const mbj_etc_half *first) {
    EtcPart part = {.region = region,
                    .first = region.base_bits == MBJ_ETC_FINE_BITS ? first : NULL};
    for (int y = region.top; y < region.bottom; y++) {
        for (int x = region.left; x < region.right; x++) {
            part.texels[part.count] = block[y * MBJ_BLOCK_SIDE + x];
            part.is_hole[part.count++] = mbj_etc_selector(region.holes, x, y) == MBJ_ETC_HOLE;
        }
    }
    for (const EtcTexel *texel = part.texels; texel < part.texels + part.count; texel++) {
        part.weight += texel->weight;
        for (int c = 0; c < MBJ_RGB; c++) {
            part.mean[c] += texel->weight * texel->rgb[c];
        }
    }
    for (int c = 0; c < MBJ_RGB && part.weight > 0; c++) {
        part.mean[c] /= part.weight;
    }
    return part;
}

void etc_errors(const EtcPart *part, const mbj_etc_half *half, EtcErrors *errors) {
    bool has_holes = part->region.holes != 0;
    float small = (float)mbj_etc_step(half->table, 0, has_holes);
    float large = (float)mbj_etc_step(half->table, 1, has_holes);
    const float steps[MBJ_ETC_SELECTORS] = {small, large, -small, -large};
    float colors[MBJ_RGB][MBJ_ETC_SELECTORS];
    for (int c = 0; c < MBJ_RGB; c++) {
        float base = (float)mbj_etc_widen(half->base[c], part->region.base_bits);
        for (int s = 0; s < MBJ_ETC_SELECTORS; s++) {
            colors[c][s] = clamp_float(base + steps[s], 0, UINT8_MAX);
        }
    }
    float sum = errors->least_from[part->count] = 0;
    for (int i = part->count; i-- > 0;) {
        const EtcTexel texel = part->texels[i];
        float scale = sqrtf(texel.weight / MBJ_RGB);
        float *of = errors->of[i].squares;
#pragma GCC unroll 1 /* so that it becomes vector code */
        for (int s = 0; s < MBJ_ETC_SELECTORS; s++) {
            float red = texel.rgb[MBJ_RED] - colors[MBJ_RED][s];
            float green = texel.rgb[MBJ_GREEN] - colors[MBJ_GREEN][s];
            float blue = texel.rgb[MBJ_BLUE] - colors[MBJ_BLUE][s];
            of[s] = texel.weight * (red * red + green * green + blue * blue);
            errors->of[i].offsets[s] = scale * (red + green + blue);
        }
        for (int s = 0; s < MBJ_ETC_SELECTORS && has_holes; s++) {
            of[s] = part->is_hole[i] == (s == MBJ_ETC_HOLE) ? of[s] : FORBIDDEN;
        }
        sum += min_float(min_float(of[0], of[1]), min_float(of[2], of[3]));
        errors->least_from[i] = sum;
    }
}

typedef struct {
    const EtcSearch *search;
    const EtcPart *part;
    EtcChoice best;
    uint32_t seen[SEEN_SLOTS]; /* a cache of candidates that were judged; each plus one */
} Searcher;

/* Takes any values, and brings them into range. Returns whether the candidate is the best so far.
 */
static bool try_half(Searcher *searcher, int red, int green, int blue, int table) {
    const EtcPart *part = searcher->part;
    const int wanted[MBJ_RGB] = {red, green, blue};
    mbj_etc_half half = {.table = (uint8_t)mbj_limit(table, MBJ_ETC_TABLES - 1)};
    uint32_t key = half.table;
    bool is_held_back = false;
    for (int c = 0; c < MBJ_RGB; c++) {
        int base = mbj_limit(wanted[c], (1 << part->region.base_bits) - 1);
        if (part->first) {
            int least = part->first->base[c] + MBJ_ETC_LEAST_DELTA;
            int most = part->first->base[c] + MBJ_ETC_MOST_DELTA;
            is_held_back |= base <= least || base >= most;
            base = least + mbj_limit(base - least, most - least);
        }
        half.base[c] = (uint8_t)base;
        key = key << MBJ_ETC_FINE_BITS | half.base[c];
    }
    uint32_t *slot = &searcher->seen[(key * 0x9E3779B1U >> 16) % SEEN_SLOTS];
    if (*slot == key + 1) {
        return false;
    }
    *slot = key + 1;
    float cost =
        searcher->search->judge(searcher->search->context, part, &half, searcher->best.cost);
    if (cost >= searcher->best.cost) {
        return false;
    }
    searcher->best = (EtcChoice){half, cost, is_held_back};
    return true;
}

typedef struct {
    float mean[MBJ_RGB]; /* in the base's steps */
    int table;           /* whose large steps span the brightnesses */
} Summary;

static Summary summarize(const EtcPart *part) {
    Summary summary = {0};
    float darkest = FLT_MAX;
    float lightest = 0;
    for (const EtcTexel *texel = part->texels; texel < part->texels + part->count; texel++) {
        float brightness = texel->rgb[MBJ_RED] + texel->rgb[MBJ_GREEN] + texel->rgb[MBJ_BLUE];
        darkest = texel->weight > 0 ? min_float(darkest, brightness) : darkest;
        lightest = texel->weight > 0 ? max_float(lightest, brightness) : lightest;
    }
    for (int c = 0; c < MBJ_RGB; c++) {
        summary.mean[c] = part->mean[c] * (float)((1 << part->region.base_bits) - 1) / UINT8_MAX;
    }
    while (summary.table + 1 < MBJ_ETC_TABLES) {
        int between = mbj_etc_steps[summary.table][1] + mbj_etc_steps[summary.table + 1][1];
        if (lightest - darkest <= (float)(MBJ_RGB * between)) {
            break;
        }
        summary.table++;
    }
    return summary;
}

static void try_grid(Searcher *searcher, const Summary *summary) {
    static const int brighter[] = {0, -1, 1, -2, 2};
    static const int tables[] = {0, 1, -1, 2, 3};
    size_t reach = searcher->search->is_quick ? 3 : sizeof tables / sizeof *tables;
    const float *mean = summary->mean;
    int green = (int)lrintf(mean[MBJ_GREEN]);
    int red = green + (int)lrintf(mean[MBJ_RED] - mean[MBJ_GREEN]);
    int blue = green + (int)lrintf(mean[MBJ_BLUE] - mean[MBJ_GREEN]);
    for (size_t b = 0; b < reach; b++) {
        for (size_t t = 0; t < reach; t++) {
            try_half(searcher, red + brighter[b], green + brighter[b], blue + brighter[b],
                     summary->table + tables[t]);
        }
    }
}

static void try_hints(Searcher *searcher) {
    int coarseness = MBJ_ETC_FINE_BITS - searcher->part->region.base_bits;
    for (int h = 0; h < searcher->search->hint_count; h++) {
        const mbj_etc_half *hint = &searcher->search->hints[h];
        int red = hint->base[MBJ_RED] >> coarseness;
        int green = hint->base[MBJ_GREEN] >> coarseness;
        int blue = hint->base[MBJ_BLUE] >> coarseness;
        try_half(searcher, red, green, blue, hint->table);
        mbj_etc_half best = searcher->best.half;
        int brighter = best.base[MBJ_GREEN] - green;
        try_half(searcher, red + brighter, green + brighter, blue + brighter, best.table);
    }
}

static bool climb(Searcher *searcher) {
    /* Red, green, blue and table. */
    static const int8_t moves[][4] = {
        {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {1, 1, 1, 0}, {0, 0, 0, 1}};
    bool has_moved = false;
    for (size_t m = 0; m < sizeof moves / sizeof *moves; m++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            mbj_etc_half from = searcher->best.half;
            const int8_t *move = moves[m];
            has_moved |=
                try_half(searcher, from.base[0] + sign * move[0], from.base[1] + sign * move[1],
                         from.base[2] + sign * move[2], from.table + sign * move[3]);
        }
    }
    return has_moved;
}

EtcChoice etc_search(const EtcSearch *search, const EtcPart *part) {
    Searcher searcher = {.search = search, .part = part, .best.cost = FLT_MAX};
    Summary summary = summarize(part);
    if (part->weight > 0 || search->hint_count == 0) {
        try_grid(&searcher, &summary);
    }
    try_hints(&searcher);
    int climbs = search->is_quick ? 1 : MOST_CLIMBS;
    while (climbs > 0 && climb(&searcher)) {
        climbs--;
    }
    return searcher.best;
}
