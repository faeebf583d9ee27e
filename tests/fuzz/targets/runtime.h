/* What the parts of the runtime's target share. */
#ifndef FUZZ_RUNTIME_H
#define FUZZ_RUNTIME_H

#include "mbj.h"
#include "targets/targets.h"

/* Only so many of each kind of thing are tried, so that an input takes little time. */
enum { MOST_TRIED = 6, MOST_TRIED_ROWS = 40 };

typedef struct {
    Job *job;
    mbj_file file;
    uint32_t dice; /* seeded by the input, to vary the arguments */
} Trial;

uint32_t trial_roll(Trial *trial);

/* Memory of exactly this size that holds no zeros, since a game's need not. */
void *trial_memory(Trial *trial, size_t count, size_t size);
#define TRIAL_NEW(trial, Type, count) ((Type *)trial_memory(trial, (size_t)(count), sizeof(Type)))

/* Reads what the runtime has handed out, for AddressSanitizer to check. */
void touch_bytes(const void *data, size_t size);
void touch_text(const char *text);
void touch_texture(const mbj_texture *mip);

static inline bool is_index(int index, int count) {
    return index >= 0 && index < count;
}

static inline bool is_index_or_none(int index, int count) {
    return index == MBJ_NONE || is_index(index, count);
}

static inline bool is_within(mbj_range range, uint32_t count) {
    return range.first <= count && range.count <= count - range.first;
}

/* For `for (int i = -1; is_tried(i, count, most); i++)`, which overshoots at both ends. */
static inline bool is_tried(int index, int count, int most) {
    return index <= count && index < most;
}

/* NULL if it is damaged or large. */
const mbj_model *trial_load(Trial *trial, int index);

/* `other` may be `model`. */
void trial_model(Trial *trial, const mbj_model *model, const mbj_model *other);
void trial_level(Trial *trial);
void trial_gameplay(Trial *trial);

#endif
