/* libjpeg ends the program at an error, and meets only files that it wrote. */
#include "baselines/images.h"

#include <stdio.h> /* before jpeglib.h, which needs it */

#include <jpeglib.h>
#include <stdlib.h>
#include <webp/decode.h>
#include <webp/encode.h>

enum { BEST_QUALITY = 100 };

typedef Bytes Encoder(Arena *arena, const Image *image, int quality);

static Bytes jpeg_encode(Arena *arena, const Image *image, int quality, int chroma_step) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *data = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = image->width;
    jpeg.image_height = image->height;
    jpeg.input_components = TEXEL_BYTES;
    jpeg.in_color_space = JCS_EXT_RGBA;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg.optimize_coding = TRUE;
    jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = chroma_step;
    jpeg_start_compress(&jpeg, TRUE);
    for (uint32_t y = 0; y < image->height; y++) {
        jpeg_write_scanlines(&jpeg, &(JSAMPROW){image_texel(image, 0, y)}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    arena_adopt(arena, data, free);
    return (Bytes){data, size};
}

static Bytes jpeg_encode_420(Arena *arena, const Image *image, int quality) {
    return jpeg_encode(arena, image, quality, 2);
}

static Bytes jpeg_encode_444(Arena *arena, const Image *image, int quality) {
    return jpeg_encode(arena, image, quality, 1);
}

void jpeg_decode(void *coded) {
    const CodedImage *image = coded;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, image->bytes.data, image->bytes.size);
    jpeg_read_header(&jpeg, TRUE);
    jpeg.out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(&jpeg);
    for (uint32_t y = 0; y < image->decoded.height; y++) {
        jpeg_read_scanlines(&jpeg, &(JSAMPROW){image_texel(&image->decoded, 0, y)}, 1);
    }
    jpeg_finish_decompress(&jpeg);
    jpeg_destroy_decompress(&jpeg);
}

static Bytes webp_encode(Arena *arena, const Image *image, int quality) {
    uint8_t *data = NULL;
    size_t size = WebPEncodeRGBA(image->rgba, (int)image->width, (int)image->height,
                                 (int)image->width * TEXEL_BYTES, (float)quality, &data);
    arena_adopt(arena, data, WebPFree);
    return (Bytes){data, size};
}

void webp_decode(void *coded) {
    const CodedImage *image = coded;
    WebPDecodeRGBAInto(image->bytes.data, image->bytes.size, image->decoded.rgba,
                       image_texel_count(&image->decoded) * TEXEL_BYTES,
                       (int)image->decoded.width * TEXEL_BYTES);
}

/* By bisection. */
static CodedImage least_quality(Arena *arena, const Image *image, float psnr, Encoder *encode,
                                void (*decode)(void *)) {
    CodedImage trial = {.decoded = image_blank(arena, image->width, image->height)};
    CodedImage best = {0};
    int too_low = 0;
    int enough = BEST_QUALITY + 1;
    while (too_low + 1 < enough) {
        int quality = (too_low + enough) / 2;
        trial.bytes = encode(arena, image, quality);
        decode(&trial);
        trial.psnr = image_psnr(image, &trial.decoded, false, false);
        if (trial.psnr >= psnr) {
            enough = quality;
            best = trial;
        } else {
            too_low = quality;
        }
    }
    return best.bytes.data ? best : trial;
}

/* With full or halved chroma, whichever is smaller. */
CodedImage coded_as_jpeg(Arena *arena, const Image *image, float psnr) {
    CodedImage full = least_quality(arena, image, psnr, jpeg_encode_444, jpeg_decode);
    CodedImage halved = least_quality(arena, image, psnr, jpeg_encode_420, jpeg_decode);
    return halved.psnr >= psnr && halved.bytes.size < full.bytes.size ? halved : full;
}

CodedImage coded_as_webp(Arena *arena, const Image *image, float psnr) {
    return least_quality(arena, image, psnr, webp_encode, webp_decode);
}

size_t least_webp_bytes(Arena *arena, const Image *image, float psnr) {
    uint8_t *data = NULL;
    size_t lossless = WebPEncodeLosslessRGBA(image->rgba, (int)image->width, (int)image->height,
                                             (int)image->width * TEXEL_BYTES, &data);
    WebPFree(data);
    CodedImage lossy = coded_as_webp(arena, image, psnr);
    return lossy.psnr >= psnr && lossy.bytes.size < lossless ? lossy.bytes.size : lossless;
}
