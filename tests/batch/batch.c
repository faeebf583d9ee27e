#include "commands/harness.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void start(void) {
    harness_start();
    write_text("in/a.obj", TRIANGLE_OBJ);
    write_text("in/readme.txt", "Not a model.\n");
    copy_sample("sword.md2", "in/arms/sword.bin");
    copy_sample("sword.pcx", "in/arms/SWORD.PCX");
}

TestSuite(batch, .init = start, .fini = fixture_finish);

static int converted_by(const char *arguments) {
    assert_ok(run("mbjtool convert %s --report report.json", arguments));
    return (int)json_get_number(read_json("report.json"), "converted");
}

Test(batch, formats_come_from_the_bytes_and_folders_are_kept) {
    cr_assert_eq(converted_by("in in/a.obj -o out --fps 20"), 2);
    assert_ok(run("md2conv in/arms/sword.bin --fps 20 -o sword.mbj"));
    cr_assert(are_same_files("out/arms/sword.mbj", "sword.mbj"));
    cr_assert(exists("out/a.mbj") && !exists("out/readme.mbj"));
}

Test(batch, only_what_changed_is_converted) {
    cr_assert_eq(converted_by("in -o out"), 2);
    cr_assert_eq(converted_by("in -o out"), 0);
    cr_assert_gt(json_get_number(item_of(read_json("report.json"), "assets", 0), "bytes"), 0);
    write_text("in/a.obj", TRIANGLE_OBJ);
    write_text("in/arms/unrelated.txt", "");
    cr_assert_eq(converted_by("in -o out"), 0);
    copy_sample("squire.pcx", "in/arms/SWORD.PCX");
    cr_assert_eq(converted_by("in -o out"), 1);
    copy_sample("sword.pcx", "in/arms/sword.pcx"); /* which is now found first */
    cr_assert_eq(converted_by("in -o out"), 1);
    cr_assert_eq(remove("in/arms/sword.pcx"), 0);
    cr_assert_eq(converted_by("in -o out"), 1);
    cr_assert_eq(converted_by("in -o out --fps 5"), 1);
    cr_assert_eq(converted_by("in -o out --scale 2"), 2);
    cr_assert_eq(converted_by("in -o out --scale 2 --force"), 2);
}

Test(batch, a_changed_output_or_record_is_made_again) {
    cr_assert_eq(converted_by("in -o out"), 2);
    write_text("out/a.mbj", "edited");
    cr_assert_eq(converted_by("in -o out"), 1);
    cr_assert_eq(remove("out/a.mbj"), 0);
    cr_assert_eq(converted_by("in -o out"), 1);
    cr_assert_eq(rename("out/.mbj-cache", "elsewhere"), 0);
    cr_assert_eq(converted_by("in -o out"), 2);
}

Test(batch, outputs_beside_the_sources_and_a_moved_tree_change_nothing) {
    cr_assert_eq(converted_by("in -o in"), 2);
    cr_assert_eq(converted_by("in -o in"), 0);
    cr_assert_eq(rename("in", "moved"), 0);
    cr_assert_eq(converted_by("moved -o moved"), 0);
    cr_assert_str_eq(json_get_text(item_of(read_json("report.json"), "assets", 0), "input"),
                     "moved/a.obj");
}

Test(batch, a_texture_that_arrives_later_is_noticed) {
    cr_assert_eq(remove("in/arms/SWORD.PCX"), 0);
    cr_assert_eq(converted_by("in/arms -o out --texture-dir skins"), 1);
    assert_holds(printed(), "warning: in/arms/sword.bin: ");
    copy_sample("sword.pcx", "skins/sword.pcx");
    cr_assert_eq(converted_by("in/arms -o out --texture-dir skins"), 1);
    assert_lacks(printed(), "warning");
}

Test(batch, a_rendered_picture_is_not_taken_for_the_skin_until_one_replaces_it) {
    copy_sample("sword.md2", "art/sword.md2");
    assert_ok(run("md2conv art/sword.md2 -o bare.mbj"));
    assert_ok(run("mbjtool render bare.mbj --size 16 -o art/sword.png"));
    assert_ok(run("mbjtool render bare.mbj --size 16 -o art/other.png"));
    cr_assert_eq(converted_by("art -o out"), 1);
    cr_assert(are_same_files("out/sword.mbj", "bare.mbj"));
    /* Ninja would find a cycle there. */
    cr_assert_eq(converted_by("art -o out --depfile batch.d"), 0);
    assert_ok(run("md2conv art/sword.md2 -o bare.mbj --depfile single.d"));
    assert_lacks(read_text("batch.d"), ".png");
    assert_lacks(read_text("single.d"), ".png");
    assert_ok(run("md2conv art/sword.md2 --skin art/other.png -o worn.mbj"));
    cr_assert_not(are_same_files("worn.mbj", "bare.mbj"));
    copy_sample("red.png", "art/other.png");
    cr_assert_eq(converted_by("art -o out"), 1);
    cr_assert_not(are_same_files("out/sword.mbj", "bare.mbj"));
}

static void write_textured_model(void) {
    write_text("art/a.obj", "mtllib a.mtl\nusemtl m\n" TRIANGLE_OBJ);
    write_text("art/a.mtl", "newmtl m\nmap_Kd maps/skin.png\n");
}

static void assert_output_is_fresh(void) {
    cr_assert_eq(converted_by("art -o out"), 1);
    assert_ok(run("mbjtool convert art/a.obj -o fresh.mbj"));
    cr_assert(are_same_files("out/a.mbj", "fresh.mbj"));
    cr_assert_eq(converted_by("art -o out"), 0);
}

Test(batch, a_better_match_in_a_subfolder_is_noticed) {
    write_textured_model();
    copy_sample("sword.png", "art/skin.png");
    write_text("art/maps/readme.txt", "");
    assert_output_is_fresh();
    copy_sample("red.png", "art/maps/skin.png");
    assert_output_is_fresh();
}

Test(batch, a_link_that_comes_to_lead_to_a_texture_is_noticed) {
    write_textured_model();
    write_text("art/store/readme.txt", "");
    cr_assert_eq(symlink("store/real.png", "art/skin.png"), 0);
    assert_output_is_fresh();
    copy_sample("sword.png", "art/store/real.png");
    assert_output_is_fresh();
    cr_assert_eq(remove("art/skin.png"), 0);
    cr_assert_eq(symlink("../samples/sword.png", "art/skin.png"), 0); /* which may not be read */
    assert_output_is_fresh();
    cr_assert_eq(remove("art/skin.png"), 0);
    cr_assert_eq(symlink("store/real.png", "art/skin.png"), 0);
    assert_output_is_fresh();
}

Test(batch, a_texture_that_becomes_readable_is_noticed) {
    write_textured_model();
    copy_sample("sword.png", "art/skin.png");
    cr_assert_eq(truncate("art/skin.png", LIMIT_FILE_BYTES + 1), 0);
    assert_output_is_fresh();
    copy_sample("sword.png", "art/skin.png");
    assert_output_is_fresh();
}

Test(batch, bad_assets_do_not_stop_the_rest) {
    write_text("in/broken.md2", "not a model");
    write_text("in/junk.obj", "\x01\x02 junk");
    assert_refused("mbjtool convert in gone.ms3d -o out --report report.json", ERROR_INPUT,
                   "3 of 5 failed: in/broken.md2, in/junk.obj, gone.ms3d");
    assert_holds(printed(), "mbjtool: in/broken.md2: ");
    const cJSON *broken = item_of(read_json("report.json"), "assets", 2);
    cr_assert_str_eq(json_get_text(broken, "status"), "failed");
    assert_holds(json_get_text(broken, "failure"), "in/broken.md2: ");
    cr_assert(exists("out/a.mbj") && exists("out/arms/sword.mbj") && !exists("out/broken.mbj"));
}

Test(batch, collisions_are_found_before_any_work) {
    assert_refused("mbjtool convert in -o out --report r --depfile ./r", ERROR_INPUT,
                   "two outputs");
    write_text("kept/a.mbj", "old");
    cr_assert_eq(symlink("kept/a.mbj", "report"), 0);
    assert_refused("mbjtool convert in -o kept --report report", ERROR_INPUT, "two outputs");
    cr_assert_str_eq(read_text("kept/a.mbj"), "old");
    copy_sample("sword.md2", "in/a.md2");
    assert_refused("mbjtool convert in -o out", ERROR_INPUT,
                   "in/a.md2 and in/a.obj would both become a.mbj");
    cr_assert_not(exists("out"));
}

Test(batch, no_output_may_replace_another_assets_input) {
    write_text("clips.h", "0-1 first\n");
    write_text("m.json", "{\"assets\": [{\"input\": \"in/a.obj\", \"output\": \"clips.h\"},"
                         "{\"input\": \"in/arms/sword.bin\", \"clips\": \"clips.h\"}]}");
    assert_refused("mbjtool build m.json -o .", ERROR_INPUT, "clips.h: cannot write: it is also");
    cr_assert_str_eq(read_text("clips.h"), "0-1 first\n");
    cr_assert_eq(mkdir("out", 0700), 0);
    cr_assert_eq(symlink("../in/arms/sword.bin", "out/a.mbj"), 0);
    assert_refused("mbjtool convert in -o out", ERROR_INPUT, "also an input");
    cr_assert(are_same_files("in/arms/sword.bin", "samples/sword.md2"));
}

Test(batch, no_output_may_be_the_folder_of_another) {
    write_text("in/a.mbj/b.obj", TRIANGLE_OBJ);
    assert_refused("mbjtool convert in -o out", ERROR_INPUT, "its folder is also an output");
    cr_assert_not(exists("out"));
}

Test(batch, a_dash_is_standard_output_and_never_a_folder) {
    assert_ok(run("mbjtool convert in/a.obj -o -"));
    cr_assert(strncmp(printed(), "MBJ\x1A", 4) == 0);
    assert_refused("mbjtool convert in -o -", ERROR_USAGE, "need a folder");
    assert_refused("mbjtool build m.json -o -", ERROR_USAGE, "needs a folder");
    cr_assert_not(exists("-"));
}

Test(batch, a_report_cannot_replace_a_texture) {
    cr_assert_eq(symlink("in/arms/SWORD.PCX", "report"), 0);
    assert_refused("mbjtool convert in -o out --report report", ERROR_INPUT, "also an input");
    cr_assert(are_same_files("in/arms/SWORD.PCX", "samples/sword.pcx"));
}

Test(batch, an_empty_folder_draws_a_warning) {
    cr_assert_eq(mkdir("none", 0700), 0);
    cr_assert_eq(converted_by("none -o out"), 0);
    cr_assert(has_warning("none: the folder holds no models"));
}

Test(batch, a_format_that_is_not_read_is_passed_over_or_refused_by_name) {
    write_text("mixed/box.obj", TRIANGLE_OBJ);
    write_text("mixed/box.fbx", "Kaydara FBX Binary  ");
    cr_assert_eq(converted_by("mixed -o out"), 1);
    cr_assert(has_warning("mixed/box.fbx: passed over: it is an FBX file"));
    write_text("tris.md2", "IDP3");
    assert_refused("md2conv tris.md2 -o a.mbj", ERROR_INPUT, "it is a Quake III MD3 model");
    assert_refused("trextract mixed/box.fbx -o a.mbj", ERROR_INPUT, "export it as glTF or OBJ");
}

Test(batch, nothing_depends_on_the_thread_count) {
    for (int i = 0; i < 24; i++) {
        write_text(arena_printf(job->arena, "in/many/%d.obj", i),
                   arena_printf(job->arena, "mtllib lost\n#%*s\n%s", i % 5, "", TRIANGLE_OBJ));
    }
    converted_by("in -o out -j1");
    const char *messages = printed();
    const char *report = read_text("report.json");
    cr_assert_eq(rename("out", "first"), 0);
    converted_by("in -o out -j7");
    cr_assert_str_eq(printed(), messages);
    cr_assert_str_eq(read_text("report.json"), report);
    cr_assert(are_same_files("out/arms/sword.mbj", "first/arms/sword.mbj"));
}

Test(batch, a_depfile_lists_files_whether_or_not_they_changed) {
    for (int i = 0; i < 2; i++) {
        assert_ok(run("mbjtool convert in -o out --depfile d"));
        assert_holds(read_text("d"), "out/a.mbj: \\\n in/a.obj\n");
        assert_holds(read_text("d"),
                     "out/arms/sword.mbj: \\\n in/arms/sword.bin \\\n in/arms/SWORD.PCX\n");
    }
    write_text("m.json", "{\"assets\": [\"in/a.obj\"]}");
    assert_ok(run("mbjtool build m.json -o out --depfile d --report r"));
    cr_assert_str_eq(read_text("d"), "r: \\\n m.json \\\n in/a.obj\nm.json:\nin/a.obj:\n");
}

Test(batch, a_report_on_standard_output_has_it_alone) {
    assert_ok(run("mbjtool convert in -o out --report -"));
    cr_assert_eq(json_get_number(json_parse(job->arena, printed(), NULL).node, "converted"), 2);
}

Test(batch, the_page_has_pictures_whether_or_not_anything_changed) {
    assert_ok(run("mbjtool convert in -o out --report first.html"));
    assert_ok(run("mbjtool convert in -o out --report second.html"));
    assert_holds(read_text("first.html"), "src=\"data:image/png;base64,iVBORw0KGgo");
    cr_assert(are_same_files("first.html", "second.html"));
}
