/* A freestanding program that hashes what the runtime makes of the samples. scripts/check-portable
 * builds it for each target, and compares the results. */
#ifndef PORTABLE_HASH_H
#define PORTABLE_HASH_H

#include "mbj.h"

typedef struct Sample {
    const unsigned char *data;
    size_t size;
} Sample;

/* Generated. The last has no data. */
extern const Sample samples[];

/* The hash of all the samples, or 0 if the runtime refused one. */
uint32_t hash_samples(void);

typedef struct Hasher {
    uint32_t hash;
    uint32_t seed;
    int failed;
    uint8_t *memory;
    size_t used, capacity;
} Hasher;

/* Values are hashed, not their bytes, so padding and the width of `int` play no part. */
void hash_value(Hasher *hasher, int64_t value);
void hash_values(Hasher *hasher, const int32_t *values, int count);
void hash_box(Hasher *hasher, const mbj_box *box);

/* Seeded, from `low` to `high` inclusive. */
int32_t pick(Hasher *hasher, int32_t low, int32_t high);

/* Aligned memory, which is given back by restoring `used`. It traps if there is no more. */
void *take(Hasher *hasher, size_t bytes);

/* NULL, and the hasher has failed, if the model does not load. */
const mbj_model *load_model(Hasher *hasher, const mbj_file *file, int index);

void hash_model(Hasher *hasher, const mbj_model *model);
void hash_joints(Hasher *hasher, const mbj_model *model, const mbj_transform *joints);
void hash_audio(Hasher *hasher, mbj_audio *audio);
void hash_random_adpcm(Hasher *hasher);
void hash_gameplay(Hasher *hasher, const mbj_file *file);
void hash_level(Hasher *hasher, const mbj_file *file, mbj_level *level);

#endif
