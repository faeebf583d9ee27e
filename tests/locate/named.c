/* The rules that find the image that a model names. */
#include "base/outputs.h"
#include "locate/trees.h"

#include <sys/stat.h>
#include <unistd.h>

TestSuite(named, .init = fixture_start, .fini = fixture_finish);

Test(named, each_match_yields_to_a_better_one) {
    const char *const files[] = {"q/mod/m/skins/grunt.pcx",
                                 "q/mod/m/grunt.jpg",
                                 "q/mod/m/GRUNT.PCX",
                                 "q/mod/m/grunt.pcx",
                                 "q/mod/male/grunt.png",
                                 "q/baseq2/players/male/grunt.pcx",
                                 "q/mod/Players/Male/grunt.png",
                                 "q/mod/players/male/grunt.tga",
                                 "q/mod/players/male/grunt.pcx"};
    allow_tree("q");
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        write_image(files[i], i + 1);
        cr_assert_eq(md2_wears("q/mod/m/tris.md2", "players/male/grunt.pcx"), i + 1, "%s",
                     files[i]);
        assert_no_warning();
    }
}

Test(named, only_the_last_component_need_be_right) {
    write_image("m/a.png", 1);
    write_image("m/fin.bmp", 2);
    const char *const paths[] = {"settings/me/desktop/fin.bmp",
                                 "C:\\baseq2\\players\\FIN.pcx",
                                 "/fin.bmp",
                                 "C:fin.bmp",
                                 "..\\..\\fin",
                                 "\\\\server\\art\\fin.bmp"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        cr_assert_eq(md2_wears("m/tris.md2", paths[i]), 2, "%s", paths[i]);
        assert_no_warning();
    }
}

Test(named, dots_are_followed_within_a_path) {
    write_image("q/models/tank/skin.pcx", 1);
    write_image("q/models/ctank/skin.png", 2);
    const char *const stored = "models\\tank\\..\\ctank\\.\\skin.pcx";
    cr_assert_eq(md2_wears("q/models/tank/tris.md2", stored), 1);
    assert_warns("ctank\\.\\skin.pcx\" was not found, so @q/models/tank/skin.pcx is used instead");
    assert_warns("--texture-dir @q would allow it");
    allow_texture_dir("q");
    cr_assert_eq(md2_wears("q/models/tank/tris.md2", stored), 2);
    assert_no_warning();
}

Test(named, a_path_that_climbs_needs_the_folder_that_it_leads_to) {
    write_image("a/art/wood.png", 1);
    cr_assert_eq(obj_wears("a/b/c/m.obj", "../../art/wood.png"), 0);
    assert_warns("\"../../art/wood.png\" was not found; it may lie outside");
    assert_warns("--texture-dir @a would allow it");
    write_image("a/b/c/wood.png", 2);
    allow_texture_dir("a/art");
    cr_assert_eq(obj_wears("a/b/c/m.obj", "../../art/wood.png"), 1);
    allow_texture_dir("a");
    cr_assert_eq(obj_wears("a/b/c/m.obj", "../../art/wood.png"), 1);
    cr_assert_eq(obj_wears("a/b/c/m.obj", "../../art/gone.png"), 0);
    cr_assert_not(has_warning("outside"));
}

Test(named, an_absolute_path_is_followed_inside_the_folders) {
    const char *path = outputs_resolve(job->arena, write_image("a/art/wood.png", 1));
    cr_assert_eq(obj_wears("a/m/m.obj", path), 0);
    assert_warns("/a/art would allow it");
    write_image("a/m/wood.png", 2);
    allow_tree("a");
    cr_assert_eq(obj_wears("a/m/m.obj", path), 1);
}

Test(named, the_advice_leads_from_a_mod_to_its_base_game) {
    write_image("q/baseq2/models/gun/skin.pcx", 1);
    const char *const weapon = "q/mod/players/hero/w_gun.md2";
    cr_assert_eq(md2_wears(weapon, "models/gun/skin.pcx"), 0);
    assert_warns("--texture-dir @q/mod would");
    allow_tree("q/mod");
    cr_assert_eq(md2_wears(weapon, "models/gun/skin.pcx"), 0);
    assert_warns("--texture-dir @q/baseq2 would");
    allow_texture_dir("q/baseq2");
    write_image("q/mod/players/hero/skin.pcx", 2);
    cr_assert_eq(md2_wears(weapon, "models/gun/skin.pcx"), 1);
    cr_assert_eq(md2_wears(weapon, "models/gun/gone.pcx"), 2);
    cr_assert_not(has_warning("outside"));
}

Test(named, a_download_may_keep_its_images_in_many_places) {
    const char *const files[] = {"d/Wood.png",
                                 "d/Textures/2k/wood.png",
                                 "d/Textures/wood.jpg",
                                 "d/source/chair/maps/wood.png",
                                 "d/source/chair/wood.png",
                                 "d/source/tex/wood.png",
                                 "d/My Art/wood.png",
                                 "d/source/wood.png"};
    allow_tree("d");
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        write_image(files[i], i + 1);
        cr_assert_eq(obj_wears("d/source/m.obj", "C:\\Users\\Jo\\My Art\\wood.png"), i + 1, "%s",
                     files[i]);
        cr_assert_eq(job->warning_count, i == 0, "%s", files[i]);
    }
}

Test(named, a_bare_name_is_tried_from_each_ancestor) {
    write_image("d/wood.png", 1);
    allow_tree("d");
    cr_assert_eq(obj_wears("d/a/b/m.obj", "wood.png"), 1);
    assert_no_warning();
}

Test(named, a_subfolder_with_a_model_keeps_its_images) {
    write_image("d/other/wood.png", 1);
    write_image("d/other/textures/wood.png", 2);
    write_image("d/.hidden/wood.png", 3);
    write_md2("d/other/tris.md2", NULL);
    cr_assert_eq(obj_wears("d/m.obj", "wood.png"), 0);
}

Test(named, few_subfolders_are_entered_and_those_for_images_first) {
    for (int i = 0; i < 200; i++) {
        fixture_write(arena_printf(job->arena, "d/a%d/empty", i), bytes_of(""));
    }
    write_image("d/textures/wood.png", 1);
    cr_assert_eq(obj_wears("d/m.obj", "wood.png"), 1);
    cr_assert_lt(job->input_count, 70);
}

Test(named, texture_folders_come_after_the_models_own) {
    const char *dirs[] = {fixture_path("absent"), fixture_path("game")};
    options = (ReadOptions){.search.texture_dirs = dirs, .search.texture_dir_count = 2};
    write_image("game/grunt.pcx", 1);
    cr_assert_eq(md2_wears("m/tris.md2", "players/male/grunt.pcx"), 1);
    assert_warns("absent: cannot search the folder");
    write_image("m/grunt.pcx", 2);
    cr_assert_eq(md2_wears("m/tris.md2", "players/male/grunt.pcx"), 2);
}

Test(named, an_unreadable_image_does_not_end_the_search) {
    fixture_write("m/a.bmp", bytes_of("BM"));
    cr_assert_eq(md2_wears("m/tris.md2", "a.bmp"), 0);
    assert_warns("a texture is left out: @m/a.bmp: ");
    cr_assert_eq(job->warning_count, 1);
    write_image("m/b.png", 1);
    cr_assert_eq(md2_wears("m/tris.md2", "a.bmp"), 1);
    assert_warns("\"a.bmp\" could not be read, so @m/b.png is used instead");
    write_image("m/a.jpg", 2);
    cr_assert_eq(md2_wears("m/tris.md2", "a.bmp"), 2);
    assert_warns("an image is passed over: @m/a.bmp: ");
    cr_assert_eq(job->warning_count, 1);
}

Test(named, other_files_are_not_guessed_at) {
    const char *path = fixture_write("d/m/scene.gltf", bytes_of(""));
    const char *const decoys[] = {"d/scene.bin", "d/m/textures/scene.bin", "d/m/scene.png"};
    for (size_t i = 0; i < COUNT_OF(decoys); i++) {
        write_image(decoys[i], 1);
    }
    allow_tree("d");
    FileSearch *search = search_begin(job, path, &options.search);
    cr_assert_null(search_file(search, "scene.bin"));
    cr_assert_str_eq(search_file(search, "..\\SCENE.BIN"), fixture_path("d/scene.bin"));
    assert_no_warning();
}

Test(named, no_path_leads_out_of_the_folder) {
    write_image("secret.png", 1);
    write_image("m2/secret.png", 2);
    cr_assert_eq(md2_wears("m/tris.md2", "../secret.png|..\\m2\\secret.png|a/../../secret.png"), 0);
    cr_assert_eq(md2_wears("m/tris.md2", fixture_path("secret.png")), 0);
    cr_assert_eq(symlink("../m2/secret.png", fixture_path("m/link.png")), 0);
    cr_assert_eq(symlink("..", fixture_path("m/up")), 0);
    cr_assert_eq(md2_wears("m/tris.md2", "link.png|up/secret.png|UP/SECRET.pcx"), 0);
    assert_warns("link.png is not used, since it links outside");
    cr_assert_eq(job->input_count, 2);
    cr_assert(job_has_input(job, fixture_path("m")) && job_has_input(job, fixture_path("m/*")));
}

Test(named, links_within_the_folders_are_followed) {
    write_image("store/skin.png", 4);
    write_md2("store/tris.md2", NULL);
    cr_assert_eq(mkdir(fixture_path("m"), 0777), 0);
    cr_assert_eq(symlink("../store/tris.md2", fixture_path("m/tris.md2")), 0);
    cr_assert_eq(symlink("../store/skin.png", fixture_path("m/skin.png")), 0);
    cr_assert_eq(md2_wears("m/tris.md2", NULL), 4);
}

Test(named, folders_and_pipes_are_not_images) {
    write_image("m/b.png", 2);
    cr_assert_eq(mkdir(fixture_path("m/a.pcx"), 0777), 0);
    cr_assert_eq(mkfifo(fixture_path("m/a.png"), 0666), 0);
    cr_assert_eq(mkfifo(fixture_path("m/pipe.md2"), 0666), 0);
    cr_assert_eq(md2_wears("m/tris.md2", "a.pcx|b.png/c.png"), 2);
}

Test(named, an_exact_path_spares_listing_any_folder) {
    const char *image = write_image("m/art/a.png", 1);
    cr_assert_eq(md2_wears("m/tris.md2", "art/a.png"), 1);
    cr_assert_eq(job->input_count, 1);
    cr_assert_str_eq(job->inputs[0].path, image);
}
