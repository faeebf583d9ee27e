/* Turns a stored texture into a format that the game's GPU takes. */
#include "mbj_compact.h"

enum { FORMAT_CHOICES = 8 };

/* For each kind of content, from the best quality down. Other stored formats count as palettes. */
static const uint8_t format_choices[MBJ_COMPACT_KINDS][FORMAT_CHOICES] = {
    {MBJ_PIXELS_ETC1, MBJ_PIXELS_ETC2_RGB, MBJ_PIXELS_ETC2_RGBA, MBJ_PIXELS_RGBA8,
     MBJ_PIXELS_RGB565, MBJ_PIXELS_RGBA5551, MBJ_PIXELS_RGBA4444},
    {MBJ_PIXELS_ETC2_RGBA, MBJ_PIXELS_RGBA8, MBJ_PIXELS_RGBA5551, MBJ_PIXELS_RGBA4444,
     MBJ_PIXELS_ETC1, MBJ_PIXELS_ETC2_RGB, MBJ_PIXELS_RGB565},
    {MBJ_PIXELS_ETC2_RGBA, MBJ_PIXELS_RGBA8, MBJ_PIXELS_RGBA4444, MBJ_PIXELS_RGBA5551,
     MBJ_PIXELS_ETC1, MBJ_PIXELS_ETC2_RGB, MBJ_PIXELS_RGB565},
    {MBJ_PIXELS_RGBA8, MBJ_PIXELS_RGBA4444, MBJ_PIXELS_ETC2_RGBA, MBJ_PIXELS_RGBA5551,
     MBJ_PIXELS_RGB565, MBJ_PIXELS_ETC1, MBJ_PIXELS_ETC2_RGB},
    {MBJ_PIXELS_ETC2_RGB_A1, MBJ_PIXELS_RGBA8, MBJ_PIXELS_RGBA5551, MBJ_PIXELS_ETC2_RGBA,
     MBJ_PIXELS_RGBA4444, MBJ_PIXELS_RGB565, MBJ_PIXELS_ETC1, MBJ_PIXELS_ETC2_RGB}};

typedef struct unpacking {
    mbj_texture result;
    int keeps_bytes; /* the stored ones will do */
    mbj_compact_decoder decoder;
    uint8_t *pixels;
    mbj_image mip; /* the next that is to be made; without texels if there is none */
} unpacking;

static mbj_result choose_format(const mbj_texture *stored, uint32_t formats, unpacking *work) {
    mbj_pixel_format format = stored->format;
    mbj_compact_header *header = &work->decoder.header;
    work->result = *stored;
    work->keeps_bytes = (formats & MBJ_FORMAT_BIT(format)) != 0;
    header->kind = format == MBJ_PIXELS_ETC1 ? MBJ_COMPACT_OPAQUE : MBJ_COMPACT_PALETTE;
    if (work->keeps_bytes) {
        return MBJ_OK;
    }
    mbj_result result = format == MBJ_PIXELS_COMPACT ? mbj_start_compact(stored, &work->decoder)
                        : format > MBJ_PIXELS_ETC1   ? MBJ_ERROR_NOT_FOUND
                                                     : MBJ_OK;
    for (int i = 0; i < FORMAT_CHOICES && result == MBJ_OK; i++) {
        mbj_pixel_format choice = (mbj_pixel_format)format_choices[header->kind][i];
        if (formats & MBJ_FORMAT_BIT(choice)) {
            mbj_set_pixel_format(&work->result, choice);
            work->keeps_bytes = format == MBJ_PIXELS_ETC1 && choice == MBJ_PIXELS_ETC2_RGB;
            return MBJ_OK;
        }
    }
    return result == MBJ_OK ? MBJ_ERROR_NOT_FOUND : result;
}

/* With sides of at most 2^14, the sum stays below 2^31. */
static void lay_out_unpacking(mbj_layout *layout, const mbj_texture *stored, unpacking *work) {
    mbj_texture *result = &work->result;
    mbj_texture mip = *result;
    result->size = mbj_mip_bytes(result);
    result->chain_size = 0;
    for (int level = stored->level; level < stored->level_count; level++) {
        result->chain_size += mbj_mip_bytes(&mip);
        mbj_halve_sides(&mip.width, &mip.height);
    }
    result->data = work->pixels = (uint8_t *)mbj_take(layout, result->chain_size);
    result->palette = NULL;
    work->mip.texels = NULL;
    if (stored->format == MBJ_PIXELS_COMPACT) {
        mbj_lay_out_history(layout, stored->width, mbj_compact_priors, &work->decoder.history);
        work->mip.width = stored->width;
        work->mip.height = stored->height;
        mbj_halve_sides(&work->mip.width, &work->mip.height);
        size_t texels = stored->level_count > 1 ? (size_t)(work->mip.width * work->mip.height) : 0;
        work->mip.texels = (mbj_texel *)mbj_take(layout, texels * sizeof(mbj_texel));
    }
}

static mbj_result plan_unpacking(const mbj_texture *stored, uint32_t formats, unpacking *work,
                                 size_t *bytes) {
    mbj_layout layout = {NULL, 0};
    mbj_result result = choose_format(stored, formats, work);
    if (result == MBJ_OK && !work->keeps_bytes) {
        lay_out_unpacking(&layout, stored, work);
    }
    *bytes = layout.used;
    return result;
}

size_t mbj_unpack_texture_bytes(const mbj_texture *stored, uint32_t formats) {
    unpacking work;
    size_t bytes;
    plan_unpacking(stored, formats, &work, &bytes);
    return bytes;
}

/* Writes one level. A compact texture's first comes from its stream, and the rest from work->mip.
 */
static void unpack_mip(unpacking *work, const mbj_texture *from, const mbj_texture *to) {
    int alpha_debt = 0;
    mbj_compact_kind kind = work->decoder.header.kind;
    int *debt = kind == MBJ_COMPACT_CUTOUT || kind == MBJ_COMPACT_PUNCHED ? &alpha_debt : NULL;
    int is_coded = from->format == MBJ_PIXELS_COMPACT;
    mbj_block block;
    mbj_image block_image = {block.texels, MBJ_BLOCK_SIDE, MBJ_BLOCK_SIDE};
    for (int top = 0; top < to->height; top += MBJ_BLOCK_SIDE) {
        for (int left = 0; left < to->width; left += MBJ_BLOCK_SIDE) {
            if (!is_coded) {
                mbj_read_block(from, left, top, &block);
            } else if (to->level == 0) {
                mbj_decode_compact(&work->decoder, &block);
            } else {
                mbj_gather_block(&work->mip, left, top, debt, &block);
            }
            mbj_write_block(to, work->pixels, left, top, &block);
            if (work->mip.texels && to->level == 0) {
                mbj_fill_colors(&block);
                mbj_downsample(&block_image, &work->mip, left / 2, top / 2);
            }
        }
    }
    if (work->mip.texels && to->level > 0) {
        mbj_image larger = work->mip;
        mbj_halve_sides(&work->mip.width, &work->mip.height);
        mbj_downsample(&larger, &work->mip, 0, 0);
    }
    work->pixels += to->size;
}

mbj_result mbj_unpack_texture(const mbj_texture *stored, uint32_t formats, void *memory,
                              size_t bytes, mbj_texture *texture) {
    unpacking work;
    size_t needed;
    mbj_result result = plan_unpacking(stored, formats, &work, &needed);
    if (needed > 0) {
        mbj_layout layout;
        if (!mbj_claim(&layout, memory, bytes, needed)) {
            return MBJ_ERROR_MEMORY;
        }
        lay_out_unpacking(&layout, stored, &work);
        mbj_texture from = *stored;
        mbj_texture to = work.result;
        unpack_mip(&work, &from, &to);
        while (mbj_next_texture_level(&to)) {
            if (from.format != MBJ_PIXELS_COMPACT && !mbj_next_texture_level(&from)) {
                return MBJ_ERROR_DAMAGED;
            }
            unpack_mip(&work, &from, &to);
        }
    }
    *texture = work.result;
    return result;
}
