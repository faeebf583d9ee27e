/* Splits the cluster with the most error at its mean, then refines the means by k-means. */
#include "texture/quantize.h"

#include <stdlib.h>
#include <string.h>

enum { GREEN = 1, REFINEMENTS = 4 };

/* A solid texel that turns translucent harms more than a shift in hue. */
static const uint32_t CHANNEL_WEIGHTS[TEXEL_BYTES] = {1, 1, 1, 4};

typedef struct {
    uint64_t weight;
    uint64_t sums[TEXEL_BYTES];
    uint64_t squares[TEXEL_BYTES];
} Moments;

typedef struct {
    Swatch *swatches;
    uint32_t count;
    int axis;     /* the channel that varies most */
    double error; /* along it */
    Moments moments;
} Cluster;

static void add_swatch(Moments *moments, const Swatch *swatch) {
    moments->weight += swatch->weight;
    for (int c = 0; c < TEXEL_BYTES; c++) {
        uint64_t value = swatch->rgba[c];
        moments->sums[c] += value * swatch->weight;
        moments->squares[c] += value * value * swatch->weight;
    }
}

/* Leaves `rgba` as it is if there is no weight. */
static void take_mean(const Moments *moments, uint8_t *rgba) {
    for (int c = 0; c < TEXEL_BYTES && moments->weight > 0; c++) {
        rgba[c] = (uint8_t)((moments->sums[c] + moments->weight / 2) / moments->weight);
    }
}

static Cluster make_cluster(Swatch *swatches, uint32_t count) {
    Cluster cluster = {.swatches = swatches, .count = count};
    for (uint32_t i = 0; i < count; i++) {
        add_swatch(&cluster.moments, &swatches[i]);
    }
    for (int c = 0; c < TEXEL_BYTES && count > 1; c++) {
        double sum = (double)cluster.moments.sums[c];
        double spread =
            (double)cluster.moments.squares[c] - sum * sum / (double)cluster.moments.weight;
        if (spread * CHANNEL_WEIGHTS[c] > cluster.error) {
            cluster.error = spread * CHANNEL_WEIGHTS[c];
            cluster.axis = c;
        }
    }
    return cluster;
}

/* Keeps the swatches below the mean, and returns the others. */
static Cluster split_cluster(Cluster *cluster) {
    Swatch *swatches = cluster->swatches;
    uint32_t count = cluster->count;
    uint32_t below = 0;
    for (uint32_t i = 0; i < count; i++) {
        Swatch swatch = swatches[i];
        if (swatch.rgba[cluster->axis] * cluster->moments.weight <
            cluster->moments.sums[cluster->axis]) {
            swatches[i] = swatches[below];
            swatches[below++] = swatch;
        }
    }
    *cluster = make_cluster(swatches, below);
    return make_cluster(swatches + below, count - below);
}

static int compare_colors(const void *left, const void *right) {
    const uint8_t *a = left;
    const uint8_t *b = right;
    return a[GREEN] != b[GREEN] ? a[GREEN] - b[GREEN] : memcmp(a, b, TEXEL_BYTES);
}

static void sort_palette(Palette *palette) {
    qsort(palette->colors, palette->count, TEXEL_BYTES, compare_colors);
}

static void refine(Palette *palette, const Swatch *swatches, uint32_t count) {
    Moments moments[PALETTE_ENTRIES] = {0};
    sort_palette(palette);
    for (uint32_t i = 0; i < count; i++) {
        add_swatch(&moments[palette_nearest(palette, swatches[i].rgba)], &swatches[i]);
    }
    for (uint32_t p = 0; p < palette->count; p++) {
        take_mean(&moments[p], palette->colors[p]);
    }
}

/* There are more swatches than `room`, so some cluster can always be split. */
static Palette quantize(Swatch *swatches, uint32_t count, uint32_t room) {
    Cluster clusters[PALETTE_ENTRIES];
    clusters[0] = make_cluster(swatches, count);
    for (uint32_t made = 1; made < room; made++) {
        Cluster *worst = clusters;
        for (Cluster *cluster = clusters; cluster < clusters + made; cluster++) {
            worst = cluster->error > worst->error ? cluster : worst;
        }
        clusters[made] = split_cluster(worst);
    }
    Palette palette = {.count = room};
    for (uint32_t p = 0; p < room; p++) {
        take_mean(&clusters[p].moments, palette.colors[p]);
    }
    for (int pass = 0; pass < REFINEMENTS; pass++) {
        refine(&palette, swatches, count);
    }
    return palette;
}

void palette_extend(Palette *palette, Swatch *swatches, uint32_t count, uint32_t room) {
    if (count <= room) {
        for (uint32_t i = 0; i < count; i++) {
            memcpy(palette->colors[palette->count++], swatches[i].rgba, TEXEL_BYTES);
        }
    } else if (room > 0) {
        Palette added = quantize(swatches, count, room);
        memcpy(palette->colors[palette->count], added.colors, (size_t)room * TEXEL_BYTES);
        palette->count += room;
    }
    sort_palette(palette);
}

typedef struct {
    uint32_t index;
    uint32_t distance;
} Match;

/* False once green alone puts this entry, and so all beyond it, too far away. */
static bool consider(const Palette *palette, uint32_t index, const uint8_t *rgba, Match *best) {
    const uint8_t *color = palette->colors[index];
    int green = color[GREEN] - rgba[GREEN];
    if ((uint32_t)(green * green) >= best->distance) {
        return false;
    }
    uint32_t distance = 0;
    for (int c = 0; c < TEXEL_BYTES; c++) {
        int difference = color[c] - rgba[c];
        distance += (uint32_t)(difference * difference) * CHANNEL_WEIGHTS[c];
    }
    if (distance < best->distance) {
        *best = (Match){index, distance};
    }
    return true;
}

uint32_t palette_nearest(const Palette *palette, const uint8_t *rgba) {
    uint32_t start = 0;
    for (uint32_t step = PALETTE_ENTRIES / 2; step > 0; step /= 2) {
        if (start + step < palette->count && palette->colors[start + step][GREEN] <= rgba[GREEN]) {
            start += step;
        }
    }
    Match best = {0, UINT32_MAX};
    uint32_t down = start + 1;
    while (down > 0 && consider(palette, down - 1, rgba, &best)) {
        down--;
    }
    uint32_t up = start + 1;
    while (up < palette->count && consider(palette, up, rgba, &best)) {
        up++;
    }
    return best.index;
}
