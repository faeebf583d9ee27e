/* Block compression 1 to 3, also called S3TC and DXT1 to DXT5. */
#ifndef IMAGE_BC_H
#define IMAGE_BC_H

#include "base/cursor.h"
#include "base/image.h"

typedef enum { BC1 = 1, BC2, BC3 } BcKind;

size_t bc_size(BcKind kind, uint32_t width, uint32_t height); /* bytes */

/* Fills the image from the cursor's next bc_size() bytes. */
void bc_decode(BcKind kind, Cursor *cursor, const Image *image);

#endif
