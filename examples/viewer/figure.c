/* Leaves the work on each vertex to the GPU: it gets two key frames to blend, or a palette of
 * joints. Only a part with more joints than the uniforms hold makes the CPU skin its model. */
#include "figure.h"

#include <math.h>
#include <stdlib.h>

static void upload_pose(PoseBuffers *buffers, const mbj_pose *pose, int key) {
    const mbj_model *model = pose->model;
    GLsizeiptr values = 4 * (GLsizeiptr)model->vertex_count;
    if (!buffers->positions) {
        glGenBuffers(1, &buffers->positions);
        glGenBuffers(pose->normals ? 1 : 0, &buffers->normals);
    }
    glBindBuffer(GL_ARRAY_BUFFER, buffers->positions);
    glBufferData(GL_ARRAY_BUFFER, 2 * values, pose->positions, GL_DYNAMIC_DRAW);
    if (pose->normals) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers->normals);
        glBufferData(GL_ARRAY_BUFFER, values, pose->normals, GL_DYNAMIC_DRAW);
    }
    for (int axis = 0; axis < 3; axis++) {
        buffers->placing[axis] = ldexpf((float)pose->origin[axis], model->exponent);
    }
    buffers->placing[3] = ldexpf(1, pose->shift + model->exponent);
    buffers->key = key;
    buffers->lod = pose->lod;
}

static void upload_mesh(Figure *figure) {
    const mbj_model *model = figure->model;
    size_t count = model->vertex_count;
    figure->indices = gpu_buffer(GL_ELEMENT_ARRAY_BUFFER, model->indices,
                                 model->index_count * sizeof *model->indices);
    figure->uvs = gpu_buffer(GL_ARRAY_BUFFER, model->uvs, 2 * count * sizeof *model->uvs);
    figure->colors = gpu_buffer(GL_ARRAY_BUFFER, model->colors, 4 * count);
    if (model->rest) {
        upload_pose(&figure->poses[0], model->rest, MBJ_NONE);
    }
    if (figure->skins_on_gpu) {
        uint8_t *joints = allocate(count, 4);
        mbj_get_vertex_joints(model, joints);
        figure->vertex_joints = gpu_buffer(GL_ARRAY_BUFFER, joints, 4 * count);
        figure->weights =
            gpu_buffer(GL_ARRAY_BUFFER, model->weights, 4 * count * sizeof *model->weights);
        free(joints);
    }
}

void figure_load(Figure *figure, const Gpu *gpu, int index) {
    size_t bytes = mbj_model_bytes(gpu->file, index);
    *figure = (Figure){.memory = {allocate(bytes, 1)}};
    mbj_result result = mbj_load_model(gpu->file, index, figure->memory[0], bytes, &figure->model);
    if (result != MBJ_OK) {
        die("loading a model", mbj_result_text(result));
    }
    const mbj_model *model = figure->model;
    figure->memory[1] = allocate(mbj_player_bytes(model), 1);
    figure->player = mbj_init_player(model, figure->memory[1], mbj_player_bytes(model));
    figure->memory[2] = allocate(mbj_pose_bytes(model), 1);
    figure->pose = mbj_init_pose(model, figure->memory[2], mbj_pose_bytes(model));
    figure->joints = allocate((size_t)model->joint_count, sizeof *figure->joints);
    figure->palette = allocate((size_t)model->palette_count, sizeof *figure->palette);

    figure->skins_on_gpu = model->kind == MBJ_SKINNED;
    for (int p = 0; p < model->part_count; p++) {
        figure->skins_on_gpu &= model->parts[p].joint_count <= gpu->most_joints;
    }
    upload_mesh(figure);
}

void figure_free(Figure *figure) {
    for (int i = 0; i < 3; i++) {
        free(figure->memory[i]);
    }
    free(figure->joints);
    free(figure->palette);
}

int figure_lod(const Figure *figure, const Camera *camera, const float position[3]) {
    const float *eye = camera->eye;
    float distance =
        hypotf(hypotf(position[0] - eye[0], position[1] - eye[1]), position[2] - eye[2]);
    float units = fminf(ldexpf(distance, -figure->model->exponent), 4e9F);
    return mbj_pick_lod(figure->model, (uint32_t)units, (uint32_t)camera->field_of_view * MBJ_ONE,
                        (uint32_t)camera->height, MBJ_ONE);
}

static bool holds(const PoseBuffers *buffers, int key, int lod) {
    return buffers->positions && buffers->key == key && buffers->lod == lod;
}

/* As a clip plays on, the second key becomes the first, so only one is new. */
static void upload_keys(Figure *figure, const mbj_keys *keys) {
    PoseBuffers *poses = figure->poses;
    if (!holds(&poses[0], keys->from_key, keys->from->lod)) {
        PoseBuffers spare = poses[0];
        poses[0] = poses[1];
        poses[1] = spare;
    }
    if (!holds(&poses[0], keys->from_key, keys->from->lod)) {
        upload_pose(&poses[0], keys->from, keys->from_key);
    }
    if (!holds(&poses[1], keys->to_key, keys->to->lod)) {
        upload_pose(&poses[1], keys->to, keys->to_key);
    }
}

/* Returns false if the model is hidden. */
static bool animate(Figure *figure, const Gpu *gpu, const Instance *instance) {
    const mbj_model *model = figure->model;
    mbj_keys keys = {0};
    if (figure->skins_on_gpu) {
        mbj_sample_joints(model, instance->clip, instance->frame, figure->joints);
        mbj_joint_matrices(model, figure->joints, figure->palette);
        mbj_joint_palette(model, figure->palette, figure->palette);
        return true;
    }
    if (model->kind == MBJ_SKINNED) {
        mbj_play(figure->player, instance->clip, instance->frame, instance->lod, figure->pose);
        upload_pose(&figure->poses[0], figure->pose, MBJ_NONE);
    } else if (model->kind == MBJ_VERTEX_ANIMATED) {
        mbj_decode_keys(figure->player, instance->clip, instance->frame, instance->lod,
                        figure->pose, &keys);
        if (keys.from->is_hidden) {
            return false;
        }
        upload_keys(figure, &keys);
    }
    float vectors[3][4] = {[2] = {(float)keys.weight / MBJ_ONE}};
    for (int i = 0; i < 8; i++) {
        vectors[i / 4][i % 4] = figure->poses[i / 4].placing[i % 4];
    }
    gpu_vectors(gpu, "keys", 3, vectors[0]);
    return true;
}

/* The rows take the rest pose's stored positions straight to source units. */
static void upload_palette(const Figure *figure, const Gpu *gpu, const mbj_part *part) {
    const mbj_model *model = figure->model;
    float rotation_unit = ldexpf(1, model->rest->shift + model->exponent) / MBJ_ROTATION_ONE;
    float length_unit = ldexpf(1, model->exponent);
    float rows[3 * MOST_GPU_JOINTS][4];
    for (int row = 0; row < 3 * part->joint_count; row++) {
        const int32_t *fixed = figure->palette[part->joints[row / 3]].m[row % 3];
        for (int column = 0; column < 4; column++) {
            rows[row][column] = (float)fixed[column] * (column < 3 ? rotation_unit : length_unit);
        }
    }
    gpu_vectors(gpu, "palette", 3 * part->joint_count, rows[0]);
}

static void draw_part(const Figure *figure, const Gpu *gpu, const mbj_part *part, int lod) {
    size_t first = part->vertices.first;
    gpu_attribute(POSITION, figure->poses[0].positions, 4, GL_SHORT, first);
    gpu_attribute(NORMAL, figure->poses[0].normals, 4, GL_BYTE, first);
    gpu_attribute(NEXT_POSITION, figure->poses[1].positions, 4, GL_SHORT, first);
    gpu_attribute(NEXT_NORMAL, figure->poses[1].normals, 4, GL_BYTE, first);
    gpu_attribute(JOINTS, figure->vertex_joints, 4, GL_UNSIGNED_BYTE, first);
    gpu_attribute(WEIGHTS, figure->weights, 4, GL_SHORT, first);
    gpu_attribute(UV, figure->uvs, 2, GL_UNSIGNED_SHORT, first);
    gpu_attribute(COLOR, figure->colors, 4, GL_UNSIGNED_BYTE, first);
    if (figure->skins_on_gpu) {
        upload_palette(figure, gpu, part);
    }
    float step = ldexpf(1, part->uv_exponent);
    gpu_vectors(
        gpu, "uv_map", 1,
        (float[]){(float)part->uv_origin[0] * step, (float)part->uv_origin[1] * step, step, step});

    mbj_range indices = part->indices[lod];
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, figure->indices);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes offsets as pointers */
    const void *offset = (const void *)(indices.first * sizeof(uint16_t));
    glDrawElements(GL_TRIANGLES, (GLsizei)indices.count, GL_UNSIGNED_SHORT, offset);
}

void figure_draw(Figure *figure, Gpu *gpu, const Camera *camera, const Instance *instance,
                 bool is_blended) {
    const mbj_model *model = figure->model;
    bool is_posed = false;
    for (int p = 0; p < model->part_count; p++) {
        mbj_material material;
        if (mbj_get_material(gpu->file, model->parts[p].material, &material) != MBJ_OK ||
            (material.blend >= MBJ_BLEND_ALPHA) != is_blended) {
            continue;
        }
        if (!is_posed) {
            Matrix view = camera_view(camera, instance->position, instance->yaw);
            gpu_use(gpu, figure->skins_on_gpu ? gpu->skin_program : gpu->key_program, camera,
                    &view);
            gpu_vectors(gpu, "tint", 1, instance->tint);
            is_posed = animate(figure, gpu, instance);
        }
        if (!is_posed) {
            return;
        }
        gpu_material(gpu, &material, mbj_part_texture(model, p, instance->skin),
                     model->has_normals);
        draw_part(figure, gpu, &model->parts[p], instance->lod);
    }
}
