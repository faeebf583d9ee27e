/* The inside of a TextureMemo. */
#ifndef TEXTURE_MEMO_H
#define TEXTURE_MEMO_H

#include "texture/texture.h"

typedef struct {
    uint32_t texture, width, height;
    float psnr; /* as it was asked for */
} MemoKey;

/* NULL if that has not been kept. In both, `memo` may be NULL. */
const StoredImage *memo_find(const TextureMemo *memo, MemoKey key);
void memo_keep(TextureMemo *memo, MemoKey key, StoredImage stored);

#endif
