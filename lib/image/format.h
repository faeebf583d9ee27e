/* What the readers within lib/image share. */
#ifndef IMAGE_FORMAT_H
#define IMAGE_FORMAT_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"

enum { MOST_IMAGE_EXTENSIONS = 4, MOST_IMAGE_SIGNATURES = 4 };

typedef struct ImageFormat ImageFormat;

typedef struct {
    const ImageFormat *format;
    const char *path;
    Bytes bytes;
    Image *sides; /* if only the header is to be read, where its width and height go; else NULL */
} ImageFile;

struct ImageFormat {
    const char *name;
    const char *extensions[MOST_IMAGE_EXTENSIONS];
    const char *signatures[MOST_IMAGE_SIGNATURES]; /* a dot stands for any byte */
    bool (*matches)(Bytes bytes);                  /* in place of a signature */
    /* The pixels go into the job's arena. The caller rewinds the scratch, and after a failure the
     * arena. NULL for a format that is known only so that a message can name it. */
    bool (*read)(Job *job, ImageFile file, Image *image);
};

/* A reader calls this before it allocates anything for the pixels, and stops if it is false. That
 * is an error, unless only the header was to be read. */
bool image_check_sides(Job *job, ImageFile file, long long width, long long height);

#define ENDS_EARLY "ends early"

/* These yield false. `fault` follows "the PNG image". `kind` is a format, or a variant of one, that
 * no reader takes. */
#define image_fail(job, file, fault)                                                               \
    job_fail(job, (file).path, "the %s image %s", (file).format->name, fault)
#define image_fail_unread(job, path, kind)                                                         \
    job_fail(job, path, "the image's format, %s, is not supported; save it as PNG", kind)

#endif
