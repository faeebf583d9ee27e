/* Colour and depth samples, several to a pixel, and the triangles that are drawn into them. */
#ifndef PREVIEW_CANVAS_H
#define PREVIEW_CANVAS_H

#include "mbj.h"
#include "model/asset.h"
#include "preview/camera.h"

/* Samples from the top left. `right` and `bottom` are just outside. */
typedef struct {
    int left, top, right, bottom;
} Rectangle;

typedef struct {
    int width, height;  /* samples */
    int samples_across; /* one pixel */
    uint8_t *colors;    /* RGB */
    float *nearness;    /* the reciprocal of the depth; 0 where nothing is drawn */
    Camera camera;
} Canvas;

/* The sides are in pixels. */
Canvas canvas_create(Arena *arena, uint32_t width, uint32_t height, int samples_across);
Rectangle canvas_area(const Canvas *canvas);

/* Paints the background, and forgets the depths. */
void canvas_clear(Canvas *canvas);
void canvas_clear_depths(Canvas *canvas);

/* Averages each pixel's samples into a place in `picture`. */
void canvas_resolve(const Canvas *canvas, Image *picture, uint32_t left, uint32_t top);

enum { VARY_RED, VARY_GREEN, VARY_BLUE, VARY_ALPHA, VARY_U, VARY_V, VARYING_COUNT };

typedef struct {
    Vec3 place;                    /* view space */
    float varyings[VARYING_COUNT]; /* the colour multiplies the texture's */
} Vertex;

/* How a triangle is filled. */
typedef struct {
    const Image *texture; /* or NULL */
    bool repeats;
    mbj_blend_mode blend;
    float alpha_cutoff; /* 0 to 1 */
    Rectangle scissor;  /* within the canvas */
} DrawState;

/* Draws the front of a triangle, whatever its numbers are. Returns the rows and samples visited. */
size_t canvas_triangle(Canvas *canvas, const DrawState *state, const Vertex corners[3]);

#endif
