/* A plain floating-point player of a raw MD2 file. It keeps the file's axes. */
#ifndef BENCH_BASELINES_MD2_PLAYER_H
#define BENCH_BASELINES_MD2_PLAYER_H

#include "baselines/drawn.h"
#include "formats/md2/file.h"

typedef struct {
    Drawn drawn;
    Md2Section frames;
    float *points; /* scratch: the blend of each of a frame's vertices */
    uint32_t point_count;
    uint16_t *sources; /* each drawn vertex's number in a frame */
    _Alignas(16) float normals[UINT8_MAX + 1][LANES];
    size_t model_bytes;
} Md2Player;

/* `model` is what md2_read() made of `file`. */
Md2Player *md2_player_create(Arena *arena, const Md2File *file, const Model *model);

/* `frame` counts from the clip's start, and is below its frame count. */
void md2_player_play(const Md2Player *player, const Clip *clip, float frame);

#endif
