/* What the tests of the readers share. */
#ifndef TESTS_IMAGE_DECODING_H
#define TESTS_IMAGE_DECODING_H

#include "image/file.h"
#include "image/pixels.h"
#include "sources/sources.h"

extern Image image;

/* Into `image`, under the name "picture". */
bool decode(Buffer file);

#define LITERAL(text) literal(text, sizeof(text) - 1)
Buffer literal(const void *bytes, size_t size);

#define assert_pixels(text) cr_assert(has_pixels(LITERAL(text)))
bool has_pixels(Buffer rgba);

/* `make` gives one row that holds each index in turn, and a palette whose colour i is (i, 1, 2). */
void assert_black_beyond_the_palette(Buffer (*make)(uint32_t color_count));

#endif
