/* Groups become parts, and the materials that they use become the asset's. */
#include "formats/read.h"

#include "base/names.h"
#include "formats/clips/clips.h"
#include "formats/ms3d/file.h"
#include "formats/surface.h"
#include "formats/textures.h"
#include "model/uv_repair.h"

typedef struct {
    Job *job;
    const Ms3dFile *file;
    Asset *asset;
    uint32_t *smoothing_groups; /* of the model's triangles */
    uint32_t *triangle_numbers; /* of the same, in the file */
    const char **texture_paths; /* of the asset's materials */
    uint32_t *material_numbers; /* 1 + the index in the asset of each in the file, then of grey */
} Builder;

static bool parse(Job *job, Bytes bytes, Ms3dFile *file) {
    if (ms3d_detect_binary(bytes, file->path)) {
        return ms3d_parse_binary(job, bytes, file);
    }
    if (ms3d_detect_ascii(bytes, file->path)) {
        return ms3d_parse_ascii(job, bytes, file);
    }
    return job_fail(job, file->path,
                    "not a MilkShape file: it starts with neither \"MS3D000000\" nor "
                    "\"// MilkShape 3D ASCII\"");
}

/* For a file that has lost its groups. */
static void group_everything(Arena *scratch, Ms3dFile *file, const char *name) {
    Ms3dGroup group = {.name = name, .triangle_count = file->triangle_count, .material = NONE};
    group.triangles = ARENA_NEW(scratch, uint32_t, file->triangle_count);
    for (uint32_t t = 0; t < file->triangle_count; t++) {
        group.triangles[t] = t;
    }
    file->groups = ARENA_COPY(scratch, Ms3dGroup, &group, 1);
    file->group_count = 1;
}

static void add_points(Job *job, const Ms3dFile *file, Model *model) {
    model->point_count = file->vertex_count;
    model->points = ARENA_NEW(job->arena, Vec3, file->vertex_count);
    for (uint32_t v = 0; v < file->vertex_count; v++) {
        model->points[v] = file->vertices[v].position;
    }
}

/* The material's index in the asset, to which its first use adds it; NONE after an error. */
static int32_t use_material(Builder *builder, int32_t stored) {
    const Ms3dFile *file = builder->file;
    Asset *asset = builder->asset;
    bool exists = (uint32_t)stored < file->material_count;
    uint32_t *number = &builder->material_numbers[exists ? (uint32_t)stored : file->material_count];
    if (*number == 0) {
        Material material =
            exists ? file->materials[stored].material : material_plain_grey("default");
        material.name = name_from_text(builder->job->arena, material.name);
        if (!material_clamp(&material)) {
            job_set_error(builder->job, ERROR_INPUT, file->path,
                          "material %d (\"%s\"): a value is NaN or infinite", stored,
                          material.name);
            return NONE;
        }
        if (material.opacity == 0) {
            job_warn(builder->job, file->path,
                     "material %d (\"%s\") is invisible: its transparency is 0, where 1 is solid",
                     stored, material.name);
        }
        material.blend = material.opacity < 1 ? BLEND_ALPHA : material.blend;
        builder->texture_paths[asset->material_count] =
            exists ? file->materials[stored].texture_path : "";
        *ARENA_PUSH(builder->job->arena, asset->materials, asset->material_count) = material;
        *number = asset->material_count;
    }
    return (int32_t)*number - 1;
}

static bool add_triangle(Builder *builder, uint32_t index, Model *model) {
    const Ms3dTriangle *stored = &builder->file->triangles[index];
    const uint32_t *vertices = stored->vertices;
    if (vertices[0] == vertices[1] || vertices[1] == vertices[2] || vertices[2] == vertices[0]) {
        return true;
    }
    Lod *lod = &model->lods[0];
    builder->smoothing_groups[lod->triangle_count] = stored->smoothing_group;
    builder->triangle_numbers[lod->triangle_count] = index;
    Triangle *triangle = &lod->triangles[lod->triangle_count++];
    triangle->part = model->part_count;
    for (int c = 0; c < 3; c++) {
        Corner *corner = &triangle->corners[c];
        *corner = (Corner){.point = vertices[c], .uv = stored->uvs[c]};
        if (!vec3_is_finite(model->points[corner->point])) {
            return job_fail(builder->job, builder->file->path,
                            "vertex %u: a coordinate is NaN or infinite", corner->point);
        }
        /* An exporter that normalises a face with no area writes NaN where others write zero. */
        if (vec3_is_finite(stored->normals[c])) {
            corner->normal = stored->normals[c];
        } else {
            job_warn(builder->job, builder->file->path,
                     "some normals are NaN or infinite, and are rebuilt from the faces");
        }
    }
    return true;
}

static bool add_part(Builder *builder, const Ms3dGroup *group, Model *model) {
    uint32_t triangles_before = model->lods[0].triangle_count;
    for (uint32_t i = 0; i < group->triangle_count; i++) {
        if (!add_triangle(builder, group->triangles[i], model)) {
            return false;
        }
    }
    if (model->lods[0].triangle_count == triangles_before) {
        return true;
    }
    Arena *arena = builder->job->arena;
    Part part = {.name = name_from_text(arena, group->name),
                 .material = use_material(builder, group->material)};
    *ARENA_PUSH(arena, model->parts, model->part_count) = part;
    return part.material != NONE;
}

static bool add_surface(Builder *builder, Model *model) {
    Job *job = builder->job;
    const Ms3dFile *file = builder->file;
    size_t listed = 0;
    for (uint32_t g = 0; g < file->group_count; g++) {
        listed += file->groups[g].triangle_count;
    }
    model->lods[0].triangles = ARENA_NEW(job->arena, Triangle, listed);
    builder->smoothing_groups = ARENA_NEW(job->scratch, uint32_t, listed);
    builder->triangle_numbers = ARENA_NEW(job->scratch, uint32_t, listed);
    builder->texture_paths = ARENA_NEW(job->scratch, const char *, file->material_count + 1);
    builder->material_numbers = ARENA_NEW(job->scratch, uint32_t, file->material_count + 1);
    for (uint32_t g = 0; g < file->group_count; g++) {
        if (!add_part(builder, &file->groups[g], model)) {
            return false;
        }
    }
    model_repair_uvs(job, file->path, model,
                     &(TrianglePlaces){"triangle", builder->triangle_numbers});
    surface_complete_normals(job->scratch, model, builder->smoothing_groups);
    surface_drop_unused_points(job->scratch, model);
    return true;
}

/* The clips come first, as they decide how long the timeline is. */
static bool build_clips(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    Ms3dFile outline = {.path = asset->source, .fps = options->fps, .is_outline = true};
    Model *model = &asset->models[0];
    if (!parse(job, bytes, &outline) ||
        (outline.joint_count > 0 && !ms3d_build_timeline(job, &outline, model))) {
        return false;
    }
    return clips_add(job, outline.path, outline.comment, options->clips, outline.total_frames,
                     model) &&
           asset_check_clips(job, asset);
}

static bool build_rest(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    Ms3dFile file = {.path = asset->source};
    Builder builder = {.job = job, .file = &file, .asset = asset};
    Model *model = &asset->models[0];
    if (!parse(job, bytes, &file)) {
        return false;
    }
    if (file.group_count == 0) {
        group_everything(job->scratch, &file, model->name);
    }
    add_points(job, &file, model);
    if (file.joint_count > 0) {
        ms3d_build_skeleton(job, &file, model);
    }
    return add_surface(&builder, model) &&
           textures_attach(job, asset, options, builder.texture_paths);
}

bool ms3d_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset) {
    *asset = asset_of_one_model(job->arena, path);
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = build_clips(job, bytes, options, asset);
    arena_rewind(job->scratch, mark);
    is_read = is_read && build_rest(job, bytes, options, asset);
    arena_rewind(job->scratch, mark);
    return is_read && asset_check(job, asset);
}
