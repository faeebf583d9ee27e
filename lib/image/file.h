/* Image files in and out. */
#ifndef IMAGE_FILE_H
#define IMAGE_FILE_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"

/* Tells the format by the bytes. `path` is for messages. The pixels go into the job's arena, shrunk
 * if a side is past LIMIT_IMAGE_SIDE. */
bool image_decode(Job *job, const char *path, Bytes bytes, Image *image);

/* The same for the file at `path`, which becomes one of the job's inputs. */
bool image_read_file(Job *job, const char *path, Image *image);

/* No fewer than image_decode() would give, going by the header; 0 if that cannot be read. The job
 * must have no error, and gets none. */
uint32_t image_stated_texels(Job *job, Bytes bytes);

/* Reads only the header. */
bool image_is_png_of_size(Bytes bytes, uint32_t width, uint32_t height);

Bytes image_to_png(Arena *arena, const Image *image);
Bytes image_to_opaque_png(Arena *arena, const Image *image); /* has no alpha channel */

/* The most wanted first, and NULL past the last. Formats that image_decode() can only name count
 * too, and come after those that it reads. */
const char *image_extension(size_t index);
bool has_image_extension(const char *path);
bool has_readable_image_extension(const char *path);

#endif
