/* The light effects of rooms' vertices. They are listed by place, which no later stage changes. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

#include <stdlib.h>

static int compare_ints(int32_t a, int32_t b) {
    return (a > b) - (a < b);
}

static int compare_places(LevelPoint a, LevelPoint b) {
    if (a.x != b.x) {
        return compare_ints(a.x, b.x);
    }
    return a.y != b.y ? compare_ints(a.y, b.y) : compare_ints(a.z, b.z);
}

static int compare_effects(const void *first, const void *second) {
    const LevelVertexEffect *a = first, *b = second;
    int order = compare_places(a->place, b->place);
    return order != 0 ? order : compare_ints(a->shade, b->shade);
}

/* Vertices at one place get the flags of all, so that waves open no crack between them. */
static uint32_t merge_effects(LevelVertexEffect *effects, uint32_t count) {
    qsort(effects, count, sizeof *effects, compare_effects);
    uint32_t kept = 1;
    for (uint32_t e = 1; e < count; e++) {
        if (compare_places(effects[kept - 1].place, effects[e].place) == 0) {
            effects[kept - 1].flags |= effects[e].flags;
        } else {
            effects[kept++] = effects[e];
        }
    }
    return kept;
}

static int32_t from_corner(int32_t value, int32_t corner) {
    return (int32_t)((uint32_t)value - (uint32_t)corner);
}

static uint32_t light_mode_of(TrReader *reader, uint32_t room) {
    uint32_t mode = reader->file->rooms[room].light_mode;
    if (mode > LIGHT_MODE_SUNSET) {
        reader->place = (TrPlace){"room", room};
        tr_note_defect(reader, DEFECT_LIGHT_MODE);
        return LIGHT_MODE_STEADY;
    }
    return mode;
}

static void read_room_effects(TrReader *reader, uint32_t index) {
    const TrRoom *source = &reader->file->rooms[index];
    const LevelRoom *room = &reader->level->rooms[index];
    const Model *model = &reader->asset->models[room->model];
    Gameplay *play = reader->level->gameplay;
    LevelRoomEffects own = {light_mode_of(reader, index), {play->vertex_effect_count, 0}};
    for (uint32_t v = 0; v < source->vertices.count; v++) {
        Cursor record = tr_record(&source->vertices, v);
        TrRoomVertex vertex = reader->game->read_vertex(&record);
        LevelPoint at = tr_point(model->points[v]), corner = room->bounds.min;
        LevelVertexEffect effect = {
            {from_corner(at.x, corner.x), from_corner(at.y, corner.y), from_corner(at.z, corner.z)},
            own.light_mode == LIGHT_MODE_STEADY ? 0 : vertex.shade_change,
            vertex.effects};
        if (effect.shade != 0 || effect.flags != 0) {
            play->vertex_effects[own.effects.first + own.effects.count++] = effect;
        }
    }
    if (own.effects.count > 0) {
        own.effects.count =
            merge_effects(play->vertex_effects + own.effects.first, own.effects.count);
        play->vertex_effect_count = own.effects.first + own.effects.count;
    }
    if (own.effects.count > 0 || own.light_mode != LIGHT_MODE_STEADY) {
        play->room_effects[index] = own;
        play->room_effects_count = index + 1;
    }
}

void tr_read_light_effects(TrReader *reader) {
    const Level *level = reader->level;
    size_t vertex_count = 0;
    for (uint32_t r = 0; r < level->room_count; r++) {
        vertex_count += level->rooms[r].model != NONE ? reader->file->rooms[r].vertices.count : 0;
    }
    level->gameplay->vertex_effects =
        ARENA_NEW(reader->job->arena, LevelVertexEffect, vertex_count);
    level->gameplay->room_effects =
        ARENA_NEW(reader->job->arena, LevelRoomEffects, level->room_count);
    for (uint32_t r = 0; r < level->room_count; r++) {
        if (level->rooms[r].model != NONE) {
            read_room_effects(reader, r);
        }
    }
}
