/* Rooms and what stands in them. The hall's floor runs from (3072, 2048) to (6144, 6144) in the
 * file, so from X = -6144 to -3072 in our axes. */
#include "reading.h"

#include <string.h>

TestSuite(rooms, .init = reading_start, .fini = fixture_finish);

static PlanRoom *hall(void) {
    return &plan->rooms.items[ROOM_HALL];
}

Test(rooms, a_room_is_a_lit_model_in_level_coordinates_that_faces_inward) {
    FOR_EACH_GAME {
        read_as(game);
        const Model *model = model_named("room_0");
        cr_assert(model->kind == MODEL_STATIC && model->has_colors && !model->has_normals);
        cr_assert(model->keeps_borders && model->precision.fixed_tolerance == 0.5F);
        cr_assert_eq(model->precision.grid, 1);
        cr_assert_eq(model->lods[0].triangle_count, 2 * (12 + 12 + 13));
        for (uint32_t t = 0; t < model->lods[0].triangle_count; t++) {
            const Corner *corners = model->lods[0].triangles[t].corners;
            Vec3 a = model->points[corners[0].point];
            Vec3 normal = triangle_normal(a, model->points[corners[1].point],
                                          model->points[corners[2].point]);
            cr_assert_gt(vec3_dot(normal, vec3_sub((Vec3){-4608, 1024, 4096}, a)), 1000);
            cr_assert_eq(corners[0].color[1], a.y == 0 ? 144 : 80);
        }
        assert_xyz(level->rooms[0].bounds.min, -6144, 0, 2048);
        assert_xyz(level->rooms[0].bounds.max, -3072, 2048, 6144);
        cr_assert_eq(level->rooms[0].ambient.b, 96);
    }
}

Test(rooms, a_quad_is_cut_along_its_first_and_third_corner) {
    read_as(1);
    const Triangle *triangles = model_named("room_0")->lods[0].triangles;
    static const uint32_t expected[6] = {0, 2, 1, 0, 3, 2};
    for (int c = 0; c < 6; c++) {
        cr_assert_eq(triangles[c / 3].corners[c % 3].point, expected[c]);
    }
}

Test(rooms, shades_are_held_to_their_range) {
    hall()->surface.vertices.items[0].shade = 0;
    hall()->surface.vertices.items[1].shade = 9000;
    hall()->surface.vertices.items[2].shade = 0xFF00;
    read_as(1);
    const Corner *corners = model_named("room_0")->lods[0].triangles[0].corners;
    cr_assert(corners[0].color[0] == 255 && corners[2].color[0] == 0 && corners[1].color[0] == 255);
}

Test(rooms, a_portal_keeps_its_stored_normal_whichever_way_it_is_wound) {
    PlanPortal *portal = &hall()->portals.items[0];
    PlanPoint corner = portal->corners[1];
    portal->corners[1] = portal->corners[3];
    portal->corners[3] = corner;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert(level->portals[0].room == ROOM_RAMP && level->portals[1].room == ROOM_HALL);
        assert_xyz(level->portals[0].normal, 0, 0, -1);
        assert_xyz(level->portals[1].normal, 0, 0, 1);
        assert_xyz(level->portals[0].bounds.min, -5120, 0, 6144);
        assert_xyz(level->portals[0].bounds.max, -4096, 2048, 6144);
    }
}

Test(rooms, lights_of_every_kind) {
    for (uint32_t type = 1; type <= 5; type++) {
        *PLAN_ADD(hall()->lights) = (PlanLight){.type = type, .reach = 2000};
    }
    hall()->fog_bulb_count = 1;
    FOR_EACH_GAME {
        read_as(game);
        const LevelLight *lights = level->lights;
        cr_assert_eq(level->rooms[0].lights.count, game == 5 ? 7 : 6);
        assert_xyz(lights[0].position, -4608, 1536, 4096);
        cr_assert(lights[0].kind == LIGHT_POINT && lights[0].outer_radius == 4096);
        cr_assert(lights[0].intensity == 1 && lights[0].color.b == (game <= 2 ? 255 : 102));
        if (game >= 3) {
            cr_assert_eq(lights[1].kind, LIGHT_SUN);
            assert_xyz(lights[1].direction, -0.6, -0.8, 0);
        }
        if (game >= 4) {
            cr_assert(lights[0].inner_radius == 1024 && lights[2].outer_radius == 2000);
            cr_assert(lights[2].kind == LIGHT_SPOT && lights[2].inner_cosine == 0.75F);
            cr_assert(lights[3].kind == LIGHT_SHADOW && lights[4].kind == LIGHT_FOG);
            cr_assert_eq(lights[5].kind, LIGHT_POINT);
        }
    }
    cr_assert(level->lights[6].kind == LIGHT_FOG && level->lights[6].outer_radius == 1024);
}

Test(rooms, flags_mean_what_their_game_says) {
    hall()->flags = 0x3A9 | 0x40;
    uint32_t usual = ROOM_WATER | ROOM_SKY | ROOM_WIND | ROOM_CAUSTICS | ROOM_REFLECTIONS;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(level->rooms[0].flags, usual | (game == 3 ? ROOM_QUICKSAND : 0));
    }
}

Test(rooms, statics_have_boxes_and_places) {
    plan->statics.items[0].flags = 1;
    hall()->statics.items[0].tint = 6144;
    FOR_EACH_GAME {
        read_as(game);
        const LevelStatic *crate = &level->statics[0];
        const Model *model = &asset.models[crate->model];
        cr_assert_str_eq(model->name, "static_7");
        cr_assert(model->has_colors && !model->has_normals && !model->keeps_borders);
        assert_xyz(crate->visible.min, -256, 0, -256);
        assert_xyz(crate->visible.max, 192, 320, 256);
        assert_xyz(crate->collision.max, 191, 320, 256);
        cr_assert_eq(crate->is_solid, game >= 3);
        const LevelPlacedStatic *placed = &level->placed_statics[0];
        assert_xyz(placed->position, -3584, 0, 5632);
        cr_assert(placed->static_index == 0 && placed->yaw == 57344 && placed->tint.r == 64);
    }
}

Test(rooms, entities_find_their_object_or_sprites) {
    plan->entities.items[1].flags = 0x3F00;
    plan->entities.items[1].tint = 6144;
    *PLAN_ADD(plan->entities) = (PlanPlace){.id = 99, .room = 5, .flags = 0x0200};
    *PLAN_ADD(plan->entities) = (PlanPlace){.id = ID_ROBOT, .yaw = 16384, .tint = 0xFFFF};
    FOR_EACH_GAME {
        read_as(game);
        const LevelEntity *entities = level->entities;
        cr_assert_str_eq(asset.models[entities[0].model].name, "object_0");
        cr_assert(entities[0].animation == 0 && entities[0].sequence == NONE);
        assert_xyz(entities[1].position, -4608, 768, 9728);
        cr_assert(entities[1].model == NONE && entities[1].sequence == 0 && entities[1].room == 1);
        cr_assert_eq(entities[1].flags, ENTITY_HIDDEN | ENTITY_ACTIVE | ENTITY_TINTED);
        cr_assert_eq(entities[1].code, game >= 4);
        cr_assert(entities[1].tint.r == 64 && entities[1].tint.b == 64);
        cr_assert(entities[2].model == NONE && entities[2].sequence == NONE);
        cr_assert(entities[2].room == NONE && entities[2].flags == ENTITY_TINTED);
        assert_warning("entities that name a missing room are in none (1: entity 2)");
        cr_assert(entities[0].flags == 0 && entities[3].flags == ENTITY_PLAYER, "the last counts");
        cr_assert_eq(entities[3].yaw, 49152);
    }
}

Test(rooms, alternates_pair_up_in_their_flip_group) {
    plan = plan_sample(job->arena, true);
    plan->rooms.items[ROOM_RAMP].flip_group = 6;
    plan->rooms.items[ROOM_POOL].alternate = ROOM_RAMP; /* each names the other */
    FOR_EACH_GAME {
        read_as(game);
        cr_assert(level->rooms[ROOM_RAMP].alternate == ROOM_POOL && !level->rooms[ROOM_RAMP].flags);
        cr_assert_eq(level->rooms[ROOM_RAMP].flip_group, game >= 4 ? 6 : 0);
        cr_assert_eq(level->rooms[ROOM_POOL].alternate, NONE);
        cr_assert_eq(level->rooms[ROOM_POOL].flags, ROOM_ALTERNATE | ROOM_WATER);
        cr_assert_not(has_warning("alternate"));
    }
}

Test(rooms, alternates_that_cannot_pair_are_ignored) {
    plan = plan_sample(job->arena, true);
    const int32_t named[][4] = {
        {9, 3, -1, -1}, {0, 3, -1, -1}, {-1, 3, 1, -1}, {-1, 3, 3, -1}, {-1, 3, -1, 2}};
    plan->rooms.items[ROOM_RAMP].flip_group = 200;
    for (size_t n = 0; n < COUNT_OF(named); n++) {
        for (int r = 0; r < 4; r++) {
            plan->rooms.items[r].alternate = named[n][r];
        }
        read_as(4);
        for (int r = 0; r < 4; r++) {
            cr_assert_eq(level->rooms[r].alternate, r == ROOM_RAMP ? ROOM_POOL : NONE);
        }
        assert_warning("missing or already paired are ignored (1: ");
        assert_warning("flip groups above 31");
    }
}

Test(rooms, a_room_without_faces_keeps_its_number_and_its_grid) {
    hall()->surface.vertices.count = 0;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(model_named("room_0")->lods[0].triangle_count, 0);
        cr_assert_eq(level->rooms[0].sectors.count, 30);
        assert_xyz(level->rooms[0].bounds.min, -7168, 0, 1024);
        assert_xyz(level->rooms[0].bounds.max, -2048, 2048, 7168);
        assert_warning("rooms without faces draw nothing (1: room 0)");
    }
}

Test(rooms, what_names_something_missing_stays_inert) {
    hall()->surface.faces.items[0].vertices[3] = 900;
    hall()->surface.faces.items[1].vertices[0] = 900;
    hall()->portals.items[0].room = 2;
    hall()->sectors[7].below = 40;
    hall()->statics.items[0].id = 8;
    hall()->sprites.items[0].sprite = 1;
    *PLAN_ADD(hall()->sprites) = (PlanRoomSprite){900, 0};
    read_as(2);
    cr_assert_eq(model_named("room_0")->lods[0].triangle_count, 70);
    cr_assert(level->portal_count == 2 && level->portals[0].room == NONE);
    cr_assert_eq(level->placed_statics[0].static_index, NONE);
    cr_assert(level->placed_sprites[0].sprite == NONE && level->placed_sprites[1].sprite == NONE);
    assert_warning("test.tr: faces that name a missing vertex are left out (2, from room 0 on)");
    assert_warning("links to missing rooms lead nowhere (2, from room 0 on)");
    assert_warning("placed statics that name a missing static");
    assert_warning("room sprites that name a missing sprite or vertex draw nothing (2, ");
}

Test(rooms, each_layer_numbers_its_vertices_from_zero) {
    plan->has_two_layers = true;
    read_as(5);
    const Model *model = model_named("room_0");
    cr_assert_eq(model->lods[0].triangle_count, 2 * 74);
    cr_assert_eq(model->points[model->lods[0].triangles[0].corners[0].point].y, 0);
    cr_assert_eq(model->points[model->lods[0].triangles[74].corners[0].point].y, 1);
}

Test(rooms, the_fifth_game_may_have_fractions_but_not_nan) {
    hall()->surface.vertices.items[0].at.x = 12345;
    size_t size;
    uint8_t *data = file_of(5, &size);
    size_t at = find_bytes(data, size, &(float){12345}, sizeof(float));
    memcpy(data + at, &(float){0.25F}, sizeof(float));
    assert_ok(read_bytes((Bytes){data, size}));
    cr_assert_eq(model_named("room_0")->points[0].x, -2048.25F);
    cr_assert_eq(model_named("room_0")->precision.grid, 0);
    memcpy(data + at, &(float){NAN}, sizeof(float));
    cr_assert_not(read_bytes((Bytes){data, size}));
    assert_error("room 0, vertex 0: a coordinate is NaN or infinite");
}

/* The flags of the hall's sector (1, 1) with this floor data, which is column 3 in our axes. */
static uint32_t flags_with(int game, const int32_t *words, size_t count) {
    hall()->sectors[7].floor_data = plan_add_floor_data(plan, words, count);
    read_as(game);
    return level->sectors[3 * 6 + 1].flags;
}

#define FLAGS_WITH(game, ...)                                                                      \
    flags_with(game, (int32_t[]){__VA_ARGS__}, COUNT_OF(((int32_t[]){__VA_ARGS__})))

enum { TRIGGER = 4, DEATH = 5, CLIMB = 6, MONKEY_BARS = 19, ACTION = 1 << 10 };

Test(rooms, floor_data_becomes_flags) {
    cr_assert_eq(FLAGS_WITH(3, DEATH, 20, MONKEY_BARS | PLAN_END),
                 SECTOR_DEADLY | SECTOR_CLIMB_CEILING);
    cr_assert_eq(FLAGS_WITH(3, CLIMB | 0x300 | PLAN_END),
                 SECTOR_CLIMB_POSITIVE_Z | SECTOR_CLIMB_NEGATIVE_X);
    cr_assert_eq(FLAGS_WITH(3, CLIMB | 0xC00 | PLAN_END),
                 SECTOR_CLIMB_NEGATIVE_Z | SECTOR_CLIMB_POSITIVE_X);
    cr_assert_not(has_warning("floor data"));
    cr_assert_eq(FLAGS_WITH(3, DEATH, 30, MONKEY_BARS | PLAN_END), SECTOR_DEADLY);
    assert_warning("floor data is read only as far as it makes sense (1: room 0)");
    cr_assert_eq(FLAGS_WITH(3, DEATH, TRIGGER, 0, 0), SECTOR_DEADLY);
    assert_warning("floor data");
}

Test(rooms, triggers_are_stepped_over_whatever_they_name) {
    /* An entity that is missing, then a camera and a flyby, whose second words end the list. */
    cr_assert_eq(FLAGS_WITH(4, TRIGGER, 0, 999, ACTION | PLAN_END, 0, 12 * ACTION, PLAN_END,
                            DEATH | PLAN_END),
                 SECTOR_DEADLY);
    /* A switch's first word is no action, whatever it looks like. */
    cr_assert_eq(FLAGS_WITH(4, TRIGGER | 0x200, 0, ACTION, PLAN_END, DEATH | PLAN_END),
                 SECTOR_DEADLY);
    cr_assert_eq(FLAGS_WITH(4, TRIGGER, 0, 9 * ACTION | PLAN_END, DEATH | PLAN_END), SECTOR_DEADLY);
    plan->has_trailer = true;
    cr_assert_eq(FLAGS_WITH(4, TRIGGER, 0, 9 * ACTION, ACTION, 11 * ACTION | PLAN_END, PLAN_END,
                            DEATH | PLAN_END),
                 SECTOR_DEADLY);
    cr_assert_eq(job->warning_count, 0);
}

/* Each word serves as a trigger's head and as an action, so that 1024 sectors find 1024 different
 * triggers in four lists. */
Test(rooms, triggers_that_overlap_cannot_make_a_huge_level) {
    enum { LISTS = 4, LIST_WORDS = 1000, SECTORS = 64 };
    plan->floor_data.count = 0;
    for (int32_t w = 0; w < LISTS * LIST_WORDS; w++) {
        *PLAN_ADD(plan->floor_data) = (w + 1) % LIST_WORDS ? TRIGGER : PLAN_END | w / LIST_WORDS;
    }
    plan->rooms.count = COUNT_OF(plan->rooms.items);
    for (uint32_t s = 0; s < plan->rooms.count * SECTORS; s++) {
        PlanRoom *room = &plan->rooms.items[s / SECTORS];
        room->rows = room->columns = 8;
        room->sectors[s % SECTORS].floor_data = 1 + s / LISTS + s % LISTS * LIST_WORDS;
    }
    cr_assert_not(read_bytes(plan_write(job->arena, plan, 1)));
    assert_error("the level has more than 524288 trigger actions");
}
