/* Small models to reduce, and plain, slow ways to judge the result. */
#ifndef TESTS_LOD_SHAPES_H
#define TESTS_LOD_SHAPES_H

#include "lod/lod.h"
#include "model/pose.h"
#include "support/fixture.h"

/* Places a grid's point, for u and v from 0 to 1. */
typedef Vec3 Shape(float u, float v);

Vec3 shape_plane(float u, float v); /* the unit square, facing +Z */
Vec3 shape_hills(float u, float v);
Vec3 shape_ring(float u, float v); /* closed, with duplicate points where the grid's edges meet */

Model model_empty(void);
uint32_t add_point(Model *model, Vec3 point);
Triangle *add_triangle(Model *model, uint32_t a, uint32_t b, uint32_t c);

/* Adds cells * cells * 2 triangles with points of their own, and (u, v) as their UV. */
void add_grid(Model *model, Shape *shape, uint32_t cells, uint32_t part);
Model model_grid(Shape *shape, uint32_t cells);

/* Makes the model vertex-animated, with every frame a copy of the rest pose. */
void add_frames(Model *model, uint32_t count);

/* Makes the model skinned to joint 0, which rests. Joint 1 rises along Z over the frames. */
void add_joints(Model *model, uint32_t frames, float rise);

LodTarget share(double value);
LodTarget triangles(double value);
LodTarget error(double value);

/* Of the model alone, with two parts that wear one plain material. */
Asset *asset_of(Model *model);

bool generate(Job *in, Model *model, const LodTarget *targets, uint32_t count, bool fast);

/* The model with one LOD in the source's place. */
Model simplified(const Asset *asset, LodTarget target, bool fast);

/* Adds one LOD, and returns it. */
const Lod *reduce(Model *model, LodTarget target, bool fast);

double distance_to_triangle(Vec3 point, Vec3 a, Vec3 b, Vec3 c);
double distance_to_lod(Vec3 point, const Lod *lod, const Vec3 *points);

typedef struct {
    double largest, rms;
} Distances;

/* Both ways, from a lattice of points on every triangle. */
Distances distances_between(const Lod *a, const Lod *b, const Vec3 *points);
Distances distances_apart(const Lod *a, const Vec3 *a_points, const Lod *b, const Vec3 *b_points);

/* Edges with none running the other way between the same two places. */
uint32_t open_edge_count(const Lod *lod, const Vec3 *points);

bool draws_point(const Lod *lod, uint32_t point);
void assert_same_lod(const Lod *a, const Lod *b);

#endif
