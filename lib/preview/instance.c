/* Turns the runtime's vertices into triangles that are lit at their corners, in view space. */
#include "preview/instance.h"

enum { WORK_PER_VERTEX = 4, WORK_PER_JOINT = 32, WORK_PER_PART = 16 };

/* The key light and the fill are shares of `tint`, which is the most that a part can get. */
typedef struct {
    Vec3 direction; /* toward the key light, in view space */
    Vec3 key, fill, tint;
} Lamps;

/* Over the viewer's left shoulder. */
static const Lamps CAMERA_LAMPS = {
    {-0.36F, 0.48F, 0.8F}, {0.55F, 0.55F, 0.55F}, {0.48F, 0.48F, 0.48F}, {1, 1, 1}};
static const float FILL_FROM_ABOVE = 0.25F;
static const float AMBIENT_OF_FILL = 0.125F;
static const float HIGHLIGHT_OF_KEY = 0.73F;
static const Vec3 CLAY_COLOR = {0.84F, 0.8F, 0.74F};

/* What the triangles of one part share. */
typedef struct {
    const mbj_pose *pose;
    const mbj_part *part;
    mbj_material material;
    Shading shading;
    Affine view;
    float unit;
    Lamps lamps;
} PartView;

void instance_pose(Renderer *renderer, ModelInstance *instance, int clip, uint32_t frame,
                   uint32_t lod) {
    const mbj_model *model = instance->model;
    int drawn_lod = lod < (uint32_t)model->lod_count ? (int)lod : model->lod_count - 1;
    clip = clip == MBJ_NONE ? mbj_rest_clip(model) : clip;
    mbj_play(instance->player, clip, frame, drawn_lod, instance->pose);
    if (model->joint_count > 0) {
        mbj_play_joints(instance->player, clip, frame, instance->joints);
        mbj_joint_matrices(model, instance->joints, instance->matrices);
    }
    renderer_spend(renderer, (uint64_t)model->vertex_count * WORK_PER_VERTEX +
                                 (uint64_t)model->joint_count * WORK_PER_JOINT +
                                 (uint64_t)model->part_count * WORK_PER_PART);
}

ModelInstance *instance_at_start(Renderer *renderer, int model, int clip) {
    bool exists = model >= 0 && model < renderer->file->model_count;
    ModelInstance *instance = exists ? renderer_instance(renderer, model) : NULL;
    if (instance) {
        instance_pose(renderer, instance, clip, 0, renderer->options->lod);
    }
    return instance;
}

static float model_unit(const Renderer *renderer, const mbj_model *model) {
    return (float)exp2((double)model->exponent - renderer->exponent);
}

Vec3 instance_joint(const Renderer *renderer, const ModelInstance *instance, int joint) {
    const mbj_matrix *matrix = &instance->matrices[joint];
    Vec3 place = {(float)matrix->m[0][3], (float)matrix->m[1][3], (float)matrix->m[2][3]};
    return vec3_scale(place, model_unit(renderer, instance->model));
}

static Vec3 vertex_place(const mbj_pose *pose, uint32_t vertex, float unit) {
    const int16_t *stored = &pose->positions[4 * (size_t)vertex];
    Vec3 offset = vec3_scale((Vec3){stored[0], stored[1], stored[2]}, ldexpf(1, pose->shift));
    return vec3_scale(vec3_add(vec3_from_integers(pose->origin), offset), unit);
}

void instance_frame(Renderer *renderer, const ModelInstance *instance, Framing *framing) {
    const mbj_model *model = instance->model;
    float unit = model_unit(renderer, model);
    for (int p = 0; p < model->part_count && !instance->pose->is_hidden; p++) {
        const mbj_part *part = &model->parts[p];
        mbj_range range = part->index_ranges[instance->pose->lod];
        if (!renderer_spend(renderer, range.count)) {
            return;
        }
        for (uint32_t i = 0; i < range.count; i++) {
            uint32_t vertex = part->vertices.first + model->indices[range.first + i];
            framing_add(framing, vertex_place(instance->pose, vertex, unit));
        }
    }
}

static Lamps lamps_of(const Camera *camera, const mbj_lighting *lighting, bool is_lit) {
    if (!lighting) {
        return CAMERA_LAMPS;
    }
    Vec3 ambient = color_from_integers(lighting->ambient);
    Vec3 lamp = color_from_integers(lighting->lamp);
    Vec3 most = vec3_add(ambient, lamp);
    Vec3 key = {lamp.x > 0 ? lamp.x / most.x : 0, lamp.y > 0 ? lamp.y / most.y : 0,
                lamp.z > 0 ? lamp.z / most.z : 0};
    Affine view = camera_view(camera, camera->eye, 0);
    return (Lamps){vec3_normalize(affine_rotate(&view, vec3_from_integers(lighting->direction))),
                   key, vec3_sub((Vec3){1, 1, 1}, key),
                   is_lit ? most : color_from_integers(lighting->tint)};
}

static Vec3 diffuse_light(const Lamps *lamps, Vec3 normal) {
    return vec3_add(vec3_scale(lamps->fill, 1 + FILL_FROM_ABOVE * normal.y),
                    vec3_scale(lamps->key, max_float(vec3_dot(normal, lamps->direction), 0)));
}

static void light_material(const PartView *view, Vec3 normal, float *rgb) {
    const mbj_material *material = &view->material;
    const Lamps *lamps = &view->lamps;
    bool is_unlit = view->part->is_unlit;
    Vec3 diffuse = is_unlit ? (Vec3){1, 1, 1} : diffuse_light(lamps, normal);
    Vec3 ambient = vec3_scale(lamps->fill, is_unlit ? 0 : AMBIENT_OF_FILL);
    Vec3 specular = {0, 0, 0};
    if (material->shininess > 0 && !is_unlit) {
        Vec3 halfway = vec3_normalize(vec3_add(lamps->direction, (Vec3){0, 0, 1}));
        float gleam = powf(max_float(vec3_dot(normal, halfway), 0), material->shininess);
        specular = vec3_scale(lamps->key, HIGHLIGHT_OF_KEY * gleam);
    }
    for (int i = 0; i < 3; i++) {
        float sum = (float)material->emissive[i] +
                    (float)material->ambient[i] * vec3_axis(ambient, i) +
                    (float)material->diffuse[i] * vec3_axis(diffuse, i) +
                    (float)material->specular[i] * vec3_axis(specular, i);
        rgb[i] = min_float(sum / UINT8_MAX, 1) * vec3_axis(lamps->tint, i);
    }
}

static void shade_textured(const PartView *view, size_t vertex, Vec3 normal, float *varyings) {
    const mbj_model *model = view->pose->model;
    light_material(view, normal, varyings);
    varyings[VARY_ALPHA] = (float)view->material.diffuse[3] / UINT8_MAX;
    for (size_t i = 0; i < 4 && model->colors; i++) {
        varyings[i] *=
            (float)model->colors[4 * vertex + i] / (float)(i < 3 ? NEUTRAL_COLOR : UINT8_MAX);
    }
    if (view->material.is_sphere_map) {
        varyings[VARY_U] = (1 + normal.x) / 2;
        varyings[VARY_V] = (1 - normal.y) / 2;
    } else if (model->uvs) {
        for (size_t i = 0; i < 2; i++) {
            double steps = (double)view->part->uv_origin[i] + model->uvs[2 * vertex + i];
            varyings[VARY_U + i] = (float)ldexp(steps, view->part->uv_exponent);
        }
    }
}

/* `side` is 1 for a face's front, and -1 for its back. */
static void shade_corner(const PartView *view, size_t vertex, Vec3 face_normal, float side,
                         float *varyings) {
    Vec3 normal = face_normal;
    if (view->pose->normals && view->shading != SHADING_FLAT) {
        const int8_t *stored = &view->pose->normals[4 * vertex];
        normal =
            vec3_normalize(affine_rotate(&view->view, (Vec3){stored[0], stored[1], stored[2]}));
    }
    normal = vec3_scale(normal, side);
    if (view->shading == SHADING_TEXTURED) {
        shade_textured(view, vertex, normal, varyings);
        return;
    }
    Vec3 color = view->shading == SHADING_FLAT
                     ? vec3_scale(CLAY_COLOR, diffuse_light(&CAMERA_LAMPS, normal).x)
                     : vec3_lerp(normal, (Vec3){1, 1, 1}, 0.5F);
    varyings[VARY_RED] = color.x;
    varyings[VARY_GREEN] = color.y;
    varyings[VARY_BLUE] = color.z;
}

static void draw_part(Renderer *renderer, const PartView *view, const DrawState *state) {
    mbj_range range = view->part->index_ranges[view->pose->lod];
    const uint16_t *indices = view->pose->model->indices;
    uint32_t first = view->part->vertices.first;
    for (uint32_t i = 0; i + 3 <= range.count && !renderer->has_failed; i += 3) {
        const uint16_t *triangle = &indices[range.first + i];
        Vertex corners[3] = {0};
        for (int c = 0; c < 3; c++) {
            Vec3 place = vertex_place(view->pose, first + triangle[c], view->unit);
            corners[c].place = affine_apply(&view->view, place);
        }
        Vec3 normal = triangle_normal(corners[0].place, corners[1].place, corners[2].place);
        bool shows_back = view->material.is_double_sided && vec3_dot(normal, corners[0].place) > 0;
        for (int c = 0; c < 3; c++) {
            shade_corner(view, first + triangle[c], normal, shows_back ? -1 : 1,
                         corners[c].varyings);
        }
        if (shows_back) {
            Vertex swapped = corners[0];
            corners[0] = corners[2];
            corners[2] = swapped;
        }
        renderer_triangle(renderer, state, corners);
    }
}

void instance_draw(Renderer *renderer, const ModelInstance *instance, const Placement *placement) {
    const mbj_model *model = instance->model;
    PartView view = {.pose = instance->pose,
                     .shading = renderer->options->shading,
                     .view =
                         camera_view(&renderer->canvas.camera, placement->position, placement->yaw),
                     .unit = model_unit(renderer, model)};
    for (int p = 0; p < model->part_count && !instance->pose->is_hidden; p++) {
        view.part = &model->parts[p];
        view.lamps = lamps_of(&renderer->canvas.camera, placement->lighting, !view.part->is_unlit);
        int material = mbj_part_material(model, p, placement->skin);
        if (mbj_get_material(renderer->file, material, &view.material) != MBJ_OK) {
            view.material = (mbj_material){.diffuse = {UINT8_MAX, UINT8_MAX, UINT8_MAX, UINT8_MAX}};
        }
        DrawState state = renderer_draw_state(renderer, mbj_part_texture(model, p, placement->skin),
                                              view.shading == SHADING_TEXTURED ? view.material.blend
                                                                               : MBJ_BLEND_OPAQUE,
                                              (float)view.material.alpha_cutoff / UINT8_MAX);
        draw_part(renderer, &view, &state);
    }
}
