/* Pages, materials, UVs, animated textures and sprites. */
#include "reading.h"

#include <string.h>

TestSuite(materials, .init = reading_start, .fini = fixture_finish);

/* The hall's first face, a floor. */
static PlanFace *floor_face(void) {
    return &plan->rooms.items[ROOM_HALL].surface.faces.items[0];
}

static const Triangle *first_triangle(void) {
    return model_named("room_0")->lods[0].triangles;
}

static const Material *first_material(void) {
    return material_of(model_named("room_0"), first_triangle());
}

static void assert_texel(const uint8_t *texel, int r, int g, int b, int a, int slack) {
    cr_assert(abs(texel[0] - r) <= slack && abs(texel[1] - g) <= slack &&
                  abs(texel[2] - b) <= slack && texel[3] == a,
              "%d %d %d %d", texel[0], texel[1], texel[2], texel[3]);
}

Test(materials, pages_keep_their_colours_even_where_they_are_clear) {
    FOR_EACH_GAME { /* the second and third have blank 8-bit pages; the later no palette */
        read_as(game);
        int32_t page = first_material()->texture;
        int slack = game == 2 || game == 3 ? 7 : 0; /* 5 bits widen to the full range */
        cr_assert(asset.textures[page].is_sheet);
        assert_texel(texel_at(page, (Uv){0, 0}), 160, 128, 88, 255, slack);
        assert_texel(texel_at(page, (Uv){0.99F, 0.99F}), 40, 24, 8, 0, slack);
        cr_assert_eq(first_material()->blend, BLEND_OPAQUE, "which ignores alpha");
    }
}

Test(materials, palette_entries_above_63_are_not_multiplied) {
    plan->has_8_bit_palette = true;
    read_as(1);
    assert_texel(texel_at(0, (Uv){0, 0}), 160, 128, 88, 255, 0);
}

Test(materials, magenta_is_clear_in_32_bit_pages) {
    memcpy(plan->palette[plan->page[0]], "\xFF\0\xFF", 3);
    read_as(4);
    cr_assert_eq(texel_at(0, (Uv){0, 0})[3], 0);
}

Test(materials, uvs_keep_their_fraction_and_travel_with_their_corners) {
    const uint32_t uvs[4][2] = {
        {0x0100, 0x027F}, {0x3FFF, 0x0200}, {0x407F, 0x4001}, {0xEEEE, 0xEEEE}};
    memcpy(plan->tiles.items[TILE_FLOOR].uvs, uvs, sizeof uvs);
    plan->tiles.items[TILE_FLOOR].page = 0x8000; /* marks a triangle */
    plan->rooms.items[ROOM_HALL].surface.faces.count = 1;
    floor_face()->corner_count = 3;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(model_named("room_0")->lods[0].triangle_count, 1);
        for (int c = 0; c < 3; c++) {
            const Corner *corner = &first_triangle()->corners[c];
            cr_assert_eq(corner->uv.u * 65536, uvs[corner->point][0]);
            cr_assert_eq(corner->uv.v * 65536, uvs[corner->point][1]);
        }
    }
}

Test(materials, blend_modes_depend_on_the_game) {
    static const uint32_t cases[][3] = {{1, 1, BLEND_CUTOUT},    {2, 2, BLEND_CUTOUT},
                                        {3, 2, BLEND_ADDITIVE},  {4, 9, BLEND_ADDITIVE},
                                        {4, 10, BLEND_ADDITIVE}, {5, 11, BLEND_ALPHA},
                                        {4, 77, BLEND_CUTOUT}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        plan->tiles.items[TILE_FLOOR].blend = cases[c][1];
        read_as((int)cases[c][0]);
        cr_assert_eq(first_material()->blend, cases[c][2]);
        cr_assert_eq(model_named("room_0")->part_count, 2);
    }
}

Test(materials, an_effects_word_makes_a_face_additive) {
    plan->meshes.items[0].surface.faces.items[0].effects = floor_face()->effects = 1;
    for (int game = 4; game <= 5; game++) {
        read_as(game);
        const Model *robot = model_named("object_0");
        cr_assert_eq(material_of(robot, robot->lods[0].triangles)->blend, BLEND_ADDITIVE);
        cr_assert_eq(first_material()->blend, game == 5 ? BLEND_ADDITIVE : BLEND_OPAQUE);
    }
}

Test(materials, a_double_sided_face_gets_a_back) {
    plan->meshes.items[0].surface.faces.items[0].texture |= 0x8000;
    read_as(3);
    const Triangle *triangles = model_named("object_0")->lods[0].triangles;
    cr_assert_eq(model_named("object_0")->lods[0].triangle_count, 36 + 2);
    for (int c = 0; c < 3; c++) {
        const Corner *front = &triangles[0].corners[c], *back = &triangles[2].corners[(3 - c) % 3];
        cr_assert(front->point == back->point && front->uv.u == back->uv.u);
        assert_xyz(back->normal, -front->normal.x, -front->normal.y, -front->normal.z);
    }
}

Test(materials, plain_faces_point_at_a_swatch) {
    plan->meshes.items[2].surface.faces.items[4].color = 200; /* sets the word's top bit */
    memcpy(plan->palette[200], "\x10\x80\xF0", 3);
    for (int game = 1; game <= 3; game++) {
        read_as(game);
        const Model *crate = model_named("static_7");
        cr_assert_eq(crate->lods[0].triangle_count, 12);
        const Triangle *plain = &crate->lods[0].triangles[11];
        const Material *material = material_of(crate, plain);
        assert_texel(texel_at(material->texture, plain->corners[2].uv), 16, 128, 240, 255, 0);
    }
}

Test(materials, a_face_with_a_missing_texture_is_drawn_plain) {
    floor_face()->texture = 0x7FFF;
    plan->tiles.items[TILE_METAL].page = 1;
    read_as(4);
    cr_assert_eq(model_named("room_0")->lods[0].triangle_count, 74);
    const uint8_t *texel = texel_at(first_material()->texture, first_triangle()->corners[0].uv);
    assert_texel(texel, 192, 192, 192, 255, 0);
    assert_warning("faces that name a missing texture are drawn plain (18, from room 0 on)");
}

Test(materials, only_the_fifth_game_masks_bit_14_of_a_texture_index) {
    floor_face()->texture |= 0x4000;
    for (int game = 4; game <= 5; game++) {
        read_as(game);
        cr_assert_eq(has_warning("missing texture"), game == 4);
    }
}

static const UvCycle *cycle_of(const char *model, uint32_t triangle, int corner) {
    const Corner *found = &model_named(model)->lods[0].triangles[triangle].corners[corner];
    cr_assert_gt(found->uv_cycle, 0);
    const UvCycle *cycle = &asset.uv_cycles[found->uv_cycle - 1];
    cr_assert(cycle->uvs[0].u == found->uv.u && cycle->uvs[0].v == found->uv.v);
    return cycle;
}

Test(materials, a_range_cycles_from_each_face_s_own_texture) {
    *PLAN_ADD(plan->animated_textures) = 1234; /* a spare word */
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(asset.uv_cycle_count, 2 * 4, "one for each phase and corner");
        const UvCycle *on = cycle_of("room_1", 2, 0), *off = cycle_of("object_0", 2, 0);
        cr_assert(on->step_count == 2 && on->textures[1] == 0);
        cr_assert(on->uvs[0].u * 65536 == 1 && on->uvs[1].u * 65536 == 64 * 256 + 1);
        cr_assert(off->uvs[0].u == on->uvs[1].u && off->uvs[1].u == on->uvs[0].u);
        cr_assert_eq(first_triangle()->corners[0].uv_cycle, 0);
    }
}

Test(materials, a_scrolling_range_slides_half_of_its_tile) {
    plan->scrolling_range_count = 1;
    read_as(4);
    const UvCycle *top = cycle_of("room_1", 2, 0), *bottom = cycle_of("room_1", 2, 1);
    cr_assert_eq(top->step_count, 16);
    for (uint32_t step = 0; step < 16; step++) {
        cr_assert_float_eq(top->uvs[step].v * 256, step == 0 ? 64 : 96 - 2 * step, 0.01);
        cr_assert_float_eq((bottom->uvs[step].v - top->uvs[step].v) * 256, 32, 0.01);
        cr_assert_eq(top->uvs[step].u, top->uvs[0].u);
    }
}

Test(materials, broken_ranges_stay_still) {
    plan->animated_textures.items[3] = 50;
    read_as(1);
    cr_assert_eq(asset.uv_cycle_count, 0);
    assert_warning("animated textures that are broken");
    plan->animated_textures.count = 3;
    read_as(1);
    assert_warning("animated textures that are broken");
    plan->animated_textures.count = 0;
    read_as(1);
    cr_assert_eq(job->warning_count, 0);
}

Test(materials, sprites_have_a_picture_and_edges) {
    FOR_EACH_GAME {
        read_as(game);
        const Sprite *star = &asset.sprites[0];
        cr_assert(star->top_left.u == 0.5F && star->top_left.v == 0.25F);
        cr_assert(star->bottom_right.u == 0.75F && star->bottom_right.v == 0.5F);
        cr_assert(game <= 3 ? star->left == -128 && star->top == 256 && star->bottom == 0
                            : star->left == -32 && star->top == 32 && star->bottom == -32);
        cr_assert(level->sequences[0].type == ID_STAR && level->sequences[0].sprites.count == 1);
        if (game < 5) {
            assert_xyz(level->placed_sprites[0].position, -5632, 512, 5632);
        }
    }
}

Test(materials, sprites_and_sequences_that_name_something_missing_stay_inert) {
    plan->sprites.items[0].page = 3;
    *PLAN_ADD(plan->sequences) = (PlanSequence){41, 2, 0};
    *PLAN_ADD(plan->sequences) = (PlanSequence){42, -1, 0};
    read_as(1);
    cr_assert_eq(asset.sprites[0].texture, NONE);
    cr_assert(level->sequences[1].sprites.count == 0 && level->sequences[2].sprites.count == 0);
    assert_warning("sprites that lie on no page");
    assert_warning("sprite sequences that name missing sprites are empty (2, ");
}

Test(materials, the_last_extra_page_is_the_sky_where_a_room_shows_it) {
    FOR_EACH_GAME {
        plan->rooms.items[ROOM_RAMP].flags = 0;
        read_as(game);
        cr_assert_eq(level->gameplay->sky_count, 0);
        plan->rooms.items[ROOM_RAMP].flags = 0x08;
        read_as(game);
        cr_assert_eq(level->gameplay->sky_count, game >= 4);
        if (game >= 4) {
            int32_t texture = asset.sprites[level->gameplay->skies[0].sprite].texture;
            cr_assert(texture_repeats(&asset.textures[texture]));
            cr_assert_arr_eq(texel_at(texture, (Uv){0, 0}), "\x60\x60\x60\xFF", 4);
            cr_assert_arr_eq(texel_at(texture, (Uv){0.99F, 0.99F}), "\xC0\xC0\xC0\xFF", 4);
        }
    }
}
