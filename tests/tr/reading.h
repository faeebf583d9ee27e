/* Writes a plan in one game's format and reads it back. */
#ifndef TESTS_TR_READING_H
#define TESTS_TR_READING_H

#include "formats/tr/tr.h"
#include "model/gameplay.h"
#include "sample_level/plan.h"
#include "support/fixture.h"

extern Plan *plan; /* the sample, for a test to edit */
extern LevelOptions options;
extern Asset asset;
extern const Level *level;

void reading_start(void);

/* Runs the next statement with `game` from 1 to 5. */
#define FOR_EACH_GAME for (int game = 1; game <= 5; game++)

/* These forget earlier warnings. What they read has passed asset_check(). */
bool read_bytes(Bytes bytes);
void read_as(int game);

/* The plan's file, to edit. */
uint8_t *file_of(int game, size_t *size);

/* Where the only run of these bytes starts. */
size_t find_bytes(const uint8_t *data, size_t size, const void *wanted, size_t wanted_size);

const Model *model_named(const char *name);
const Material *material_of(const Model *model, const Triangle *triangle);
const uint8_t *texel_at(int32_t texture, Uv uv);

#define assert_warning(text) cr_assert(has_warning(text), "no warning of %s", text)

#define assert_xyz(value, want_x, want_y, want_z)                                                  \
    cr_assert(fabs((double)(value).x - (want_x)) < 1e-2 &&                                         \
                  fabs((double)(value).y - (want_y)) < 1e-2 &&                                     \
                  fabs((double)(value).z - (want_z)) < 1e-2,                                       \
              "(%g, %g, %g)", (double)(value).x, (double)(value).y, (double)(value).z)

#endif
