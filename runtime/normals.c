/* Normals: from the table, or as the sum of the unit normals of the faces at each point. */
#include "mbj_normals.h"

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

MBJ_ALWAYS_INLINE void add_to_corners(const uint16_t *face, const uint16_t *points,
                                      const int16_t *normal, int16_t *sums) {
    for (int corner = 0; corner < 3; corner++) {
        mbj_add_lanes(sums + MBJ_LANES * (size_t)points[face[corner]], normal);
    }
}

#if MBJ_HAS_EIGHTS
/* Each step of a normal is a long chain of instructions, and a CPU overlaps the chains only where
 * they lie close together. So a batch takes each step in a loop of its own. */
enum { BATCH_EIGHTS = 4, CORNERS_OF_EIGHT = 3 * 8, VALUES_OF_EIGHT = MBJ_LANES * 8 };

static size_t batch_size(size_t eights_left) {
    return eights_left < BATCH_EIGHTS ? eights_left : (size_t)BATCH_EIGHTS;
}

static void add_face_batch(const uint16_t *indices, size_t eights, const int16_t *positions,
                           const uint16_t *points, int16_t *sums) {
    mbj_wide_eight crosses[BATCH_EIGHTS];
    for (size_t i = 0; i < eights; i++) {
        const uint16_t *faces = indices + CORNERS_OF_EIGHT * i;
        crosses[i] = mbj_cross_eight(mbj_gather_corners(positions, faces),
                                     mbj_gather_corners(positions, faces + 1),
                                     mbj_gather_corners(positions, faces + 2));
    }
    mbj_eight shortened[BATCH_EIGHTS];
    for (size_t i = 0; i < eights; i++) {
        shortened[i] = mbj_shorten_wide(crosses[i]);
    }
    int16_t normals[BATCH_EIGHTS * VALUES_OF_EIGHT];
    for (size_t i = 0; i < eights; i++) {
        mbj_store_eight(normals + VALUES_OF_EIGHT * i, mbj_normalize_eight(shortened[i]));
    }
    for (size_t face = 0; face < 8 * eights; face++) {
        add_to_corners(indices + 3 * face, points, normals + MBJ_LANES * face, sums);
    }
}

static void finish_sum_batch(int16_t *sums, size_t eights) {
    mbj_eight shortened[BATCH_EIGHTS];
    for (size_t i = 0; i < eights; i++) {
        shortened[i] = mbj_shorten_sums(sums + VALUES_OF_EIGHT * i);
    }
    for (size_t i = 0; i < eights; i++) {
        mbj_store_eight(sums + VALUES_OF_EIGHT * i,
                        mbj_pack_bytes(mbj_normalize_eight(shortened[i])));
    }
}
#endif

static void add_faces(const uint16_t *indices, uint32_t count, const int16_t *positions,
                      const uint16_t *points, int16_t *sums) {
    const uint16_t *end = indices + count;
#if MBJ_HAS_EIGHTS
    for (size_t left = count / CORNERS_OF_EIGHT; left > 0; left -= batch_size(left)) {
        add_face_batch(indices, batch_size(left), positions, points, sums);
        indices += CORNERS_OF_EIGHT * batch_size(left);
    }
#endif
    for (; indices < end; indices += 3) {
        size_t a = indices[0], b = indices[1], c = indices[2];
        mbj_vector normal = mbj_face_normal(positions + MBJ_LANES * a, positions + MBJ_LANES * b,
                                            positions + MBJ_LANES * c);
        add_to_corners(indices, points, normal.axes, sums);
    }
}

static void finish_sums(int16_t *sums, size_t values) {
    size_t at = 0;
#if MBJ_HAS_EIGHTS
    for (size_t left = values / VALUES_OF_EIGHT; left > 0; left -= batch_size(left)) {
        finish_sum_batch(sums + at, batch_size(left));
        at += VALUES_OF_EIGHT * batch_size(left);
    }
#endif
    for (; at < values; at += MBJ_LANES) {
        mbj_sum_to_normal(sums + at);
    }
}

/* Copies of a known size become single moves. */
MBJ_ALWAYS_INLINE void copy_point(void *vertices, size_t v, const int16_t *point, int are_normals) {
    if (are_normals) {
        mbj_copy((int8_t *)vertices + MBJ_LANES * v, point, MBJ_LANES);
    } else {
        mbj_copy((int16_t *)vertices + MBJ_LANES * v, point, MBJ_LANES * sizeof(int16_t));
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
        for (size_t v = run->first; v < end; v += 1 + MBJ_OVERRUN) {
            for (size_t i = 0; i <= MBJ_OVERRUN; i++) {
                copy_point(vertices, v + i, points + MBJ_LANES * (size_t)point_of[v + i],
                           are_normals);
            }
        }
    }
}

void mbj_derive_normals(const mbj_loaded *loaded, const mbj_pose *pose, int16_t *sums) {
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
    finish_sums(sums, values);
}
