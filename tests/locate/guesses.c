/* The rules for when the named image is not to be had, or none is named. */
#include "locate/trees.h"

#include <unistd.h>

TestSuite(guesses, .init = fixture_start, .fini = fixture_finish);

static const char *const ever_likelier[] = {"t/skin.png",           "t/a/m/other.png",
                                            "t/a/skin.jpg",         "t/a/m/skin.tga",
                                            "t/a/m/skins/tris.png", "t/a/m/tris.bmp"};

Test(guesses, each_yields_to_a_better_one_and_warns_with_both_names) {
    allow_tree("t");
    for (uint32_t i = 0; i < COUNT_OF(ever_likelier); i++) {
        write_image(ever_likelier[i], i + 1);
        cr_assert_eq(md2_wears("t/a/m/tris.md2", "male/grunt.pcx"), i + 1, "%s", ever_likelier[i]);
        assert_warns(arena_printf(job->arena, "\"male/grunt.pcx\" was not found, so @%s is used",
                                  ever_likelier[i]));
        cr_assert_eq(md2_wears("t/a/m/tris.md2", NULL), i + 1, "%s", ever_likelier[i]);
        assert_no_warning();
    }
}

Test(guesses, the_parents_skin_needs_the_parent_to_be_named) {
    write_image("t/crate/skin.png", 1);
    cr_assert_eq(md2_wears("t/crate/small/tris.md2", NULL), 0);
    assert_warns("no skin image was found, so it has no texture; see --skin, or --texture-dir "
                 "@t/crate for");
    allow_texture_dir("t/crate");
    cr_assert_eq(md2_wears("t/crate/small/tris.md2", NULL), 1);
}

Test(guesses, masks_maps_and_icons_are_not_skins) {
    const char *const others[] = {"masks",     "n_beast",         "beast_S",        "beast-nm",
                                  "skinmask",  "normal",          "BeastNormalMap", "beast_spec2",
                                  "tris_bump", "male_i",          "screenshot1",    "beast ao",
                                  "._beast",   "beast_normal_512"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        write_image(arena_printf(job->arena, "m/%s.png", others[i]), 1);
        cr_assert_eq(md2_wears("m/tris.md2", NULL), 0, "%s", others[i]);
    }
    write_image("m/spectre.png", 2);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 2);
    assert_no_warning();
}

Test(guesses, a_model_may_be_a_mask) {
    write_image("gasmask/gasmask.png", 1);
    write_image("gasmask/gasmask_mask.png", 2);
    cr_assert_eq(md2_wears("gasmask/tris.md2", NULL), 1);
    assert_no_warning();
}

Test(guesses, an_image_that_any_other_model_names_is_left_alone) {
    Ms3dSource source = ms3d_triangle();
    source.materials[0] = (SourceMaterial){.name = "m", .texture = ".\\Hat.bmp"};
    Buffer ms3d = ms3d_bytes(&source);
    fixture_write("m/a.ms3d", buffer_bytes(&ms3d));
    fixture_write("m/b.mtl", bytes_of("map_Kd \"old oak.tga\"\nbump -bm 2 art/dents.png\nNs 1\n"));
    fixture_write("m/HORSE.MD2", bytes_of("IDP2"));
    fixture_write("m/damaged.ms3d", bytes_of("MS3D000000"));
    write_md2("m/c.md2", "players/m/skin.pcx|elsewhere/gun.pcx|hero.pcx");
    const char *const owned[] = {"hat", "old oak", "dents", "horse", "skin", "gun", "hero"};
    for (size_t i = 0; i < COUNT_OF(owned); i++) {
        write_image(arena_printf(job->arena, "m/%s.png", owned[i]), 1);
        cr_assert_eq(md2_wears("m/hero.md2", "gone.pcx"), 0, "%s", owned[i]);
        cr_assert_eq(job->warning_count, 1);
    }
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 0);
    assert_warns("no skin image was found (skin.* seems to be another model's)");
    cr_assert_eq(md2_wears("m/hero.md2", NULL), 1);
}

Test(guesses, a_weapon_from_another_folder_keeps_its_image) {
    write_image("m/sword.png", 1);
    options.weapon = write_md2("arms/sword1.md2", "sword.pcx");
    allow_texture_dir("m");
    cr_assert_eq(md2_wears("m/hero.md2", "hero.pcx"), 0);
    cr_assert_eq(texture_width(&asset.models[1], 0), 1);
}

Test(guesses, the_skin_of_another_folder_is_not_the_one_beside_the_model) {
    write_image("players/hero/skin.pcx", 1);
    write_md2("players/hero/tris.md2", NULL);
    cr_assert_eq(md2_wears("players/hero/w_gun.md2", "models/gun/skin.pcx"), 0);
    cr_assert_eq(md2_wears("players/hero/tris.md2", NULL), 1);
    cr_assert_eq(md2_wears("players/hero/tris.md2", "players/HERO/skin.pcx"), 1);
    assert_no_warning();
    cr_assert_eq(md2_wears("players/hero/gib.md2", "models/gib/skin.pcx"), 0);
}

Test(guesses, models_in_a_renamed_folder_share_their_skin) {
    write_image("new/skin.pcx", 1);
    write_md2("new/head.md2", "models/old/skin.pcx");
    cr_assert_eq(md2_wears("new/tris.md2", "models/old/skin.pcx"), 1);
    assert_warns("so @new/skin.pcx is used instead");
}

Test(guesses, body_and_weapon_share_out_the_spare_images) {
    write_image("m/a_weapon.bmp", 1);
    options.weapon = write_md2("m/w_gun.md2", NULL);
    cr_assert(md2_wears("m/tris.md2", NULL) == 0 && texture_width(&asset.models[1], 0) == 1);
    write_image("m/storm.bmp", 2);
    cr_assert(md2_wears("m/tris.md2", NULL) == 2 && texture_width(&asset.models[1], 0) == 1);
    assert_no_warning();
    unlink(fixture_path("m/a_weapon.bmp"));
    cr_assert(md2_wears("m/tris.md2", NULL) == 2 && texture_width(&asset.models[1], 0) == 0);
    write_image("m/tris.bmp", 3);
    cr_assert(md2_wears("m/tris.md2", NULL) == 3 && texture_width(&asset.models[1], 0) == 2);
}

Test(guesses, a_weapon_takes_none_of_a_bodys_other_skins) {
    write_md2("m/tris.md2", "bob.pcx");
    const char *const skins[] = {"m/bob.pcx", "m/ctf_r.pcx", "m/ctf_b.pcx"};
    for (size_t i = 0; i < COUNT_OF(skins); i++) {
        write_image(skins[i], 1);
    }
    cr_assert_eq(md2_wears("m/w_rail.md2", "models/g_rail/skin.pcx"), 0);
}

Test(guesses, a_common_name_from_elsewhere_is_one) {
    write_image("d/m/textures/diffuse.png", 1);
    cr_assert_eq(obj_wears("d/m/m.obj", "C:\\Jo\\red\\diffuse.png"), 1);
    assert_no_warning();
    cr_assert_eq(obj_wears("d/m/m.obj", "../red/diffuse.png"), 1);
    assert_warns("so @d/m/textures/diffuse.png is used instead");
    write_image("d/a/skin.png", 2);
    cr_assert_eq(md2_wears("d/a/tris.md2", "C:/quake2/models/b/skin.pcx"), 2);
    assert_warns("so @d/a/skin.png is used instead");
}

Test(guesses, the_models_name_is_not_sought_among_shared_images) {
    write_image("d/textures/m.png", 1);
    allow_tree("d");
    cr_assert_eq(obj_wears("d/a/m.obj", "gone.png"), 0);
}

Test(guesses, a_toss_up_gets_a_warning) {
    write_image("m/blue.png", 1);
    write_image("m/blue.tga", 4);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 1);
    assert_no_warning();
    write_image("m/red.png", 2);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 1);
    assert_warns("several images could be the skin; blue.png is used");
    write_image("m/tris2.png", 3);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 3);
    assert_no_warning();
}

Test(guesses, an_unreadable_one_yields_to_the_next) {
    fixture_write("m/skin.bmp", bytes_of("BM"));
    fixture_write("m/tris0.bmp", bytes_of("BM"));
    write_image("m/other.png", 1);
    cr_assert_eq(md2_wears("m/tris.md2", "tris.md2"), 1);
    assert_warns("passed over: @m/skin.bmp");
    assert_warns("passed over: @m/tris0.bmp");
    cr_assert_not(has_warning("passed over: @m/tris.md2"));
}

Test(guesses, a_format_that_is_not_read_is_named_if_there_is_no_other) {
    fixture_write("m/tris1.psd", bytes_of("8BPS"));
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 0);
    cr_assert(has_warning("PSD") && job->warning_count == 1);
    write_image("m/other.png", 1);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 1);
    assert_no_warning();
}

Test(guesses, other_formats_take_a_skin_or_their_own_name_and_always_say_so) {
    write_image("m/spare.png", 1);
    cr_assert_eq(obj_wears("m/chair.obj", NULL), 0);
    assert_no_warning();
    write_image("m/skin.png", 2);
    cr_assert_eq(obj_wears("m/chair.obj", NULL), 2);
    assert_warns("it names no texture, so @m/skin.png is used");
    write_image("m/chair.png", 3);
    cr_assert_eq(obj_wears("m/chair.obj", NULL), 3);
    cr_assert_eq(obj_wears("m/chair.obj", "gone.png"), 3);
    assert_warns("\"gone.png\" was not found, so @m/chair.png is used instead");
}

Test(guesses, a_model_with_its_own_colours_or_no_uvs_does_not_wear_its_picture) {
    write_image("m/chair.png", 1);
    assert_ok(read_with(obj_read, "m/chair.obj", bytes_of("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")));
    cr_assert_eq(asset.texture_count, 0);
    fixture_write("m/chair.mtl", bytes_of("newmtl m\nKd 1 0 0\n"));
    cr_assert_eq(obj_wears("m/chair.obj", NULL), 0);
}

Test(guesses, survive_every_failed_allocation) {
    write_image("t/m/maps/other.png", 1);
    write_image("t/m/spare.png", 2);
    write_md2("t/m/weapon.md2", "gun.pcx");
    allow_tree("t");
    Buffer file = md2_bytes((Md2Source){.skins = "../gone.pcx"});
    assert_survives_mishaps(md2_read, "t/m/tris.md2", buffer_bytes(&file));
}
