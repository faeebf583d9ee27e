/* Conservative rasterization in UV space, a row of texels at a time. */
#include "texture/shown.h"

#include "base/integer.h"

/* Rows that may be filled for each texel and triangle. UVs that repeat so often show everything. */
enum { ROWS_PER_TEXEL = 4, ROWS_PER_TRIANGLE = 64 };

/* Texels. */
static const double FURTHEST_PLACE = 1 << 30;

typedef struct {
    bool *is_shown;
    int64_t width, height;
    bool repeats;
    double reach;      /* texels by which a triangle is widened */
    int64_t rows_left; /* negative once everything is shown */
} Coverage;

typedef struct {
    double x, y;
} TexelPlace;

/* fmin() and fmax() are calls, too slow for every row of every triangle. */
static double lesser(double a, double b) {
    return b < a ? b : a;
}

static double greater(double a, double b) {
    return b > a ? b : a;
}

static int64_t wrap_or_clamp(int64_t place, int64_t side, bool repeats) {
    if (repeats) {
        return (place % side + side) % side;
    }
    return place < 0 ? 0 : place >= side ? side - 1 : place;
}

static void fill_span(Coverage *coverage, int64_t y, int64_t first, int64_t last) {
    int64_t width = coverage->width;
    bool *row = coverage->is_shown + wrap_or_clamp(y, coverage->height, coverage->repeats) * width;
    bool is_whole = coverage->repeats && last - first + 1 >= width;
    first = is_whole ? 0 : wrap_or_clamp(first, width, coverage->repeats);
    last = is_whole ? width - 1 : wrap_or_clamp(last, width, coverage->repeats);
    if (first > last) {
        memset(row + first, true, (size_t)(width - first));
        first = 0;
    }
    memset(row + first, true, (size_t)(last - first + 1));
}

/* Widens [*left, *right] to the part of an edge that lies between two heights. */
static void clip_edge(TexelPlace a, TexelPlace b, double top, double bottom, double *left,
                      double *right) {
    if (greater(a.y, b.y) < top || lesser(a.y, b.y) > bottom) {
        return;
    }
    const TexelPlace ends[] = {a, b};
    for (int e = 0; e < 2; e++) {
        double y = lesser(greater(ends[e].y, top), bottom);
        double x = y == ends[e].y ? ends[e].x : a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        *left = lesser(*left, x);
        *right = greater(*right, x);
    }
}

static void cover_triangle(Coverage *coverage, Uv a, Uv b, Uv c) {
    const Uv uvs[] = {a, b, c};
    TexelPlace places[3];
    double top = INFINITY;
    double bottom = -INFINITY;
    bool is_near = true;
    for (int i = 0; i < 3; i++) {
        places[i] = (TexelPlace){(double)uvs[i].u * (double)coverage->width,
                                 (double)uvs[i].v * (double)coverage->height};
        top = lesser(top, places[i].y);
        bottom = greater(bottom, places[i].y);
        is_near &= fabs(places[i].x) < FURTHEST_PLACE && fabs(places[i].y) < FURTHEST_PLACE;
    }
    if (!is_near || coverage->rows_left < 0) {
        coverage->rows_left = -1;
        return;
    }
    int64_t first = (int64_t)floor(top - coverage->reach);
    int64_t last = (int64_t)floor(bottom + coverage->reach);
    coverage->rows_left += ROWS_PER_TRIANGLE - (last - first + 1);
    for (int64_t y = first; y <= last && coverage->rows_left >= 0; y++) {
        double left = INFINITY;
        double right = -INFINITY;
        for (int i = 0; i < 3; i++) {
            clip_edge(places[i], places[(i + 1) % 3], (double)y - coverage->reach,
                      (double)y + 1 + coverage->reach, &left, &right);
        }
        if (left <= right) {
            fill_span(coverage, y, (int64_t)floor(left - coverage->reach),
                      (int64_t)floor(right + coverage->reach));
        }
    }
}

static Uv uv_at_step(const Asset *asset, const Corner *corner, uint32_t step) {
    const UvCycle *cycle = corner->uv_cycle ? &asset->uv_cycles[corner->uv_cycle - 1] : NULL;
    return cycle && cycle->step_count > 0 ? cycle->uvs[step % cycle->step_count] : corner->uv;
}

static void cover_steps(Coverage *coverage, const Asset *asset, const Corner *corners) {
    uint32_t step_count = 1;
    for (int c = 0; c < 3; c++) {
        uint32_t own =
            corners[c].uv_cycle ? asset->uv_cycles[corners[c].uv_cycle - 1].step_count : 1;
        if (own > 1 && step_count > 1 && own != step_count) { /* they meet in every combination */
            coverage->rows_left = -1;
        }
        step_count = max_u32(step_count, own);
    }
    for (uint32_t step = 0; step < step_count && coverage->rows_left >= 0; step++) {
        cover_triangle(coverage, uv_at_step(asset, &corners[0], step),
                       uv_at_step(asset, &corners[1], step), uv_at_step(asset, &corners[2], step));
    }
}

typedef enum { NOT_WORN, WORN_BY_UVS, WORN_AS_SPHERE_MAP } Wearing;

/* The most of a texture that a part shows under any skin. */
static Wearing wearing_of(const Asset *asset, const Model *model, const Part *part,
                          int32_t texture) {
    Wearing wearing = NOT_WORN;
    for (uint32_t s = 0; s == 0 || s < model->skin_count; s++) {
        if (part_texture(asset, model, part, s) != texture) {
            continue;
        }
        if (asset->materials[part_material(asset, part, s)].is_sphere_map) {
            return WORN_AS_SPHERE_MAP;
        }
        wearing = WORN_BY_UVS;
    }
    return wearing;
}

static void cover_model(Arena *arena, Coverage *coverage, const Asset *asset, const Model *model,
                        int32_t texture) {
    ArenaMark mark = arena_mark(arena);
    Wearing *wearings = ARENA_NEW(arena, Wearing, model->part_count);
    for (uint32_t p = 0; p < model->part_count; p++) {
        wearings[p] = wearing_of(asset, model, &model->parts[p], texture);
    }
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            const Triangle *triangle = &lod->triangles[t];
            if (wearings[triangle->part] == WORN_AS_SPHERE_MAP) {
                coverage->rows_left = -1;
            } else if (wearings[triangle->part] == WORN_BY_UVS) {
                cover_steps(coverage, asset, triangle->corners);
            }
        }
    }
    arena_rewind(arena, mark);
}

bool *shown_texels(Arena *arena, const Asset *asset, uint32_t texture, Extent size,
                   ShownReach reach) {
    size_t count = (size_t)size.width * size.height;
    Coverage coverage = {ARENA_NEW(arena, bool, count),
                         size.width,
                         size.height,
                         .reach = reach == SHOWN_EXACTLY ? 0.5 : 1.5,
                         .repeats = texture_repeats(&asset->textures[texture]),
                         .rows_left = (int64_t)count * ROWS_PER_TEXEL};
    for (uint32_t m = 0; m < asset->model_count; m++) {
        cover_model(arena, &coverage, asset, &asset->models[m], (int32_t)texture);
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        const Sprite *sprite = &asset->sprites[s];
        Uv from = sprite->top_left;
        Uv to = sprite->bottom_right;
        if (sprite->texture == (int32_t)texture) {
            cover_triangle(&coverage, from, (Uv){to.u, from.v}, to);
            cover_triangle(&coverage, from, (Uv){from.u, to.v}, to);
        }
    }
    if (coverage.rows_left < 0) {
        memset(coverage.is_shown, true, count);
    }
    return coverage.is_shown;
}
