/* What the readers within lib/image share. */
#ifndef IMAGE_FORMAT_H
#define IMAGE_FORMAT_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"

enum { MOST_IMAGE_EXTENSIONS = 2 };

typedef struct ImageFormat ImageFormat;

typedef struct {
    const ImageFormat *format;
    const char *path;
    Bytes bytes;
} ImageFile;

struct ImageFormat {
    const char *name;
    const char *extensions[MOST_IMAGE_EXTENSIONS];
    const char *signature;
    bool (*matches)(Bytes bytes); /* in place of a signature */
    /* The pixels go into the job's arena. The caller rewinds the scratch. */
    bool (*read)(Job *job, ImageFile file, Image *image);
};

/* A reader calls this before it allocates anything for the pixels. */
bool image_check_sides(Job *job, const char *path, long long width, long long height);

#endif
