/* Scan conversion. A triangle is set up in four views at once, and its spans are found for four
 * rows and written for four pixels at once, since most are only a few pixels long. */
#include "lod/raster.h"

#define LEAST_DOUBLED_AREA 1e-3F /* in pixels */
#define FAR_COLUMN 1e6F
/* Added to a texel's coordinate, which keeps it positive, so that it rounds down. */
#define TEXEL_BIAS 0x1p16F

/* A value that is linear over the picture. */
typedef struct {
    Lanes at_origin, per_x, per_y;
} Interpolant;

/* A primitive in four views. */
typedef struct {
    Lanes3 corners[3];
    Lanes slopes[3]; /* in x per y, of the edge from each corner to the next */
    Lanes sides[3];  /* positive for an edge on the left, and negative on the right */
    Lanes top, bottom;
    Interpolant depth, u, v;
} Setup;

/* How a primitive's texels are found. */
typedef struct {
    uint32_t bits;
    float least, most; /* coordinates, with the bias */
    float us[3], vs[3];
} Mapping;

/* A primitive has one colour, the mean of its corners'. */
static void set_tint(Primitive *primitive, const Model *model, const Corner *const corners[3]) {
    primitive->tint = primitive->material->tint;
    if (model->has_colors) {
        Vec3 sum = {0, 0, 0};
        for (int c = 0; c < 3; c++) {
            const uint8_t *color = corners[c]->color;
            sum = vec3_add(sum, (Vec3){color[0], color[1], color[2]});
        }
        primitive->tint = vec3_mul(primitive->tint, vec3_scale(sum, 1.0F / (3 * NEUTRAL_COLOR)));
    }
}

Primitive primitive_of_face(const ViewSet *views, const Projected *projected, const Wedges *wedges,
                            const Uv *uvs, const LodFace *face) {
    Primitive primitive = {.material = &views->materials[wedges_part(wedges, face)],
                           .importance = 1};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        primitive.corners[c] = &projected[face->vertices[c]];
        primitive.uvs[c] = uvs[face->wedges[c]];
        corners[c] = wedges_corner(wedges, face->wedges[c]);
    }
    set_tint(&primitive, wedges->source->model, corners);
    return primitive;
}

Primitive primitive_of_triangle(const ViewSet *views, const Projected *projected, uint32_t index) {
    const Source *source = views->scene->source;
    const Triangle *triangle = &source->model->lods[0].triangles[index];
    Primitive primitive = {.material = &views->materials[triangle->part],
                           .importance = views->scene->importances[index]};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        corners[c] = &triangle->corners[c];
        primitive.corners[c] = &projected[source->triples[index].vertices[c]];
        primitive.uvs[c] = corners[c]->uv;
    }
    set_tint(&primitive, source->model, corners);
    return primitive;
}

static void make_room(Fragments *fragments, uint32_t more) {
    Fragments old = *fragments;
    if (old.count + more > old.room) {
        uint32_t room = fragments->room = 2 * (old.count + more);
        fragments->indices = enlarge(old.arena, old.indices, old.count, room, sizeof *old.indices);
        fragments->texels = enlarge(old.arena, old.texels, old.count, room, sizeof *old.texels);
        fragments->depths = enlarge(old.arena, old.depths, old.count, room, sizeof *old.depths);
        fragments->pixels = ARENA_NEW(old.arena, Pixel, room);
    }
}

static Mapping mapping_of(const ViewSet *views, const Primitive *primitive) {
    Mapping mapping = {.bits = unlit_mip_bits(primitive->material, views->pixel_size),
                       .most = 2 * TEXEL_BIAS};
    float side = (float)(1U << mapping.bits);
    Uv origin = {floorf(primitive->uvs[0].u), floorf(primitive->uvs[0].v)};
    if (!primitive->material->repeats) {
        origin = (Uv){0, 0};
        mapping.least = TEXEL_BIAS;
        mapping.most = TEXEL_BIAS + side - 1;
    }
    for (int c = 0; c < 3; c++) {
        mapping.us[c] = (primitive->uvs[c].u - origin.u) * side;
        mapping.vs[c] = (primitive->uvs[c].v - origin.v) * side;
    }
    return mapping;
}

/* From its values at the corners. The origin is the first corner. */
static Interpolant interpolant_of(const Lanes3 corners[3], Lanes inverse_area, Lanes a, Lanes b,
                                  Lanes c) {
    Lanes3 second = lanes3_sub(corners[1], corners[0]);
    Lanes3 third = lanes3_sub(corners[2], corners[0]);
    return (Interpolant){a, ((b - a) * third.y - (c - a) * second.y) * inverse_area,
                         ((c - a) * second.x - (b - a) * third.x) * inverse_area};
}

/* Returns a bit for each view that shows the primitive. */
static int set_up(const Primitive *primitive, const Mapping *mapping, uint32_t group,
                  Setup *setup) {
    Lanes3 *corners = setup->corners;
    for (int c = 0; c < 3; c++) {
        corners[c] = primitive->corners[c]->groups[group];
    }
    Lanes area = lanes3_doubled_area(corners).z;
    int shown = lanes_bits(area > LEAST_DOUBLED_AREA);
    if (primitive->material->is_double_sided) {
        shown |= lanes_bits(area < -LEAST_DOUBLED_AREA);
    }
    for (int c = 0; c < 3; c++) {
        Lanes3 edge = lanes3_sub(corners[(c + 1) % 3], corners[c]);
        setup->slopes[c] = edge.x / edge.y;
        setup->sides[c] = -edge.y * area;
    }
    setup->bottom = lanes_min(corners[0].y, lanes_min(corners[1].y, corners[2].y));
    setup->top = lanes_max(corners[0].y, lanes_max(corners[1].y, corners[2].y));
    Lanes inverse = 1 / area;
    const float *us = mapping->us;
    const float *vs = mapping->vs;
    setup->depth = interpolant_of(corners, inverse, corners[0].z, corners[1].z, corners[2].z);
    setup->u = interpolant_of(corners, inverse, lanes_of(us[0]), lanes_of(us[1]), lanes_of(us[2]));
    setup->v = interpolant_of(corners, inverse, lanes_of(vs[0]), lanes_of(vs[1]), lanes_of(vs[2]));
    return shown;
}

/* Rounds down, after keeping to the limits. NaN gives the least. */
static LaneInts whole_within(Lanes value, float least, float most) {
    return __builtin_convertvector(lanes_min(lanes_max(value, lanes_of(least)), lanes_of(most)),
                                   LaneInts);
}

static Lanes interpolate(const Interpolant *interpolant, int view, Lanes x, float y) {
    return interpolant->at_origin[view] + interpolant->per_y[view] * y +
           interpolant->per_x[view] * x;
}

/* Writes a few fragments too many, which the next span replaces. */
static void scan_span(const Setup *setup, const Mapping *mapping, int view,
                      const Viewport *viewport, int row, int left, int right,
                      Fragments *fragments) {
    const LaneInts steps = {0, 1, 2, 3};
    int mask = (1 << mapping->bits) - 1;
    float y = (float)row - setup->corners[0].y[view];
    uint32_t at = fragments->count;
    int column = left;
    do {
        Lanes x = __builtin_convertvector(column + steps, Lanes) - setup->corners[0].x[view];
        LaneInts indices = (int)viewport->first + row * (int)viewport->width + column + steps;
        Lanes depths = interpolate(&setup->depth, view, x, y);
        LaneInts u = whole_within(interpolate(&setup->u, view, x, y) + TEXEL_BIAS, mapping->least,
                                  mapping->most);
        LaneInts v = whole_within(interpolate(&setup->v, view, x, y) + TEXEL_BIAS, mapping->least,
                                  mapping->most);
        LaneInts texels = (v & mask) << mapping->bits | (u & mask);
        memcpy(fragments->indices + at, &indices, sizeof indices);
        memcpy(fragments->depths + at, &depths, sizeof depths);
        memcpy(fragments->texels + at, &texels, sizeof texels);
        at += LANE_COUNT;
        column += LANE_COUNT;
    } while (column < right);
    fragments->count += (uint32_t)(right > left ? right - left : 0);
}

static void scan_view(const Setup *setup, const Mapping *mapping, int view,
                      const Viewport *viewport, Fragments *fragments) {
    LaneInts rows = whole_within((Lanes){setup->bottom[view], setup->top[view]} + 1, 0,
                                 (float)viewport->height);
    for (int row = rows[0]; row < rows[1]; row += LANE_COUNT) {
        make_room(fragments, LANE_COUNT * (viewport->width + 1));
        Lanes y = (float)row + (Lanes){0, 1, 2, 3};
        Lanes left = lanes_of(-FAR_COLUMN);
        Lanes right = lanes_of(FAR_COLUMN);
        for (int c = 0; c < 3; c++) {
            const Lanes3 *start = &setup->corners[c];
            Lanes x = start->x[view] + setup->slopes[c][view] * (y - start->y[view]);
            Lanes side = lanes_of(setup->sides[c][view]);
            left = lanes_max(lanes_select(side > 0, x, left), left);
            right = lanes_min(lanes_select(side < 0, x, right), right);
        }
        LaneInts lefts = whole_within(left + 1, 0, (float)viewport->width);
        LaneInts rights = whole_within(right + 1, 0, (float)viewport->width);
        for (int i = 0; i < LANE_COUNT && row + i < rows[1]; i++) {
            scan_span(setup, mapping, view, viewport, row + i, lefts[i], rights[i], fragments);
        }
    }
}

/* Drops the fragments that the material cuts out. */
static void shade(const Primitive *primitive, const Mapping *mapping, Fragments *fragments) {
    const Color *mip = primitive->material->chain->mips[mapping->bits];
    Vec3 tint = primitive->tint;
    int cutoff = primitive->material->cutoff;
    Fragments all = *fragments;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < all.count; i++) {
        Color texel = mip[all.texels[i]];
        all.indices[kept] = all.indices[i];
        all.pixels[kept] = (Pixel){color_tinted(texel, tint), all.depths[i]};
        all.pixels[kept].color.rgba[3] = primitive->importance;
        kept += texel.rgba[3] > cutoff;
    }
    fragments->count = kept;
}

void rasterize(const ViewSet *views, const Primitive *primitive, Fragments *fragments) {
    Mapping mapping = mapping_of(views, primitive);
    Fragments found = *fragments;
    found.count = 0;
    for (uint32_t group = 0; group < VIEW_GROUPS; group++) {
        Setup setup;
        for (int shown = set_up(primitive, &mapping, group, &setup); shown; shown &= shown - 1) {
            int view = __builtin_ctz((unsigned)shown);
            scan_view(&setup, &mapping, view,
                      &views->viewports[group * LANE_COUNT + (uint32_t)view], &found);
        }
    }
    *fragments = found;
    shade(primitive, &mapping, fragments);
}
