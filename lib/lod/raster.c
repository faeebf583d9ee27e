/* Scan conversion. A patch is set up in four views at once, and its spans are found for four rows
 * and written for four pixels at once, since most are only a few pixels long. */
#include "lod/raster.h"

#define LEAST_DOUBLED_AREA 1e-3F /* in pixels */
#define FAR_COLUMN 1e6F
/* Added to a texel's coordinate, which keeps it positive, so that it rounds down. */
#define TEXEL_BIAS 0x1p16F

/* A value that is linear over the picture. */
typedef struct {
    Lanes at_origin, per_x, per_y;
} Ramp;

/* A patch in four views. */
typedef struct {
    Lanes3 corners[3];
    Lanes slopes[3];   /* in x per y, of the edge from each corner to the next */
    Lanes descents[3]; /* positive for an edge on the left, and negative on the right */
    Lanes top, bottom;
    Ramp depth, u, v;
} Setup;

/* How a patch's texels are found. */
typedef struct {
    uint32_t bits;
    float least, most; /* coordinates, with the bias */
    float us[3], vs[3];
} Mapping;

/* A patch has one colour, the mean of its corners'. */
static void set_tint(Patch *patch, const Model *model, const Corner *const corners[3]) {
    patch->tint = patch->paint->tint;
    if (model->has_colors) {
        Vec3 sum = {0, 0, 0};
        for (int c = 0; c < 3; c++) {
            const uint8_t *color = corners[c]->color;
            sum = vec3_add(sum, (Vec3){color[0], color[1], color[2]});
        }
        patch->tint = vec3_mul(patch->tint, vec3_scale(sum, 1.0F / (3 * NEUTRAL_COLOR)));
    }
}

Patch patch_of_face(const Album *album, const Projected *projected, const Wedges *wedges,
                    const Uv *uvs, const LodFace *face) {
    Patch patch = {.paint = &album->paints[wedges_part(wedges, face)], .emphasis = 1};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        patch.corners[c] = &projected[face->vertices[c]];
        patch.uvs[c] = uvs[face->wedges[c]];
        corners[c] = wedges_corner(wedges, face->wedges[c]);
    }
    set_tint(&patch, wedges->source->model, corners);
    return patch;
}

Patch patch_of_triangle(const Album *album, const Projected *projected, uint32_t index) {
    const Source *source = album->scene->source;
    const Triangle *triangle = &source->model->lods[0].triangles[index];
    Patch patch = {.paint = &album->paints[triangle->part],
                   .emphasis = album->scene->emphases[index]};
    const Corner *corners[3];
    for (int c = 0; c < 3; c++) {
        corners[c] = &triangle->corners[c];
        patch.corners[c] = &projected[source->triples[index].vertices[c]];
        patch.uvs[c] = corners[c]->uv;
    }
    set_tint(&patch, source->model, corners);
    return patch;
}

static void make_room(Fragments *fragments, uint32_t more) {
    Fragments old = *fragments;
    if (old.count + more > old.room) {
        uint32_t room = fragments->room = 2 * (old.count + more);
        fragments->pixels = enlarge(old.arena, old.pixels, old.count, room, sizeof *old.pixels);
        fragments->texels = enlarge(old.arena, old.texels, old.count, room, sizeof *old.texels);
        fragments->depths = enlarge(old.arena, old.depths, old.count, room, sizeof *old.depths);
        fragments->dots = ARENA_NEW(old.arena, Dot, room);
    }
}

static Mapping mapping_of(const Album *album, const Patch *patch) {
    Mapping mapping = {.bits = paint_bits(patch->paint, album->pixel_size), .most = 2 * TEXEL_BIAS};
    float side = (float)(1U << mapping.bits);
    Uv origin = {floorf(patch->uvs[0].u), floorf(patch->uvs[0].v)};
    if (!patch->paint->repeats) {
        origin = (Uv){0, 0};
        mapping.least = TEXEL_BIAS;
        mapping.most = TEXEL_BIAS + side - 1;
    }
    for (int c = 0; c < 3; c++) {
        mapping.us[c] = (patch->uvs[c].u - origin.u) * side;
        mapping.vs[c] = (patch->uvs[c].v - origin.v) * side;
    }
    return mapping;
}

/* From its values at the corners. The origin is the first corner. */
static Ramp ramp_of(const Lanes3 corners[3], Lanes inverse_area, Lanes a, Lanes b, Lanes c) {
    Lanes3 second = lanes3_sub(corners[1], corners[0]);
    Lanes3 third = lanes3_sub(corners[2], corners[0]);
    return (Ramp){a, ((b - a) * third.y - (c - a) * second.y) * inverse_area,
                  ((c - a) * second.x - (b - a) * third.x) * inverse_area};
}

/* Returns a bit for each view that shows the patch. */
static int set_up(const Patch *patch, const Mapping *mapping, uint32_t group, Setup *setup) {
    Lanes3 *corners = setup->corners;
    for (int c = 0; c < 3; c++) {
        corners[c] = patch->corners[c]->groups[group];
    }
    Lanes area = lanes3_doubled_area(corners).z;
    int shown = lanes_bits(area > LEAST_DOUBLED_AREA);
    if (patch->paint->is_double_sided) {
        shown |= lanes_bits(area < -LEAST_DOUBLED_AREA);
    }
    for (int c = 0; c < 3; c++) {
        Lanes3 edge = lanes3_sub(corners[(c + 1) % 3], corners[c]);
        setup->slopes[c] = edge.x / edge.y;
        setup->descents[c] = -edge.y * area;
    }
    setup->bottom = lanes_min(corners[0].y, lanes_min(corners[1].y, corners[2].y));
    setup->top = lanes_max(corners[0].y, lanes_max(corners[1].y, corners[2].y));
    Lanes inverse = 1 / area;
    const float *us = mapping->us;
    const float *vs = mapping->vs;
    setup->depth = ramp_of(corners, inverse, corners[0].z, corners[1].z, corners[2].z);
    setup->u = ramp_of(corners, inverse, lanes_of(us[0]), lanes_of(us[1]), lanes_of(us[2]));
    setup->v = ramp_of(corners, inverse, lanes_of(vs[0]), lanes_of(vs[1]), lanes_of(vs[2]));
    return shown;
}

/* Rounds down, after keeping to the limits. NaN gives the least. */
static LaneInts whole_within(Lanes value, float least, float most) {
    return __builtin_convertvector(lanes_min(lanes_max(value, lanes_of(least)), lanes_of(most)),
                                   LaneInts);
}

static Lanes ramp_at(const Ramp *ramp, int view, Lanes x, float y) {
    return ramp->at_origin[view] + ramp->per_y[view] * y + ramp->per_x[view] * x;
}

/* Writes a few fragments too many, which the next span replaces. */
static void scan_span(const Setup *setup, const Mapping *mapping, int view, const Frame *frame,
                      int row, int left, int right, Fragments *fragments) {
    const LaneInts steps = {0, 1, 2, 3};
    int mask = (1 << mapping->bits) - 1;
    float y = (float)row - setup->corners[0].y[view];
    uint32_t at = fragments->count;
    int column = left;
    do {
        Lanes x = __builtin_convertvector(column + steps, Lanes) - setup->corners[0].x[view];
        LaneInts pixels = (int)frame->first + row * (int)frame->width + column + steps;
        Lanes depths = ramp_at(&setup->depth, view, x, y);
        LaneInts u = whole_within(ramp_at(&setup->u, view, x, y) + TEXEL_BIAS, mapping->least,
                                  mapping->most);
        LaneInts v = whole_within(ramp_at(&setup->v, view, x, y) + TEXEL_BIAS, mapping->least,
                                  mapping->most);
        LaneInts texels = (v & mask) << mapping->bits | (u & mask);
        memcpy(fragments->pixels + at, &pixels, sizeof pixels);
        memcpy(fragments->depths + at, &depths, sizeof depths);
        memcpy(fragments->texels + at, &texels, sizeof texels);
        at += LANE_COUNT;
        column += LANE_COUNT;
    } while (column < right);
    fragments->count += (uint32_t)(right > left ? right - left : 0);
}

static void scan_view(const Setup *setup, const Mapping *mapping, int view, const Frame *frame,
                      Fragments *fragments) {
    LaneInts rows =
        whole_within((Lanes){setup->bottom[view], setup->top[view]} + 1, 0, (float)frame->height);
    for (int row = rows[0]; row < rows[1]; row += LANE_COUNT) {
        make_room(fragments, LANE_COUNT * (frame->width + 1));
        Lanes y = (float)row + (Lanes){0, 1, 2, 3};
        Lanes left = lanes_of(-FAR_COLUMN);
        Lanes right = lanes_of(FAR_COLUMN);
        for (int c = 0; c < 3; c++) {
            const Lanes3 *start = &setup->corners[c];
            Lanes x = start->x[view] + setup->slopes[c][view] * (y - start->y[view]);
            Lanes descent = lanes_of(setup->descents[c][view]);
            left = lanes_max(lanes_select(descent > 0, x, left), left);
            right = lanes_min(lanes_select(descent < 0, x, right), right);
        }
        LaneInts lefts = whole_within(left + 1, 0, (float)frame->width);
        LaneInts rights = whole_within(right + 1, 0, (float)frame->width);
        for (int i = 0; i < LANE_COUNT && row + i < rows[1]; i++) {
            scan_span(setup, mapping, view, frame, row + i, lefts[i], rights[i], fragments);
        }
    }
}

/* Drops the fragments that the material cuts out. */
static void shade(const Patch *patch, const Mapping *mapping, Fragments *fragments) {
    const Color *mip = patch->paint->pyramid->mips[mapping->bits];
    Vec3 tint = patch->tint;
    int cutoff = patch->paint->cutoff;
    Fragments all = *fragments;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < all.count; i++) {
        Color texel = mip[all.texels[i]];
        all.pixels[kept] = all.pixels[i];
        all.dots[kept] = (Dot){color_tinted(texel, tint), all.depths[i]};
        all.dots[kept].color.rgba[3] = patch->emphasis;
        kept += texel.rgba[3] > cutoff;
    }
    fragments->count = kept;
}

void album_scan(const Album *album, const Patch *patch, Fragments *fragments) {
    Mapping mapping = mapping_of(album, patch);
    Fragments found = *fragments;
    found.count = 0;
    for (uint32_t group = 0; group < ALBUM_GROUPS; group++) {
        Setup setup;
        for (int shown = set_up(patch, &mapping, group, &setup); shown; shown &= shown - 1) {
            int view = __builtin_ctz((unsigned)shown);
            scan_view(&setup, &mapping, view, &album->frames[group * LANE_COUNT + (uint32_t)view],
                      &found);
        }
    }
    *fragments = found;
    shade(patch, &mapping, fragments);
}
