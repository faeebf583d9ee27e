/* Materials, textures and sprites, and unpacking textures for a GPU. Included by mbj.h. */
#ifndef MBJ_TEXTURE_H
#define MBJ_TEXTURE_H

#include "mbj.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Materials and textures ---- */

typedef enum mbj_blend_mode {
    MBJ_BLEND_OPAQUE,
    MBJ_BLEND_CUTOUT,  /* discard texels at or below the cutoff */
    MBJ_BLEND_ALPHA,   /* the same, and blend by alpha */
    MBJ_BLEND_ADDITIVE /* the same, and add */
} mbj_blend_mode;

/* Colours are RGB or RGBA, from 0 to 255. The texture multiplies the whole lit colour. */
typedef struct mbj_material {
    const char *name;
    int texture; /* or MBJ_NONE */
    mbj_blend_mode blend;
    int is_sphere_map;  /* take UVs from the view-space normal */
    uint8_t diffuse[4]; /* its alpha is the opacity */
    uint8_t ambient[3];
    uint8_t specular[3];
    uint8_t emissive[3];
    uint8_t shininess; /* 0 to 128 */
    uint8_t alpha_cutoff;
    int is_double_sided; /* do not cull its back faces */
} mbj_material;

typedef enum mbj_pixel_format {
    MBJ_PIXELS_RGBA8,
    MBJ_PIXELS_RGB565,
    MBJ_PIXELS_RGBA5551,
    MBJ_PIXELS_RGBA4444,
    MBJ_PIXELS_PALETTE8, /* a byte per texel, indexing `palette` */
    MBJ_PIXELS_ETC1,
    MBJ_PIXELS_ASTC_4X4,
    MBJ_PIXELS_ASTC_6X6,
    MBJ_PIXELS_ASTC_8X8,
    MBJ_PIXELS_PNG,     /* a whole PNG file, for the platform to decode */
    MBJ_PIXELS_COMPACT, /* coded by --compact, for mbj_unpack_texture() to decode */
    /* No file holds these; mbj_unpack_texture() makes them. */
    MBJ_PIXELS_ETC2_RGB, /* the bytes of ETC1, under the name that OpenGL ES 3 has for them */
    MBJ_PIXELS_ETC2_RGBA,
    MBJ_PIXELS_ETC2_RGB_A1 /* punch-through: clear texels are black, so divide samples by alpha */
} mbj_pixel_format;

/* One mip level. Rows run from the top, where V is 0, with no padding (GL_UNPACK_ALIGNMENT 1).
 * If `gl_type` is not zero, call glTexImage2D; otherwise, if `gl_format` is not zero, call
 * glCompressedTexImage2D. Both are zero for palettes, PNG and compact textures. */
typedef struct mbj_texture {
    const char *name;
    mbj_pixel_format format;
    int width, height;
    int level_count;
    int repeats; /* 0 if it should be clamped, as an atlas must be */
    uint32_t gl_format;
    uint32_t gl_type;
    const uint8_t *data;
    uint32_t size;
    const uint8_t *palette; /* 256 RGBA entries, or NULL */
    int level;
    uint32_t chain_size; /* the bytes from `data` to the end of the last level */
} mbj_texture;

mbj_result mbj_get_material(const mbj_file *file, int index, mbj_material *material);

/* A texture as the file stores it. A compact one has only level 0 until it is unpacked. */
mbj_result mbj_get_texture(const mbj_file *file, int index, int level, mbj_texture *texture);

/* Steps to the next mip level. Returns 0 after the last, and leaves `texture` undefined. */
int mbj_next_texture_level(mbj_texture *texture);

/* ---- Unpacking textures ----
 *
 * One file serves every GPU: say which formats yours takes, and the runtime makes the best of them.
 *
 *     mbj_texture stored, texture;
 *     mbj_get_texture(&file, index, 0, &stored);
 *     size_t bytes = mbj_unpack_texture_bytes(&stored, formats);
 *     mbj_unpack_texture(&stored, formats, malloc(bytes), bytes, &texture);
 *     do {
 *         upload(&texture);
 *     } while (mbj_next_texture_level(&texture));
 */

/* A set of formats has this bit for each. */
#define MBJ_FORMAT_BIT(format) (1U << (format))

/* The set for an OpenGL context: RGBA8, the three 16-bit formats, and those among the `count`
 * values that glGetIntegerv() gives for GL_COMPRESSED_TEXTURE_FORMATS. */
uint32_t mbj_formats_from_gl(const int32_t *compressed_formats, int count);

/* The memory that mbj_unpack_texture() needs, aligned to MBJ_ALIGNMENT: every level, followed by
 * its own work memory. It is 0 where the stored bytes will do, and where the call would fail. */
size_t mbj_unpack_texture_bytes(const mbj_texture *stored, uint32_t formats);

/* Gives level 0 of a texture in one of `formats`. That is the stored format if it is among them.
 * Otherwise it is the one that keeps the most quality, and of those the smallest; to force a
 * format, name it alone. ETC1, ETC2, RGBA8 and the 16-bit formats can be made, from any texture but
 * ASTC and PNG. ETC2_RGB_A1 can be made only from a compact cut-out that was coded for it, as most
 * are. If none of `formats` can be made, the result is MBJ_ERROR_NOT_FOUND.
 *
 * `stored` is level 0 from mbj_get_texture(). The result points into `memory` or into the file. */
mbj_result mbj_unpack_texture(const mbj_texture *stored, uint32_t formats, void *memory,
                              size_t bytes, mbj_texture *texture);

/* ---- Sprites ---- */

/* A picture to draw facing the camera, discarding texels whose alpha is a half or less. */
typedef struct mbj_sprite {
    int texture;      /* or MBJ_NONE */
    int32_t uv[4];    /* left, top, right, bottom; 16.16 */
    int32_t edges[4]; /* left, top, right, bottom, from its anchor; source units, Y up */
} mbj_sprite;

mbj_result mbj_get_sprite(const mbj_file *file, int index, mbj_sprite *sprite);

#ifdef __cplusplus
}
#endif

#endif
