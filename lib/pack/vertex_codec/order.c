/* Orders points farthest first, by their paths through the animation, so that each has earlier
 * points all around it. Large models are cut into blocks, which keeps the time linear. */
#include "pack/vertex_codec/keys.h"

#include "base/intern.h"

#include <stdlib.h>
#include <string.h>

enum { PATH_KEYS = 16, PATH_VALUES = 3 * PATH_KEYS, BLOCK_POINTS = 1024, FEWEST_CANDIDATES = 4 };

typedef struct {
    uint32_t source;
    int lod;
    float sort_value;
    const float *path;
} Member;

typedef struct {
    KeyCoder *coder;
    uint32_t candidate_limit;
    uint32_t next_numbers[LIMIT_LODS]; /* each level's next free place */
    uint32_t *numbers;                 /* by source point */
} Orderer;

static float path_distance(const float *a, const float *b) {
    float sums[4] = {0, 0, 0, 0};
    for (int i = 0; i < PATH_VALUES; i += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sums[lane] += (a[i + lane] - b[i + lane]) * (a[i + lane] - b[i + lane]);
        }
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void offer_candidate(KeyPoint *point, float *distances, uint32_t limit, uint32_t number,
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

/* Here `sort_value` is a member's distance from those already placed. */
static void order_block(Orderer *orderer, Member *members, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        members[i].sort_value = INFINITY;
    }
    for (uint32_t placed = 0; placed < count; placed++) {
        Member *next = &members[placed];
        for (Member *other = next + 1; other < members + count; other++) {
            if (other->lod > next->lod ||
                (other->lod == next->lod && other->sort_value > next->sort_value)) {
                next = other;
            }
        }
        Member chosen = *next;
        *next = members[placed];
        members[placed] = chosen;

        orderer->numbers[chosen.source] = orderer->next_numbers[chosen.lod]++;
        KeyPoint *point = &orderer->coder->points[orderer->numbers[chosen.source]];
        point->source = chosen.source;
        float distances[MOST_CANDIDATES] = {0};
        for (uint32_t i = 0; i < count; i++) {
            float distance = path_distance(chosen.path, members[i].path);
            if (i < placed) {
                offer_candidate(point, distances, orderer->candidate_limit,
                                orderer->numbers[members[i].source], distance);
            }
            members[i].sort_value = min_float(members[i].sort_value, distance);
        }
    }
}

static int compare_members(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    if (a->sort_value != b->sort_value) {
        return a->sort_value < b->sort_value ? -1 : 1;
    }
    return (a->source > b->source) - (a->source < b->source);
}

static int widest_value(const Member *members, uint32_t count) {
    int widest = 0;
    float widest_range = 0;
    for (int value = 0; value < PATH_VALUES; value++) {
        float min = INFINITY;
        float max = -INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            min = min_float(min, members[i].path[value]);
            max = max_float(max, members[i].path[value]);
        }
        if (max - min > widest_range) {
            widest_range = max - min;
            widest = value;
        }
    }
    return widest;
}

static void order_members(Orderer *orderer, Member *members, uint32_t count) {
    if (count <= BLOCK_POINTS) {
        order_block(orderer, members, count);
        return;
    }
    int value = widest_value(members, count);
    for (uint32_t i = 0; i < count; i++) {
        members[i].sort_value = members[i].path[value];
    }
    qsort(members, count, sizeof *members, compare_members);
    order_members(orderer, members, count / 2);
    order_members(orderer, members + count / 2, count - count / 2);
}

static Vec3 point_at(const KeyCoder *coder, uint32_t source, uint32_t key) {
    const Model *model = coder->encoded->model;
    return model->points[(size_t)coder->keys[key].frame * model->point_count + source];
}

/* Points that move as one must decode as one, or the surface would crack between them. */
static void find_twins(KeyCoder *coder) {
    Arena *scratch = coder->encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    Vec3 *path = ARENA_NEW(scratch, Vec3, coder->key_count);
    Interner paths = {.arena = scratch};
    for (uint32_t p = 0; p < coder->point_count; p++) {
        KeyPoint *point = &coder->points[p];
        for (uint32_t k = 0; k < coder->key_count; k++) {
            path[k] = vec3_add(point_at(coder, point->source, k), (Vec3){0, 0, 0}); /* no -0 */
        }
        uint64_t hash = hash_bytes(path, coder->key_count * sizeof *path);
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

void order_key_points(KeyCoder *coder) {
    const Encoded *encoded = coder->encoded;
    Arena *scratch = encoded->job->scratch;
    uint32_t source_count = encoded->model->point_count;
    Member *members = ARENA_NEW(scratch, Member, source_count);
    Orderer orderer = {coder, MOST_CANDIDATES, {0}, ARENA_NEW(scratch, uint32_t, source_count)};
    /* Few keys cannot repay many taps, so they need few candidates. */
    if (FEWEST_CANDIDATES + coder->key_count < MOST_CANDIDATES) {
        orderer.candidate_limit = FEWEST_CANDIDATES + coder->key_count;
    }
    for (uint32_t source = 0; source < source_count; source++) {
        int lod = (int)encoded->point_lods[source];
        if (lod == NONE) {
            continue;
        }
        float *path = ARENA_NEW(scratch, float, PATH_VALUES);
        for (uint32_t i = 0; i < PATH_KEYS; i++) {
            Vec3 point = point_at(coder, source, (2 * i + 1) * coder->key_count / (2 * PATH_KEYS));
            memcpy(path + 3 * i, &point, sizeof point);
        }
        members[coder->point_count++] = (Member){source, lod, 0, path};
        for (int finer = 0; finer < lod; finer++) {
            orderer.next_numbers[finer]++;
        }
    }
    coder->points = ARENA_NEW(scratch, KeyPoint, coder->point_count);
    order_members(&orderer, members, coder->point_count);
    find_twins(coder);
}
