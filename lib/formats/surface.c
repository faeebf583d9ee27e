#include "formats/surface.h"

#include "base/intern.h"
#include "base/names.h"

Asset asset_of_one_model(Arena *arena, const char *path) {
    Model model = {.name = name_from_path(arena, path),
                   .kind = MODEL_STATIC,
                   .has_normals = true,
                   .frame_count = 1,
                   .lod_count = 1};
    return (Asset){.source = arena_strdup(arena, path),
                   .models = ARENA_COPY(arena, Model, &model, 1),
                   .model_count = 1};
}

Material material_plain_grey(const char *name) {
    Material material = material_default(name);
    for (int c = 0; c < 3; c++) {
        material.ambient[c] = 0.2F;
        material.diffuse[c] = 0.8F;
    }
    return material;
}

static bool clamp(float *values, int count, float most) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
        values[i] = clamp_float(values[i], 0, most);
    }
    return true;
}

bool material_clamp(Material *material) {
    const float shiniest = 128;
    return clamp(material->ambient, 3, 1) && clamp(material->diffuse, 3, 1) &&
           clamp(material->specular, 3, 1) && clamp(material->emissive, 3, 1) &&
           clamp(&material->opacity, 1, 1) && clamp(&material->shininess, 1, shiniest) &&
           clamp(&material->alpha_cutoff, 1, 1);
}

static Vec3 face_normal(const Model *model, const Triangle *triangle) {
    const Corner *corners = triangle->corners;
    return triangle_normal(model->points[corners[0].point], model->points[corners[1].point],
                           model->points[corners[2].point]);
}

/* Numbers the pairs of point and smoothing group at which some corner lacks a normal. */
static Interner find_gaps(Arena *scratch, const Lod *lod, const uint32_t *groups) {
    Interner gaps = {.arena = scratch};
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            const Corner *corner = &lod->triangles[t].corners[c];
            const uint32_t key[2] = {corner->point, groups[t]};
            if (vec3_length(corner->normal) == 0) {
                intern(&gaps, key, sizeof key, NULL);
            }
        }
    }
    return gaps;
}

static Vec3 *sum_for(const Interner *gaps, Vec3 *sums, uint32_t point, uint32_t group) {
    const uint32_t key[2] = {point, group};
    const Interned *gap = intern_find(gaps, key, sizeof key);
    return gap ? &sums[gap - gaps->entries] : NULL;
}

static Vec3 averaged_normal(Vec3 sum, Vec3 face) {
    const float cancelled = 1e-3F;
    if (vec3_length(sum) > cancelled) {
        return sum;
    }
    return vec3_length(face) > 0 ? face : (Vec3){0, 1, 0};
}

void surface_complete_normals(Arena *scratch, Model *model, const uint32_t *groups) {
    ArenaMark mark = arena_mark(scratch);
    Lod *lod = &model->lods[0];
    Interner gaps = find_gaps(scratch, lod, groups);
    Vec3 *sums = ARENA_NEW(scratch, Vec3, gaps.count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            Vec3 *sum = sum_for(&gaps, sums, lod->triangles[t].corners[c].point, groups[t]);
            if (sum) {
                *sum = vec3_add(*sum, face_normal(model, &lod->triangles[t]));
            }
        }
    }
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            Corner *corner = &lod->triangles[t].corners[c];
            const Vec3 *sum = sum_for(&gaps, sums, corner->point, groups[t]);
            if (sum && vec3_length(corner->normal) == 0) {
                corner->normal = averaged_normal(*sum, face_normal(model, &lod->triangles[t]));
            }
            corner->normal = vec3_normalize(corner->normal);
        }
    }
    arena_rewind(scratch, mark);
}

void surface_drop_unused_points(Arena *scratch, Model *model) {
    ArenaMark mark = arena_mark(scratch);
    Lod *lod = &model->lods[0];
    bool *is_used = ARENA_NEW(scratch, bool, model->point_count);
    uint32_t *moved_to = ARENA_NEW(scratch, uint32_t, model->point_count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            is_used[lod->triangles[t].corners[c].point] = true;
        }
    }
    uint32_t kept = 0;
    for (uint32_t p = 0; p < model->point_count; p++) {
        model->points[kept] = model->points[p];
        if (model->influences) {
            model->influences[kept] = model->influences[p];
        }
        moved_to[p] = kept;
        kept += is_used[p];
    }
    model->point_count = kept;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            Corner *corner = &lod->triangles[t].corners[c];
            corner->point = moved_to[corner->point];
        }
    }
    arena_rewind(scratch, mark);
}
