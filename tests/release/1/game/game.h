/* A program written against the first release of mbj.h. It states facts about a file, a line each,
 * and compares them with a stored list. */
#ifndef GAME_H
#define GAME_H

#include <stdio.h>

#include "mbj.h"

/* The next stored line must be this text. */
void fact(const char *format, ...);

/* The next stored line must be the label and numbers within `tolerance` of these. */
void fact_near(const char *label, const double *values, int count, double tolerance);

/* With `stored` NULL, facts are printed rather than compared. */
void begin_facts(FILE *stored);
void end_facts(void);

_Noreturn void fail(const char *text, const char *file, int line);
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

/* Zeroed, aligned, and kept until end_facts(). */
void *allocate(size_t bytes);

/* Zlib's CRC-32, with 16-bit values taken as little-endian. */
uint32_t crc_of_bytes(const uint8_t *bytes, size_t count);
uint32_t crc_of_shorts(const uint16_t *values, size_t count);

/* Arguments for printf. */
#define THREE(values) (values)[0], (values)[1], (values)[2]
#define FOUR(values) THREE(values), (values)[3]
#define RANGE(range) (range).first, (range).count
#define BOX(box) THREE((box).min), THREE((box).max)

const mbj_model *load_model(const mbj_file *file, int index);
mbj_player *new_player(const mbj_model *model);
mbj_pose *new_pose(const mbj_model *model);

/* In model units. */
double coordinate(const mbj_pose *pose, uint32_t vertex, int axis);

/* How far a later runtime's rounding may move a vertex, in model units. */
double slack(const mbj_model *model);

void state_pose(const mbj_pose *pose);
void state_last_joint(const mbj_model *model, const mbj_transform *joints);
void require_same_pose(const mbj_pose *a, const mbj_pose *b);
void require_within(const mbj_pose *pose, const mbj_box *box);

void state_model(const mbj_model *model);
void state_playing(const mbj_model *model);
void state_skeleton(const mbj_model *model);
void state_retargeting(const mbj_model *source, const mbj_model *target);
void state_level(const mbj_file *file);

#endif
