/* Orders points farthest first, by their paths through the animation, so that each has earlier
 * points all around it. Large models are cut into blocks, which keeps the time linear. */
#include "pack/vertex_codec/encoder.h"

#include "base/intern.h"

#include <stdlib.h>
#include <string.h>

enum { PATH_KEYS = 16, PATH_VALUES = 3 * PATH_KEYS, BLOCK_POINTS = 1024, FEWEST_CANDIDATES = 4 };

typedef struct {
    uint32_t source;
    int lod;
    float sort_value;
    const float *path;
} PointPath;

typedef struct {
    VertexEncoder *encoder;
    uint32_t candidate_limit;
    uint32_t next_numbers[LIMIT_LODS]; /* each level's next free place */
    uint32_t *numbers;                 /* by source point */
} PointOrder;

static float path_distance(const float *a, const float *b) {
    float sums[4] = {0, 0, 0, 0};
    for (int i = 0; i < PATH_VALUES; i += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sums[lane] += (a[i + lane] - b[i + lane]) * (a[i + lane] - b[i + lane]);
        }
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void offer_candidate(CodedPoint *point, float *distances, uint32_t limit, uint32_t number,
                            float distance) {
    if (point->candidate_count == limit && distance >= distances[limit - 1]) {
        return;
    }
    uint32_t at = point->candidate_count < limit ? point->candidate_count++ : limit - 1;
    for (; at > 0 && distances[at - 1] > distance; at--) {
        distances[at] = distances[at - 1];
        point->candidates[at] = point->candidates[at - 1];
    }
    distances[at] = distance;
    point->candidates[at] = (uint16_t)number;
}

/* Here `sort_value` is a point's distance from those already placed. */
static void order_block(PointOrder *order, PointPath *paths, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        paths[i].sort_value = INFINITY;
    }
    for (uint32_t placed = 0; placed < count; placed++) {
        PointPath *next = &paths[placed];
        for (PointPath *other = next + 1; other < paths + count; other++) {
            if (other->lod > next->lod ||
                (other->lod == next->lod && other->sort_value > next->sort_value)) {
                next = other;
            }
        }
        PointPath chosen = *next;
        *next = paths[placed];
        paths[placed] = chosen;

        order->numbers[chosen.source] = order->next_numbers[chosen.lod]++;
        CodedPoint *point = &order->encoder->points[order->numbers[chosen.source]];
        point->source = chosen.source;
        float distances[MOST_CANDIDATES] = {0};
        for (uint32_t i = 0; i < count; i++) {
            float distance = path_distance(chosen.path, paths[i].path);
            if (i < placed) {
                offer_candidate(point, distances, order->candidate_limit,
                                order->numbers[paths[i].source], distance);
            }
            paths[i].sort_value = min_float(paths[i].sort_value, distance);
        }
    }
}

static int compare_paths(const void *left, const void *right) {
    const PointPath *a = left;
    const PointPath *b = right;
    if (a->sort_value != b->sort_value) {
        return a->sort_value < b->sort_value ? -1 : 1;
    }
    return (a->source > b->source) - (a->source < b->source);
}

static int widest_value(const PointPath *paths, uint32_t count) {
    int widest = 0;
    float widest_range = 0;
    for (int value = 0; value < PATH_VALUES; value++) {
        float min = INFINITY;
        float max = -INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            min = min_float(min, paths[i].path[value]);
            max = max_float(max, paths[i].path[value]);
        }
        if (max - min > widest_range) {
            widest_range = max - min;
            widest = value;
        }
    }
    return widest;
}

static void order_paths(PointOrder *order, PointPath *paths, uint32_t count) {
    if (count <= BLOCK_POINTS) {
        order_block(order, paths, count);
        return;
    }
    int value = widest_value(paths, count);
    for (uint32_t i = 0; i < count; i++) {
        paths[i].sort_value = paths[i].path[value];
    }
    qsort(paths, count, sizeof *paths, compare_paths);
    order_paths(order, paths, count / 2);
    order_paths(order, paths + count / 2, count - count / 2);
}

static Vec3 point_at(const VertexEncoder *encoder, uint32_t source, uint32_t key) {
    const Model *model = encoder->encoded->model;
    return model->points[(size_t)encoder->keys[key].frame * model->point_count + source];
}

/* Points that move as one must decode as one, or the surface would crack between them. */
static void find_twins(VertexEncoder *encoder) {
    Arena *scratch = encoder->encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    Vec3 *path = ARENA_NEW(scratch, Vec3, encoder->key_count);
    Interner paths = {.arena = scratch};
    for (uint32_t p = 0; p < encoder->point_count; p++) {
        CodedPoint *point = &encoder->points[p];
        for (uint32_t k = 0; k < encoder->key_count; k++) {
            path[k] = vec3_add(point_at(encoder, point->source, k), (Vec3){0, 0, 0}); /* no -0 */
        }
        uint64_t hash = hash_bytes(path, encoder->key_count * sizeof *path);
        bool is_new;
        uint32_t number = intern(&paths, &hash, sizeof hash, &is_new);
        if (is_new) {
            paths.entries[number].value = p;
        } else {
            point->is_twin = true;
            point->candidate_count = 1;
            point->candidates[0] = (uint16_t)paths.entries[number].value;
        }
    }
    arena_rewind(scratch, mark);
}

void order_points(VertexEncoder *encoder) {
    const Encoded *encoded = encoder->encoded;
    Arena *scratch = encoded->job->scratch;
    uint32_t source_count = encoded->model->point_count;
    PointPath *paths = ARENA_NEW(scratch, PointPath, source_count);
    PointOrder order = {encoder, MOST_CANDIDATES, {0}, ARENA_NEW(scratch, uint32_t, source_count)};
    /* Few keys cannot repay many taps, so they need few candidates. */
    if (FEWEST_CANDIDATES + encoder->key_count < MOST_CANDIDATES) {
        order.candidate_limit = FEWEST_CANDIDATES + encoder->key_count;
    }
    for (uint32_t source = 0; source < source_count; source++) {
        int lod = (int)encoded->point_lods[source];
        if (lod == NONE) {
            continue;
        }
        float *path = ARENA_NEW(scratch, float, PATH_VALUES);
        for (uint32_t i = 0; i < PATH_KEYS; i++) {
            Vec3 point =
                point_at(encoder, source, (2 * i + 1) * encoder->key_count / (2 * PATH_KEYS));
            memcpy(path + 3 * i, &point, sizeof point);
        }
        paths[encoder->point_count++] = (PointPath){source, lod, 0, path};
        for (int finer = 0; finer < lod; finer++) {
            order.next_numbers[finer]++;
        }
    }
    encoder->points = ARENA_NEW(scratch, CodedPoint, encoder->point_count);
    order_paths(&order, paths, encoder->point_count);
    find_twins(encoder);
}
