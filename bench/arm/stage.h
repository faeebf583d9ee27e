/* What the benchmark hands to the program that it runs under qemu. Everything is prepared on the
 * host, whose structs have the same layout, so that the emulator logs little but the playing. */
#ifndef BENCH_ARM_STAGE_H
#define BENCH_ARM_STAGE_H

#include "model/model.h"

/* The file starts with this, and ends with the MBJ file. Between them, a skinned model has its
 * joints, the animator's keys and inverse binds, and the skinner's rest vertices and influences.
 * An MD2 model, which has no joints, has its Md2Player and that player's frames and sources. */
typedef struct {
    Clip clip; /* without its name */
    int32_t clip_index, first_frame;
    uint32_t joint_count, key_count, vertex_count, file_size;
} Stage;

#endif
