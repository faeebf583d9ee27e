#include "texture/memo.h"

struct TextureMemo {
    Interner keys;
    StoredImage *images; /* for each key */
    uint32_t image_count;
};

TextureMemo *texture_memo_create(Job *job) {
    TextureMemo *memo = ARENA_NEW(job->arena, TextureMemo, 1);
    memo->keys.arena = job->arena;
    return memo;
}

const StoredImage *memo_find(const TextureMemo *memo, MemoKey key) {
    const Interned *entry = memo ? intern_find(&memo->keys, &key, sizeof key) : NULL;
    return entry ? &memo->images[entry - memo->keys.entries] : NULL;
}

void memo_keep(TextureMemo *memo, MemoKey key, StoredImage stored) {
    if (memo && intern(&memo->keys, &key, sizeof key, NULL) == memo->image_count) {
        *ARENA_PUSH(memo->keys.arena, memo->images, memo->image_count) = stored;
    }
}
