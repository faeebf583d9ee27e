/* Loads a model and draws it. The GPU gets two key frames to blend, or a palette of joints, and
 * reads the runtime's arrays just as they are. */
#include "viewer.h"

#include <math.h>

Figure figure_load(const Gpu *gpu, int index) {
    const mbj_model *model;
    size_t bytes = mbj_model_bytes(gpu->file, index);
    mbj_result result = mbj_load_model(gpu->file, index, allocate(bytes), bytes, &model);
    if (result != MBJ_OK) {
        die("loading a model", mbj_result_text(result));
    }
    Figure figure = {.model = model, .has_gpu_skinning = model->kind == MBJ_SKINNED};
    bytes = mbj_player_bytes(model);
    figure.player = mbj_init_player(model, allocate(bytes), bytes);
    bytes = mbj_pose_bytes(model);
    figure.pose = mbj_init_pose(model, allocate(bytes), bytes);
    figure.joints = allocate((size_t)model->joint_count * sizeof(mbj_transform));
    figure.palette = allocate((size_t)model->palette_count * sizeof(mbj_matrix));

    for (int p = 0; p < model->part_count; p++) {
        figure.has_gpu_skinning &= model->parts[p].joint_count <= gpu->most_joints;
    }
    if (figure.has_gpu_skinning) {
        figure.vertex_joints = allocate((size_t)model->vertex_count * 4);
        mbj_get_vertex_joints(model, figure.vertex_joints);
    }
    return figure;
}

/* The coarsest level of detail whose error is within a pixel. */
int figure_lod(const Figure *figure, const Camera *camera, const float position[3]) {
    const float *eye = camera->eye;
    float across = hypotf(position[0] - eye[0], position[2] - eye[2]);
    float distance = ldexpf(hypotf(across, position[1] - eye[1]), -figure->model->exponent);
    return mbj_pick_lod(figure->model, (uint32_t)fminf(distance, 4e9F),
                        (uint32_t)camera->field_of_view * MBJ_ONE, (uint32_t)camera->height,
                        MBJ_ONE);
}

static void move_joints(const Figure *figure, int clip, uint32_t frame) {
    mbj_play_joints(figure->player, clip, frame, figure->joints);
    mbj_joint_matrices(figure->model, figure->joints, figure->palette);
    mbj_joint_palette(figure->model, figure->palette, figure->palette);
}

/* In model units. */
mbj_box figure_bounds(const Figure *figure, int clip, uint32_t frame) {
    mbj_box box;
    if (figure->model->kind == MBJ_SKINNED) {
        move_joints(figure, clip, frame);
        mbj_skinned_bounds(figure->model, figure->palette, &box);
    } else {
        mbj_key_bounds(figure->model, clip, frame, &box);
    }
    return box;
}

/* Returns the vertices for the shader to start from. */
static mbj_keys animate(const Figure *figure, const Instance *instance) {
    const mbj_model *model = figure->model;
    mbj_keys keys = {.from = model->rest, .to = model->rest};
    if (model->kind == MBJ_VERTEX_ANIMATED) {
        mbj_decode_keys(figure->player, instance->clip, instance->frame, instance->lod,
                        figure->pose, &keys);
    } else if (figure->has_gpu_skinning) {
        move_joints(figure, instance->clip, instance->frame);
    } else if (model->kind == MBJ_SKINNED) { /* too many joints for the shader */
        mbj_play(figure->player, instance->clip, instance->frame, instance->lod, figure->pose);
        keys.from = keys.to = figure->pose;
    }
    return keys;
}

static void set_key(const Gpu *gpu, const char *name, const mbj_pose *key) {
    float unit = ldexpf(1, key->model->exponent);
    glUniform4f(gpu_uniform(gpu, name), (float)key->origin[0] * unit, (float)key->origin[1] * unit,
                (float)key->origin[2] * unit, ldexpf(unit, key->shift));
}

/* The rows take the rest pose's 16-bit positions straight to source units. */
static void set_palette(const Gpu *gpu, const Figure *figure, const mbj_part *part) {
    float unit = ldexpf(1, figure->model->exponent);
    float rotation_unit =
        ldexpf(unit, figure->model->rest->shift + figure->model->matrix_shift) / MBJ_ROTATION_ONE;
    float rows[3 * MOST_GPU_JOINTS][4];
    for (int row = 0; row < 3 * part->joint_count; row++) {
        const int32_t *fixed = figure->palette[part->joints[row / 3]].m[row % 3];
        for (int column = 0; column < 4; column++) {
            rows[row][column] = (float)fixed[column] * (column < 3 ? rotation_unit : unit);
        }
    }
    glUniform4fv(gpu_uniform(gpu, "palette"), 3 * part->joint_count, rows[0]);
}

/* Where the model has no such array, the attribute keeps the constant that gpu_use() gave it. */
static void set_attribute(GLuint attribute, int values, GLenum type, const void *array,
                          const mbj_part *part) {
    if (array) {
        size_t value_bytes = type == GL_SHORT || type == GL_UNSIGNED_SHORT ? 2 : 1;
        size_t offset = part->vertices.first * (size_t)values * value_bytes;
        glVertexAttribPointer(attribute, values, type, GL_FALSE, 0, (const char *)array + offset);
        glEnableVertexAttribArray(attribute);
    }
}

static void draw_part(const Gpu *gpu, const Figure *figure, const mbj_keys *keys,
                      const mbj_part *part, int lod) {
    const mbj_model *model = figure->model;
    set_attribute(POSITION, 4, GL_SHORT, keys->from->positions, part);
    set_attribute(NORMAL, 4, GL_BYTE, keys->from->normals, part);
    set_attribute(UV, 2, GL_UNSIGNED_SHORT, model->uvs, part);
    set_attribute(COLOR, 4, GL_UNSIGNED_BYTE, model->colors, part);
    if (figure->has_gpu_skinning) {
        set_attribute(JOINTS, 4, GL_UNSIGNED_BYTE, figure->vertex_joints, part);
        set_attribute(WEIGHTS, 4, GL_SHORT, model->weights, part);
        set_palette(gpu, figure, part);
    } else {
        set_attribute(NEXT_POSITION, 4, GL_SHORT, keys->to->positions, part);
        set_attribute(NEXT_NORMAL, 4, GL_BYTE, keys->to->normals, part);
        set_key(gpu, "from", keys->from);
        set_key(gpu, "to", keys->to);
        glUniform1f(gpu_uniform(gpu, "weight"), (float)keys->weight / MBJ_ONE);
    }
    float step = ldexpf(1, part->uv_exponent);
    glUniform2f(gpu_uniform(gpu, "uv_step"), step, step);
    glUniform2f(gpu_uniform(gpu, "uv_origin"), (float)part->uv_origin[0] * step,
                (float)part->uv_origin[1] * step);

    mbj_range range = part->index_ranges[lod];
    glDrawElements(GL_TRIANGLES, (GLsizei)range.count, GL_UNSIGNED_SHORT,
                   model->indices + range.first);
}

void figure_draw(Gpu *gpu, const Figure *figure, const Instance *instance) {
    const mbj_model *model = figure->model;
    mbj_keys keys = animate(figure, instance);
    if (keys.from->is_hidden) {
        return;
    }
    Matrix view = view_matrix(&gpu->camera, instance->position, instance->yaw);
    gpu_use(gpu, figure->has_gpu_skinning ? gpu->skinning_program : gpu->key_program, &view,
            instance->tint);
    for (int p = 0; p < model->part_count; p++) {
        mbj_material material;
        mbj_get_material(gpu->file, mbj_part_material(model, p, instance->skin), &material);
        bool is_blended = material.blend == MBJ_BLEND_ALPHA || material.blend == MBJ_BLEND_ADDITIVE;
        if (is_blended == gpu->is_blending) {
            int texture = mbj_part_texture(model, p, instance->skin);
            /* GLES 2 has no normals of faces to fall back on. */
            bool is_lit = model->has_normals && !model->parts[p].is_unlit;
            gpu_material(gpu, &material, texture, is_lit);
            draw_part(gpu, figure, &keys, &model->parts[p], instance->lod);
        }
    }
}
