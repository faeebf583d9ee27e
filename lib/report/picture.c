/* Decodes the textures for lib/preview, and encodes what it draws. */
#include "report/picture.h"

#include "image/file.h"
#include "image/rendered.h"
#include "mbj_format.h"
#include "texture/texture.h"

static bool decode_texture(Job *job, const char *path, const mbj_file *file, int index,
                           Image *image) {
    mbj_texture texture;
    mbj_result result = mbj_get_texture(file, index, 0, &texture);
    if (result != MBJ_OK) {
        return job_fail(job, path, "texture %d: %s", index, mbj_result_text(result));
    }
    /* A palette comes just before the first level. */
    Bytes bytes = texture.palette
                      ? (Bytes){texture.palette, MBJ_PALETTE_BYTES + (size_t)texture.size}
                      : (Bytes){texture.data, texture.size};
    StoredImage stored = {.format = (PixelFormat)texture.format,
                          .width = (uint32_t)texture.width,
                          .height = (uint32_t)texture.height,
                          .mip_count = 1,
                          .bytes = bytes};
    return texture_decode(job, job->arena, path, &stored, 0, image);
}

bool picture_render(Job *job, const char *path, const mbj_file *file, const PreviewOptions *options,
                    Bytes *png) {
    Image *textures = ARENA_NEW(job->arena, Image, (size_t)file->texture_count);
    for (int t = 0; t < file->texture_count && options->shading == SHADING_TEXTURED; t++) {
        if (!decode_texture(job, path, file, t, &textures[t])) {
            return false;
        }
    }
    Image picture;
    if (!preview_render(job, path, file, textures, options, &picture)) {
        return false;
    }
    *png = rendered_mark(job->arena, image_to_png(job->arena, &picture));
    return true;
}

Bytes picture_thumbnail(Job *job, const char *path, const mbj_file *file, uint32_t side) {
    PreviewOptions options = {.width = side, .height = side};
    Bytes png = {0};
    if (!picture_render(job, path, file, &options, &png)) {
        job_clear_error(job);
    }
    return png;
}
