/* Cuts the file into blocks, then turns them into an asset one kind at a time. */
#include "formats/tr/materials.h"

static bool check_counts(const TrReader *reader) {
    const TrFile *file = reader->file;
    const struct {
        const TrBlock *block;
        const char *what;
    } lists[] = {
        {&file->moveables, "objects"},
        {&file->statics, "statics"},
        {&file->entities, "entities"},
        {&file->animations, "animations"},
        {&file->state_changes, "state changes"},
        {&file->dispatches, "dispatches"},
        {&file->sprites, "sprites"},
        {&file->sequences, "sprite sequences"},
        {&file->sample_places, "samples"},
        {&file->object_textures, "object textures"},
        {&file->cameras, "cameras"},
        {&file->flyby_cameras, "flyby cameras"},
        {&file->sound_sources, "sound sources"},
        {&file->ai_objects, "AI objects"},
        {&file->boxes, "boxes"},
    };
    /* Most of these lists are indexed in 16 bits, and each model takes memory of its own. */
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].block->count > UINT16_MAX) {
            return job_fail(reader->job, reader->path, "%u %s; the limit is %d",
                            lists[i].block->count, lists[i].what, UINT16_MAX);
        }
    }
    return file->overlaps.count <= LEVEL_MOST_RECORDS ||
           job_fail(reader->job, reader->path, "%u overlaps; the limit is %d", file->overlaps.count,
                    LEVEL_MOST_RECORDS);
}

/* Comes before anything large is allocated. */
static bool check_level(TrReader *reader) {
    if (!check_counts(reader) || !tr_check_selections(reader)) {
        return false;
    }
    tr_list_objects(reader);
    tr_select_records(reader);
    return tr_check_totals(reader) && tr_find_sample_store(reader);
}

static bool read_level(TrReader *reader) {
    tr_start_materials(reader);
    tr_read_sprites(reader);
    tr_start_triggers(reader);
    if (!tr_read_rooms(reader)) {
        return false;
    }
    tr_read_statics(reader);
    tr_read_objects(reader);
    tr_read_machine(reader);
    tr_read_entities(reader);
    tr_read_navigation(reader);
    tr_read_cameras(reader);
    tr_read_markers(reader);
    tr_read_light_effects(reader);
    tr_read_spheres(reader);
    tr_read_roles(reader);
    tr_read_sounds(reader);
    tr_warn_of_defects(reader);
    return true;
}

bool tr_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset) {
    ArenaMark mark = arena_mark(job->scratch);
    TrFile file;
    bool is_read = tr_parse(job, path, bytes, &file);
    if (is_read) {
        *asset = (Asset){.source = arena_strdup(job->arena, path),
                         .level = ARENA_NEW(job->arena, Level, 1)};
        asset->level->origin = file.game->name;
        asset->level->gameplay = ARENA_NEW(job->arena, Gameplay, 1);
        TrReader reader = {.job = job,
                           .path = path,
                           .options = &options->level,
                           .file = &file,
                           .game = file.game,
                           .asset = asset,
                           .level = asset->level,
                           .sequence_ids = {.arena = job->scratch}};
        is_read = check_level(&reader) && tr_inflate_pages(job, path, &file) && read_level(&reader);
    }
    arena_rewind(job->scratch, mark);
    return is_read && asset_check(job, asset);
}
