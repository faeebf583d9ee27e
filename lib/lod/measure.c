/* Branch and bound: a piece of a triangle is cut in two until it is known to hold no point that is
 * much further from the other surface than the furthest found so far. */
#include "lod/measure.h"

#include "lod/convex_polygon.h"

enum {
    MANY_CUTS = 12,
    FEW_CUTS = 3,
    MOST_CUTS = FEW_CUTS + 20, /* of one triangle that stands for LIMIT_TRIANGLES */
    /* Larger meshes have so many triangles near the worst that a few cuts find it. */
    LARGE_MESH_TRIANGLES = 1 << 15,
    /* Looks at every triangle, per batch of poses. They cost no more than the walks may. */
    MOST_SCANS = TREE_MOST_VISITS,
    MOST_WAITING_POLYGONS = 32,
};

_Static_assert(1 << (MOST_CUTS - FEW_CUTS) >= LIMIT_TRIANGLES, "the stack of pieces has room");

#define SEARCH_SLACK 1.02F /* a piece is dropped if it cannot beat the worst by this factor */
#define MARGIN 1.04F       /* for the slack, and for what happens between the moments */
#define NEGLIGIBLE 1e-5F   /* in units; about what single precision can tell */
#define LONG_EDGE 32.0F    /* as a multiple of the worst distance */
#define LEAST_OVERHANG (NEGLIGIBLE / 8)

typedef struct {
    const Triple *triples;
    uint32_t count;
    Poser poser;
    Lanes3 *positions;
    uint32_t *hints; /* for each triangle */
    Tree tree;
} PosedSurface;

typedef struct {
    Lanes3 corners[3];
    int open_lanes; /* a bit for each pose that may still hide a further point */
    int cuts;
} Piece;

typedef struct {
    const Tree *other;
    uint32_t hint;
    int most_cuts;
    int scans_left;
    float worst; /* squared */
} DistanceSearch;

static Nearest probe(DistanceSearch *search, const Lanes3 *point, float enough) {
    Nearest nearest = tree_nearest(search->other, point, search->hint, enough);
    if (nearest.gave_up && lanes_largest(nearest.squared_distance) > search->worst &&
        search->scans_left > 0) {
        search->scans_left--;
        nearest = tree_scan(search->other, point);
    }
    search->hint = nearest.triangles[0];
    search->worst = max_float(search->worst, lanes_largest(nearest.squared_distance));
    return nearest;
}

/* The distance to one triangle is convex, so over a piece it is largest at a corner. */
static int lanes_within(const Facet *facet, const Lanes3 *corners, int count, float squared_limit) {
    int lanes = ALL_LANES;
    for (int c = 0; c < count && lanes; c++) {
        lanes &= lanes_bits(facet_squared_distance(facet, &corners[c]) <= squared_limit);
    }
    return lanes;
}

/* Nothing nearer than this is worth finding. */
static float search_limit(const DistanceSearch *search) {
    return sqrtf(search->worst) * SEARCH_SLACK + NEGLIGIBLE;
}

static void close_lanes(DistanceSearch *search, Piece *piece) {
    float limit = search_limit(search);
    const Facet *facets = search->other->facets;
    piece->open_lanes &= ~lanes_within(&facets[search->hint], piece->corners, 3, limit * limit);
    if (!piece->open_lanes) {
        return;
    }
    Lanes3 centre = lanes3_blend(piece->corners, lanes_of(1.0F / 3), lanes_of(1.0F / 3));
    Nearest nearest = probe(search, &centre, search->worst / 16);
    Lanes radius = lanes_of(0);
    for (int c = 0; c < 3; c++) {
        radius = lanes_max(radius, lanes3_squared_distance(centre, piece->corners[c]));
    }
    Lanes reach = lanes_sqrt(nearest.squared_distance) + lanes_sqrt(radius);
    piece->open_lanes &= lanes_bits(reach > limit);

    uint32_t tried = NO_INDEX;
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        if ((piece->open_lanes & 1 << lane) && nearest.triangles[lane] != tried) {
            tried = nearest.triangles[lane];
            piece->open_lanes &= ~lanes_within(&facets[tried], piece->corners, 3, limit * limit);
        }
    }
}

/* Cuts across the longest edge. The piece becomes one half, and the other is returned. */
static Piece cut_piece(DistanceSearch *search, Piece *piece) {
    int start = 0;
    float longest = 0;
    for (int c = 0; c < 3; c++) {
        float length =
            lanes_sum(lanes3_squared_distance(piece->corners[c], piece->corners[(c + 1) % 3]));
        start = length > longest ? c : start;
        longest = max_float(length, longest);
    }
    int end = (start + 1) % 3;
    Lanes3 middle =
        lanes3_scale(lanes3_add(piece->corners[start], piece->corners[end]), lanes_of(0.5F));
    probe(search, &middle, search->worst);
    piece->cuts++;
    Piece other = *piece;
    piece->corners[start] = other.corners[end] = middle;
    return other;
}

/* Halving would have to go on until the pieces along each edge were about as small as the limit. */
static bool is_long(const DistanceSearch *search, const Lanes3 corners[3]) {
    Lanes3 longest = orientation_of(corners).along;
    return sqrtf(lanes_largest(lanes3_dot(longest, longest))) > LONG_EDGE * search_limit(search);
}

/* A pose in which the polygon is not all near the triangle nearest its centre, or NONE. */
static int open_lane(const DistanceSearch *search, const ConvexPolygon *polygon,
                     const Nearest *nearest) {
    float limit = search_limit(search);
    int closed = 0;
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        if (!(closed & 1 << lane)) {
            const Facet *facet = &search->other->facets[nearest->triangles[lane]];
            closed |= lanes_within(facet, polygon->corners, polygon->count, limit * limit);
        }
        if (!(closed & 1 << lane)) {
            return lane;
        }
    }
    return NONE;
}

/* Cuts the triangle along the other surface's edges, so that no part straddles one, as the halves
 * of a sliver would all do. False if that does not settle it within the steps that halving may
 * take. */
static bool search_by_clipping(DistanceSearch *search, const Lanes3 corners[3]) {
    ConvexPolygon stack[MOST_WAITING_POLYGONS];
    stack[0] = (ConvexPolygon){{corners[0], corners[1], corners[2]}, 3};
    int height = 1;
    for (int steps = 1 << search->most_cuts; steps > 0 && height > 0; steps--) {
        ConvexPolygon *polygon = &stack[height - 1];
        Lanes3 centre = convex_polygon_centre(polygon);
        Nearest nearest = probe(search, &centre, 0);
        int lane = open_lane(search, polygon, &nearest);
        if (lane == NONE) {
            height--;
            continue;
        }
        const Facet *facet = &search->other->facets[nearest.triangles[lane]];
        if (height < MOST_WAITING_POLYGONS &&
            convex_polygon_cut(polygon, facet, lane, LEAST_OVERHANG, &stack[height])) {
            height++;
            continue;
        }
        /* It lies over one triangle, so one of its corners may be the furthest point yet. */
        float worst = search->worst;
        for (int c = 0; c < polygon->count; c++) {
            probe(search, &polygon->corners[c], search->worst);
        }
        if (search->worst == worst) {
            return false;
        }
    }
    return height == 0;
}

/* `hint` carries a nearby triangle from one batch of poses to the next. */
static void search_triangle(DistanceSearch *search, Triple triple, const Lanes3 *positions,
                            uint32_t *hint) {
    search->hint = *hint;
    Piece stack[MOST_CUTS + 1];
    triple_corners(triple, positions, stack[0].corners);
    stack[0].open_lanes = ALL_LANES;
    stack[0].cuts = 0;
    for (int height = 1; height > 0;) {
        Piece *piece = &stack[height - 1];
        close_lanes(search, piece);
        if (piece->cuts == 0) {
            *hint = search->hint;
            if (piece->open_lanes && is_long(search, piece->corners) &&
                search_by_clipping(search, piece->corners)) {
                return;
            }
        }
        if (piece->open_lanes && piece->cuts < search->most_cuts) {
            stack[height++] = cut_piece(search, piece);
        } else {
            height--;
        }
    }
}

static void search_surface(DistanceSearch *search, const PosedSurface *from,
                           const PosedSurface *to) {
    search->other = &to->tree;
    for (uint32_t t = 0; t < from->count; t++) {
        search_triangle(search, from->triples[t], from->positions, &from->hints[t]);
    }
}

static void search_vertices(DistanceSearch *search, const PosedSurface *to, const Lanes3 *positions,
                            uint32_t count, uint32_t *hints) {
    search->other = &to->tree;
    for (uint32_t v = 0; v < count; v++) {
        search->hint = hints[v];
        hints[v] = probe(search, &positions[v], search->worst).triangles[0];
    }
}

static PosedSurface surface_create(Arena *arena, const Source *source, const Model *model,
                                   const Lod *lod) {
    return (PosedSurface){.triples = source_triples(arena, source, lod),
                          .count = lod->triangle_count,
                          .poser = poser_create(arena, model),
                          .positions = ARENA_NEW(arena, Lanes3, source->vertex_count),
                          .hints = ARENA_NEW(arena, uint32_t, lod->triangle_count)};
}

static void pose_batch(Arena *arena, const Source *source, uint32_t batch, PosedSurface *full,
                       PosedSurface *reduced) {
    Moment moments[LANE_COUNT];
    for (uint32_t lane = 0; lane < LANE_COUNT; lane++) {
        moments[lane] = source->moments[(batch * LANE_COUNT + lane) % source->moment_count];
    }
    Lanes3 centres = source_pose(source, &full->poser, moments, full->positions, NULL);
    source_pose(source, &reduced->poser, moments, reduced->positions, &centres);
    full->tree = tree_create(arena, full->triples, full->count, full->positions);
    reduced->tree = tree_create(arena, reduced->triples, reduced->count, reduced->positions);
}

/* A LOD's triangles are cut at least as finely as the source's, so that a hole which one of them
 * covers is found, however much larger it is. */
static int cuts_for_lod(int source_cuts, uint32_t source_triangle_count,
                        uint32_t lod_triangle_count) {
    int cuts = FEW_CUTS;
    for (uint32_t pieces = lod_triangle_count; pieces < source_triangle_count; pieces *= 2) {
        cuts++;
    }
    return cuts > source_cuts ? cuts : source_cuts;
}

float measure_largest(Arena *scratch, const Source *source, const Model *model, const Lod *lod,
                      float give_up) {
    ArenaMark mark = arena_mark(scratch);
    PosedSurface full = surface_create(scratch, source, source->model, source->model->lods);
    PosedSurface reduced = surface_create(scratch, source, model, lod);
    uint32_t *vertex_hints = ARENA_NEW(scratch, uint32_t, source->vertex_count);
    bool is_large = source->triangle_count > LARGE_MESH_TRIANGLES;
    DistanceSearch search = {0};

    float error = 0;
    for (uint32_t batch = 0; batch * LANE_COUNT < source->moment_count && error <= give_up;
         batch++) {
        ArenaMark trees = arena_mark(scratch);
        pose_batch(scratch, source, batch, &full, &reduced);

        /* Surfaces that have coincided so far would take every cut along every edge. */
        bool coincides = batch > 0 && search.worst < NEGLIGIBLE * NEGLIGIBLE;
        search.most_cuts = is_large || coincides ? FEW_CUTS : MANY_CUTS;
        search.scans_left = MOST_SCANS;

        /* Vertices first: the worst is often at one, and then most triangles need no cut. */
        search_vertices(&search, &reduced, full.positions, source->vertex_count, vertex_hints);
        search_surface(&search, &full, &reduced);
        search.most_cuts = cuts_for_lod(search.most_cuts, full.count, reduced.count);
        search_surface(&search, &reduced, &full);
        error = sqrtf(search.worst) * MARGIN * source->unit;
        arena_rewind(scratch, trees);
    }
    arena_rewind(scratch, mark);
    return error;
}
