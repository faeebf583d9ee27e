/* From an asset's images to the textures that a file stores, and back. See docs/textures.md.
 *
 * The steps point the asset at new arrays and write to none of the old ones. To try several
 * options, `Asset trial = *asset` is therefore copy enough. */
#ifndef TEXTURE_TEXTURE_H
#define TEXTURE_TEXTURE_H

#include "model/asset.h"

enum { DEFAULT_MAX_TEXTURE_SIDE = 2048 };

/* The target sets the sizes allowed, and the format unless one is named. */
typedef enum {
    TARGET_GLES2,    /* ETC1, RGBA5551 or RGBA4444, by alpha; sides are powers of two */
    TARGET_ASTC,     /* ASTC 6x6; any size */
    TARGET_SOFTWARE, /* 8-bit palette; any size */
} TextureTarget;

typedef enum {
    TEXTURE_FORMAT_AUTO,
    TEXTURE_FORMAT_ETC1,
    TEXTURE_FORMAT_RGBA5551,
    TEXTURE_FORMAT_RGBA4444,
    TEXTURE_FORMAT_RGB565,
    TEXTURE_FORMAT_RGBA8,
    TEXTURE_FORMAT_PALETTE,
    TEXTURE_FORMAT_PNG,
    TEXTURE_FORMAT_ASTC_4X4,
    TEXTURE_FORMAT_ASTC_6X6,
    TEXTURE_FORMAT_ASTC_8X8,
} TextureFormat;

/* Keeps compact textures for a search, so that none is encoded twice at one size and quality.
 * Nothing else may change between uses, in the options or in the asset, and the job's arena must
 * not be rewound past one. */
typedef struct TextureMemo TextureMemo;

TextureMemo *texture_memo_create(Job *job);

/* Zeros mean the defaults. */
typedef struct {
    TextureTarget target;
    TextureFormat format;
    /* Larger textures are shrunk, and sheets are spread over more atlases. */
    uint32_t max_side;
    /* Shrinks any texture whose first mip has more texels. Powers of two and atlases halve their
     * longer side, a step of 2x in bytes; the rest shrink smoothly. Only encoding reads it, so a
     * search can pack the sheets once for all the values that it tries. */
    uint32_t max_texels;
    /* In place of that, a limit for each texture in turn. The last holds for the rest. */
    const uint32_t *each_max_texels;
    uint32_t each_count;
    bool mipmaps;
    /* Unless a format is named, textures are coded for the runtime to unpack. */
    bool is_compact;
    float psnr; /* dB; the least that each compact texture must reach */
    /* In place of that, one for each texture in turn, as above. */
    const double *each_psnr;
    uint32_t psnr_count;
    TextureMemo *memo; /* or NULL */
} TextureOptions;

/* Replaces the sheets with atlases of the regions in use, and rewrites the UVs, cycles, sprites,
 * materials and parts to match. An asset without sheets stays as it is. The asset must have
 * passed asset_check(). */
bool textures_pack_sheets(Job *job, Asset *asset, const TextureOptions *options);

/* Fills each texture's `stored` from its `image`. The PSNR includes the loss from resizing. */
bool textures_encode(Job *job, Asset *asset, const TextureOptions *options);

/* How many texels that would store, without mips. */
double textures_count_texels(const Asset *asset, const TextureOptions *options);

/* One mip of a stored image as RGBA, in `arena`, which may be the job's scratch. Nothing in
 * `stored` is trusted. Errors name `path`. */
bool texture_decode(Job *job, Arena *arena, const char *path, const StoredImage *stored,
                    uint32_t mip, Image *image);

/* Whether this build can encode and decode ASTC. */
bool texture_has_astc(void);

#endif
