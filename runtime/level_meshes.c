/* What a game asks of a level's loaded models: boxes, light effects and swapped meshes. */
#include "mbj_gameplay_format.h"
#include "mbj_private.h"

static int32_t in_source_units(const mbj_pose *pose, int axis, int32_t position) {
    return mbj_times_power_of_two(
        mbj_add(pose->origin[axis], mbj_shift_left(position, pose->shift)), pose->model->exponent);
}

/* Only the vertices that a level of detail draws are posed, so this goes by the triangles. */
static void add_part_extent(const mbj_pose *pose, const mbj_part *part, mbj_box *box) {
    mbj_range range = part->index_ranges[pose->lod];
    for (uint32_t i = range.first; i < range.first + range.count; i++) {
        uint32_t vertex = part->vertices.first + pose->model->indices[i];
        for (int axis = 0; axis < 3; axis++) {
            int32_t value = pose->positions[MBJ_LANES * vertex + (uint32_t)axis];
            box->min[axis] = value < box->min[axis] ? value : box->min[axis];
            box->max[axis] = value > box->max[axis] ? value : box->max[axis];
        }
    }
}

void mbj_collision_box(const mbj_pose *pose, mbj_box *box) {
    for (int axis = 0; axis < 3; axis++) {
        box->min[axis] = INT32_MAX;
        box->max[axis] = INT32_MIN;
    }
    for (int p = 0; p < pose->model->part_count && !pose->is_hidden; p++) {
        add_part_extent(pose, &pose->model->parts[p], box);
    }
    for (int axis = 0; axis < 3; axis++) {
        int is_empty = box->min[axis] > box->max[axis];
        box->min[axis] = is_empty ? 0 : in_source_units(pose, axis, box->min[axis]);
        box->max[axis] = is_empty ? 0 : in_source_units(pose, axis, box->max[axis]);
    }
}

/* A binary search of a room's rows, which are sorted by X, then Y, then Z. */
static int find_effect(const mbj_gameplay *play, mbj_range rows, const int32_t place[3],
                       mbj_effect_row *row) {
    while (rows.count > 0) {
        uint32_t half = rows.count / 2;
        mbj_read_play_row(play, (int)(rows.first + half), row, MBJ_PLAY_VERTEX_EFFECTS);
        int axis = 0;
        while (axis < 3 && row->place[axis] == place[axis]) {
            axis++;
        }
        if (axis == 3) {
            return 1;
        }
        if (row->place[axis] < place[axis]) {
            rows.first += half + 1;
            rows.count -= half + 1;
        } else {
            rows.count = half;
        }
    }
    return 0;
}

int mbj_light_mode(const mbj_gameplay *play, int room) {
    mbj_room_effects_row row;
    mbj_read_play_row(play, room, &row, MBJ_PLAY_ROOM_EFFECTS);
    return (int)row.light_mode;
}

uint32_t mbj_get_vertex_effects(const mbj_gameplay *play, int room, const mbj_model *model,
                                mbj_vertex_effect *effects) {
    mbj_room record;
    mbj_room_effects_row own;
    mbj_get_room(&play->level, room, &record);
    mbj_read_play_row(play, room, &own, MBJ_PLAY_ROOM_EFFECTS);
    const mbj_pose *rest = model->rest;
    uint32_t found = 0;
    for (uint32_t v = 0; v < model->vertex_count; v++) {
        int32_t place[3] = {0, 0, 0};
        for (int axis = 0; axis < 3 && rest; axis++) {
            int32_t at =
                in_source_units(rest, axis, rest->positions[MBJ_LANES * v + (uint32_t)axis]);
            place[axis] = (int32_t)((uint32_t)at - (uint32_t)record.bounds.min[axis]);
        }
        mbj_effect_row row;
        int has_effect = rest && find_effect(play, own.effects, place, &row);
        effects[v].shade = (int8_t)(has_effect ? row.shade : 0);
        effects[v].flags = (uint8_t)(has_effect ? row.flags : 0);
        found += (uint32_t)has_effect;
    }
    return found;
}

void mbj_mesh_swap_palette(const mbj_model *wearer, const mbj_matrix *matrices,
                           const mbj_model *other, mbj_matrix *palette) {
    for (int j = 0; j < other->joint_count; j++) {
        mbj_clear(&palette[j], sizeof *palette);
        for (int row = 0; row < 3 && j < wearer->joint_count; row++) {
            for (int column = 0; column < 4; column++) {
                int shift = column == 3 ? wearer->exponent - other->exponent
                                        : wearer->matrix_shift - other->matrix_shift;
                palette[j].m[row][column] =
                    mbj_times_power_of_two(matrices[j].m[row][column], shift);
            }
        }
    }
    mbj_joint_palette(other, palette, palette);
}

/* The one palette entry that a vertex follows, or MBJ_NONE if it follows several. */
static int only_joint(const mbj_model *model, const mbj_part *part, const uint8_t *vertex_joints,
                      uint32_t index) {
    uint32_t at = MBJ_LANES * (part->vertices.first + index);
    int is_rigid = !model->weights || model->weights[at] == MBJ_WEIGHT_ONE;
    return is_rigid && vertex_joints[at] < part->joint_count ? part->joints[vertex_joints[at]]
                                                             : MBJ_NONE;
}

uint32_t mbj_select_triangles(const mbj_model *model, const uint8_t *vertex_joints, int part,
                              int lod, const uint8_t *is_shown, uint16_t *indices) {
    if (model->kind != MBJ_SKINNED || !mbj_is_index(part, model->part_count)) {
        return 0;
    }
    const mbj_part *own = &model->parts[part];
    mbj_range range = own->index_ranges[mbj_clamp_lod(model, lod)];
    uint32_t count = 0;
    for (uint32_t i = range.first; i < range.first + range.count; i += 3) {
        const uint16_t *corners = model->indices + i;
        int joint = only_joint(model, own, vertex_joints, corners[0]);
        for (int c = 1; c < 3; c++) {
            joint = only_joint(model, own, vertex_joints, corners[c]) == joint ? joint : MBJ_NONE;
        }
        if (is_shown[joint == MBJ_NONE ? model->joint_count : joint]) {
            mbj_copy(indices + count, corners, 3 * sizeof *corners);
            count += 3;
        }
    }
    return count;
}
