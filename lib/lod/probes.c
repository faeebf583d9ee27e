/* Integrates over a face from the centres of its quarters, or of their quarters. */
#include "lod/probes.h"

#include <float.h>
#include <string.h>

enum { MEMOS_PER_FACE = 32, MOST_MEMOS = 1 << 18 };

#define COVER_WEIGHT 0.6F
#define COVER_DEPTH 2.5F /* as a multiple of the largest slide that counts */
/* A face takes this share of each of its vertices' importance. */
#define VERTEX_IMPORTANCE 0.22F

/* A smaller copy of the face within it, in shares of its second and third corners. */
typedef struct {
    float second, third, scale;
} Region;

static const Region whole_face = {0, 0, 1};
static const Region quarters[] = {
    {0, 0, 0.5F}, {0.5F, 0, 0.5F}, {0, 0.5F, 0.5F}, {0.5F, 0.5F, -0.5F}};

Probes probes_create(Arena *arena, const Original *original, const Wedges *wedges, bool is_fine) {
    uint32_t count = MEMOS_PER_FACE * wedges->finer.triangle_count;
    count = count < MOST_MEMOS ? count : MOST_MEMOS;
    return (Probes){.original = original,
                    .wedges = wedges,
                    .is_fine = is_fine,
                    .memos = ARENA_NEW(arena, Memo, count),
                    .memo_count = count};
}

void probes_set_limits(Probes *probes, CostLimits limits) {
    probes->limits = limits;
    memset(probes->memos, 0, probes->memo_count * sizeof *probes->memos);
}

Appearance probes_appearance(const Probes *probes, const LodFace *face) {
    const Wedges *wedges = probes->wedges;
    Appearance appearance = appearance_create(wedges_corner(wedges, face->wedges[0])->uv,
                                              wedges_corner(wedges, face->wedges[1])->uv,
                                              wedges_corner(wedges, face->wedges[2])->uv,
                                              wedges->finer.triangles[face->wedges[0] / 3].part,
                                              probes->original->shell_of[face->vertices[0]]);
    for (int c = 0; c < 3; c++) {
        appearance.importance +=
            VERTEX_IMPORTANCE * probes->original->importance_of[face->vertices[c]];
    }
    return appearance;
}

/* A face shows its own texture in place of whatever lies just behind it in the source. That is how
 * a helmet would close over a face without straying far from either. */
static Lanes cover_cost(const Probes *probes, const Tree *tree, const Lanes3 *point,
                        const Lanes3 *normal, LaneUv uv, const Appearance *appearance) {
    Lanes3 behind = lanes3_sub(
        *point, lanes3_scale(*normal, lanes_of(COVER_DEPTH * sqrtf(probes->limits.most_slide))));
    Crossing crossings[TREE_MOST_CROSSINGS];
    uint32_t count = tree_crossings(tree, point, &behind, crossings);
    Lanes cost = lanes_of(0);
    for (const Crossing *crossing = crossings; crossing < crossings + count; crossing++) {
        const Facet *facet = &tree->facets[crossing->triangle];
        const SourceFace *source_face = &probes->original->faces[crossing->triangle];
        Lanes gap = appearance_squared_gap(&source_face->appearance, facet, crossing->local, uv);
        Lanes slide = slide_cost(&probes->limits, source_face, appearance, gap);
        LaneTruth covers = crossing->poses & (lanes3_dot(*normal, facet->normal) > 0);
        cost = lanes_max(cost, lanes_select(covers, slide, cost));
    }
    return cost;
}

static float probe_region(Probes *probes, const LodFace *face, const Appearance *appearance,
                          Region region, uint32_t group) {
    Lanes second = region.second + region.scale * (Lanes){1, 4, 1, 2} / 6;
    Lanes third = region.third + region.scale * (Lanes){1, 1, 4, 2} / 6;
    Lanes3 corners[3];
    triple_corners(face_triple(face), probes->original->poses.positions[group], corners);
    Lanes3 point = lanes3_blend(corners, second, third);
    Lanes3 normal = lanes3_doubled_area(corners);
    Lanes doubled_area = lanes_sqrt(lanes3_dot(normal, normal));
    normal = lanes3_scale(normal, 1 / (doubled_area + FLT_MIN));

    const Tree *tree = &probes->original->trees[group];
    Nearest nearest = tree_nearest(tree, &point, probes->hint, 0);
    probes->hint = nearest.triangles[0];
    Lanes cost = distance_cost(&probes->limits, nearest.squared_distance) +
                 COVER_WEIGHT * cover_cost(probes, tree, &point, &normal,
                                           appearance_blend(appearance, second, third), appearance);
    return lanes_sum(cost * doubled_area) / 2;
}

static float probe_face(Probes *probes, const LodFace *face) {
    Appearance appearance = probes_appearance(probes, face);
    if (!probes->is_fine) {
        return probe_region(probes, face, &appearance, whole_face, 0);
    }
    float misfit = 0;
    for (uint32_t i = 0; i < COUNT_OF(quarters); i++) {
        misfit += probe_region(probes, face, &appearance, quarters[i],
                               poses_group(&probes->original->poses, i));
    }
    return misfit / 4;
}

/* Starts the face at its lowest vertex, so that it has one memo and one misfit. */
static LodFace rotated(const LodFace *face) {
    int first = face->vertices[1] < face->vertices[0];
    first = face->vertices[2] < face->vertices[first] ? 2 : first;
    LodFace result;
    for (int c = 0; c < 3; c++) {
        result.vertices[c] = face->vertices[(first + c) % 3];
        result.wedges[c] = face->wedges[(first + c) % 3];
    }
    return result;
}

float probes_misfit(Probes *probes, const LodFace *face) {
    if (face_is_gone(face)) {
        return 0;
    }
    const uint32_t golden_ratio = 0x9E3779B1U;
    LodFace key = rotated(face);
    uint32_t hash = 0;
    for (int c = 0; c < 3; c++) {
        hash = (hash + key.wedges[c] + (key.vertices[c] << 16)) * golden_ratio;
    }
    Memo *memo = &probes->memos[(uint64_t)hash * probes->memo_count >> 32];
    if (memcmp(&memo->face, &key, sizeof key) != 0) {
        *memo = (Memo){key, probe_face(probes, &key)};
    }
    return memo->misfit;
}
