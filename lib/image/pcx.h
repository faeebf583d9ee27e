/* ZSoft PCX, the skin format of Quake II, which stb_image lacks. */
#ifndef IMAGE_PCX_H
#define IMAGE_PCX_H

#include "image/format.h"

typedef struct {
    uint32_t width, height; /* zero if the header gives a negative size */
    uint32_t bits, planes;
    uint32_t line_bytes; /* of one plane of one row, with padding */
    bool is_run_length;
    bool has_palette; /* in the header, for up to 16 colours */
} PcxHeader;

/* False if the bytes are not a PCX file. */
bool pcx_header(Bytes bytes, PcxHeader *header);

bool pcx_read(Job *job, ImageFile file, Image *image);

#endif
