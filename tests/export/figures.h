/* Small assets with the features that are awkward to export. */
#ifndef TESTS_EXPORT_FIGURES_H
#define TESTS_EXPORT_FIGURES_H

#include "model/level.h"

/* "arm": two roots and a child, blended weights and an unbound point, a curved track with keys
 * between frames, a jump, and rotation keys of opposite sign. Its clips are "all", "middle", which
 * cuts through the curve, "still", in which nothing moves, and "instant", of one frame. */
Asset skinned_figure(Arena *arena);

/* "flag" has five frames and two skins, and "pole" lacks the last two frames. Both have the clips
 * "wave", which loops over frames 0 to 2, and "fall", over frames 2 to 4. */
Asset morphing_figure(Arena *arena);

/* Model 0 is an unlit room with a part in each blend mode, and model 1 its hidden alternate. A
 * static "crate" stands at (100, 0, 200), turned a quarter. Two entities are arms, and the first
 * starts in "middle". Some records are inert. */
Asset level_figure(Arena *arena);

/* "crowd": separate triangles, which take turns among joints that never move. */
Asset crowd_figure(Arena *arena, uint32_t triangle_count, uint32_t joint_count);

#endif
