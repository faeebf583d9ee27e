/* libwebp does the work, straight into the arena. */
#include "image/webp.h"

#include "image/pixels.h"

#include <errno.h>
#include <webp/decode.h>

/* libwebp calls some failures of malloc() damage, so errno is cleared before each call. */
static bool refuse(Job *job, ImageFile file, VP8StatusCode status) {
    if (errno == ENOMEM) {
        arena_exhausted(job->arena);
    }
    return image_fail(job, file, status == VP8_STATUS_NOT_ENOUGH_DATA ? ENDS_EARLY : "is damaged");
}

bool webp_read(Job *job, ImageFile file, Image *image) {
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config)) {
        return image_fail(job, file, "needs the libwebp that this program was built with");
    }
    errno = 0;
    VP8StatusCode status = WebPGetFeatures(file.bytes.data, file.bytes.size, &config.input);
    if (status != VP8_STATUS_OK) {
        return refuse(job, file, status);
    }
    if (config.input.has_animation) {
        return image_fail_unread(job, file.path, "animated WebP");
    }
    if (!image_check_sides(job, file, config.input.width, config.input.height)) {
        return false;
    }
    *image = image_blank(job->arena, (uint32_t)config.input.width, (uint32_t)config.input.height);
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){.rgba = image->rgba,
                                            .stride = config.input.width * TEXEL_BYTES,
                                            .size = image_texel_count(image) * TEXEL_BYTES};
    errno = 0;
    status = WebPDecode(file.bytes.data, file.bytes.size, &config);
    WebPFreeDecBuffer(&config.output); /* which leaves the arena's pixels alone */
    return status == VP8_STATUS_OK || refuse(job, file, status);
}
