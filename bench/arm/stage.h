/* What the benchmark hands to the program that it runs under qemu. Everything is prepared on the
 * host, whose structs have the same layout, so that the emulator logs little but the playing. */
#ifndef BENCH_ARM_STAGE_H
#define BENCH_ARM_STAGE_H

#include "model/model.h"

/* The file starts with this. After it come the model's joints, the animator's keys and inverse
 * binds, the skinner's rest vertices and influences, and the MBJ file. */
typedef struct {
    Clip clip; /* without its name */
    int32_t clip_index, first_frame;
    uint32_t joint_count, key_count, vertex_count, file_size;
} Stage;

#endif
