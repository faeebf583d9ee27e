/* Small assets whose poses can be worked out on paper. */
#ifndef TESTS_MODEL_ARM_H
#define TESTS_MODEL_ARM_H

#include "model/asset.h"
#include "support/fixture.h"

#define assert_near(value, expected) cr_assert_float_eq(value, expected, 1e-4, "got %g", value)
#define assert_vec3(v, x, y, z) cr_assert_lt(vec3_distance(v, (Vec3){x, y, z}), 1e-4)

/* A shoulder at the origin and an elbow at (2, 0, 0), which turns a quarter about Z over the clip
 * "bend", frames 0 to 4. Points: 0 at the origin is unbound; 1 at (4, 0, 0) follows the elbow;
 * 2 at (3, 0, 0) is 3/4 the elbow's; 3 at (90, 0, 0) is like it, but is in no triangle. */
Asset arm_asset(void);

/* One triangle over three frames, in the clip "grow". Point 1 is at (frame, 0, 0), and the others
 * stay at the origin. */
Asset growing_asset(void);

void add_clip(Model *model, const char *name, int32_t first_frame, uint32_t frame_count);

#endif
