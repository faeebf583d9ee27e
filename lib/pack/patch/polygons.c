/* Gathers each piece's triangles in fixed point, and joins those that follow one another: two
 * into a quad, and a face and its reverse into one with a back. */
#include "pack/patch/plan.h"

#include "base/intern.h"
#include "pack/mesh/mesh.h"

#include <string.h>

typedef struct {
    PolygonList list;
    uint32_t joint;
    bool is_unfit;
} Gathering;

typedef struct {
    Arena *arena;
    const Encoded *encoded;
    Interner numbers; /* of the source's pieces */
    Gathering *pieces;
    uint32_t piece_count;
} Gatherer;

static bool are_equal(const PatchCorner *a, const PatchCorner *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* Makes `first` a quad if the triangles share an edge, and only one. */
static bool join_triangles(Polygon *first, const Polygon *second) {
    if (first->corner_count != 3 || second->corner_count != 3) {
        return false;
    }
    for (int i = 0; i < 9; i++) {
        const PatchCorner *a = first->corners, *b = second->corners;
        int from = i / 3, other = i % 3;
        if (are_equal(&a[from], &b[(other + 1) % 3]) && are_equal(&a[(from + 1) % 3], &b[other]) &&
            memcmp(a[(from + 2) % 3].position, b[(other + 2) % 3].position, sizeof a->position) !=
                0) {
            const PatchCorner quad[] = {a[(from + 1) % 3], a[(from + 2) % 3], a[from],
                                        b[(other + 2) % 3]};
            memcpy(first->corners, quad, sizeof quad);
            first->corner_count = MBJ_QUAD;
            return true;
        }
    }
    return false;
}

static bool is_back_of(PatchCorner back, const PatchCorner *front) {
    for (int axis = 0; axis < 3; axis++) {
        back.normal[axis] = (int8_t)-back.normal[axis];
    }
    back.normal_code = front->normal_code;
    return are_equal(&back, front);
}

/* Gives `front` a back if that is what `back` is. Quads must have the same diagonal. */
static bool join_sides(Polygon *front, const Polygon *back) {
    int count = front->corner_count;
    for (int start = 0; start < count && back->corner_count == count && !front->has_back;
         start += count - 2) {
        int c = 0;
        while (c < count &&
               is_back_of(back->corners[(start + count - c) % count], &front->corners[c])) {
            c++;
        }
        if (c == count) {
            return front->has_back = true;
        }
    }
    return false;
}

static void join_neighbours(PolygonList *list, bool (*join)(Polygon *, const Polygon *)) {
    uint32_t kept = 0;
    for (const Polygon *next = list->polygons; next < list->polygons + list->polygon_count;
         next++) {
        Polygon *last = kept ? &list->polygons[kept - 1] : NULL;
        if (!last || last->lod != next->lod || last->layer != next->layer || !join(last, next)) {
            list->polygons[kept++] = *next;
        }
    }
    list->polygon_count = kept;
}

/* As the runtime finds it, in steps. */
static int64_t joint_origin(const Encoded *encoded, uint32_t joint, int axis) {
    int64_t sum = -(int64_t)encoded->grid.origin[axis];
    const Model *model = encoded->model;
    int32_t j = model->kind == MODEL_SKINNED && joint < model->joint_count ? (int32_t)joint : NONE;
    for (; j != NONE; j = model->joints[j].parent) {
        sum += encoded->joints[j].translation[axis];
    }
    return sum >> encoded->grid.shift;
}

/* Positions count from the joint, in the largest steps that keep them whole. They may wrap. */
static void place_positions(const Encoded *encoded, uint32_t joint, PolygonList *list) {
    int64_t origin[3];
    for (int axis = 0; axis < 3; axis++) {
        origin[axis] = joint_origin(encoded, joint, axis);
    }
    uint32_t all_bits = 1U << ((1 << MBJ_PATCH_SHIFT_BITS) - 1);
    for (uint32_t i = 0; i < 9 * list->polygon_count; i++) {
        all_bits |=
            (uint32_t)(list->polygons[i / 9].corners[i / 3 % 3].position[i % 3] - origin[i % 3]);
    }
    list->shift = mbj_trailing_zeros(all_bits);
    for (uint32_t i = 0; i < 9 * list->polygon_count; i++) {
        int16_t *value = &list->polygons[i / 9].corners[i / 3 % 3].position[i % 3];
        *value = (int16_t)((*value - origin[i % 3]) >> list->shift);
    }
}

static PatchCorner fixed_corner(const Encoded *encoded, const EncodedPart *part,
                                const Corner *source) {
    PackVertex vertex = {0};
    round_corner(encoded, source, part->uv_exponent, &vertex);
    PatchCorner corner = {.uv = {(uint16_t)vertex.uv[0], (uint16_t)vertex.uv[1]},
                          .cycle = (uint16_t)vertex.uv_cycle,
                          .normal_code = (uint8_t)vertex.normal};
    memcpy(corner.position, encoded->points[source->point].position, sizeof corner.position);
    memcpy(corner.color, vertex.color, sizeof corner.color);
    if (encoded->normal_mode == MBJ_NORMALS_TABLE) {
        mbj_table_normal(vertex.normal, corner.normal);
    }
    return corner;
}

static Gathering *gathering_of(Gatherer *gatherer, uint32_t source_piece, const FixedPoint *point) {
    uint32_t number = intern(&gatherer->numbers, &source_piece, sizeof source_piece, NULL);
    if (number == gatherer->piece_count) {
        ARENA_PUSH(gatherer->arena, gatherer->pieces, gatherer->piece_count)->joint =
            point->joints[0];
    }
    return &gatherer->pieces[number];
}

/* MBJ_MAX_LAYERS if there are too many. */
static uint32_t layer_of(PolygonList *list, const EncodedPart *part, uint32_t source_piece) {
    uint32_t layer = 0;
    EncodedPiece *piece = part->pieces;
    while (piece->source_piece != source_piece) {
        piece++;
    }
    while (layer < list->layer_count && list->layers[layer] != piece) {
        layer++;
    }
    if (layer == list->layer_count && layer < MBJ_MAX_LAYERS) {
        list->layers[list->layer_count++] = piece;
    }
    return layer;
}

static void gather_triangle(Gatherer *gatherer, const Triangle *triangle, const EncodedPart *part,
                            uint32_t lod) {
    const Encoded *encoded = gatherer->encoded;
    Gathering *piece =
        gathering_of(gatherer, triangle->piece, &encoded->points[triangle->corners[0].point]);
    PolygonList *list = &piece->list;
    Polygon *polygon = ARENA_PUSH(gatherer->arena, list->polygons, list->polygon_count);
    polygon->corner_count = 3;
    polygon->lod = (uint8_t)lod;
    polygon->layer = (uint8_t)layer_of(list, part, triangle->piece);
    piece->is_unfit |= polygon->layer == MBJ_MAX_LAYERS;
    for (int c = 0; c < 3; c++) {
        polygon->corners[c] = fixed_corner(encoded, part, &triangle->corners[c]);
        piece->is_unfit |= encoded->points[triangle->corners[c].point].joints[0] != piece->joint;
    }
}

/* In the source's order, in which the halves of a quad are neighbours. */
static void gather_lod(Gatherer *gatherer, uint32_t lod) {
    const Encoded *encoded = gatherer->encoded;
    const Lod *source = &encoded->model->lods[lod];
    uint32_t *parts = ARENA_NEW(gatherer->arena, uint32_t, source->triangle_count);
    for (uint32_t p = 0; p < encoded->part_count; p++) {
        for (uint32_t t = 0; t < encoded->parts[p].triangle_counts[lod]; t++) {
            const char *corner = (const char *)encoded->parts[p].corners[lod][3 * t];
            parts[(size_t)(corner - (const char *)source->triangles) / sizeof(Triangle)] = p;
        }
    }
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        gather_triangle(gatherer, &source->triangles[t], &encoded->parts[parts[t]], lod);
    }
}

PolygonList *gather_polygons(Arena *arena, const Encoded *encoded, uint32_t *count) {
    *count = 0;
    if (encoded->model->kind == MODEL_VERTEX || encoded->flags & MBJ_HAS_WEIGHTS ||
        encoded->normal_mode == MBJ_NORMALS_DERIVE) {
        return NULL;
    }
    Gatherer gatherer = {.arena = arena, .encoded = encoded, .numbers.arena = arena};
    for (uint32_t lod = 0; lod < encoded->model->lod_count; lod++) {
        gather_lod(&gatherer, lod);
    }
    PolygonList *lists = ARENA_NEW(arena, PolygonList, gatherer.piece_count);
    for (uint32_t p = 0; p < gatherer.piece_count; p++) {
        Gathering *piece = &gatherer.pieces[p];
        place_positions(encoded, piece->joint, &piece->list);
        join_neighbours(&piece->list, join_triangles);
        join_neighbours(&piece->list, join_sides);
        if (!piece->is_unfit && piece->list.polygon_count <= MBJ_MAX_PATCH_FACES) {
            lists[(*count)++] = piece->list;
        }
    }
    return lists;
}
