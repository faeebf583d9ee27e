/* Draws size against tolerance as SVG, with both scales logarithmic. */
#ifndef BENCH_PLOT_H
#define BENCH_PLOT_H

#include "base/buffer.h"

typedef struct {
    double percent, kib; /* both above zero */
} Point;

/* In order of tolerance. */
typedef struct {
    Point *points;
    size_t count;
} Curve;

enum { CURVE_OURS, CURVE_THEIRS, CURVE_COUNT };

typedef struct {
    const char *title;
    Curve curves[CURVE_COUNT]; /* at least one has a point */
} Panel;

Bytes plot_panels(Arena *arena, const Panel *panels, size_t count);

#endif
