/* Converts a plan and opens the result in the runtime. */
#ifndef TESTS_LEVEL_PLAYING_H
#define TESTS_LEVEL_PLAYING_H

#include "mbj.h"
#include "model/level.h"
#include "sample_level/plan.h"
#include "support/fixture.h"

extern Plan *plan; /* the sample with its extras, for a test to edit */
extern Asset asset;
extern mbj_file file;
extern mbj_level level;
extern mbj_gameplay play;

void playing_start(void);

/* Reads the plan as a level of one game, into `asset`. */
void read_plan(int game);
/* Packs `asset`, and opens `file`, `level` and `play`. */
void open_asset(void);
/* Both. */
void open_plan(int game);

/* Makes `plan` afresh, with its gameplay. */
void start_game(int game);

/* Runs the next statement with `game` from 1 to 5, and such a plan. */
#define FOR_EACH_GAME_PLAN for (int game = 1; game <= 5 && (start_game(game), true); game++)

/* Gives the robot Lara's 15 joints, and from the second game on her braid. */
void add_braid(int game);

const mbj_model *load_model(int index);
const mbj_model *load_named(const char *name);

#define assert_three(values, x, y, z)                                                              \
    cr_assert((values)[0] == (x) && (values)[1] == (y) && (values)[2] == (z), "(%d, %d, %d)",      \
              (values)[0], (values)[1], (values)[2])

/* Looks along a yaw and a pitch, in radians, on a screen of 320 by 200. */
mbj_camera camera_at(int room, LevelPoint position, double yaw, double pitch);

#endif
