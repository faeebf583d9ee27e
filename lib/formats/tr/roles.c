/* The objects that the games treat specially: the sky and Lara's braid. */
#include "formats/tr/reader.h"

enum { HEAD_JOINT = 14 };

/* The object with this id, if it is kept and has meshes; or NULL. */
static const TrObject *find_drawn(const TrReader *reader, uint32_t id) {
    int32_t index = tr_find_id(&reader->object_ids, id);
    const TrObject *object = index == NONE ? NULL : &reader->objects[index];
    return object && object->is_kept && object->mesh_count > 0 ? object : NULL;
}

static bool shows_sky(const Level *level) {
    for (uint32_t r = 0; r < level->room_count; r++) {
        if (level->rooms[r].flags & ROOM_SKY) {
            return true;
        }
    }
    return false;
}

/* As a sprite, the picture is kept whole and followed through every later stage. */
static int32_t add_clouds(TrReader *reader) {
    Arena *arena = reader->job->arena;
    Asset *asset = reader->asset;
    Image image = {TR_PAGE_SIDE, TR_PAGE_SIDE, arena_alloc(arena, TR_PAGE_TEXELS, 4)};
    Cursor texels = tr_record(&reader->file->sky_page, 0);
    reader->game->decode_page(reader->file, &texels, image.rgba);
    for (size_t t = 0; t < TR_PAGE_TEXELS; t++) {
        image.rgba[4 * t + 3] = UINT8_MAX;
    }
    asset->sprites[asset->sprite_count] =
        (Sprite){.texture = (int32_t)asset->texture_count, .bottom_right = {1, 1}};
    *ARENA_PUSH(arena, asset->textures, asset->texture_count) =
        (Texture){.name = "sky", .image = image};
    return (int32_t)asset->sprite_count++;
}

static void read_sky(TrReader *reader) {
    Gameplay *play = reader->level->gameplay;
    const TrObject *horizon =
        reader->game->sky_id ? find_drawn(reader, reader->game->sky_id) : NULL;
    bool has_clouds = reader->file->sky_page.count > 0 && shows_sky(reader->level);
    if (horizon || has_clouds) {
        *ARENA_PUSH(reader->job->arena, play->skies, play->sky_count) =
            (LevelSky){horizon ? horizon->model : NONE, has_clouds ? add_clouds(reader) : NONE};
    }
}

static void read_braid(TrReader *reader) {
    const TrGame *game = reader->game;
    Gameplay *play = reader->level->gameplay;
    const TrObject *braid = game->braid_id ? find_drawn(reader, game->braid_id) : NULL;
    const TrObject *lara = find_drawn(reader, TR_LARA);
    if (braid && lara && lara->mesh_count > HEAD_JOINT) {
        LevelPoint pigtail = game->pigtail_offset;
        *ARENA_PUSH(reader->job->arena, play->braids, play->braid_count) =
            (LevelBraid){.model = braid->model,
                         .wearer = lara->model,
                         .joint = HEAD_JOINT,
                         .offset = game->braid_offset,
                         .pigtail_offsets = {pigtail, {-pigtail.x, pigtail.y, pigtail.z}}};
    }
}

void tr_read_roles(TrReader *reader) {
    read_sky(reader);
    read_braid(reader);
}
