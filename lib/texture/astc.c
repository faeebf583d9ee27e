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

static AstcLevel describe_level(PixelFormat format, const Image *image) {
    return (AstcLevel){image->width, image->height, image->rgba, NULL,
                       level_size(format, image->width, image->height)};
}

bool astc_encode(Job *job, const char *path, PixelFormat format, const Levels *levels,
                 uint8_t *bytes) {
    AstcLevel described[MOST_LEVELS];
    for (uint32_t level = 0; level < levels->count; level++) {
        described[level] = describe_level(format, &levels->images[level]);
        described[level].blocks = bytes;
        bytes += described[level].size;
    }
    arena_expect(job->scratch, CONTEXT_BYTES);
    const char *fault = astc_library_encode(format_block(format).side, described, levels->count);
    return !fault || job_fail(job, path, "encoding an ASTC texture: %s", fault);
}

bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image) {
    AstcLevel level = describe_level(format, image);
    level.blocks = (uint8_t *)bytes;
    arena_expect(job->scratch, CONTEXT_BYTES);
    const char *fault = astc_library_decode(format_block(format).side, &level);
    return !fault || job_fail(job, path, "decoding an ASTC texture: %s", fault);
}

#else

bool texture_has_astc(void) {
    return false;
}

static bool refuse(Job *job, const char *path) {
    return job_fail(job, path, "ASTC textures need astcenc, which this build was made without");
}

bool astc_encode(Job *job, const char *path, PixelFormat format, const Levels *levels,
                 uint8_t *bytes) {
    (void)format, (void)levels, (void)bytes;
    return refuse(job, path);
}

bool astc_decode(Job *job, const char *path, PixelFormat format, const uint8_t *bytes,
                 Image *image) {
    (void)format, (void)bytes, (void)image;
    return refuse(job, path);
}

#endif
