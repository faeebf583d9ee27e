/* Asks the runtime what it would make of each texture, without unpacking any in full. */
#include "report/texture_memory.h"

#include "mbj_pixels.h"

#include <math.h>

uint32_t texture_memory_formats(bool has_etc2) {
    const uint32_t etc2 = MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGB) |
                          MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGBA) |
                          MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGB_A1);
    return mbj_formats_from_gl(NULL, 0) | (has_etc2 ? etc2 : 0) |
           MBJ_FORMAT_BIT(MBJ_PIXELS_ASTC_4X4) | MBJ_FORMAT_BIT(MBJ_PIXELS_ASTC_6X6) |
           MBJ_FORMAT_BIT(MBJ_PIXELS_ASTC_8X8) | MBJ_FORMAT_BIT(MBJ_PIXELS_PNG);
}

/* The runtime's choice does not depend on the size, so one texel shows it. */
static bool find_gpu_format(Arena *arena, mbj_texture stored, uint32_t formats,
                            mbj_pixel_format *format) {
    stored.width = stored.height = stored.level_count = 1;
    ArenaMark mark = arena_mark(arena);
    size_t bytes = mbj_unpack_texture_bytes(&stored, formats);
    mbj_texture texel = stored;
    mbj_result result =
        mbj_unpack_texture(&stored, formats, arena_alloc(arena, bytes, 1), bytes, &texel);
    arena_rewind(arena, mark);
    *format = texel.format == MBJ_PIXELS_PNG ? MBJ_PIXELS_RGBA8 : texel.format;
    return result == MBJ_OK;
}

static double chain_bytes(mbj_texture mip, mbj_pixel_format format) {
    double bytes = 0;
    mip.format = format;
    for (int level = 0; level < mip.level_count; level++) {
        bytes += mbj_mip_bytes(&mip);
        mbj_halve_sides(&mip.width, &mip.height);
    }
    return bytes;
}

static void describe_gpu(Json object, const mbj_file *file, uint32_t formats) {
    double gpu_bytes = 0;
    double unpack_bytes = 0;
    for (int t = 0; t < file->texture_count; t++) {
        mbj_texture stored;
        mbj_pixel_format format;
        if (mbj_get_texture(file, t, 0, &stored) == MBJ_OK &&
            find_gpu_format(object.arena, stored, formats, &format)) {
            gpu_bytes += chain_bytes(stored, format);
            unpack_bytes = fmax(unpack_bytes, (double)mbj_unpack_texture_bytes(&stored, formats));
        }
    }
    json_add_number(object, "gpu_bytes", gpu_bytes);
    json_add_number(object, "unpack_bytes", unpack_bytes);
}

void texture_memory_describe(Json object, const mbj_file *file) {
    Json memory = json_add_object(object, "texture_memory");
    describe_gpu(json_add_object(memory, "etc2"), file, texture_memory_formats(true));
    describe_gpu(json_add_object(memory, "no_etc"), file, texture_memory_formats(false));
}
