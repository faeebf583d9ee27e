/* A plan as a level file: the container, the order of sections, and the smaller tables. */
#include "sample_level/write.h"

#include <string.h>
#include <zlib.h>

enum { PAGE_TEXELS = PLAN_PAGE_SIDE * PLAN_PAGE_SIDE, LIGHT_MAP_BYTES = 8192, FILLER = 0xCD };

void put_filler(Buffer *out, size_t size) {
    for (size_t i = 0; i < size; i++) {
        buffer_u8(out, FILLER);
    }
}

void put_point16(Buffer *out, PlanPoint point) {
    buffer_i16(out, point.x);
    buffer_i16(out, point.y);
    buffer_i16(out, point.z);
}

void put_point32(Buffer *out, PlanPoint point) {
    buffer_i32(out, point.x);
    buffer_i32(out, point.y);
    buffer_i32(out, point.z);
}

void put_words(Buffer *out, const int32_t *words, uint32_t count) {
    buffer_u32(out, count);
    for (uint32_t w = 0; w < count; w++) {
        buffer_i16(out, words[w]);
    }
}

void put_sized(Buffer *out, const Buffer *part, size_t unit) {
    buffer_u32(out, (uint32_t)(part->size / unit));
    buffer_put(out, part->data, part->size);
}

static void put_palette(Buffer *out, const Plan *plan) {
    for (size_t i = 0; i < sizeof plan->palette; i++) {
        buffer_u8(out, plan->palette[i / 3][i % 3] / (plan->has_8_bit_palette ? 1U : 4U));
    }
}

static void put_page16(Buffer *out, const Plan *plan) {
    for (size_t t = 0; t < PAGE_TEXELS; t++) {
        const uint8_t *rgb = plan->palette[plan->page[t]];
        uint32_t opaque = plan->page[t] > 0 ? 0x8000 : 0;
        buffer_u16(out, opaque | rgb[0] / 8U << 10 | rgb[1] / 8U << 5 | rgb[2] / 8U);
    }
}

static void put_page32(Buffer *out, const Plan *plan) {
    for (size_t t = 0; t < PAGE_TEXELS; t++) {
        const uint8_t *rgb = plan->palette[plan->page[t]];
        buffer_put(out, (uint8_t[]){rgb[2], rgb[1], rgb[0], plan->page[t] > 0 ? 255 : 0}, 4);
    }
}

/* Stripes of grey, with the alpha of 0 that editors leave there. */
static void put_clouds(Buffer *out) {
    for (uint32_t t = 0; t < PAGE_TEXELS; t++) {
        buffer_u32(out, t / PLAN_PAGE_SIDE / 32 % 2 ? 0xC0C0C0 : 0x606060);
    }
}

static void put_tiles(Buffer *out, const Plan *plan, int game) {
    buffer_u32(out, plan->tiles.count);
    for (uint32_t t = 0; t < plan->tiles.count; t++) {
        const PlanTile *tile = &plan->tiles.items[t];
        buffer_u16(out, tile->blend);
        buffer_u16(out, tile->page);
        buffer_grow(out, game >= 4 ? 2 : 0);
        for (int c = 0; c < 8; c++) {
            buffer_u16(out, tile->uvs[c / 2][c % 2]);
        }
        put_filler(out, game >= 4 ? 16 : 0); /* the size, which editors write in several ways */
        buffer_grow(out, game == 5 ? 2 : 0);
    }
}

static void put_sprites(Buffer *out, const Plan *plan, int game) {
    buffer_u32(out, plan->sprites.count);
    for (uint32_t s = 0; s < plan->sprites.count; s++) {
        const PlanSprite *sprite = &plan->sprites.items[s];
        int32_t x = (int32_t)sprite->x, y = (int32_t)sprite->y, side = (int32_t)sprite->side;
        buffer_u16(out, sprite->page);
        buffer_u16(out, sprite->y << 8 | sprite->x);
        buffer_u16(out, sprite->side * 256 - 1);
        buffer_u16(out, sprite->side * 256 - 1);
        const int32_t edges[2][4] = {{-2 * side, -4 * side, 2 * side, 0},
                                     {x, y, x + side, y + side}};
        for (int e = 0; e < 4; e++) {
            buffer_i16(out, edges[game >= 4][e]);
        }
    }
    buffer_u32(out, plan->sequences.count);
    for (uint32_t s = 0; s < plan->sequences.count; s++) {
        buffer_i32(out, plan->sequences.items[s].id);
        buffer_i16(out, -plan->sequences.items[s].count);
        buffer_i16(out, plan->sequences.items[s].first);
    }
}

static void put_entities(Buffer *out, const Plan *plan, int game) {
    buffer_u32(out, plan->entities.count);
    for (uint32_t e = 0; e < plan->entities.count; e++) {
        const PlanPlace *entity = &plan->entities.items[e];
        buffer_u16(out, entity->id);
        buffer_i16(out, entity->room);
        put_point32(out, entity->at);
        buffer_u16(out, entity->yaw);
        put_tint(out, game, entity->tint);
        if (game >= 2) {
            buffer_u16(out, game >= 4 ? e : entity->tint); /* the code, or a second shade */
        }
        buffer_u16(out, entity->flags);
    }
}

static void put_sound_map(Buffer *out, const Plan *plan, int game) {
    static const uint32_t usual_lengths[] = {256, 370, 370, 370, 450};
    uint32_t length = plan->sound_map_length ? plan->sound_map_length : usual_lengths[game - 1];
    buffer_u16(out, game >= 4 ? plan->sound_map_length : 0);
    for (uint32_t id = 0; id < length; id++) {
        uint32_t details = 0xFFFF;
        for (uint32_t i = 0; i < plan->sound_ids.count; i++) {
            details =
                plan->sound_ids.items[i].id == id ? plan->sound_ids.items[i].details : details;
        }
        buffer_u16(out, details);
    }
}

/* MAIN.SFX holds the samples in the reverse order, so that their indices matter. */
Bytes plan_write_sfx(Arena *arena, const Plan *plan) {
    Buffer out = {.arena = arena};
    for (uint32_t s = plan->samples.count; s-- > 0;) {
        buffer_put(&out, plan->samples.items[s].data, plan->samples.items[s].size);
    }
    return buffer_bytes(&out);
}

static uint32_t offset_in_sfx(const Plan *plan, uint32_t sample) {
    size_t offset = 0;
    for (uint32_t s = sample + 1; s < plan->samples.count; s++) {
        offset += plan->samples.items[s].size;
    }
    return (uint32_t)offset;
}

static void put_sounds(Buffer *out, const Plan *plan, int game) {
    put_sound_map(out, plan, game);
    buffer_u32(out, plan->sounds.count);
    for (uint32_t s = 0; s < plan->sounds.count; s++) {
        const PlanSound *sound = &plan->sounds.items[s];
        buffer_u16(out, sound->first_sample);
        /* Full volume, always played; from the third game, 8 sectors far and a quarter higher. */
        buffer_u32(out, game <= 2 ? 0x00007FFF : 0x200008FF);
        uint32_t looping_mode = game == 1 ? 2 : 3;
        buffer_u16(out,
                   sound->flags | sound->sample_count << 2 | (sound->loops ? looping_mode : 0));
    }
    if (game == 1) {
        Bytes waves = plan_write_sfx(out->arena, plan);
        buffer_u32(out, (uint32_t)waves.size);
        buffer_put(out, waves.data, waves.size);
    }
    buffer_u32(out, plan->samples.count);
    for (uint32_t s = 0; s < plan->samples.count; s++) {
        buffer_u32(out, game == 1 ? offset_in_sfx(plan, s) : plan->samples.count - 1 - s);
    }
}

/* The palette in the first game, and the light map in the second, come earlier in demos. */
static void put_movable_table(Buffer *out, const Plan *plan, int game) {
    if (game == 1) {
        put_palette(out, plan);
    } else {
        put_filler(out, LIGHT_MAP_BYTES);
    }
}

static void put_body(Buffer *out, const Plan *plan, int game) {
    size_t marker_bytes = game >= 4 ? (size_t)game - 1 : 0;
    buffer_u32(out, 0);
    put_rooms(out, plan, game);
    put_words(out, plan->floor_data.items, plan->floor_data.count);
    put_models(out, plan, game);
    if (game <= 2) {
        put_tiles(out, plan, game);
    }
    buffer_put(out, "SPR", marker_bytes);
    put_sprites(out, plan, game);
    if (plan->has_demo_layout) {
        put_movable_table(out, plan, game);
    }
    put_navigation(out, plan, game);
    put_words(out, plan->animated_textures.items, plan->animated_textures.count);
    if (game >= 4) {
        buffer_u8(out, plan->scrolling_range_count);
    }
    buffer_put(out, "TEX", marker_bytes);
    if (game >= 3) {
        put_tiles(out, plan, game);
    }
    put_entities(out, plan, game);
    if (game >= 4) {
        put_ai_objects(out, plan);
    } else {
        put_filler(out, game == 1 ? LIGHT_MAP_BYTES : 0);
        if (!plan->has_demo_layout) {
            put_movable_table(out, plan, game);
        }
        put_cinematic_frames(out, plan);
    }
    put_sounds(out, plan, game);
    buffer_grow(out, game >= 4 ? 6 : 0);
}

static void put_chunk(Buffer *out, const Buffer *content) {
    uLongf size = compressBound(content->size);
    uint8_t *packed = arena_alloc(out->arena, size, 1);
    if (compress2(packed, &size, content->data, content->size, Z_BEST_SPEED) != Z_OK) {
        arena_exhausted(out->arena);
    }
    buffer_u32(out, (uint32_t)content->size);
    buffer_u32(out, (uint32_t)size);
    buffer_put(out, packed, size);
}

static void put_samples(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->samples.count);
    for (uint32_t s = 0; s < plan->samples.count; s++) {
        Bytes wave = plan->samples.items[s];
        buffer_u32(out, plan->has_outside_samples ? offset_in_sfx(plan, s) : (uint32_t)wave.size);
        buffer_u32(out, (uint32_t)wave.size);
        buffer_put(out, wave.data, plan->has_outside_samples ? 0 : wave.size);
    }
    if (plan->has_trailer) {
        buffer_printf(out, "NG..NGLE");
        buffer_u32(out, 12);
    }
}

static void put_chunked_file(Buffer *out, const Plan *plan, int game) {
    Buffer page32 = {.arena = out->arena}, page16 = page32, sky = page32, body = page32;
    put_page32(&page32, plan);
    put_page16(&page16, plan);
    buffer_grow(&sky, (size_t)(game - 3) * 4 * PAGE_TEXELS); /* the font, and the fifth's shine */
    put_clouds(&sky);
    put_body(&body, plan, game);

    buffer_put(out, "TR4", 4);
    put_point16(out, (PlanPoint){1, 0, 0}); /* pages for rooms, objects and bump maps */
    put_chunk(out, &page32);
    put_chunk(out, &page16);
    put_chunk(out, &sky);
    if (game == 4) {
        put_chunk(out, &body);
    } else {
        buffer_grow(out, 32);
        buffer_u32(out, (uint32_t)body.size);
        put_sized(out, &body, 1);
    }
    put_samples(out, plan);
}

static void put_plain_file(Buffer *out, const Plan *plan, int game) {
    static const uint32_t magics[] = {0x20, 0x2D, 0xFF180038};
    buffer_u32(out, magics[game - 1]);
    if (game == 1) {
        buffer_u32(out, 1);
        buffer_put(out, plan->page, PAGE_TEXELS);
    } else {
        buffer_grow(out, sizeof plan->palette); /* as editors do, the 8-bit data is left blank */
        for (size_t entry = 0; entry < COUNT_OF(plan->palette); entry++) {
            memcpy(buffer_grow(out, 4), plan->palette[entry], 3);
        }
        buffer_u32(out, 1);
        buffer_grow(out, PAGE_TEXELS);
        put_page16(out, plan);
    }
    put_body(out, plan, game);
}

Bytes plan_write(Arena *arena, const Plan *plan, int game) {
    Buffer out = {.arena = arena};
    if (game <= 3) {
        put_plain_file(&out, plan, game);
    } else {
        put_chunked_file(&out, plan, game);
    }
    return buffer_bytes(&out);
}
