/* Packs an asset and loads it again, asserting that each step works. */
#ifndef TESTS_PACKED_H
#define TESTS_PACKED_H

#include "model/pose.h"
#include "pack/pack.h"
#include "pack/unpack.h"
#include "packed/models.h"
#include "support/fixture.h"

typedef struct {
    Packed packed;
    uint8_t *bytes; /* a copy of exactly the file's size, which a test may damage */
    mbj_file file;
    const mbj_model *model; /* the first */
    mbj_player *player;
    mbj_pose *pose;
} Played;

Played play_asset(const Asset *asset, PackOptions options);
Played play_model(Model model);

mbj_pose *new_pose(const mbj_model *model);

/* A length in model units, and back. */
int32_t to_units(const mbj_model *model, double length);
double from_units(const mbj_model *model, int32_t units);

/* The vertex of a sheet at the given UV. */
uint32_t vertex_at(const mbj_model *model, float u, float v);

void assert_near(Vec3 got, Vec3 wanted, float tolerance);

/* Asserts that the pose's triangles are the source's, in any order, and turned but not mirrored. */
void assert_same_triangles(const mbj_pose *pose, const Model *source, Moment moment,
                           float tolerance);

#endif
