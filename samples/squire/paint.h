/* Painting skins from lists of strokes, and saving them. */
#ifndef SQUIRE_PAINT_H
#define SQUIRE_PAINT_H

#include "model/asset.h"
#include "squire/charts.h"

typedef enum { STEEL, MAIL, GOLD, CLOTH, FEATHER, LEATHER, FLESH, BLUSH, IVORY, INK_COUNT } Ink;

/* An ink's colours as 0xRRGGBB, at the tones -1, 0 and 1. */
typedef struct {
    uint32_t shadow, middle, light;
} Ramp;

typedef struct {
    Ramp ramps[INK_COUNT];
} Colorway;

/* A rounded box in a chart, in texels. It is mirrored about the chart's middle. */
typedef struct {
    ChartId chart;
    Ink ink;
    float column, row, half_width, half_height;
    float rounding;
    float turn;       /* degrees */
    float tone, fade; /* the tone at its middle, and how much lower it is at its bottom edge */
    float blur;       /* the width of a soft edge */
    float thinning;   /* 0 covers what is below, and 1 would not show */
    float spacing;    /* it repeats across the chart at this interval */
    bool is_raised;   /* it has a bevel and casts a shadow */
    bool is_single;   /* it is not mirrored */
} Stroke;

Image paint_strokes(Arena *arena, int side, const Stroke *strokes, size_t count,
                    const Colorway *colorway);

/* `tone` runs from -1 to 1, and the colour from 0 to 255. */
Vec3 ramp_color(const Ramp *ramp, float tone);

extern const Colorway BLUE_COLORWAY, RED_COLORWAY;

Image paint_body(Arena *arena, const Colorway *colorway);
Image paint_sword(Arena *arena, const Colorway *colorway);

/* With a palette made of the colourway's ramps. */
Bytes encode_pcx(Arena *arena, const Image *image, const Colorway *colorway);

#endif
