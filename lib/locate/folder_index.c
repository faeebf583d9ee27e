/* Names are interned in lower case. */
#include "locate/folder_index.h"

#include "base/names.h"
#include "base/path.h"
#include "base/scan.h"
#include "image/file.h"

#include <string.h>

/* Names in a model and on disk are decoded alike, so those with the same bytes share a key. */
static const char *folded_key(Arena *arena, const char *name) {
    return make_lower_case(name_from_text(arena, name));
}

FolderIndex folder_index_create(Arena *arena, FolderListing listing) {
    FolderIndex index = {.listing = listing, .keys.arena = arena};
    for (uint32_t i = 0; i < listing.count; i++) {
        const char *key = folded_key(arena, listing.names[i]);
        bool is_new;
        uint32_t entry = intern(&index.keys, key, strlen(key), &is_new);
        if (is_new) {
            index.keys.entries[entry].value = i;
        }
    }
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.names[i];
        if (has_readable_image_extension(name) &&
            !folder_index_find(arena, &index,
                               arena_printf(arena, "%s.md2", path_stem(arena, name)))) {
            *ARENA_PUSH(arena, index.spare_images, index.spare_image_count) = name;
        }
    }
    return index;
}

const char *folder_index_find(Arena *scratch, const FolderIndex *index, const char *name) {
    const char *key = folded_key(scratch, name);
    const Interned *entry = intern_find(&index->keys, key, strlen(key));
    return entry ? index->listing.names[entry->value] : NULL;
}
