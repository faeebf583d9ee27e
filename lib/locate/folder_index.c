#include "locate/folder_index.h"

#include "base/path.h"
#include "image/file.h"
#include "locate/stored_path.h"

#include <string.h>
#include <sys/stat.h>

static void add_subfolders(Arena *scratch, Arena *arena, FolderIndex *index, bool for_images,
                           const ModelFiles *models) {
    for (size_t i = 0; i < index->listing.count; i++) {
        const char *name = index->listing.names[i];
        bool is_file = has_image_extension(name) || (models && models->is_model(name));
        struct stat status;
        if (name[0] != '.' && !is_file && is_image_folder(name) == for_images &&
            lstat(path_join(scratch, index->path, name), &status) == 0 && S_ISDIR(status.st_mode)) {
            *ARENA_PUSH(arena, index->subfolders, index->subfolder_count) = name;
        }
    }
}

FolderIndex folder_index_create(Job *job, Arena *arena, const char *path, FolderListing listing,
                                const ModelFiles *models) {
    FolderIndex index = {.path = arena_strdup(arena, path),
                         .listing = listing,
                         .keys.arena = arena,
                         .stems.arena = arena};
    for (uint32_t i = 0; i < listing.count; i++) {
        const char *key = folded_name(job->scratch, listing.names[i]);
        bool is_new;
        uint32_t entry = intern(&index.keys, key, strlen(key), &is_new);
        if (is_new) {
            index.keys.entries[entry].value = i;
        }
        const char *stem = folded_stem(job->scratch, listing.names[i]);
        intern(&index.stems, stem, strlen(stem), NULL);
        index.has_models |= models && models->is_model(key);
    }
    add_subfolders(job->scratch, arena, &index, true, models);
    index.image_folder_count = index.subfolder_count;
    add_subfolders(job->scratch, arena, &index, false, models);
    return index;
}

const char *folder_index_find(Arena *scratch, const FolderIndex *index, const char *name) {
    ArenaMark mark = arena_mark(scratch);
    const char *key = folded_name(scratch, name);
    const Interned *entry = intern_find(&index->keys, key, strlen(key));
    arena_rewind(scratch, mark);
    return entry ? index->listing.names[entry->value] : NULL;
}

bool folder_index_has_stem(const FolderIndex *index, const char *folded) {
    return intern_find(&index->stems, folded, strlen(folded)) != NULL;
}
