/* ZSoft PCX, the skin format of Quake II, which stb_image lacks. */
#ifndef IMAGE_PCX_H
#define IMAGE_PCX_H

#include "base/bytes.h"
#include "base/image.h"
#include "base/job.h"

typedef struct {
    uint32_t width, height; /* zero if the header gives a negative size */
    uint32_t bits, planes;
    uint32_t line_bytes; /* of one plane of one row, with padding */
    bool is_run_length;
} PcxHeader;

/* False if the bytes are not a PCX file. */
bool pcx_header(Bytes bytes, PcxHeader *header);

/* The caller has checked the sides against the limit. */
bool pcx_decode(Job *job, const char *path, Bytes bytes, const PcxHeader *header, Image *image);

#endif
