/* Normals: from the table, or as the sum of the unit normals of the faces at each point. */
#include "mbj_private.h"

/* Nine directions under the cube's 48 symmetries, so that axes and diagonals are exact. No
 * direction is more than 8.4 degrees from an entry. */
const int8_t mbj_normal_table[MBJ_NORMAL_COUNT][3] = {
    {-127, 0, 0},    {-122, -31, -14}, {-122, -31, 14},  {-122, -14, -31}, {-122, -14, 31},
    {-122, 14, -31}, {-122, 14, 31},   {-122, 31, -14},  {-122, 31, 14},   {-116, -52, 0},
    {-116, 0, -52},  {-116, 0, 52},    {-116, 52, 0},    {-111, -44, -44}, {-111, -44, 44},
    {-111, 44, -44}, {-111, 44, 44},   {-108, -63, -25}, {-108, -63, 25},  {-108, -25, -63},
    {-108, -25, 63}, {-108, 25, -63},  {-108, 25, 63},   {-108, 63, -25},  {-108, 63, 25},
    {-100, -78, 0},  {-100, 0, -78},   {-100, 0, 78},    {-100, 78, 0},    {-94, -70, -50},
    {-94, -70, 50},  {-94, -50, -70},  {-94, -50, 70},   {-94, 50, -70},   {-94, 50, 70},
    {-94, 70, -50},  {-94, 70, 50},    {-88, -88, -26},  {-88, -88, 26},   {-88, -26, -88},
    {-88, -26, 88},  {-88, 26, -88},   {-88, 26, 88},    {-88, 88, -26},   {-88, 88, 26},
    {-78, -100, 0},  {-78, 0, -100},   {-78, 0, 100},    {-78, 100, 0},    {-73, -73, -73},
    {-73, -73, 73},  {-73, 73, -73},   {-73, 73, 73},    {-70, -94, -50},  {-70, -94, 50},
    {-70, -50, -94}, {-70, -50, 94},   {-70, 50, -94},   {-70, 50, 94},    {-70, 94, -50},
    {-70, 94, 50},   {-63, -108, -25}, {-63, -108, 25},  {-63, -25, -108}, {-63, -25, 108},
    {-63, 25, -108}, {-63, 25, 108},   {-63, 108, -25},  {-63, 108, 25},   {-52, -116, 0},
    {-52, 0, -116},  {-52, 0, 116},    {-52, 116, 0},    {-50, -94, -70},  {-50, -94, 70},
    {-50, -70, -94}, {-50, -70, 94},   {-50, 70, -94},   {-50, 70, 94},    {-50, 94, -70},
    {-50, 94, 70},   {-44, -111, -44}, {-44, -111, 44},  {-44, -44, -111}, {-44, -44, 111},
    {-44, 44, -111}, {-44, 44, 111},   {-44, 111, -44},  {-44, 111, 44},   {-31, -122, -14},
    {-31, -122, 14}, {-31, -14, -122}, {-31, -14, 122},  {-31, 14, -122},  {-31, 14, 122},
    {-31, 122, -14}, {-31, 122, 14},   {-26, -88, -88},  {-26, -88, 88},   {-26, 88, -88},
    {-26, 88, 88},   {-25, -108, -63}, {-25, -108, 63},  {-25, -63, -108}, {-25, -63, 108},
    {-25, 63, -108}, {-25, 63, 108},   {-25, 108, -63},  {-25, 108, 63},   {-14, -122, -31},
    {-14, -122, 31}, {-14, -31, -122}, {-14, -31, 122},  {-14, 31, -122},  {-14, 31, 122},
    {-14, 122, -31}, {-14, 122, 31},   {0, -127, 0},     {0, -116, -52},   {0, -116, 52},
    {0, -100, -78},  {0, -100, 78},    {0, -78, -100},   {0, -78, 100},    {0, -52, -116},
    {0, -52, 116},   {0, 0, -127},     {0, 0, 127},      {0, 52, -116},    {0, 52, 116},
    {0, 78, -100},   {0, 78, 100},     {0, 100, -78},    {0, 100, 78},     {0, 116, -52},
    {0, 116, 52},    {0, 127, 0},      {14, -122, -31},  {14, -122, 31},   {14, -31, -122},
    {14, -31, 122},  {14, 31, -122},   {14, 31, 122},    {14, 122, -31},   {14, 122, 31},
    {25, -108, -63}, {25, -108, 63},   {25, -63, -108},  {25, -63, 108},   {25, 63, -108},
    {25, 63, 108},   {25, 108, -63},   {25, 108, 63},    {26, -88, -88},   {26, -88, 88},
    {26, 88, -88},   {26, 88, 88},     {31, -122, -14},  {31, -122, 14},   {31, -14, -122},
    {31, -14, 122},  {31, 14, -122},   {31, 14, 122},    {31, 122, -14},   {31, 122, 14},
    {44, -111, -44}, {44, -111, 44},   {44, -44, -111},  {44, -44, 111},   {44, 44, -111},
    {44, 44, 111},   {44, 111, -44},   {44, 111, 44},    {50, -94, -70},   {50, -94, 70},
    {50, -70, -94},  {50, -70, 94},    {50, 70, -94},    {50, 70, 94},     {50, 94, -70},
    {50, 94, 70},    {52, -116, 0},    {52, 0, -116},    {52, 0, 116},     {52, 116, 0},
    {63, -108, -25}, {63, -108, 25},   {63, -25, -108},  {63, -25, 108},   {63, 25, -108},
    {63, 25, 108},   {63, 108, -25},   {63, 108, 25},    {70, -94, -50},   {70, -94, 50},
    {70, -50, -94},  {70, -50, 94},    {70, 50, -94},    {70, 50, 94},     {70, 94, -50},
    {70, 94, 50},    {73, -73, -73},   {73, -73, 73},    {73, 73, -73},    {73, 73, 73},
    {78, -100, 0},   {78, 0, -100},    {78, 0, 100},     {78, 100, 0},     {88, -88, -26},
    {88, -88, 26},   {88, -26, -88},   {88, -26, 88},    {88, 26, -88},    {88, 26, 88},
    {88, 88, -26},   {88, 88, 26},     {94, -70, -50},   {94, -70, 50},    {94, -50, -70},
    {94, -50, 70},   {94, 50, -70},    {94, 50, 70},     {94, 70, -50},    {94, 70, 50},
    {100, -78, 0},   {100, 0, -78},    {100, 0, 78},     {100, 78, 0},     {108, -63, -25},
    {108, -63, 25},  {108, -25, -63},  {108, -25, 63},   {108, 25, -63},   {108, 25, 63},
    {108, 63, -25},  {108, 63, 25},    {111, -44, -44},  {111, -44, 44},   {111, 44, -44},
    {111, 44, 44},   {116, -52, 0},    {116, 0, -52},    {116, 0, 52},     {116, 52, 0},
    {122, -31, -14}, {122, -31, 14},   {122, -14, -31},  {122, -14, 31},   {122, 14, -31},
    {122, 14, 31},   {122, 31, -14},   {122, 31, 14},    {127, 0, 0}};

void mbj_table_normal(uint32_t index, int8_t *normal) {
    mbj_copy(normal, mbj_normal_table[index < MBJ_NORMAL_COUNT ? index : 0], 3);
}

/* A point's sum holds its three axes in one integer, so that adding a face is one addition. */
enum { SUM_LANE_BITS = 21, FIRST_MANTISSA = 32, SCALE_BITS = 1 };

/* 253 / sqrt(m / 32), for each mantissa m from 32 to 127. */
static const uint8_t inverse_roots[96] = {
    251, 247, 244, 240, 237, 234, 231, 228, 225, 222, 220, 217, 215, 212, 210, 208,
    206, 203, 201, 199, 198, 196, 194, 192, 190, 189, 187, 186, 184, 182, 181, 180,
    178, 177, 176, 174, 173, 172, 170, 169, 168, 167, 166, 165, 164, 163, 162, 161,
    160, 159, 158, 157, 156, 155, 154, 153, 152, 151, 150, 150, 149, 148, 147, 146,
    146, 145, 144, 143, 143, 142, 141, 141, 140, 139, 139, 138, 137, 137, 136, 136,
    135, 134, 134, 133, 133, 132, 131, 131, 130, 130, 129, 129, 128, 128, 127, 127};

/* Scales a vector, each of whose axes is below 2^31, to a length near 127. */
static inline void normalize(int64_t v[3]) {
    uint64_t squared = (uint64_t)(v[0] * v[0]) + (uint64_t)(v[1] * v[1]) + (uint64_t)(v[2] * v[2]);
#if defined(__GNUC__)
    uint32_t root_bits = (63 - (uint32_t)__builtin_clzll(squared | 1)) / 2;
#else
    uint32_t high = (uint32_t)(squared >> 32);
    uint32_t root_bits =
        ((high ? 32 + mbj_bit_length(high) : mbj_bit_length((uint32_t)squared | 1)) - 1) / 2;
#endif
    uint64_t mantissa = (squared | 1) << (62 - 2 * root_bits) >> 57;
    int64_t scale = inverse_roots[mantissa - FIRST_MANTISSA];
    int64_t half = (int64_t)1 << (root_bits + SCALE_BITS - 1);
    v[0] = (v[0] * scale + half) >> (root_bits + SCALE_BITS);
    v[1] = (v[1] * scale + half) >> (root_bits + SCALE_BITS);
    v[2] = (v[2] * scale + half) >> (root_bits + SCALE_BITS);
}

static void add_faces(const uint16_t *indices, uint32_t count, const int16_t *positions,
                      const uint16_t *points, uint64_t *sums) {
    for (const uint16_t *end = indices + count; indices < end; indices += 3) {
        const int16_t *a = positions + MBJ_LANES * indices[0];
        const int16_t *b = positions + MBJ_LANES * indices[1];
        const int16_t *c = positions + MBJ_LANES * indices[2];
        int64_t u[3] = {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
        int64_t v[3] = {c[0] - a[0], c[1] - a[1], c[2] - a[2]};
        int64_t normal[3] = {(u[1] * v[2] - u[2] * v[1]) >> 2, (u[2] * v[0] - u[0] * v[2]) >> 2,
                             (u[0] * v[1] - u[1] * v[0]) >> 2};
        normalize(normal);
        uint64_t packed = (uint64_t)normal[0] + ((uint64_t)normal[1] << SUM_LANE_BITS) +
                          ((uint64_t)normal[2] << 2 * SUM_LANE_BITS);
        sums[points[indices[0]]] += packed;
        sums[points[indices[1]]] += packed;
        sums[points[indices[2]]] += packed;
    }
}

/* Replaces a sum by the four bytes of its normal. Faces that cancel out point up. */
static void finish_sum(uint64_t *sum) {
    uint64_t packed = *sum ? *sum : (uint64_t)1 << SUM_LANE_BITS;
    int64_t normal[3];
    for (int axis = 0; axis < 3; axis++) {
        normal[axis] = (int64_t)(packed << (64 - SUM_LANE_BITS)) >> (64 - SUM_LANE_BITS);
        packed = (packed - (uint64_t)normal[axis]) >> SUM_LANE_BITS;
    }
    normalize(normal);
    int8_t bytes[MBJ_LANES] = {(int8_t)normal[0], (int8_t)normal[1], (int8_t)normal[2], 0};
    mbj_copy(sum, bytes, sizeof bytes);
}

void mbj_derive_normals(const mbj_loaded *loaded, mbj_pose *pose, uint64_t *sums) {
    const mbj_model *model = &loaded->model;
    const uint16_t *points = loaded->points;
    int8_t *normals = pose->normals;
    uint32_t point_count = loaded->lod_points[pose->lod];
    if (point_count == 0) {
        return;
    }
    mbj_clear(sums, point_count * sizeof *sums);
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        const mbj_range *range = &part->indices[pose->lod];
        if (range->count > 0) {
            add_faces(model->indices + range->first, range->count,
                      pose->positions + MBJ_LANES * part->vertices.first,
                      points + part->vertices.first, sums);
        }
    }
    for (uint32_t point = 0; point < point_count; point++) {
        finish_sum(&sums[point]);
    }
    for (const mbj_run *run = loaded->runs; run < loaded->runs + loaded->run_count; run++) {
        uint32_t end = run->coarsest_lod >= pose->lod ? run->first + run->count : 0;
        for (uint32_t v = run->first; v < end; v++) {
            mbj_copy(normals + MBJ_LANES * v, &sums[points[v]], MBJ_LANES);
        }
    }
}
