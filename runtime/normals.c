/* Normals: from the table, or as the sum of the unit normals of the faces at each point. */
#include "mbj_kernels.h"

/* One octant: the three axes, so that boxes are exact, and 29 directions spread by relaxation. No
 * direction is more than 10 degrees from an entry. */
const int8_t mbj_octant_normals[MBJ_OCTANT_NORMALS][3] = {
    {0, 0, 127},   {0, 127, 0},   {11, 92, 87},  {12, 112, 58}, {14, 122, 31}, {15, 42, 119},
    {15, 66, 107}, {17, 17, 125}, {34, 100, 70}, {36, 121, 12}, {39, 79, 91},  {42, 16, 119},
    {43, 112, 42}, {46, 48, 108}, {60, 90, 66},  {63, 66, 89},  {65, 19, 107}, {65, 108, 14},
    {73, 96, 40},  {79, 43, 89},  {81, 73, 65},  {87, 14, 92},  {90, 89, 14},  {97, 70, 42},
    {99, 45, 66},  {102, 15, 73}, {109, 63, 14}, {114, 16, 53}, {114, 42, 38}, {121, 36, 11},
    {124, 13, 26}, {127, 0, 0}};

void mbj_table_normal(uint32_t code, int8_t *normal) {
    const int8_t *entry = mbj_octant_normals[code % MBJ_OCTANT_NORMALS];
    for (int axis = 0; axis < 3; axis++) {
        int32_t flip = -(int32_t)(code / MBJ_OCTANT_NORMALS >> axis & 1);
        normal[axis] = (int8_t)((entry[axis] ^ flip) - flip);
    }
}

/* 127 * 128 / sqrt(512 * (i + 1)), rounded down. A vector that has been scaled to 8 bits reaches
 * entries 8 and up; a zero vector reaches the first. */
const uint8_t mbj_inverse_roots[MBJ_INVERSE_ROOTS] = {
    0,   0,   0,   0,   0,   0,   0,   254, 239, 227, 216, 207, 199, 192, 185, 179, 174,
    169, 164, 160, 156, 153, 149, 146, 143, 140, 138, 135, 133, 131, 129, 127, 125, 123,
    121, 119, 118, 116, 115, 113, 112, 110, 109, 108, 107, 105, 104, 103, 102, 101, 100,
    99,  98,  97,  96,  96,  95,  94,  93,  92,  91,  91,  90,  89,  89,  88,  87,  87,
    86,  85,  85,  84,  84,  83,  82,  82,  81,  81,  80,  80,  79,  79,  78,  78,  77,
    77,  77,  76,  76,  75,  75,  74,  74,  74,  73,  73,  72};

static void add_faces(const uint16_t *indices, uint32_t count, const int16_t *positions,
                      const uint16_t *points, int16_t *sums) {
    for (const uint16_t *end = indices + count; indices < end; indices += 3) {
        size_t a = indices[0], b = indices[1], c = indices[2];
        mbj_vector normal = mbj_face_normal(positions + MBJ_LANES * a, positions + MBJ_LANES * b,
                                            positions + MBJ_LANES * c);
        mbj_add_vector(sums + MBJ_LANES * (size_t)points[a], normal);
        mbj_add_vector(sums + MBJ_LANES * (size_t)points[b], normal);
        mbj_add_vector(sums + MBJ_LANES * (size_t)points[c], normal);
    }
}

void mbj_spread_points(const mbj_loaded *loaded, mbj_pose *pose, const int16_t *points,
                       int are_normals) {
    void *vertices = are_normals ? (void *)pose->normals : (void *)pose->positions;
    int lod = pose->lod;
    const uint16_t *point_of = loaded->points;
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        const mbj_run *run = &loaded->runs[r];
        size_t end = run->coarsest_lod >= lod ? run->first + run->count : 0;
        for (size_t v = run->first; v < end; v++) {
            const int16_t *point = points + MBJ_LANES * (size_t)point_of[v];
            /* Copies of a known size become single moves. */
            if (are_normals) {
                mbj_copy((int8_t *)vertices + MBJ_LANES * v, point, MBJ_LANES);
            } else {
                mbj_copy((int16_t *)vertices + MBJ_LANES * v, point, MBJ_LANES * sizeof(int16_t));
            }
        }
    }
}

void mbj_derive_normals(const mbj_loaded *loaded, mbj_pose *pose, int16_t *sums) {
    const mbj_model *model = &loaded->model;
    size_t values = MBJ_LANES * (size_t)loaded->lod_points[pose->lod];
    mbj_clear(sums, values * sizeof *sums);
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        const mbj_range *range = &part->index_ranges[pose->lod];
        if (range->count > 0) {
            add_faces(model->indices + range->first, range->count,
                      pose->positions + MBJ_LANES * part->vertices.first,
                      loaded->points + part->vertices.first, sums);
        }
    }
    for (size_t at = 0; at < values; at += MBJ_LANES) {
        mbj_sum_to_normal(sums + at);
    }
    mbj_spread_points(loaded, pose, sums, 1);
}
