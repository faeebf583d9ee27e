#include "locate/folder_cache.h"

#include "base/path.h"

#include <string.h>

#define EVERY_MODEL "*"

Folder folder_cache_open(FolderCache *cache, const char *path, bool with_owners) {
    Job *job = cache->job;
    Arena *arena = cache->arena;
    uint32_t number = intern(&cache->paths, path, strlen(path), NULL);
    Interned *entry = &cache->paths.entries[number];
    if (entry->value == 0) {
        FolderIndex index =
            folder_index_create(job, arena, path, cache->list(job, arena, path), cache->models);
        Folder opened = {.index = ARENA_COPY(arena, FolderIndex, &index, 1)};
        *ARENA_PUSH(arena, cache->folders, cache->folder_count) = opened;
        entry->value = cache->folder_count;
    }
    Folder *folder = &cache->folders[entry->value - 1];
    if (with_owners && !folder->owners) {
        Owners owners = owners_create(job, arena, folder->index, cache->models);
        folder->owners = ARENA_COPY(arena, Owners, &owners, 1);
    }
    return *folder;
}

JobInput folder_input(Arena *arena, Folder folder, bool is_of_owners) {
    const char *path = folder.index->path;
    return (JobInput){.path = is_of_owners ? arena_printf(arena, "%s/" EVERY_MODEL, path) : path,
                      .hash = is_of_owners ? folder.owners->hash : folder.index->listing.hash,
                      .is_folder = true};
}

JobInput folder_input_now(Job *job, const FolderSource *source, const char *input_path) {
    bool is_of_owners = strcmp(path_name(input_path), EVERY_MODEL) == 0;
    const char *path = is_of_owners ? path_folder(job->scratch, input_path) : input_path;
    return folder_input(job->scratch, source->open(source->context, job, path, is_of_owners),
                        is_of_owners);
}
