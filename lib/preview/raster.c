/* Fills triangles by scan lines, with perspective-correct values. Two triangles compute a shared
 * edge in the same way, so no sample between them is missed or drawn twice. */
#include "preview/canvas.h"
#include "preview/sampler.h"

/* A varying over the depth is linear on the screen, and so is the last value, 1 over the depth. */
enum { NEARNESS = VARYING_COUNT, VALUE_COUNT };

typedef struct {
    double x, y; /* samples from the top left */
    double values[VALUE_COUNT];
} ScreenPoint;

/* The values at any place on the screen. */
typedef struct {
    ScreenPoint origin;
    double per_x[VALUE_COUNT], per_y[VALUE_COUNT];
} Plane;

/* A blended sample that is at least this opaque hides what is behind it. */
static const float NEARLY_OPAQUE = 0.99F;

/* Returns whether the sample now hides what is behind it. */
static bool shade_sample(const DrawState *state, const float varyings[VARYING_COUNT],
                         uint8_t *target) {
    float texel[4] = {1, 1, 1, 1};
    if (state->texture) {
        sample_texture(state->texture, state->repeats, varyings[VARY_U], varyings[VARY_V], texel);
    }
    if (state->blend != MBJ_BLEND_OPAQUE && texel[3] <= state->alpha_cutoff) {
        return false;
    }
    bool is_added = state->blend == MBJ_BLEND_ADDITIVE;
    float alpha = 1;
    if (is_added || state->blend == MBJ_BLEND_ALPHA) {
        alpha = clamp_unit(texel[3] * varyings[VARY_ALPHA]);
    }
    float kept = (is_added ? 1 : 1 - alpha) / UINT8_MAX;
    for (int channel = 0; channel < 3; channel++) {
        float color = clamp_unit(texel[channel] * varyings[channel]) * alpha;
        float mixed = min_float(color + (float)target[channel] * kept, 1);
        target[channel] = (uint8_t)(((int)(mixed * 2 * UINT8_MAX) + 1) / 2);
    }
    return !is_added && alpha >= NEARLY_OPAQUE;
}

static void fill_span(Canvas *canvas, const DrawState *state, const Plane *plane, int y, int left,
                      int right) {
    double row[VALUE_COUNT];
    for (int i = 0; i < VALUE_COUNT; i++) {
        row[i] = plane->origin.values[i] + plane->per_y[i] * (y + 0.5 - plane->origin.y);
    }
    for (int x = left; x < right; x++) {
        int at = y * canvas->width + x;
        double offset = x + 0.5 - plane->origin.x;
        float nearness = (float)(row[NEARNESS] + plane->per_x[NEARNESS] * offset);
        if (!(nearness >= canvas->nearness[at])) {
            continue;
        }
        double depth = 1 / nearness;
        float varyings[VARYING_COUNT];
        for (int i = 0; i < VARYING_COUNT; i++) {
            varyings[i] = (float)((row[i] + plane->per_x[i] * offset) * depth);
        }
        if (shade_sample(state, varyings, &canvas->colors[3 * at])) {
            canvas->nearness[at] = nearness;
        }
    }
}

/* The first sample whose middle is at or past `edge`, kept within a range even for NaN. */
static int first_sample(double edge, int least, int most) {
    if (!(edge > least)) {
        return least;
    }
    return edge < most ? (int)ceil(edge - 0.5) : most;
}

static double edge_x(const ScreenPoint *upper, const ScreenPoint *lower, double y) {
    return upper->x + (lower->x - upper->x) * (y - upper->y) / (lower->y - upper->y);
}

static void order_by_height(const ScreenPoint **upper, const ScreenPoint **lower) {
    if ((*lower)->y < (*upper)->y) {
        const ScreenPoint *higher = *lower;
        *lower = *upper;
        *upper = higher;
    }
}

static size_t fill_rows(Canvas *canvas, const DrawState *state, const Plane *plane,
                        const ScreenPoint *top, const ScreenPoint *middle,
                        const ScreenPoint *bottom) {
    order_by_height(&top, &middle);
    order_by_height(&middle, &bottom);
    order_by_height(&top, &middle);
    Rectangle area = state->scissor;
    int end = first_sample(bottom->y, area.top, area.bottom);
    size_t visited = 0;
    for (int y = first_sample(top->y, area.top, area.bottom); y < end; y++) {
        double height = y + 0.5;
        double bent =
            height < middle->y ? edge_x(top, middle, height) : edge_x(middle, bottom, height);
        int a = first_sample(bent, area.left, area.right);
        int b = first_sample(edge_x(top, bottom, height), area.left, area.right);
        int left = a < b ? a : b;
        int right = a < b ? b : a;
        fill_span(canvas, state, plane, y, left, right);
        visited += (size_t)(right - left) + 1;
    }
    return visited;
}

static size_t fill_triangle(Canvas *canvas, const DrawState *state, const ScreenPoint *a,
                            const ScreenPoint *b, const ScreenPoint *c) {
    /* Y runs down here, so a front face has a negative area. */
    double area = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
    if (!(area < 0)) {
        return 0;
    }
    Plane plane = {.origin = *a};
    for (int i = 0; i < VALUE_COUNT; i++) {
        double to_b = b->values[i] - a->values[i];
        double to_c = c->values[i] - a->values[i];
        plane.per_x[i] = (to_b * (c->y - a->y) - to_c * (b->y - a->y)) / area;
        plane.per_y[i] = (to_c * (b->x - a->x) - to_b * (c->x - a->x)) / area;
    }
    return fill_rows(canvas, state, &plane, a, b, c);
}

static ScreenPoint project(const Canvas *canvas, const Vertex *vertex) {
    double nearness = -1.0 / vertex->place.z;
    double scale = nearness * canvas->height / 2 / canvas->camera.slope;
    ScreenPoint point = {.x = canvas->width / 2.0 + vertex->place.x * scale,
                         .y = canvas->height / 2.0 - vertex->place.y * scale};
    for (int i = 0; i < VARYING_COUNT; i++) {
        point.values[i] = vertex->varyings[i] * nearness;
    }
    point.values[NEARNESS] = nearness;
    return point;
}

static Vertex cut_at_near_plane(const Vertex *inside, const Vertex *outside, float near) {
    float share = (-near - inside->place.z) / (outside->place.z - inside->place.z);
    Vertex cut = {.place = vec3_lerp(inside->place, outside->place, share)};
    cut.place.z = -near;
    for (int i = 0; i < VARYING_COUNT; i++) {
        cut.varyings[i] =
            inside->varyings[i] + (outside->varyings[i] - inside->varyings[i]) * share;
    }
    return cut;
}

size_t canvas_triangle(Canvas *canvas, const DrawState *state, const Vertex corners[3]) {
    float near = canvas->camera.near;
    ScreenPoint points[4];
    int count = 0;
    for (int c = 0; c < 3; c++) {
        const Vertex *from = &corners[c];
        const Vertex *to = &corners[(c + 1) % 3];
        bool is_inside = from->place.z <= -near;
        if (is_inside) {
            points[count++] = project(canvas, from);
        }
        if (is_inside != (to->place.z <= -near)) {
            Vertex cut = cut_at_near_plane(is_inside ? from : to, is_inside ? to : from, near);
            points[count++] = project(canvas, &cut);
        }
    }
    size_t visited = 0;
    for (int last = 2; last < count; last++) {
        visited += fill_triangle(canvas, state, &points[0], &points[last - 1], &points[last]);
    }
    return visited;
}
