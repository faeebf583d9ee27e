/* Chooses the keys, their groups and the grid, and runs the codec's steps. */
#include "pack/vertex_codec/keys.h"

/* Longer groups gain little, and each key of one may have to be decoded on a seek. */
enum { GROUP_KEYS = 6 };

/* In steps. Blending two keys rounds each axis by less than one. */
#define BLEND_ERROR 1.75
enum { BOX_STEPS = 1 << MBJ_BOX_SHIFT, LARGEST_RADIUS = 3000 };

/* Frame 0 is always kept: it is the rest pose. Returns each source frame's key. */
static uint32_t *choose_keys(KeyCoder *coder) {
    Arena *scratch = coder->encoded->job->scratch;
    const Model *model = coder->encoded->model;
    uint32_t *frame_keys = ARENA_NEW(scratch, uint32_t, model->frame_count);
    uint32_t span_count;
    const FrameSpan *spans = model_spans(scratch, model, &span_count);
    coder->keys = ARENA_NEW(scratch, Key, model->frame_count);
    coder->key_count = 1;
    for (uint32_t s = 0; s < span_count; s++) {
        for (int32_t frame = spans[s].first ? spans[s].first : 1; frame <= spans[s].last; frame++) {
            frame_keys[frame] = coder->key_count;
            coder->keys[coder->key_count++] = (Key){.frame = (uint32_t)frame, .continues = true};
        }
    }
    return frame_keys;
}

/* Every clip starts a group, so that looping decodes one key. Longer clips are cut evenly. */
static void group_keys(KeyCoder *coder, const uint32_t *frame_keys) {
    Encoded *encoded = coder->encoded;
    const Model *model = encoded->model;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        uint32_t frame = (uint32_t)model->clips[c].first_frame;
        encoded->clips[c].start = frame < model->frame_count ? frame_keys[frame] : coder->key_count;
        if (frame < model->frame_count) {
            coder->keys[frame_keys[frame]].continues = false;
        }
    }
    for (uint32_t first = 0, end = 1; first < coder->key_count; first = end++) {
        while (end < coder->key_count && coder->keys[end].continues) {
            end++;
        }
        uint32_t groups = (end - first + GROUP_KEYS - 1) / GROUP_KEYS;
        for (uint32_t group = 1; group < groups; group++) {
            coder->keys[first + (end - first) * group / groups].continues = false;
        }
    }
}

static Box key_box(const KeyCoder *coder, const Key *key) {
    const Model *model = coder->encoded->model;
    const Vec3 *points = model->points + (size_t)key->frame * model->point_count;
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < coder->point_count; p++) {
        box = box_add(box, points[coder->points[p].source]);
    }
    return coder->point_count ? box : (Box){{0, 0, 0}, {0, 0, 0}};
}

static void choose_grid(KeyCoder *coder) {
    Encoded *encoded = coder->encoded;
    Vec3 *centres = ARENA_NEW(encoded->job->scratch, Vec3, coder->key_count);
    Box all_centres = BOX_EMPTY;
    double reach = 0;
    for (uint32_t k = 0; k < coder->key_count; k++) {
        Box box = key_box(coder, &coder->keys[k]);
        centres[k] = vec3_lerp(box.min, box.max, 0.5F);
        all_centres = box_add(all_centres, centres[k]);
        reach = fmax(reach, box_longest_side(box) / 2);
    }
    /* Leave room for the error, and for rounding the centres. */
    double allowed = fmin(encoded->aim, reach * LARGEST_RADIUS / INT16_MAX);
    double room = (reach + allowed) * INT16_MAX / (INT16_MAX - BOX_STEPS);
    Grid *grid = &encoded->grid;
    *grid = grid_create(room, fmaxf(largest_axis(all_centres.min), largest_axis(all_centres.max)));
    grid_set_origin(grid, all_centres.min);
    for (uint32_t k = 0; k < coder->key_count; k++) {
        for (int axis = 0; axis < 3; axis++) {
            double boxes = round(grid_steps(grid, centres[k], axis) / BOX_STEPS);
            coder->keys[k].centre[axis] = (int32_t)fmax(boxes, 0);
        }
    }
    const double covering_radius = sqrt(5) / 2;
    coder->radius = fmax(allowed / grid->step - BLEND_ERROR, covering_radius);
    coder->step = (int32_t)(coder->radius / covering_radius);
}

void encode_keys(Encoded *encoded) {
    ArenaMark mark = arena_mark(encoded->job->scratch);
    KeyCoder coder = {.encoded = encoded};
    group_keys(&coder, choose_keys(&coder));
    order_key_points(&coder);
    encoded->point_count = coder.point_count;
    for (uint32_t p = 0; p < coder.point_count; p++) {
        uint32_t source = coder.points[p].source;
        encoded->points[source].key_point = (uint16_t)p;
        for (int lod = 0; lod <= encoded->point_lods[source]; lod++) {
            encoded->lod_points[lod] = p + 1;
        }
    }
    choose_grid(&coder);
    predict_key_points(&coder);
    write_keys(&coder);
    arena_rewind(encoded->job->scratch, mark);
}
