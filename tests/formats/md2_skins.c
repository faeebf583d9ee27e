#include "sources/sources.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(md2_skins, .init = fixture_start, .fini = fixture_finish);

static bool read_model(const char *name, const char *skins) {
    Buffer file = md2_bytes((Md2Source){.skins = skins});
    return read_with(md2_read, name, buffer_bytes(&file));
}

/* The width of the skin that "m/tris.md2" gets; 0 for none. */
static uint32_t skin_for(const char *skins) {
    assert_ok(read_model("m/tris.md2", skins));
    cr_assert_eq(model->skin_count, asset.texture_count);
    return texture_width(model, 0);
}

Test(md2_skins, each_guess_yields_to_a_better_one) {
    const char *const stored = "players/male/grunt.pcx";
    const char *const files[] = {"m/other.png", "m/skin.tga",  "m/tris.bmp",
                                 "m/grunt.jpg", "m/GRUNT.PCX", "m/grunt.pcx"};
    write_image("m/grunt_i.pcx", 99);
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        write_image(files[i], i + 1);
        cr_assert_eq(skin_for(stored), i + 1, "%s", files[i]);
    }
    cr_assert_str_eq(model->skins[0].name, "grunt");
    assert_no_warning();
}

Test(md2_skins, with_no_image_it_warns_and_keeps_the_uvs) {
    write_image("m/male_i.pcx", 1);
    cr_assert_eq(skin_for(NULL), 0);
    cr_assert(has_warning("tris.md2: no skin image was found"));
    cr_assert_eq(triangles[0].corners[1].uv.u, 1);
}

Test(md2_skins, the_first_name_that_is_found_counts) {
    write_image("m/a.png", 1);
    write_image("m/b.png", 2);
    cr_assert_eq(skin_for(".|..|absent.pcx||b.pcx|a.pcx"), 2);
}

Test(md2_skins, only_the_last_component_need_be_right) {
    write_image("m/a.png", 1);
    write_image("m/fin.bmp", 2);
    cr_assert_eq(skin_for("settings/me/desktop/fin.bmp"), 2);
    cr_assert_eq(skin_for("C:\\baseq2\\players\\FIN.pcx"), 2);
    cr_assert_eq(skin_for("/fin.bmp"), 2);
    assert_no_warning();
}

Test(md2_skins, a_path_may_fill_its_field_and_have_no_name) {
    const char *const full = "/home/someone/projects/a-game-with-a-long-name/data/models/hero/";
    cr_assert_eq(strlen(full), 64);
    write_image("m/only.png", 3);
    cr_assert_eq(skin_for(full), 3);
}

Test(md2_skins, a_skin_is_opaque_and_the_header_still_scales_the_uvs) {
    write_image("m/skin.png", 5);
    cr_assert_eq(skin_for(NULL), 5);
    cr_assert_arr_eq(asset.textures[0].image.rgba + 16, "\x80\x80\x80\xFF", 4);
    cr_assert_eq(asset.materials[0].blend, BLEND_OPAQUE);
    cr_assert_eq(triangles[0].corners[2].uv.u, 0.5F);
}

Test(md2_skins, body_and_weapon_share_out_the_remaining_images) {
    write_image("m/a_weapon.bmp", 1);
    write_image("m/storm.bmp", 2);
    write_image("m/horse.bmp", 3);
    fixture_write("m/HORSE.MD2", bytes_of(""));
    assert_ok(read_model("m/w_gun.md2", NULL));
    options.weapon = fixture_path("m/w_gun.md2");
    assert_ok(read_model("m/tris.md2", NULL));
    cr_assert(texture_width(model, 0) == 2 && texture_width(&asset.models[1], 0) == 1);
    assert_no_warning();
}

Test(md2_skins, a_toss_up_gets_a_warning) {
    write_image("m/blue.png", 1);
    write_image("m/red.png", 2);
    write_image("m/tris2.png", 3);
    cr_assert_eq(skin_for(NULL), 3);
    assert_no_warning();
    unlink(fixture_path("m/tris2.png"));
    cr_assert_eq(skin_for(NULL), 1);
    cr_assert(has_warning("several images could be the skin; blue.png is used"));
}

Test(md2_skins, texture_folders_come_after_the_models_own) {
    const char *dirs[] = {fixture_path("absent"), fixture_path("game")};
    options = (ReadOptions){.search.texture_dirs = dirs, .search.texture_dir_count = 2};
    write_image("game/grunt.pcx", 1);
    cr_assert_eq(skin_for("players/male/grunt.pcx"), 1);
    cr_assert(has_warning("absent: cannot search the folder"));
    write_image("game/Players/Male/grunt.png", 2);
    unlink(fixture_path("game/grunt.pcx"));
    cr_assert_eq(skin_for("players/male/grunt.pcx"), 2);
    write_image("m/grunt.png", 3);
    cr_assert_eq(skin_for("players/male/grunt.pcx"), 3);
}

Test(md2_skins, no_path_leads_out_of_the_folder) {
    write_image("secret.png", 1);
    write_image("m2/secret.png", 2);
    cr_assert_eq(skin_for("../secret.png|..\\m2\\secret.png|a/../../secret.png"), 0);
    cr_assert_eq(skin_for(fixture_path("secret.png")), 0);
    cr_assert_eq(symlink("../m2/secret.png", fixture_path("m/link.png")), 0);
    cr_assert_eq(symlink("..", fixture_path("m/up")), 0);
    cr_assert_eq(skin_for("link.png|up/secret.png|UP/SECRET.pcx"), 0);
    cr_assert(has_warning("link.png is not used, since it links outside"));
    for (size_t i = 0; i < job->input_count; i++) {
        cr_assert_str_eq(job->inputs[i].path, fixture_path("m"));
    }
}

Test(md2_skins, links_within_the_folders_are_followed) {
    write_image("store/skin.png", 4);
    assert_ok(read_model("store/tris.md2", NULL));
    cr_assert_eq(mkdir(fixture_path("m"), 0777), 0);
    cr_assert_eq(symlink("../store/tris.md2", fixture_path("m/tris.md2")), 0);
    cr_assert_eq(symlink("../store/skin.png", fixture_path("m/skin.png")), 0);
    cr_assert_eq(skin_for(NULL), 4);
}

Test(md2_skins, folders_and_pipes_are_not_images) {
    write_image("m/b.png", 2);
    cr_assert_eq(mkdir(fixture_path("m/a.pcx"), 0777), 0);
    cr_assert_eq(mkfifo(fixture_path("m/a.png"), 0666), 0);
    cr_assert_eq(skin_for("a.pcx|b.png/c.png|b.png"), 2);
}

Test(md2_skins, an_exact_name_spares_listing_the_folder) {
    const char *image = write_image("m/a.png", 1);
    cr_assert_eq(skin_for("players/a.png"), 1);
    cr_assert_eq(job->input_count, 1);
    cr_assert_str_eq(job->inputs[0].path, image);
}

Test(md2_skins, a_bad_image_is_a_warning_if_found_and_an_error_if_named) {
    const char *bad = fixture_write("m/skin.pcx", bytes_of("no image at all, just words"));
    cr_assert_eq(skin_for(NULL), 0);
    cr_assert(has_warning("tris.md2: a texture is left out") && has_warning("skin.pcx: not a PNG"));
    options = (ReadOptions){.skins = &bad, .skin_count = 1};
    cr_assert_not(read_model("m/tris.md2", NULL));
    assert_error("skin.pcx: not a PNG");
}

Test(md2_skins, named_skins_are_the_bodys_alternatives) {
    const char *skins[] = {write_image("red/team.png", 1), write_image("blue/team.png", 2)};
    write_image("m/weapon.png", 3);
    assert_ok(read_model("m/weapon.md2", NULL));
    options =
        (ReadOptions){.skins = skins, .skin_count = 2, .weapon = fixture_path("m/weapon.md2")};
    assert_ok(read_model("m/tris.md2", "weapon.png"));
    cr_assert_eq(model->skin_count, 2);
    cr_assert_str_eq(model->skins[0].name, "team");
    cr_assert_str_eq(model->skins[1].name, "team_2");
    cr_assert_eq(asset.textures[model->skins[1].texture].image.width, 2);
    cr_assert(texture_width(model, 0) == 1 && texture_width(&asset.models[1], 0) == 3);
}

Test(md2_skins, without_textures_nothing_is_read) {
    const char *absent = fixture_path("absent");
    options = (ReadOptions){.search.texture_dirs = &absent,
                            .search.texture_dir_count = 1,
                            .skins = &absent,
                            .skin_count = 1,
                            .no_textures = true};
    write_image("m/skin.png", 1);
    cr_assert_eq(skin_for("skin.png"), 0);
    cr_assert_eq(job->input_count, 0);
    assert_no_warning();
}
