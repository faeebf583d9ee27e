/* An opaque image as libjpeg-turbo and libwebp code it. */
#ifndef BENCH_BASELINES_IMAGES_H
#define BENCH_BASELINES_IMAGES_H

#include "base/bytes.h"
#include "image/pixels.h"

typedef struct {
    Bytes bytes;
    Image decoded;
    float psnr;
} CodedImage;

/* At the lowest quality setting that reaches `psnr`, or else at the highest. */
CodedImage coded_as_jpeg(Arena *arena, const Image *image, float psnr);
CodedImage coded_as_webp(Arena *arena, const Image *image, float psnr);

/* The fewer bytes of that WebP, if it reaches `psnr`, and a lossless one. */
size_t least_webp_bytes(Arena *arena, const Image *image, float psnr);

/* These fill a CodedImage's `decoded` with RGBA. */
void jpeg_decode(void *coded);
void webp_decode(void *coded);

#endif
