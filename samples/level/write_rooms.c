/* Rooms, in the one layout of the first four games and in that of the fifth. */
#include "sample_level/write.h"

enum { AMBIENT_SHADE = 5120, FULL_INTENSITY = 8191, HEADER_BYTES = 208, LAYER_BYTES = 56 };
enum { FOOTSTEPS_ON_STONE = 6 };

static const uint8_t light_color[3] = {255, 204, 102};

/* A shade as a grey in which 128 is neutral. */
static uint32_t grey_of(uint32_t shade) {
    return (8192 - shade) / 32;
}

static uint32_t as_rgb15(uint32_t shade) {
    uint32_t level = grey_of(shade) / 8;
    return (level < 31 ? level : 31) * 0x0421;
}

void put_tint(Buffer *out, int game, uint32_t shade) {
    buffer_u16(out, game <= 2 || shade == UINT16_MAX ? shade : as_rgb15(shade));
}

static uint32_t as_argb(uint32_t shade) {
    return 0xFF000000 | grey_of(shade) * 0x010101;
}

static void put_floats(Buffer *out, PlanPoint point) {
    buffer_f32(out, (float)point.x);
    buffer_f32(out, (float)point.y);
    buffer_f32(out, (float)point.z);
}

static void put_geometry(Buffer *out, const PlanRoom *room, int game) {
    Buffer part = {.arena = out->arena};
    if (room->surface.vertices.count > 0) {
        buffer_u16(&part, room->surface.vertices.count);
        for (uint32_t v = 0; v < room->surface.vertices.count; v++) {
            const PlanVertex *vertex = &room->surface.vertices.items[v];
            put_point16(&part, vertex->at);
            if (game >= 2) {
                put_filler(&part, 2);
                buffer_u16(&part, vertex->attributes ^ 16);
            }
            buffer_u16(&part, game <= 2 ? vertex->shade : as_rgb15(vertex->shade));
        }
        put_face_lists(&part, &room->surface, FACES_ALL, false);
        buffer_u16(&part, room->sprites.count);
        for (uint32_t s = 0; s < room->sprites.count; s++) {
            buffer_u16(&part, room->sprites.items[s].vertex);
            buffer_u16(&part, room->sprites.items[s].sprite);
        }
        put_filler(&part, 2 * room->filler_words);
    }
    put_sized(out, &part, 2);
}

static void put_portals(Buffer *out, const PlanRoom *room) {
    buffer_u16(out, room->portals.count);
    for (uint32_t p = 0; p < room->portals.count; p++) {
        const PlanPortal *portal = &room->portals.items[p];
        buffer_u16(out, portal->room);
        put_point16(out, portal->normal);
        for (int c = 0; c < 4; c++) {
            put_point16(out, portal->corners[c]);
        }
    }
}

static void put_sectors(Buffer *out, const PlanRoom *room, int game) {
    for (uint32_t s = 0; s < room->columns * room->rows; s++) {
        const PlanSector *sector = &room->sectors[s];
        buffer_u16(out, sector->floor_data);
        buffer_u16(out, game <= 2 ? sector->box - 1 : (sector->box - 1) << 4 | FOOTSTEPS_ON_STONE);
        buffer_u8(out, sector->below);
        buffer_u8(out, (uint32_t)sector->floor);
        buffer_u8(out, sector->above);
        buffer_u8(out, (uint32_t)sector->ceiling);
    }
}

/* From the fourth game on, type 0 is a sun and type 1 a point: the third has them the other way. */
static uint32_t late_light_type(const PlanLight *light) {
    return light->type < 2 ? 1 - light->type : light->type;
}

/* Distances, but for a spot the cosines of its cones. */
static void put_falloff(Buffer *out, const PlanLight *light) {
    buffer_f32(out, light->type == 2 ? 0.75F : (float)light->reach / 4);
    buffer_f32(out, light->type == 2 ? 0.5F : (float)light->reach);
}

static const PlanPoint light_direction = {3, 4, 0};

static void put_light(Buffer *out, const PlanLight *light, int game) {
    put_point32(out, light->at);
    if (game <= 2) {
        for (int copy = 0; copy < game; copy++) {
            buffer_u16(out, FULL_INTENSITY);
        }
        for (int copy = 0; copy < game; copy++) {
            buffer_u32(out, light->reach);
        }
        return;
    }
    buffer_put(out, light_color, sizeof light_color);
    buffer_u8(out, game == 3 ? light->type : late_light_type(light));
    if (game == 4) {
        buffer_u16(out, FULL_INTENSITY);
        put_falloff(out, light);
        buffer_f32(out, 0);
        buffer_f32(out, (float)light->reach);
        put_floats(out, light_direction);
    } else if (light->type == 1) {
        put_point16(out, light_direction);
        put_filler(out, 2);
    } else {
        buffer_u32(out, FULL_INTENSITY);
        buffer_u32(out, light->reach);
    }
}

static void put_statics(Buffer *out, const PlanRoom *room, int game) {
    for (uint32_t s = 0; s < room->statics.count; s++) {
        const PlanPlace *place = &room->statics.items[s];
        put_point32(out, place->at);
        buffer_u16(out, place->yaw);
        put_tint(out, game, place->tint);
        put_filler(out, game == 1 ? 0 : 2);
        buffer_u16(out, place->id);
    }
}

static void put_room(Buffer *out, const PlanRoom *room, int game) {
    buffer_i32(out, room->x);
    put_point32(out, (PlanPoint){room->z, room->bottom, room->top});
    put_geometry(out, room, game);
    put_portals(out, room);
    buffer_u16(out, room->rows);
    buffer_u16(out, room->columns);
    put_sectors(out, room, game);
    if (game == 4) {
        buffer_u32(out, as_argb(AMBIENT_SHADE));
    } else {
        buffer_u16(out, AMBIENT_SHADE);
        buffer_grow(out, game == 2 ? 2 : 0);
        if (game >= 2) {
            buffer_u16(out, room->light_mode);
        }
    }
    buffer_u16(out, room->lights.count);
    for (uint32_t l = 0; l < room->lights.count; l++) {
        put_light(out, &room->lights.items[l], game);
    }
    buffer_u16(out, room->statics.count);
    put_statics(out, room, game);
    buffer_i16(out, room->alternate);
    buffer_u16(out, room->flags);
    if (game >= 3) {
        buffer_grow(out, 2);
        buffer_u8(out, room->flip_group);
    }
}

static void put_float_color(Buffer *out) {
    for (int c = 0; c < 3; c++) {
        buffer_f32(out, (float)light_color[c] / 255);
    }
}

static void put_fifth_lights(Buffer *out, const PlanRoom *room) {
    for (uint32_t l = 0; l < room->lights.count; l++) {
        const PlanLight *light = &room->lights.items[l];
        put_floats(out, light->at);
        put_float_color(out);
        put_filler(out, 4);
        put_falloff(out, light);
        buffer_grow(out, 8); /* angles */
        buffer_f32(out, (float)light->reach);
        const PlanPoint beam = {-light_direction.x, -light_direction.y, -light_direction.z};
        put_floats(out, beam);
        put_point32(out, light->at);
        put_point32(out, beam);
        buffer_u8(out, late_light_type(light));
        put_filler(out, 3);
    }
    for (uint32_t b = 0; b < room->fog_bulb_count; b++) {
        put_floats(out, (PlanPoint){room->x, room->top, room->z});
        put_floats(out, (PlanPoint){PLAN_SECTOR, PLAN_SECTOR * PLAN_SECTOR, 1});
        put_float_color(out);
    }
}

/* Each layer repeats the whole surface. Returns where the faces start. */
static uint32_t put_layers(Buffer *out, const PlanRoom *room, uint32_t count) {
    Buffer faces = {.arena = out->arena};
    for (uint32_t layer = 0; layer < count; layer++) {
        buffer_u16(out, room->surface.vertices.count);
        buffer_grow(out, 4);
        buffer_u16(out, put_faces(&faces, &room->surface, 4, FACES_ALL, true));
        buffer_u16(out, put_faces(&faces, &room->surface, 3, FACES_ALL, true));
        buffer_grow(out, LAYER_BYTES - 10);
    }
    uint32_t faces_at = (uint32_t)out->size;
    buffer_put(out, faces.data, faces.size);
    return faces_at;
}

static void fill_to(Buffer *header, size_t offset) {
    put_filler(header, offset - header->size);
}

/* The parts that follow a room's header, and their offsets. */
typedef struct {
    Buffer bytes;
    uint32_t sectors, statics, layers, faces, vertices;
} Parts;

static Parts fifth_parts(Arena *arena, const PlanRoom *room, uint32_t layer_count) {
    Parts parts = {.bytes = {.arena = arena}};
    Buffer *out = &parts.bytes;
    put_fifth_lights(out, room);
    parts.sectors = (uint32_t)out->size;
    put_sectors(out, room, 5);
    put_portals(out, room);
    parts.statics = room->statics.count > 0 ? (uint32_t)out->size : UINT32_MAX;
    put_statics(out, room, 5);
    parts.layers = (uint32_t)out->size;
    parts.faces = put_layers(out, room, layer_count);
    parts.vertices = (uint32_t)out->size;
    for (uint32_t layer = 0; layer < layer_count; layer++) {
        for (uint32_t v = 0; v < room->surface.vertices.count; v++) {
            PlanVertex vertex = room->surface.vertices.items[v];
            vertex.at.y -= (int32_t)layer; /* so that layers can be told apart */
            put_floats(out, vertex.at);
            put_floats(out, (PlanPoint){0, -1, 0});
            buffer_u32(out, as_argb(vertex.shade));
        }
    }
    return parts;
}

static void put_fifth_room(Buffer *out, const PlanRoom *room, uint32_t layer_count) {
    Parts parts = fifth_parts(out->arena, room, layer_count);
    Buffer block = {.arena = out->arena};
    fill_to(&block, 8);
    buffer_u32(&block, parts.sectors);
    fill_to(&block, 16);
    buffer_u32(&block, parts.statics);
    put_point32(&block, (PlanPoint){room->x, 0, room->z});
    buffer_i32(&block, room->bottom);
    buffer_i32(&block, room->top);
    buffer_u16(&block, room->rows);
    buffer_u16(&block, room->columns);
    buffer_u32(&block, as_argb(AMBIENT_SHADE));
    buffer_u16(&block, room->lights.count);
    buffer_u16(&block, room->statics.count);
    buffer_u16(&block, room->flip_group << 8);
    fill_to(&block, 76);
    buffer_i16(&block, room->alternate);
    buffer_u16(&block, room->flags);
    fill_to(&block, 152);
    buffer_u32(&block, room->lights.count);
    buffer_u32(&block, room->fog_bulb_count);
    fill_to(&block, 168);
    buffer_u32(&block, layer_count);
    buffer_u32(&block, parts.layers);
    buffer_u32(&block, parts.vertices);
    buffer_u32(&block, parts.faces);
    fill_to(&block, HEADER_BYTES);
    buffer_put(&block, parts.bytes.data, parts.bytes.size);
    put_filler(&block, 2 * room->filler_words);
    buffer_printf(out, "XELA");
    put_sized(out, &block, 1);
}

void put_rooms(Buffer *out, const Plan *plan, int game) {
    buffer_u16(out, plan->rooms.count);
    buffer_grow(out, game == 5 ? 2 : 0);
    for (uint32_t r = 0; r < plan->rooms.count; r++) {
        const PlanRoom *room = &plan->rooms.items[r];
        if (game == 5) {
            uint32_t layer_count = plan->has_two_layers ? 2 : 1;
            put_fifth_room(out, room, room->surface.vertices.count > 0 ? layer_count : 0);
        } else {
            put_room(out, room, game);
        }
    }
}
