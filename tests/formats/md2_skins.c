#include "sources/sources.h"

#include <string.h>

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

Test(md2_skins, with_no_image_it_warns_and_keeps_the_uvs) {
    write_image("m/male_i.pcx", 1);
    cr_assert_eq(skin_for(NULL), 0);
    cr_assert(has_warning("tris.md2: no skin image was found"));
    cr_assert_eq(triangles[0].corners[1].uv.u, 1);
}

Test(md2_skins, every_skin_that_is_found_is_kept_once) {
    write_image("m/a.png", 1);
    write_image("m/b.png", 2);
    write_image("m/old/b.png", 3);
    cr_assert_eq(skin_for(".|..||b.pcx|a.pcx|B.PNG|old/b.pcx"), 2);
    cr_assert_eq(model->skin_count, 3);
    cr_assert_str_eq(model->skins[1].name, "a");
    cr_assert_str_eq(model->skins[2].name, "b_2");
    cr_assert_eq(asset.textures[model->skins[2].texture].image.width, 3);
    assert_no_warning();
}

Test(md2_skins, missing_skins_get_one_warning) {
    write_image("m/a.png", 1);
    cr_assert_eq(skin_for("a.pcx|x.pcx|y.pcx|x.pcx|z.pcx"), 1);
    cr_assert(has_warning("\"x.pcx\" was not found, nor 2 more of its skins; --texture-dir"));
    cr_assert_eq(job->warning_count, 1);
    cr_assert_eq(skin_for("x.pcx|a.pcx"), 1);
    cr_assert(has_warning("\"x.pcx\" was not found, so ") && has_warning("a.png is used instead"));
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
    cr_assert_arr_eq(asset.textures[0].image.rgba + 16, "\xF0\xF0\xF0\xFF", 4);
    cr_assert_eq(asset.materials[0].blend, BLEND_OPAQUE);
    cr_assert_eq(triangles[0].corners[2].uv.u, 0.5F);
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
