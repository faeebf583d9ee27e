/* Rounds each corner's attributes, and welds the corners that then agree. */
#include "pack/mesh/mesh.h"

#include "base/intern.h"
#include "pack/normals.h"

#include <string.h>

#define UV_TOLERANCE 0.002F
/* In texels. On an atlas, a larger error would show a tile's border. */
#define TEXEL_TOLERANCE 0.5F
#define ATLAS_TEXEL_TOLERANCE 0.125F
enum { FINEST_UV_EXPONENT = -24 };

static float texture_uv_tolerance(const Asset *asset, int32_t index) {
    if (index == NONE) {
        return UV_TOLERANCE;
    }
    const Texture *texture = &asset->textures[index];
    float side = max_float((float)texture->stored.width, (float)texture->stored.height);
    return min_float(UV_TOLERANCE,
                     (texture->is_sheet ? ATLAS_TEXEL_TOLERANCE : TEXEL_TOLERANCE) / side);
}

static float uv_tolerance(const Encoded *encoded, const Part *part) {
    const Model *model = encoded->model;
    int32_t texture = encoded->asset->materials[part->material].texture;
    float tolerance = texture_uv_tolerance(encoded->asset, texture);
    for (uint32_t s = 0; s < model->skin_count && texture == model->skins[0].texture; s++) {
        tolerance =
            min_float(tolerance, texture_uv_tolerance(encoded->asset, model->skins[s].texture));
    }
    float asked = model->precision.uv_tolerance;
    return asked > 0 ? min_float(tolerance, asked) : tolerance;
}

static bool rounds_well(Uv uv, int exponent, float tolerance) {
    double u = ldexp(uv.u, -exponent);
    double v = ldexp(uv.v, -exponent);
    return ldexp(fmax(fabs(u - round(u)), fabs(v - round(v))), exponent) <= tolerance;
}

/* A finer step never rounds worse, so one pass finds the coarsest that serves every UV. */
static int refine_exponent(int exponent, Uv uv, float tolerance) {
    while (exponent > FINEST_UV_EXPONENT && !rounds_well(uv, exponent, tolerance)) {
        exponent--;
    }
    return exponent;
}

static int choose_uv_exponent(const Asset *asset, const PartMesh *mesh, float tolerance) {
    int exponent = 0;
    for (uint32_t i = 0; i < 3 * mesh->face_count; i++) {
        const Corner *corner = &mesh->faces[i / 3].source->corners[i % 3];
        exponent = refine_exponent(exponent, corner->uv, tolerance);
        const UvCycle *cycle = corner->uv_cycle ? &asset->uv_cycles[corner->uv_cycle - 1] : NULL;
        for (uint32_t step = 0; cycle && step < cycle->step_count; step++) {
            exponent = refine_exponent(exponent, cycle->uvs[step], tolerance);
        }
    }
    return exponent;
}

static bool round_corner(const Encoded *encoded, const Corner *corner, int uv_exponent,
                         PackVertex *vertex) {
    const Model *model = encoded->model;
    double u = round(ldexp(corner->uv.u, -uv_exponent));
    double v = round(ldexp(corner->uv.v, -uv_exponent));
    if (fmax(fabs(u), fabs(v)) > INT32_MAX / 2) {
        return job_fail(encoded->job, encoded->asset->source,
                        "model \"%s\", vertex %u: its UV (%g, %g) is too far from the texture",
                        model->name, corner->point, corner->uv.u, corner->uv.v);
    }
    vertex->uv[0] = (int32_t)u;
    vertex->uv[1] = (int32_t)v;
    vertex->uv_cycle = corner->uv_cycle;
    if (encoded->normal_mode == MBJ_NORMALS_TABLE && model->kind != MODEL_VERTEX) {
        vertex->normal = nearest_table_normal(corner->normal);
    }
    if (model->has_colors) {
        memcpy(vertex->color, corner->color, sizeof vertex->color);
    }
    return true;
}

bool weld_part(const Encoded *encoded, const uint32_t *first_points, EncodedPart *part,
               PartMesh *mesh) {
    Arena *scratch = encoded->job->scratch;
    part->uv_tolerance = uv_tolerance(encoded, &encoded->model->parts[part->source_part]);
    part->uv_exponent = choose_uv_exponent(encoded->asset, mesh, part->uv_tolerance);

    Interner welded = {.arena = scratch};
    for (PackFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        for (int c = 0; c < 3; c++) {
            const Corner *corner = &face->source->corners[c];
            PackVertex vertex = {.point = first_points[corner->point],
                                 .piece = face->source->piece};
            if (!round_corner(encoded, corner, part->uv_exponent, &vertex)) {
                return false;
            }
            face->vertices[c] = intern(&welded, &vertex, sizeof vertex, NULL);
        }
    }
    PackVertex *vertices = ARENA_NEW(scratch, PackVertex, welded.count);
    for (uint32_t v = 0; v < welded.count; v++) {
        memcpy(&vertices[v], welded.entries[v].key.data, sizeof *vertices);
    }
    mesh->vertices = vertices;
    mesh->vertex_count = welded.count;
    return true;
}
