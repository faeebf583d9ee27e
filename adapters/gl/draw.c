/* A frame: solid parts are drawn at once, and blended ones at its end. */
#include "mbj_gl_private.h"

enum { FIRST_WAITING = 16 };

typedef struct attribute_layout {
    GLenum type;
    GLint count;
    size_t bytes;
    float neutral[4];
} attribute_layout;

static const attribute_layout ATTRIBUTE_LAYOUTS[MBJ_GL_ATTRIBUTES] = {
    [MBJ_GL_POSITION] = {GL_SHORT, 4, MBJ_GL_POSITION_BYTES, {0}},
    [MBJ_GL_NORMAL] = {GL_BYTE, 4, MBJ_GL_NORMAL_BYTES, {0, 0, 1, 0}},
    [MBJ_GL_NEXT_POSITION] = {GL_SHORT, 4, MBJ_GL_POSITION_BYTES, {0}},
    [MBJ_GL_NEXT_NORMAL] = {GL_BYTE, 4, MBJ_GL_NORMAL_BYTES, {0, 0, 1, 0}},
    [MBJ_GL_JOINTS] = {GL_UNSIGNED_BYTE, 4, 4, {0}},
    [MBJ_GL_WEIGHTS] = {GL_SHORT, 4, 8, {MBJ_WEIGHT_ONE, 0, 0, 0}},
    [MBJ_GL_UV] = {GL_UNSIGNED_SHORT, 2, 4, {0}},
    [MBJ_GL_COLOR] = {GL_UNSIGNED_BYTE, 4, 4, {128, 128, 128, 255}}};

void mbj_gl_set_scissor(mbj_gl *gl, mbj_gl_rectangle scissor) {
    if (scissor.width > 0) {
        glEnable(GL_SCISSOR_TEST);
        glScissor(scissor.x, scissor.y, scissor.width, scissor.height);
    } else if (gl->scissor.width > 0) {
        glDisable(GL_SCISSOR_TEST);
    }
    gl->scissor = scissor;
}

static void set_resting_state(void) {
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glDepthMask(GL_TRUE);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_BACK);
    glFrontFace(GL_CCW);
    glActiveTexture(GL_TEXTURE0);
}

void mbj_gl_begin(mbj_gl *gl, const float view[16], const float projection[16]) {
    if (!gl) {
        return;
    }
    GLint viewport[4] = {0};
    glGetIntegerv(GL_VIEWPORT, viewport);
    mbj_gl_rectangle area = {viewport[0], viewport[1], viewport[2], viewport[3]};
    gl->viewport = area;
    gl->view = mbj_gl_matrix_of(view);
    gl->projection = mbj_gl_matrix_of(projection);
    gl->program = NULL;
    gl->waiting_count = 0;
    gl->scissor.width = 0;
    gl->is_drawing = 1;
    gl->lamps = mbj_gl_frame_lamps(gl);
    mbj_gl_bind_vertex_array(gl, 1);
    set_resting_state();
}

int mbj_gl_check_drawing(const mbj_gl *gl) {
    return gl->is_drawing || mbj_gl_fail(gl, "draw between mbj_gl_begin() and mbj_gl_end()", NULL);
}

uint32_t mbj_gl_field_of_view(const mbj_gl *gl) {
    float zoom = gl->projection.m[1][1];
    if (gl->projection.m[2][3] == 0 || !(zoom > 0)) {
        return 0;
    }
    return (uint32_t)mbj_gl_round(2 * atanf(1 / zoom) / MBJ_GL_RADIANS_PER_DEGREE * MBJ_ONE);
}

/* Returns the program's uniforms, or NULL if it does not compile. */
static const GLint *use_program(mbj_gl *gl, mbj_gl_shader *shader, int variant) {
    const mbj_gl_program *program = mbj_gl_need_program(gl, shader, variant);
    if (program && program != gl->program) {
        gl->program = program;
        glUseProgram(program->name);
        glUniformMatrix4fv(program->uniforms[MBJ_GL_U_PROJECTION], 1, GL_FALSE,
                           gl->projection.m[0]);
        if (shader->set_uniforms) {
            shader->set_uniforms(gl->options.context, program->name);
            glActiveTexture(GL_TEXTURE0);
        }
    }
    return program ? program->uniforms : NULL;
}

static void set_place(const GLint *uniforms, const mbj_gl_matrix *model_view,
                      const mbj_gl_lamps *lamps) {
    float normals[3][3];
    glFrontFace(mbj_gl_normal_matrix(model_view, normals) ? GL_CW : GL_CCW);
    glUniformMatrix4fv(uniforms[MBJ_GL_U_MODEL_VIEW], 1, GL_FALSE, model_view->m[0]);
    glUniformMatrix3fv(uniforms[MBJ_GL_U_NORMAL_MATRIX], 1, GL_FALSE, normals[0]);
    glUniform3fv(uniforms[MBJ_GL_U_LIGHT], 3, lamps->rows[0]);
    glUniform4fv(uniforms[MBJ_GL_U_TINT], 1, lamps->tint);
}

static void set_keys(const GLint *uniforms, const mbj_gl_keys *keys) {
    glUniform4fv(uniforms[MBJ_GL_U_KEYS], 2, keys->grids[0]);
    glUniform1f(uniforms[MBJ_GL_U_KEY_WEIGHT], keys->weight);
}

static float share_of_byte(uint8_t byte) {
    return (float)byte / UINT8_MAX;
}

static void set_material(const GLint *uniforms, const mbj_material *material,
                         const mbj_gl_asset *asset, int texture, int is_lit) {
    enum { DIFFUSE, AMBIENT, EMISSIVE, SPECULAR, COLORS };
    const uint8_t *bytes[COLORS] = {material->diffuse, material->ambient, material->emissive,
                                    material->specular};
    float colors[COLORS][4];
    for (int i = 0; i < 3 * COLORS; i++) {
        colors[i / 3][i % 3] = share_of_byte(bytes[i / 3][i % 3]);
    }
    int is_solid = material->blend < MBJ_BLEND_ALPHA;
    colors[DIFFUSE][3] = is_solid ? 1 : share_of_byte(material->diffuse[3]);
    colors[SPECULAR][3] = material->shininess;
    glUniform4fv(uniforms[MBJ_GL_U_DIFFUSE], 1, colors[DIFFUSE]);
    glUniform3fv(uniforms[MBJ_GL_U_AMBIENT], 1, colors[AMBIENT]);
    glUniform3fv(uniforms[MBJ_GL_U_EMISSIVE], 1, colors[EMISSIVE]);
    glUniform4fv(uniforms[MBJ_GL_U_SPECULAR], 1, colors[SPECULAR]);
    glUniform1f(uniforms[MBJ_GL_U_CUTOFF], share_of_byte(material->alpha_cutoff));
    glUniform1i(uniforms[MBJ_GL_U_IS_LIT], is_lit);
    glUniform1i(uniforms[MBJ_GL_U_IS_SOLID], is_solid);
    glUniform1i(uniforms[MBJ_GL_U_IS_SPHERE_MAP], material->is_sphere_map);
    glUniform1i(uniforms[MBJ_GL_U_HOLES_ARE_BLACK], mbj_gl_holes_are_black(asset, texture));
    glBindTexture(GL_TEXTURE_2D, mbj_gl_texture_name(asset, texture));
    if (material->is_double_sided) {
        glDisable(GL_CULL_FACE);
    } else {
        glEnable(GL_CULL_FACE);
    }
}

/* The rows take the rest pose's 16-bit positions straight to source units. */
static void set_palette(const GLint *uniforms, const mbj_gl_mesh *mesh, const mbj_part *part) {
    const mbj_model *model = mesh->model;
    float unit = mbj_gl_power_of_two(model->exponent);
    float rotation_unit = unit * mbj_gl_power_of_two(model->rest->shift + model->matrix_shift) /
                          (float)MBJ_ROTATION_ONE;
    float rows[3 * MBJ_GL_MOST_JOINTS][4];
    for (int row = 0; row < 3 * part->joint_count; row++) {
        const int32_t *fixed = mesh->palette[part->joints[row / 3]].m[row % 3];
        for (int column = 0; column < 4; column++) {
            rows[row][column] = (float)fixed[column] * (column < 3 ? rotation_unit : unit);
        }
    }
    if (part->joint_count > 0) {
        glUniform4fv(uniforms[MBJ_GL_U_PALETTE], 3 * part->joint_count, rows[0]);
    }
}

size_t mbj_gl_attribute_bytes(int attribute) {
    return ATTRIBUTE_LAYOUTS[attribute].bytes;
}

/* Without a buffer, the attribute has a neutral value. */
static void set_attribute(GLuint attribute, GLuint buffer, size_t array_at, uint32_t first_vertex) {
    const attribute_layout *layout = &ATTRIBUTE_LAYOUTS[attribute];
    const float *neutral = layout->neutral;
    if (!buffer) {
        glDisableVertexAttribArray(attribute);
        glVertexAttrib4f(attribute, neutral[0], neutral[1], neutral[2], neutral[3]);
        return;
    }
    size_t offset = array_at + layout->bytes * first_vertex;
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(attribute, layout->count, layout->type, GL_FALSE, 0,
                          (const void *)offset); /* NOLINT(performance-no-int-to-ptr) */
    glEnableVertexAttribArray(attribute);
}

static void set_attributes(const mbj_gl_mesh *mesh, const mbj_gl_keys *keys, const mbj_part *part) {
    for (GLuint attribute = 0; attribute < MBJ_GL_ATTRIBUTES; attribute++) {
        GLuint key = attribute <= MBJ_GL_NEXT_NORMAL ? keys->buffers[attribute / 2] : 0;
        size_t at = mesh->array_at[attribute];
        if (!key) {
            set_attribute(attribute, at ? mesh->vertices : 0, at - 1, part->vertices.first);
        } else if (attribute % 2 == MBJ_GL_POSITION) {
            set_attribute(attribute, key, 0, part->vertices.first);
        } else {
            set_attribute(attribute, mesh->model->has_normals ? key : 0,
                          (size_t)mesh->model->vertex_count * MBJ_GL_POSITION_BYTES,
                          part->vertices.first);
        }
    }
}

static void draw_part(mbj_gl *gl, const mbj_gl_item *item, const mbj_gl_keys *keys, int index,
                      const mbj_material *material) {
    const mbj_gl_mesh *mesh = item->mesh;
    const mbj_part *part = &mesh->model->parts[index];
    int variant = (mesh->skins_on_gpu ? MBJ_GL_SKINNING : 0) |
                  (material->blend != MBJ_BLEND_OPAQUE ? MBJ_GL_DISCARDING : 0);
    const GLint *uniforms = use_program(gl, item->shader, variant);
    if (!uniforms) {
        return;
    }
    int is_lit = mesh->model->has_normals && !part->is_unlit;
    mbj_gl_lamps lamps =
        item->is_in_level ? mbj_gl_level_lamps(gl, &item->lighting, is_lit) : gl->lamps;
    for (int i = 0; i < 4; i++) {
        lamps.tint[i] *= item->tint[i];
    }
    set_place(uniforms, &item->model_view, &lamps);
    if (mesh->skins_on_gpu) {
        set_palette(uniforms, mesh, part);
    } else {
        set_keys(uniforms, keys);
    }
    int texture = mbj_part_texture(mesh->model, index, item->skin);
    set_material(uniforms, material, item->asset, texture, is_lit);
    float step = mbj_gl_power_of_two(part->uv_exponent);
    const float uv_map[] = {(float)part->uv_origin[0] * step, (float)part->uv_origin[1] * step,
                            step, step};
    glUniform4fv(uniforms[MBJ_GL_U_UV_MAP], 1, uv_map);
    set_attributes(mesh, keys, part);

    if (item->swapped_joints) {
        glDrawElements(GL_TRIANGLES, mbj_gl_bind_shown_triangles(gl, item, index),
                       GL_UNSIGNED_SHORT, NULL);
        return;
    }
    mbj_range range = part->index_ranges[item->lod];
    size_t offset = range.first * sizeof(uint16_t);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
    glDrawElements(GL_TRIANGLES, (GLsizei)range.count, GL_UNSIGNED_SHORT,
                   (const void *)offset); /* NOLINT(performance-no-int-to-ptr) */
}

/* Draws either the solid parts or the blended ones. Returns whether it has any of the others. */
static int draw_parts(mbj_gl *gl, const mbj_gl_item *item, int is_blending) {
    const mbj_model *model = item->mesh->model;
    mbj_gl_keys keys;
    int is_posed = 0;
    int has_others = 0;
    for (int p = 0; p < model->part_count; p++) {
        mbj_material material;
        if ((item->is_hidden && item->is_hidden[p]) ||
            model->parts[p].index_ranges[item->lod].count == 0 ||
            mbj_get_material(&item->asset->file, mbj_part_material(model, p, item->skin),
                             &material) != MBJ_OK) {
            continue;
        }
        if ((material.blend >= MBJ_BLEND_ALPHA || item->tint[3] < 1) != is_blending) {
            has_others = 1;
            continue;
        }
        if (!is_posed && !mbj_gl_pose_item(gl, item, &keys)) {
            return 0;
        }
        is_posed = 1;
        if (is_blending) { /* the target's alpha then tells a compositor what is covered */
            int adds = material.blend == MBJ_BLEND_ADDITIVE;
            glBlendFuncSeparate(GL_SRC_ALPHA, adds ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA, GL_ONE,
                                GL_ONE_MINUS_SRC_ALPHA);
        }
        draw_part(gl, item, &keys, p, &material);
    }
    return has_others;
}

/* By the nearest that any of it can be. */
static int choose_lod(const mbj_gl *gl, const mbj_gl_item *item, float distance) {
    const mbj_model *model = item->mesh->model;
    if (item->lod != MBJ_GL_AUTO_LOD || model->lod_count == 1) {
        return item->lod < 0 ? 0 : item->lod < model->lod_count ? item->lod : model->lod_count - 1;
    }
    float scale = 0;
    for (int axis = 0; axis < 3; axis++) {
        float length = mbj_gl_length(item->model_view.m[axis]);
        scale = length > scale ? length : scale;
    }
    uint32_t field_of_view = mbj_gl_field_of_view(gl);
    int32_t units = mbj_gl_round((distance / scale - item->mesh->radius) *
                                 mbj_gl_power_of_two(-model->exponent));
    if (field_of_view == 0 || units <= 0) {
        return 0;
    }
    return mbj_pick_lod(model, (uint32_t)units, field_of_view, (uint32_t)gl->viewport.height,
                        (uint32_t)mbj_gl_round(gl->options.pixel_error * MBJ_ONE));
}

static void keep_waiting(mbj_gl *gl, const mbj_gl_item *item) {
    if (gl->waiting_count == gl->waiting_capacity) {
        size_t capacity = gl->waiting_capacity ? 2 * gl->waiting_capacity : FIRST_WAITING;
        mbj_gl_item *larger = (mbj_gl_item *)mbj_gl_allocate(gl, capacity, sizeof *larger);
        if (!larger) {
            return;
        }
        for (size_t i = 0; i < gl->waiting_count; i++) {
            larger[i] = gl->waiting[i];
        }
        mbj_gl_release(gl, gl->waiting);
        gl->waiting = larger;
        gl->waiting_capacity = capacity;
    }
    gl->waiting[gl->waiting_count++] = *item;
}

void mbj_gl_drop_waiting(mbj_gl *gl, const mbj_gl_animator *animator) {
    size_t kept = 0;
    for (size_t i = 0; i < gl->waiting_count; i++) {
        if (gl->waiting[i].animator != animator) {
            gl->waiting[kept++] = gl->waiting[i];
        }
    }
    gl->waiting_count = kept;
}

void mbj_gl_draw_item(mbj_gl *gl, mbj_gl_item *item) {
    float middle[3];
    mbj_gl_transform(&item->model_view, item->mesh->middle, middle);
    item->depth = -middle[2];
    item->lod = choose_lod(gl, item, mbj_gl_length(middle));
    item->shader = gl->shader;
    item->scissor = gl->scissor;
    if (draw_parts(gl, item, 0)) {
        keep_waiting(gl, item);
    }
}

void mbj_gl_draw_square(mbj_gl_asset *asset, int texture, const mbj_gl_matrix *model_view,
                        const float uv_map[4], const mbj_lighting *lighting) {
    static const mbj_gl_keys unmoved = {{0, 0}, {{0, 0, 0, 1}, {0, 0, 0, 1}}, 0};
    static const mbj_material cut_out = {.blend = MBJ_BLEND_CUTOUT,
                                         .diffuse = {255, 255, 255, 255},
                                         .alpha_cutoff = 127,
                                         .is_double_sided = 1};
    mbj_gl *gl = asset->gl;
    const GLint *uniforms = use_program(gl, gl->shader, MBJ_GL_DISCARDING);
    if (!uniforms) {
        return;
    }
    mbj_gl_lamps lamps = mbj_gl_level_lamps(gl, lighting, 0);
    set_place(uniforms, model_view, &lamps);
    set_keys(uniforms, &unmoved);
    set_material(uniforms, &cut_out, asset, texture, 0);
    glUniform4fv(uniforms[MBJ_GL_U_UV_MAP], 1, uv_map);
    for (GLuint attribute = 0; attribute < MBJ_GL_ATTRIBUTES; attribute++) {
        int is_read = attribute == MBJ_GL_POSITION || attribute == MBJ_GL_UV;
        set_attribute(attribute, is_read ? gl->square : 0,
                      attribute == MBJ_GL_UV ? MBJ_GL_SQUARE_UVS_AT : 0, 0);
    }
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

/* Shellsort, furthest first. */
static void sort_waiting(mbj_gl_item *items, size_t count) {
    for (size_t gap = count / 3 + 1, is_last = 0; !is_last; gap = gap / 3 + 1) {
        is_last = gap == 1;
        for (size_t i = gap; i < count; i++) {
            mbj_gl_item item = items[i];
            size_t place = i;
            for (; place >= gap && items[place - gap].depth < item.depth; place -= gap) {
                items[place] = items[place - gap];
            }
            items[place] = item;
        }
    }
}

void mbj_gl_draw_waiting(mbj_gl *gl, size_t first) {
    glEnable(GL_BLEND);
    glDepthMask(GL_FALSE);
    for (size_t i = first; i < gl->waiting_count; i++) {
        mbj_gl_set_scissor(gl, gl->waiting[i].scissor);
        draw_parts(gl, &gl->waiting[i], 1);
    }
    gl->waiting_count = first;
    set_resting_state();
}

void mbj_gl_end(mbj_gl *gl) {
    if (!gl || !gl->is_drawing) {
        return;
    }
    sort_waiting(gl->waiting, gl->waiting_count);
    mbj_gl_draw_waiting(gl, 0);
    glDisable(GL_SCISSOR_TEST);
    for (GLuint attribute = 0; attribute < MBJ_GL_ATTRIBUTES; attribute++) {
        glDisableVertexAttribArray(attribute);
    }
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glBindTexture(GL_TEXTURE_2D, 0);
    glUseProgram(0);
    mbj_gl_bind_vertex_array(gl, 0);
    gl->is_drawing = 0;
}
