/* Pictures of an MBJ file, with its textures as they were stored. */
#ifndef REPORT_PICTURE_H
#define REPORT_PICTURE_H

#include "base/bytes.h"
#include "preview/preview.h"

/* A PNG file, in the job's arena. */
bool picture_render(Job *job, const char *path, const mbj_file *file, const PreviewOptions *options,
                    Bytes *png);

/* A square picture of the rest pose; empty where there is nothing to draw. */
Bytes picture_thumbnail(Job *job, const char *path, const mbj_file *file, uint32_t side);

#endif
