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

void playing_start(void);

/* Reads the plan as a level of one game, into `asset`. */
void read_plan(int game);
/* Packs `asset`, and opens `file` and `level`. */
void open_asset(void);
/* Both. */
void open_plan(int game);

/* Looks along a yaw and a pitch, in radians, on a screen of 320 by 200. */
mbj_camera camera_at(int room, LevelPoint position, double yaw, double pitch);

#endif
