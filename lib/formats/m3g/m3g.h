/* The parts of the M3G writer. */
#ifndef FORMATS_M3G_H
#define FORMATS_M3G_H

#include "base/intern.h"
#include "formats/export/keys.h"
#include "formats/export/mesh.h"
#include "formats/m3g/objects.h"

typedef struct {
    Job *job;
    Arena *arena;
    const Scene *scene;
    Objects *objects;
    Interner appearances, textures, controllers; /* the values are Refs */
} M3g;

/* A vertex's joints, with whole weights that sum to M3G_WEIGHT_SUM or are all zero. */
enum { M3G_WEIGHT_SUM = 128 };
typedef struct {
    uint16_t joints[MAX_INFLUENCES];
    uint16_t weights[MAX_INFLUENCES];
} Binding;

/* A model's arrays, which its instances share. */
typedef struct {
    Ref vertex_buffer;
    Refs submeshes; /* strips and appearance in turn; none without triangles */
    Refs targets;
    Binding *bindings; /* for each vertex of a skinned model, with equal ones together */
    uint32_t vertex_count;
    Box box;
} Geometry;

/* The vertices are those of the pose at `moment`. */
bool m3g_add_geometry(M3g *m3g, const Model *model, Moment moment, const MorphTargets *targets,
                      Geometry *geometry);

Ref m3g_appearance(M3g *m3g, const Model *model, const Part *part, bool has_vertex_colors);

/* M3G cannot light by the normals of faces. */
static inline bool m3g_is_lit(const Model *model, const Part *part) {
    return model->has_normals && !part->is_unlit;
}

/* Whether the vertices carry the material's diffuse colour, multiplied by their own. */
static inline bool m3g_has_vertex_colors(const Model *model) {
    bool has_colors = model->has_colors;
    for (uint32_t p = 0; p < model->part_count && !has_colors; p++) {
        has_colors = !m3g_is_lit(model, &model->parts[p]);
    }
    return has_colors;
}

bool m3g_check_clips(const M3g *m3g, const Model *model);
/* The tracks of a MorphingMesh. */
Refs m3g_morph_tracks(M3g *m3g, const Model *model, const MorphTargets *targets);
/* A Group with the bones below it. Fills `bones`, which has room for each joint. */
Ref m3g_add_skeleton(M3g *m3g, const Model *model, Ref *bones);

#endif
