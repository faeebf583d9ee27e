/* Blends each of the file's vertices once, with the two frames' scales and places folded into the
 * weights. A second pass copies them to the drawn vertices, and blends the normals. */
#include "baselines/md2_player.h"

#include "base/cursor.h"

#include <string.h>

enum { NORMAL_AT = 3 }; /* within a vertex */

typedef struct {
    float scale[LANES], translation[LANES];
    const uint8_t *vertices;
} Frame;

static inline Frame frame_at(const Md2Section *frames, uint32_t index) {
    const uint8_t *record = md2_record(frames, index).data;
    Frame frame = {.vertices = record + MD2_FRAME_HEADER_BYTES};
    memcpy(frame.scale, record, sizeof(Vec3));
    memcpy(frame.translation, record + sizeof(Vec3), sizeof(Vec3));
    return frame;
}

/* Inlined, these two lose their restrict pointers, and GCC then makes slower code of them. */
#define NOT_INLINED __attribute__((noinline))

NOT_INLINED static void blend_points(const Frame *from, const Frame *to, float share, size_t count,
                                     float *restrict points) {
    float from_scale[LANES], to_scale[LANES], move[LANES];
    for (int k = 0; k < LANES; k++) {
        from_scale[k] = from->scale[k] * (1 - share);
        to_scale[k] = to->scale[k] * share;
        move[k] = from->translation[k] * (1 - share) + to->translation[k] * share;
    }
    const uint8_t *restrict a = from->vertices, *restrict b = to->vertices;
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < LANES; k++) {
            size_t at = LANES * v + k;
            points[at] = move[k] + (float)a[at] * from_scale[k] + (float)b[at] * to_scale[k];
        }
    }
}

NOT_INLINED static void write_vertices(const Md2Player *player, const uint8_t *from,
                                       const uint8_t *to, float share, FloatVertex *restrict out) {
    const uint16_t *sources = player->sources;
    const float *points = player->points;
    for (size_t v = 0, count = player->drawn.count; v < count; v++) {
        size_t source = sources[v];
        const float *a = player->normals[from[MD2_VERTEX_BYTES * source + NORMAL_AT]];
        const float *b = player->normals[to[MD2_VERTEX_BYTES * source + NORMAL_AT]];
        memcpy(out[v].position, points + LANES * source, sizeof out[v].position);
        for (int k = 0; k < LANES; k++) {
            out[v].normal[k] = a[k] + (b[k] - a[k]) * share;
        }
    }
}

void md2_player_play(const Md2Player *player, const Clip *clip, float frame) {
    uint32_t whole = (uint32_t)frame;
    uint32_t next = whole + 1 < clip->frame_count ? whole + 1 : 0;
    Frame from = frame_at(&player->frames, (uint32_t)clip->first_frame + whole);
    Frame to = frame_at(&player->frames, (uint32_t)clip->first_frame + next);
    float share = frame - (float)whole;
    blend_points(&from, &to, share, player->point_count, player->points);
    write_vertices(player, from.vertices, to.vertices, share, player->drawn.posed);
}

static Vec3 position_in(const Frame *frame, uint32_t vertex) {
    const uint8_t *packed = frame->vertices + MD2_VERTEX_BYTES * (size_t)vertex;
    return (Vec3){(float)packed[0] * frame->scale[0], (float)packed[1] * frame->scale[1],
                  (float)packed[2] * frame->scale[2]};
}

static void add_faces(const Md2File *file, const Frame *frame, Vec3 *sums) {
    for (uint32_t t = 0; t < file->triangles.count; t++) {
        Cursor cursor = cursor_over(md2_record(&file->triangles, t));
        uint32_t corners[3];
        for (int c = 0; c < 3; c++) {
            corners[c] = cursor_u16(&cursor);
        }
        Vec3 normal =
            triangle_normal(position_in(frame, corners[0]), /* faces are clockwise */
                            position_in(frame, corners[2]), position_in(frame, corners[1]));
        for (int c = 0; c < 3; c++) {
            Vec3 *sum = &sums[frame->vertices[MD2_VERTEX_BYTES * corners[c] + NORMAL_AT]];
            *sum = vec3_add(*sum, normal);
        }
    }
}

/* The game's table of normals is not in the file. Each entry is taken to be the mean of the faces
 * around all the vertices that name it. */
static void recover_normals(const Md2File *file, Md2Player *player) {
    Vec3 sums[UINT8_MAX + 1] = {0};
    for (uint32_t f = 0; f < file->frames.count; f++) {
        Frame frame = frame_at(&file->frames, f);
        add_faces(file, &frame, sums);
    }
    for (size_t n = 0; n < COUNT_OF(sums); n++) {
        Vec3 normal = vec3_normalize(sums[n]);
        memcpy(player->normals[n], &normal, sizeof normal);
    }
}

static bool moves_alike(const Model *model, uint32_t a, uint32_t b) {
    for (size_t f = 0; f < model->frame_count; f++) {
        const Vec3 *points = model->points + f * model->point_count;
        if (vec3_distance(points[a], points[b]) > 0) {
            return false;
        }
    }
    return true;
}

/* The reader gives the far side of a sheet points of its own, which a raw player does without. */
static Model without_twins(Arena *arena, const Model *model, uint32_t vertex_count) {
    Model raw = *model;
    Lod *lod = &raw.lods[0];
    lod->triangles = ARENA_COPY(arena, Triangle, lod->triangles, lod->triangle_count);
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        Corner *corner = &lod->triangles[i / 3].corners[i % 3];
        for (uint32_t v = 0; v < vertex_count && corner->point >= vertex_count; v++) {
            corner->point = moves_alike(model, v, corner->point) ? v : corner->point;
        }
    }
    return raw;
}

Md2Player *md2_player_create(Arena *arena, const Md2File *file, const Model *model) {
    Md2Player *player = ARENA_NEW(arena, Md2Player, 1);
    Model raw = without_twins(arena, model, file->vertex_count);
    player->drawn = drawn_create(arena, &raw);
    player->frames = file->frames;
    player->point_count = file->vertex_count;
    player->points = ARENA_NEW(arena, float, LANES *(size_t)file->vertex_count);
    player->sources = ARENA_NEW(arena, uint16_t, player->drawn.count);
    for (uint32_t v = 0; v < player->drawn.count; v++) {
        player->sources[v] = (uint16_t)player->drawn.corners[v].point;
    }
    recover_normals(file, player);
    player->model_bytes = file->frames.count * file->frames.record_bytes +
                          player->drawn.count * sizeof(uint16_t) + player->drawn.static_bytes;
    return player;
}
