/* Stored skin paths start at the game's root, and are often stale or absent. */
#include "formats/md2/file.h"

#include "base/cursor.h"
#include "formats/textures.h"

enum { MOST_NAMES_TRIED = 256 }; /* the game allowed 32 */
enum { SKIN_COUNT_AT = 20, SKINS_OFFSET_AT = 44, HEADER_BYTES = 68 };

static const char *const top_folders[] = {"models", "players", NULL};
static const GameLayout quake_layout = {top_folders, "baseq2"};

static ImageNames read_names(Arena *arena, Cursor cursor, uint32_t count) {
    ImageNames names = {0};
    while (names.count < count && names.count < MOST_NAMES_TRIED &&
           cursor_has(&cursor, 1, MD2_SKIN_BYTES)) {
        Bytes field = cursor_take(&cursor, MD2_SKIN_BYTES);
        const char *name = arena_strndup(arena, (const char *)field.data, field.size);
        *ARENA_PUSH(arena, names.names, names.count) = name;
    }
    return names;
}

static ImageNames names_of(Arena *arena, const Md2File *file) {
    return file ? read_names(arena, cursor_over(file->skins.bytes), file->skins.count)
                : (ImageNames){0};
}

/* The names follow the header in all but freak files, so the rest is not read. */
ImageNames md2_list_images(Job *job, const char *path) {
    Bytes start =
        file_peek_start(job->scratch, path, HEADER_BYTES + MOST_NAMES_TRIED * MD2_SKIN_BYTES);
    Cursor cursor = cursor_over(start);
    cursor_seek(&cursor, SKIN_COUNT_AT);
    uint32_t count = cursor_u32(&cursor);
    cursor_seek(&cursor, SKINS_OFFSET_AT);
    cursor_seek(&cursor, cursor_u32(&cursor));
    return read_names(job->scratch, cursor, md2_detect(start, path) && !cursor.overrun ? count : 0);
}

bool md2_add_skins(Job *job, const Md2File *file, const Md2File *other, const ReadOptions *options,
                   Asset *asset, Model *model) {
    Material *material = &asset->materials[model->parts[0].material];
    if (options->no_textures || model->lods[0].triangle_count == 0) {
        return true;
    }
    if (options->skin_count > 0) {
        return textures_add_skins(job, asset, options, model, material);
    }
    SearchOptions search = options->search;
    search.game = &quake_layout;
    TextureFinder finder = textures_begin(job, asset, file->path, &search);
    ImageQuery query = {.names = names_of(job->scratch, file),
                        .taken = names_of(job->scratch, other),
                        .guessing = GUESS_SPARE,
                        .needs_image = true};
    textures_find_skins(&finder, &query, model, material);
    return true;
}
