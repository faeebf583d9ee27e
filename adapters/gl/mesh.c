/* A model's memory, and its buffers: the runtime's arrays as they are, one after another. */
#include "mbj_gl_private.h"

static void release_mesh_memory(mbj_gl *gl, mbj_gl_mesh *mesh) {
    for (int i = 0; i < 2; i++) {
        mbj_gl_release(gl, mesh->poses[i]);
        mbj_gl_release(gl, mesh->joints[i]);
    }
    mbj_gl_release(gl, mesh->palette);
    mbj_gl_release(gl, mesh->matrices);
    mbj_gl_release(gl, mesh->moved_uvs);
    mbj_gl_release(gl, mesh->swap_memory);
    mbj_gl_release(gl, mesh->memory);
}

void mbj_gl_free_mesh(mbj_gl *gl, mbj_gl_mesh *mesh) {
    release_mesh_memory(gl, mesh);
    mbj_gl_free_animator(gl, &mesh->shared);
    glDeleteBuffers(1, &mesh->vertices);
    glDeleteBuffers(1, &mesh->indices);
    glDeleteBuffers(1, &mesh->shown_indices);
}

void mbj_gl_box_corners(const mbj_model *model, const mbj_box *box, float min[3], float max[3]) {
    float unit = mbj_gl_power_of_two(model->exponent);
    for (int axis = 0; axis < 3; axis++) {
        min[axis] = (float)box->min[axis] * unit;
        max[axis] = (float)box->max[axis] * unit;
    }
}

static void find_rest_sphere(mbj_gl_mesh *mesh) {
    mbj_box box;
    float min[3], max[3], reach[3];
    mbj_key_bounds(mesh->model, MBJ_NONE, 0, &box);
    mbj_gl_box_corners(mesh->model, &box, min, max);
    for (int axis = 0; axis < 3; axis++) {
        mesh->middle[axis] = (min[axis] + max[axis]) / 2;
        reach[axis] = max[axis] - mesh->middle[axis];
    }
    mesh->radius = mbj_gl_length(reach);
}

static int load_mesh(mbj_gl_asset *asset, int index, mbj_gl_mesh *mesh) {
    mbj_gl *gl = asset->gl;
    size_t bytes = mbj_model_bytes(&asset->file, index);
    const mbj_model *model = NULL;
    mesh->memory = mbj_gl_allocate(gl, bytes, 1);
    size_t work_bytes = mbj_unpack_model_work_bytes(&asset->file, index);
    void *work = work_bytes ? mbj_gl_allocate(gl, work_bytes, 1) : NULL;
    mbj_result result =
        mbj_unpack_model(&asset->file, index, mesh->memory, bytes, work, work_bytes, &model);
    mbj_gl_release(gl, work);
    if (result != MBJ_OK) {
        return mbj_gl_fail(gl, mbj_result_text(result), mbj_model_name(&asset->file, index));
    }
    mesh->palette =
        (mbj_matrix *)mbj_gl_allocate(gl, (size_t)model->palette_count, sizeof(mbj_matrix));
    mesh->matrices =
        (mbj_matrix *)mbj_gl_allocate(gl, (size_t)model->joint_count, sizeof(mbj_matrix));
    for (int i = 0; i < 2; i++) {
        mesh->joints[i] =
            (mbj_transform *)mbj_gl_allocate(gl, (size_t)model->joint_count, sizeof(mbj_transform));
    }
    mesh->moved_uvs = (uint16_t *)mbj_gl_allocate(gl, model->vertex_count, 2 * sizeof(uint16_t));
    if (!mesh->palette || !mesh->matrices || !mesh->joints[0] || !mesh->joints[1] ||
        !mesh->moved_uvs) {
        return 0;
    }
    if (!mbj_animate_uvs(model, 0, mesh->moved_uvs)) {
        mbj_gl_release(gl, mesh->moved_uvs);
        mesh->moved_uvs = NULL;
    }
    mesh->model = model;
    find_rest_sphere(mesh);
    return 1;
}

static int fits_shader(const mbj_gl *gl, const mbj_model *model) {
    int fits = model->kind == MBJ_SKINNED;
    for (int p = 0; p < model->part_count; p++) {
        fits &= model->parts[p].joint_count <= gl->most_joints;
    }
    return fits;
}

static void upload_vertices(mbj_gl_mesh *mesh, const uint8_t *vertex_joints) {
    const mbj_model *model = mesh->model;
    const void *arrays[MBJ_GL_ATTRIBUTES] = {NULL};
    if (model->kind == MBJ_STATIC || mesh->skins_on_gpu) {
        arrays[MBJ_GL_POSITION] = model->rest->positions;
        arrays[MBJ_GL_NORMAL] = model->rest->normals;
        arrays[MBJ_GL_JOINTS] = vertex_joints;
        arrays[MBJ_GL_WEIGHTS] = model->weights;
    }
    arrays[MBJ_GL_UV] = model->uvs;
    arrays[MBJ_GL_COLOR] = model->colors;
    size_t size = 0;
    for (int a = 0; a < MBJ_GL_ATTRIBUTES; a++) {
        mesh->array_at[a] = arrays[a] ? size + 1 : 0;
        size += arrays[a] ? mbj_gl_attribute_bytes(a) * model->vertex_count : 0;
    }
    glGenBuffers(1, &mesh->vertices);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, NULL, GL_STATIC_DRAW);
    for (int a = 0; a < MBJ_GL_ATTRIBUTES; a++) {
        if (arrays[a]) {
            glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)mesh->array_at[a] - 1,
                            (GLsizeiptr)(mbj_gl_attribute_bytes(a) * model->vertex_count),
                            arrays[a]);
        }
    }
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    mesh->uv_step = 0;
}

static int upload_mesh(mbj_gl *gl, mbj_gl_mesh *mesh) {
    const mbj_model *model = mesh->model;
    uint8_t *vertex_joints = NULL;
    mesh->skins_on_gpu = fits_shader(gl, model);
    if (mesh->skins_on_gpu) {
        vertex_joints = (uint8_t *)mbj_gl_allocate(gl, model->vertex_count, 4);
        if (!vertex_joints) {
            return 0;
        }
        mbj_get_vertex_joints(model, vertex_joints);
    }
    upload_vertices(mesh, vertex_joints);
    mbj_gl_release(gl, vertex_joints);

    mbj_gl_bind_vertex_array(gl, 1); /* or the game's would lose its indices */
    glGenBuffers(1, &mesh->indices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(model->index_count * sizeof(uint16_t)),
                 model->indices, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    mbj_gl_bind_vertex_array(gl, gl->is_drawing);
    return 1;
}

mbj_gl_mesh *mbj_gl_need_mesh(mbj_gl_asset *asset, int index) {
    if (index < 0 || index >= asset->file.model_count) {
        mbj_gl_fail(asset->gl, "the file has no model of that number", NULL);
        return NULL;
    }
    mbj_gl_mesh *mesh = &asset->meshes[index];
    if (!mesh->vertices && !mesh->has_failed) {
        mesh->has_failed =
            !((mesh->model || load_mesh(asset, index, mesh)) && upload_mesh(asset->gl, mesh));
    }
    return mesh->has_failed ? NULL : mesh;
}

void mbj_gl_move_uvs(mbj_gl_mesh *mesh, uint32_t step) {
    if (mesh->moved_uvs && step != mesh->uv_step) {
        mbj_animate_uvs(mesh->model, step, mesh->moved_uvs);
        glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)mesh->array_at[MBJ_GL_UV] - 1,
                        (GLsizeiptr)(mesh->model->vertex_count * 2 * sizeof(uint16_t)),
                        mesh->moved_uvs);
        mesh->uv_step = step;
    }
}
