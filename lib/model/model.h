/* The intermediate model: what every reader makes and every later stage works on.
 *
 * Axes are right-handed with Y up, front faces are counter-clockwise, lengths are in the source's
 * units, and UV (0, 0) is an image's top left. Names are printable UTF-8 and never NULL. All
 * memory belongs to the job's arena. asset_check() states the remaining rules in code. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/limits.h"
#include "model/vecmath.h"

#include <stdint.h>

enum {
    NONE = -1,           /* for any index that may be absent */
    MAX_INFLUENCES = 4,  /* joints per point */
    NEUTRAL_COLOR = 128, /* the corner colour that multiplies by one */
};

typedef enum { MODEL_STATIC, MODEL_VERTEX, MODEL_SKINNED } ModelKind;

/* Triangles are not indexed: each corner has its own attributes, and the packer welds them. */
typedef struct {
    uint32_t point;
    Uv uv;
    Vec3 normal;       /* unit, in the rest pose; unused for vertex animation, which derives it */
    uint8_t color[4];  /* RGBA, if the model has colours; alpha is 255 for solid */
    uint32_t uv_cycle; /* 1 + an index into the asset's cycles, or 0 for a UV that stays still */
} Corner;

typedef struct {
    Corner corners[3];
    uint32_t part;
    /* Triangles that a source keeps together share a number. Where two models hold the same piece,
     * moved or bound to another joint, the file stores it once. Most readers leave it at zero. */
    uint32_t piece;
} Triangle;

/* How far pictures of a reduced model are from those of its source, per pixel of the source. */
typedef struct {
    float outline; /* the area that only one of them covers */
    float color;   /* the RMS difference against mid-grey, with 1 for full scale */
} PictureError;

/* One level of detail. Every level draws from the model's one set of points. */
typedef struct {
    Triangle *triangles;
    uint32_t triangle_count;
    float error; /* largest distance from the source's surface; 0 for the source itself */
    PictureError picture;
} Lod;

typedef struct {
    const char *name;
    int32_t material; /* index into the asset's materials, never NONE */
    bool is_unlit;    /* lamps do not shade it: its colours or its texture hold its lighting */
} Part;

/* Another texture for the parts whose material has that of the model's first skin. Materials
 * may have variants for it as well. */
typedef struct {
    const char *name;
    int32_t texture;
} Skin;

/* Heaviest first, with distinct joints and weights that sum to one. With a count of zero the
 * point never moves. */
typedef struct {
    uint32_t count;
    uint16_t joints[MAX_INFLUENCES];
    float weights[MAX_INFLUENCES];
} Influence;

typedef struct {
    const char *name;
    int32_t parent; /* an earlier joint, or NONE */
    Rigid bind;     /* to the parent's space */
} Joint;

typedef struct {
    float frame;
    Quat value;
} RotationKey;

typedef struct {
    float frame;
    Vec3 value;
    Vec3 slope; /* per frame; used by curved tracks only */
} TranslationKey;

typedef struct {
    float frame;
    Vec3 value; /* along the joint's own axes; may be zero or negative */
} ScaleKey;

/* One joint's motion, relative to its bind pose: local = bind * translation * rotation * scale, as
 * matrices, so children inherit all three. Frames never decrease, and two keys at one frame make a
 * step, with the later in force at that frame. A channel holds its end keys beyond them, and is
 * the identity if it has none. Rotations slerp, and scales follow straight lines. */
typedef struct {
    RotationKey *rotations;
    uint32_t rotation_count;
    TranslationKey *translations;
    uint32_t translation_count;
    bool is_curved; /* translations follow a cubic Hermite curve, not straight lines */
    ScaleKey *scales;
    uint32_t scale_count;
} Track;

typedef struct {
    Track *tracks; /* one per joint */
} Timeline;

/* A range of whole frames. Clips may overlap, and frames in no clip are left out of the file.
 * A vertex-animated model's clip may run past its last frame; there the model is hidden. */
typedef struct {
    const char *name;
    uint32_t timeline; /* skinned models only */
    int32_t first_frame;
    uint32_t frame_count; /* at least 1 */
    float fps;
    bool loops;
} Clip;

/* How closely a file must follow a model, unless the user says otherwise. Zeros mean defaults. */
typedef struct {
    float least_tolerance;  /* raises the default tolerance to this length */
    float fixed_tolerance;  /* replaces the default tolerance with this length */
    float reading_error;    /* how far the model itself lies from the source, as measured */
    float uv_tolerance;     /* lowers the default of 0.002 and half a texel */
    float grid;             /* rest points lie on multiples of this, so it stores them exactly */
    bool whole_frames_only; /* the source defines no pose at half frames */
    bool allows_any_codec;  /* the file need not play in the runtime of format 1 */
} Precision;

typedef struct {
    const char *name;
    ModelKind kind;
    Precision precision;
    bool has_normals; /* without them, a lit part takes the normals of its faces */
    bool has_colors;
    bool keeps_borders; /* it joins other models along its open edges, so these must not move */

    /* The rest pose. For vertex animation that is frame 0, and the other frames follow it. */
    Vec3 *points;
    uint32_t point_count;
    uint32_t frame_count; /* 1 unless vertex-animated */

    Lod lods[LIMIT_LODS]; /* finest first */
    uint32_t lod_count;   /* at least 1 */
    Part *parts;
    uint32_t part_count;
    Skin *skins;
    uint32_t skin_count;

    Influence *influences; /* one per point; skinned models only */
    Joint *joints;
    uint32_t joint_count;
    Timeline *timelines;
    uint32_t timeline_count;

    Clip *clips; /* with distinct names */
    uint32_t clip_count;
    /* Names the clip whose first frame shows a skinned model at rest, where the source does not
     * rest as it is bound; otherwise NULL. `points` and MOMENT_REST are always the bind pose. */
    const char *rest_clip;

    /* The size that shares refer to, once a reduction has made model_size() unable to tell. */
    float source_size;
} Model;

#endif
