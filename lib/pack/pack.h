/* Turns an asset into an MBJ file, and proves the result by playing it through the runtime. */
#ifndef PACK_PACK_H
#define PACK_PACK_H

#include "model/asset.h"

typedef enum { NORMALS_DEFAULT, NORMALS_TABLE, NORMALS_DERIVE, NORMALS_NONE } NormalMode;

enum { LEAST_PART_JOINTS = 1, MOST_PART_JOINTS = 256 };

/* Zeros mean the defaults. */
typedef struct {
    float tolerance;
    bool is_tolerance_share; /* of each model's size, where 0.005 is 0.5%; else source units */
    NormalMode normals;
    uint32_t max_joints; /* per part */
    bool is_compact;     /* a level's meshes may then need mbj_unpack_model() */
    bool is_trial;       /* only the size is wanted, so nothing is warned of */
} PackOptions;

/* What was measured on one model. Lengths are in source units. */
typedef struct {
    float size;
    float tolerance;
    float max_error;
    float p99_error;      /* over all drawn vertices at all measured moments */
    float any_time_error; /* the largest, counting source keys and times between half frames */
    size_t work_bytes;
} PackedModel;

typedef struct {
    Bytes file;
    PackedModel *models; /* one for each of the asset's */
} Packed;

/* The asset must have passed asset_check(), and each texture must have its stored image. Fails,
 * saying what tolerance can be kept, if the one asked for cannot. */
bool pack_asset(Job *job, const Asset *asset, const PackOptions *options, Packed *packed);

/* About how many microseconds that takes, for a progress bar. */
double pack_work(const Asset *asset);

#endif
