/* A part's UVs are whole numbers of one step, and a draw call holds 16 bits' worth of steps. */
#include "pack/mesh/uvs.h"

#include "base/buffer.h"
#include "model/uv_repair.h"

#define UV_TOLERANCE 0.002F
/* In texels. On an atlas, a larger error would show a tile's border. */
#define TEXEL_TOLERANCE 0.5F
#define ATLAS_TEXEL_TOLERANCE 0.125F
enum {
    FINEST_UV_EXPONENT = -24,
    MOST_UV_STEPS = INT32_MAX / 2, /* from zero */
};

static float texture_uv_tolerance(const Asset *asset, int32_t index) {
    if (index == NONE) {
        return UV_TOLERANCE;
    }
    const Texture *texture = &asset->textures[index];
    float side = max_float((float)texture->stored.width, (float)texture->stored.height);
    return min_float(UV_TOLERANCE,
                     (texture->is_sheet ? ATLAS_TEXEL_TOLERANCE : TEXEL_TOLERANCE) / side);
}

static float uv_tolerance(const Asset *asset, const Model *model, const Part *part) {
    float tolerance = UV_TOLERANCE;
    for (uint32_t s = 0; s == 0 || s < model->skin_count; s++) {
        int32_t texture = part_texture(asset, model, part, s);
        tolerance = min_float(tolerance, texture_uv_tolerance(asset, texture));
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

static void refine_for_corner(const Asset *asset, const Corner *corner, UvPrecision *precision) {
    precision->exponent = refine_exponent(precision->exponent, corner->uv, precision->tolerance);
    const UvCycle *cycle = corner->uv_cycle ? &asset->uv_cycles[corner->uv_cycle - 1] : NULL;
    for (uint32_t step = 0; cycle && step < cycle->step_count; step++) {
        precision->exponent =
            refine_exponent(precision->exponent, cycle->uvs[step], precision->tolerance);
    }
}

UvPrecision *choose_uv_precisions(Arena *arena, const Asset *asset, const Model *model) {
    UvPrecision *precisions = ARENA_NEW(arena, UvPrecision, model->part_count);
    for (uint32_t p = 0; p < model->part_count; p++) {
        precisions[p].tolerance = uv_tolerance(asset, model, &model->parts[p]);
    }
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
            const Triangle *triangle = &lod->triangles[i / 3];
            refine_for_corner(asset, &triangle->corners[i % 3], &precisions[triangle->part]);
        }
    }
    return precisions;
}

static bool fits_a_call(const Triangle *triangle, int exponent) {
    double steps_per_repeat = ldexp(1, -exponent);
    double steps[3][2];
    for (int c = 0; c < 3; c++) {
        steps[c][0] = round(triangle->corners[c].uv.u * steps_per_repeat);
        steps[c][1] = round(triangle->corners[c].uv.v * steps_per_repeat);
    }
    for (int c = 0; c < 3; c++) {
        for (int axis = 0; axis < 2; axis++) {
            if (fabs(steps[c][axis]) > MOST_UV_STEPS ||
                fabs(steps[c][axis] - steps[(c + 1) % 3][axis]) >= UINT16_MAX) {
                return false;
            }
        }
    }
    return true;
}

/* For any UVs, since those of a cut may need the finest step: rounding is off by half of one. */
static UvLimits limits_at(float tolerance) {
    int exponent = ilogbf(2 * tolerance);
    exponent = exponent > FINEST_UV_EXPONENT ? exponent : FINEST_UV_EXPONENT;
    float range = ldexpf(UINT16_MAX - 2, exponent);
    /* A piece starts within the first repeat. With that much to spare, all share a draw call. */
    return (UvLimits){.span = max_float(range - 1, range / 2),
                      .reach = (float)ldexp(MOST_UV_STEPS, exponent - 1)};
}

static bool all_fit(const Model *model, const UvPrecision *precisions) {
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            if (!fits_a_call(&lod->triangles[t], precisions[lod->triangles[t].part].exponent)) {
                return false;
            }
        }
    }
    return true;
}

static void warn_of_fit(Job *job, const char *path, const Model *model, UvFit fit) {
    const struct {
        uint32_t count;
        const char *fate;
    } kinds[] = {
        {fit.moved, "had whole repeats taken off"},
        {fit.cut, "had to be cut up"},
        {fit.spoiled, "could not be cut, and will show the texture wrongly"},
    };
    Buffer text = {.arena = job->scratch};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].count > 0) {
            buffer_printf(&text, "; %u triangle%s %s", kinds[i].count,
                          kinds[i].count == 1 ? "" : "s", kinds[i].fate);
        }
    }
    const char *lod =
        fit.first_lod ? arena_printf(job->scratch, " of level of detail %u", fit.first_lod) : "";
    job_warn(job, path,
             "model \"%s\", part \"%s\", triangle %u%s: its texture repeats too often for 16-bit "
             "UVs%s",
             model->name, model->parts[fit.first_part].name, fit.first_triangle, lod,
             buffer_text(&text));
}

const Model *fit_uvs(Job *job, Arena *arena, const Asset *asset, const Model *model, bool warns) {
    ArenaMark mark = arena_mark(job->scratch);
    const UvPrecision *precisions = choose_uv_precisions(job->scratch, asset, model);
    if (!all_fit(model, precisions)) {
        UvLimits *limits = ARENA_NEW(job->scratch, UvLimits, model->part_count);
        for (uint32_t p = 0; p < model->part_count; p++) {
            limits[p] = limits_at(precisions[p].tolerance);
        }
        Model *fitted = ARENA_COPY(arena, Model, model, 1);
        UvFit fit = model_fit_uvs(arena, fitted, limits);
        if (warns) {
            warn_of_fit(job, asset->source, model, fit);
        }
        model = fitted;
    }
    arena_rewind(job->scratch, mark);
    return model;
}
