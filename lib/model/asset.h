/* Everything that goes into one MBJ file: models, and what they share. */
#ifndef MODEL_ASSET_H
#define MODEL_ASSET_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"
#include "model/model.h"

/* In the order of the file's format numbers. */
typedef enum {
    PIXELS_RGBA8,
    PIXELS_RGB565,
    PIXELS_RGBA5551,
    PIXELS_RGBA4444,
    PIXELS_PALETTE8, /* 256 RGBA entries, then the indices of every level */
    PIXELS_ETC1,
    PIXELS_ASTC_4X4,
    PIXELS_ASTC_6X6,
    PIXELS_ASTC_8X8,
    PIXELS_PNG,     /* one mip only */
    PIXELS_COMPACT, /* one stream, from which the runtime makes every mip */
} PixelFormat;

/* A texture as the file stores it. Each mip halves the sides, rounding down to at least 1, and
 * follows the one before with no padding. 16-bit pixels are little-endian, with red on top. */
typedef struct {
    PixelFormat format;
    uint32_t width, height;
    uint32_t mip_count;
    Bytes bytes;
    /* dB, against the source; if compact, at the stored size and over the texels that are shown. */
    float psnr;
} StoredImage;

/* Parts of an image that are seen apart, so that each must keep its own quality. */
typedef struct {
    const uint32_t *of_blocks; /* the zone of each 4 x 4 texels */
    const float *allowances;   /* the error that each may have, over the least that it can */
    uint32_t count;
    bool wants_palette; /* even the best blocks would not do */
} Zones;

typedef struct {
    const char *name;
    Image image;
    StoredImage stored; /* filled by lib/texture */
    bool is_sheet;   /* a page of tiles that never repeats; lib/texture cuts it up and repacks it */
    bool is_clamped; /* any other that does not repeat: its edge texels go on for ever */
    Zones zones;     /* an atlas's tiles */
} Texture;

static inline bool texture_repeats(const Texture *texture) {
    return !texture->is_sheet && !texture->is_clamped;
}

/* In the order of the file's numbers. */
typedef enum { BLEND_OPAQUE, BLEND_CUTOUT, BLEND_ALPHA, BLEND_ADDITIVE } BlendMode;

typedef struct {
    const char *name;
    int32_t texture; /* or NONE */
    BlendMode blend;
    bool is_sphere_map;
    bool is_double_sided;
    float ambient[3], diffuse[3], specular[3], emissive[3]; /* 0 to 1; the texture multiplies all */
    float opacity;
    float shininess;    /* 0 to 128 */
    float alpha_cutoff; /* texels at or below it are discarded, unless the blend is opaque */
    /* The material that takes its place under each of a model's first skins. Few have any. */
    int32_t *variants;
    uint32_t variant_count;
} Material;

/* The places that an animated corner's UV steps through, starting with its own. */
typedef struct {
    Uv *uvs;
    int32_t *textures; /* each step's sheet; after atlas packing all are the material's texture */
    uint32_t step_count;
} UvCycle;

/* A picture drawn facing the camera. */
typedef struct {
    int32_t texture; /* or NONE */
    Uv top_left, bottom_right;
    float left, top, right, bottom; /* edges from the anchor, with Y up */
} Sprite;

typedef struct Level Level; /* model/level.h */

typedef struct {
    const char *source; /* the path that messages name */
    Model *models;      /* with distinct names */
    uint32_t model_count;
    Material *materials;
    uint32_t material_count;
    Texture *textures;
    uint32_t texture_count;
    UvCycle *uv_cycles;
    uint32_t uv_cycle_count;
    Sprite *sprites;
    uint32_t sprite_count;
    Level *level; /* or NULL */
} Asset;

/* In the first frame, or the bind pose. */
static inline float triangle_area(const Model *model, const Triangle *triangle) {
    Vec3 a = model->points[triangle->corners[0].point];
    Vec3 b = model->points[triangle->corners[1].point];
    Vec3 c = model->points[triangle->corners[2].point];
    return vec3_length(vec3_cross(vec3_sub(b, a), vec3_sub(c, a))) / 2;
}

/* Opaque, untextured and white. */
Material material_default(const char *name);

/* The highest 8-bit alpha that the material discards, in an MBJ file and in every export. It is
 * below 255, as M3G has no way to discard a solid texel. */
uint8_t material_cutoff(const Material *material);

/* What a part wears under one of its model's skins; skin 0 will do if there are none. */
int32_t part_material(const Asset *asset, const Part *part, uint32_t skin);
int32_t part_texture(const Asset *asset, const Model *model, const Part *part, uint32_t skin);

/* Refuses an asset that breaks a rule of these headers or a limit, or holds NaN or infinity. */
bool asset_check(Job *job, const Asset *asset);

/* The part of that which is about clips and their frames. It needs no points, joints or keys yet,
 * only their counts, so a reader can refuse a long timeline before it fills one. */
bool asset_check_clips(Job *job, const Asset *asset);

/* The same for one of its models. `joint_frames` sums what the models so far take of the limit. */
bool model_check_clips(Job *job, const Asset *asset, const Model *model, uint64_t *joint_frames);

#endif
