/* ASTC, where the build has astcenc. */
#include "texture/codec.h"

#ifdef HAS_ASTCENC

#include "texture/astc_library.h"

/* astcenc 4.2 takes 33 MB for a context's tables, and writes to them without checking that it got
 * them. */
enum { CONTEXT_BYTES = 36 << 20 };

bool texture_has_astc(void) {
    return true;
}

static AstcMip describe_mip(PixelFormat format, const Image *image) {
    return (AstcMip){image->width, image->height, image->rgba, NULL,
                     mip_size(format, image->width, image->height)};
}

bool astc_encode(Job *job, const char *path, PixelFormat format, const Mips *mips, uint8_t *bytes) {
    AstcMip described[MOST_MIPS];
    for (uint32_t mip = 0; mip < mips->count; mip++) {
        described[mip] = describe_mip(format, &mips->images[mip]);
        described[mip].blocks = bytes;
        bytes += described[mip].size;
    }
    arena_expect(job->scratch, CONTEXT_BYTES);
    const char *fault = astc_library_encode(format_block(format).side, described, mips->count);
    return !fault || job_fail(job, path, "encoding an ASTC texture: %s", fault);
}

bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image) {
    AstcMip mip = describe_mip(format, image);
    mip.blocks = (uint8_t *)bytes;
    arena_expect(job->scratch, CONTEXT_BYTES);
    const char *fault = astc_library_decode(format_block(format).side, &mip);
    return !fault || job_fail(job, path, "decoding an ASTC texture: %s", fault);
}

#else

bool texture_has_astc(void) {
    return false;
}

static bool refuse(Job *job, const char *path) {
    return job_fail(job, path, "ASTC textures need astcenc, which this build was made without");
}

bool astc_encode(Job *job, const char *path, PixelFormat format, const Mips *mips, uint8_t *bytes) {
    (void)format, (void)mips, (void)bytes;
    return refuse(job, path);
}

bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image) {
    (void)format, (void)bytes, (void)image;
    return refuse(job, path);
}

#endif
