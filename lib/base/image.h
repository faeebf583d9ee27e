/* Pixels in memory. lib/image reads, writes and resizes them. */
#ifndef BASE_IMAGE_H
#define BASE_IMAGE_H

#include <stdint.h>

/* 8-bit sRGB with straight alpha, top row first. */
typedef struct {
    uint32_t width, height;
    uint8_t *rgba;
} Image;

#endif
