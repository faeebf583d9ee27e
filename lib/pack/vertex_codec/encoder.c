/* Chooses the keys, their groups and the grid, and runs the codec's steps. */
#include "pack/vertex_codec/encoder.h"

/* Longer groups gain little, and each key of one may have to be decoded on a seek. */
enum { GROUP_KEYS = 6 };

/* In steps. Blending two keys rounds each axis by less than one. */
#define BLEND_ERROR 1.75
enum { BOX_STEPS = 1 << MBJ_BOX_SHIFT, LARGEST_RADIUS = 3000 };

/* Frame 0 is always kept: it is the rest pose. Returns each source frame's key. */
static uint32_t *choose_keys(VertexEncoder *encoder) {
    Arena *scratch = encoder->encoded->job->scratch;
    const Model *model = encoder->encoded->model;
    uint32_t *frame_keys = ARENA_NEW(scratch, uint32_t, model->frame_count);
    uint32_t span_count;
    const FrameSpan *spans = model_spans(scratch, model, &span_count);
    encoder->keys = ARENA_NEW(scratch, Keyframe, model->frame_count);
    encoder->key_count = 1;
    for (uint32_t s = 0; s < span_count; s++) {
        for (int32_t frame = spans[s].first ? spans[s].first : 1; frame <= spans[s].last; frame++) {
            frame_keys[frame] = encoder->key_count;
            encoder->keys[encoder->key_count++] =
                (Keyframe){.frame = (uint32_t)frame, .continues = true};
        }
    }
    return frame_keys;
}

/* Every clip starts a group, so that looping decodes one key. Longer clips are cut evenly. */
static void group_keys(VertexEncoder *encoder, const uint32_t *frame_keys) {
    Encoded *encoded = encoder->encoded;
    const Model *model = encoded->model;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        uint32_t frame = (uint32_t)model->clips[c].first_frame;
        encoded->clips[c].start =
            frame < model->frame_count ? frame_keys[frame] : encoder->key_count;
        if (frame < model->frame_count) {
            encoder->keys[frame_keys[frame]].continues = false;
        }
    }
    for (uint32_t first = 0, end = 1; first < encoder->key_count; first = end++) {
        while (end < encoder->key_count && encoder->keys[end].continues) {
            end++;
        }
        uint32_t groups = (end - first + GROUP_KEYS - 1) / GROUP_KEYS;
        for (uint32_t group = 1; group < groups; group++) {
            encoder->keys[first + (end - first) * group / groups].continues = false;
        }
    }
}

static Box key_box(const VertexEncoder *encoder, const Keyframe *key) {
    const Model *model = encoder->encoded->model;
    const Vec3 *points = model->points + (size_t)key->frame * model->point_count;
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < encoder->point_count; p++) {
        box = box_add(box, points[encoder->points[p].source]);
    }
    return encoder->point_count ? box : (Box){{0, 0, 0}, {0, 0, 0}};
}

static void choose_grid(VertexEncoder *encoder) {
    Encoded *encoded = encoder->encoded;
    Vec3 *centres = ARENA_NEW(encoded->job->scratch, Vec3, encoder->key_count);
    Box all_centres = BOX_EMPTY;
    double reach = 0;
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        Box box = key_box(encoder, &encoder->keys[k]);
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
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        for (int axis = 0; axis < 3; axis++) {
            double boxes = round(grid_steps(grid, centres[k], axis) / BOX_STEPS);
            encoder->keys[k].centre[axis] = (int32_t)fmax(boxes, 0);
        }
    }
    const double covering_radius = sqrt(5) / 2;
    encoder->radius = fmax(allowed / grid->step - BLEND_ERROR, covering_radius);
    encoder->step = (int32_t)(encoder->radius / covering_radius);
}

void encode_vertex_animation(Encoded *encoded) {
    ArenaMark mark = arena_mark(encoded->job->scratch);
    VertexEncoder encoder = {.encoded = encoded};
    group_keys(&encoder, choose_keys(&encoder));
    order_points(&encoder);
    encoded->point_count = encoder.point_count;
    for (uint32_t p = 0; p < encoder.point_count; p++) {
        uint32_t source = encoder.points[p].source;
        encoded->points[source].coded_point = (uint16_t)p;
        for (int lod = 0; lod <= encoded->point_lods[source]; lod++) {
            encoded->lod_points[lod] = p + 1;
        }
    }
    choose_grid(&encoder);
    predict_points(&encoder);
    write_keyframes(&encoder);
    arena_rewind(encoded->job->scratch, mark);
}
