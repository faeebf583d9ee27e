/* A static model, with a part for each combination of object, group and material. */
#include "formats/read.h"

#include "base/names.h"
#include "formats/obj/file.h"
#include "formats/obj/polygon.h"
#include "formats/surface.h"
#include "formats/textures.h"
#include "model/uv_repair.h"

enum { EAR_CLIPPING_STEPS = 1 << 28 }; /* about a second */

typedef struct {
    Job *job;
    const ObjFile *file;
    const ObjMaterial *materials;
    Model *model;
    uint32_t *smoothing_groups; /* of the model's triangles */
    uint32_t *lines;            /* of the same */
    float white;                /* in the file's vertex colours */
    uint64_t budget;            /* for cutting concave faces */
    bool has_bad_normal;
} Builder;

/* Colours run to 1, or to 2 where baked light brightens, or else to 255. */
static void add_points(Builder *builder) {
    const ObjFile *file = builder->file;
    Model *model = builder->model;
    model->point_count = file->vertex_count;
    model->points = ARENA_NEW(builder->job->arena, Vec3, file->vertex_count);
    builder->white = 1;
    for (uint32_t v = 0; v < file->vertex_count; v++) {
        const ObjVertex *vertex = &file->vertices[v];
        model->points[v] = vertex->position;
        model->has_colors |= vertex->has_color;
        for (int c = 0; c < 3 && vertex->has_color; c++) {
            builder->white = vertex->color[c] > 2 ? UINT8_MAX : builder->white;
        }
    }
}

static uint8_t to_byte(float value) {
    return (uint8_t)lrintf(clamp_float(value, 0, UINT8_MAX));
}

static void set_color(const Builder *builder, const ObjVertex *vertex, uint8_t color[4]) {
    for (int c = 0; c < 3; c++) {
        float share = vertex->has_color ? vertex->color[c] / builder->white : 1;
        color[c] = to_byte(share * NEUTRAL_COLOR);
    }
    float alpha = vertex->color[3];
    color[3] = to_byte(alpha > 1 ? alpha : alpha * UINT8_MAX);
}

static Corner make_corner(Builder *builder, ObjCorner stored, const ObjMaterial *material) {
    const ObjFile *file = builder->file;
    Corner corner = {.point = stored.vertex - 1};
    if (stored.uv > file->uv_count) {
        corner.uv = UV_MISSING;
    } else if (stored.uv > 0) {
        Uv uv = file->uvs[stored.uv - 1];
        corner.uv = (Uv){uv.u * material->texture.scale.u + material->texture.offset.u,
                         1 - (uv.v * material->texture.scale.v + material->texture.offset.v)};
    }
    if (stored.normal > file->normal_count) {
        builder->has_bad_normal = true;
    } else if (stored.normal > 0) {
        Vec3 normal = file->normals[stored.normal - 1];
        builder->has_bad_normal |= !vec3_is_finite(normal);
        corner.normal = vec3_is_finite(normal) ? normal : corner.normal;
    }
    if (builder->model->has_colors) {
        set_color(builder, &file->vertices[corner.point], corner.color);
    }
    return corner;
}

static void add_triangle(Builder *builder, const ObjFace *face, const uint32_t indices[3]) {
    const ObjFile *file = builder->file;
    const ObjMaterial *material = &builder->materials[file->parts[face->part].material];
    Triangle triangle = {.part = face->part};
    for (int c = 0; c < 3; c++) {
        ObjCorner stored = file->corners[face->first_corner + indices[c]];
        triangle.corners[c] = make_corner(builder, stored, material);
    }
    for (int c = 0; c < 3; c++) {
        if (triangle.corners[c].point == triangle.corners[(c + 1) % 3].point) {
            return;
        }
    }
    /* A flat face is a smoothing group of its own, above the numbers that a file can give. */
    uint32_t own_group = UINT32_MAX - (uint32_t)(face - file->faces);
    Lod *lod = &builder->model->lods[0];
    builder->smoothing_groups[lod->triangle_count] =
        face->smoothing_group ? face->smoothing_group : own_group;
    builder->lines[lod->triangle_count] = face->line;
    lod->triangles[lod->triangle_count++] = triangle;
}

static bool add_face(Builder *builder, const ObjFace *face) {
    const ObjFile *file = builder->file;
    Arena *scratch = builder->job->scratch;
    const ObjCorner *corners = &file->corners[face->first_corner];
    for (uint32_t c = 0; c < face->corner_count; c++) {
        if (corners[c].vertex > file->vertex_count) {
            return job_fail(builder->job, file->path,
                            "line %u: the vertex of corner %u is not among the file's %u",
                            face->line, c + 1, file->vertex_count);
        }
        uint32_t bad_line = file->vertices[corners[c].vertex - 1].bad_line;
        if (bad_line) {
            return job_fail(builder->job, file->path, "line %u: a vertex is NaN or infinite",
                            bad_line);
        }
    }
    ArenaMark mark = arena_mark(scratch);
    Vec3 *points = ARENA_NEW(scratch, Vec3, face->corner_count);
    uint32_t *indices = ARENA_NEW(scratch, uint32_t, 3 * (face->corner_count - 2));
    for (uint32_t c = 0; c < face->corner_count; c++) {
        points[c] = file->vertices[corners[c].vertex - 1].position;
    }
    polygon_triangulate(scratch, points, face->corner_count, &builder->budget, indices);
    for (uint32_t t = 0; t < face->corner_count - 2; t++) {
        add_triangle(builder, face, &indices[3 * t]);
    }
    arena_rewind(scratch, mark);
    return true;
}

static bool add_surface(Builder *builder) {
    Job *job = builder->job;
    const ObjFile *file = builder->file;
    builder->model->lods[0].triangles = ARENA_NEW(job->arena, Triangle, file->triangle_count);
    builder->smoothing_groups = ARENA_NEW(job->scratch, uint32_t, file->triangle_count);
    builder->lines = ARENA_NEW(job->scratch, uint32_t, file->triangle_count);
    for (uint32_t f = 0; f < file->face_count; f++) {
        if (!add_face(builder, &file->faces[f])) {
            return false;
        }
    }
    model_repair_uvs(job, file->path, builder->model, &(TrianglePlaces){"line", builder->lines});
    if (builder->has_bad_normal) {
        job_warn(job, file->path,
                 "some normals are NaN, infinite or missing, and are rebuilt from the faces");
    }
    if (builder->budget == 0) {
        job_warn(job, file->path, "its concave faces are too large; some are cut as if convex");
    }
    surface_complete_normals(job->scratch, builder->model, builder->smoothing_groups);
    surface_drop_unused_points(job->scratch, builder->model);
    return true;
}

static void add_parts(Arena *arena, const ObjFile *file, Model *model) {
    model->part_count = file->part_count;
    model->parts = ARENA_NEW(arena, Part, file->part_count);
    for (uint32_t p = 0; p < file->part_count; p++) {
        const char *name = file->parts[p].name;
        model->parts[p] = (Part){.name = name[0] ? name_from_text(arena, name) : model->name,
                                 .material = (int32_t)file->parts[p].material};
    }
}

/* A library's own folder is searched too. It lies within the others, or it would not be found. */
static bool add_materials(Job *job, uint32_t count, ObjMaterials loaded, const ReadOptions *options,
                          Asset *asset) {
    asset->material_count = count;
    asset->materials = ARENA_NEW(job->arena, Material, count);
    const char **texture_paths = ARENA_NEW(job->scratch, const char *, count);
    for (uint32_t m = 0; m < count; m++) {
        asset->materials[m] = loaded.materials[m].material;
        texture_paths[m] = loaded.materials[m].texture.path;
    }
    for (size_t i = 0; i < options->search.texture_dir_count; i++) {
        *ARENA_PUSH(job->scratch, loaded.folders, loaded.folder_count) =
            options->search.texture_dirs[i];
    }
    ReadOptions wider = *options;
    wider.search.texture_dirs = loaded.folders;
    wider.search.texture_dir_count = loaded.folder_count;
    if (!textures_attach(job, asset, &wider, texture_paths)) {
        return false;
    }
    if (!options->no_textures) {
        obj_apply_masks(job, loaded.materials, &wider.search, asset);
    }
    return true;
}

static bool build(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    ObjFile file = {.path = asset->source};
    ObjMaterials loaded;
    if (!obj_parse(job, bytes, &file) || !obj_load_materials(job, &file, options, &loaded)) {
        return false;
    }
    Builder builder = {.job = job,
                       .file = &file,
                       .materials = loaded.materials,
                       .model = &asset->models[0],
                       .budget = EAR_CLIPPING_STEPS};
    add_points(&builder);
    add_parts(job->arena, &file, builder.model);
    return add_surface(&builder) &&
           add_materials(job, file.material_names.count, loaded, options, asset);
}

bool obj_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset) {
    if (!obj_detect(bytes, path)) {
        return job_fail(job, path, "not an OBJ file: it has no lines such as \"v x y z\"");
    }
    *asset = asset_of_one_model(job->arena, path);
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = build(job, bytes, options, asset);
    arena_rewind(job->scratch, mark);
    return is_read && asset_check(job, asset);
}
