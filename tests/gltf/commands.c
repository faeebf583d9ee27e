/* glTF through the commands: into MBJ files and back, and in folders. */
#include "commands/harness.h"
#include "gltf/reading.h"
#include "pack/unpack.h"

#include <stdlib.h>

TestSuite(commands, .init = harness_start, .fini = fixture_finish);

static LoadedModel load(const char *path, mbj_file *file) {
    LoadedModel loaded;
    assert_ok(unpack_open(job, path, read_bytes(path), file));
    assert_ok(unpack_load_model(job, job->arena, path, file, 0, &loaded));
    return loaded;
}

/* Converts a.glb to a.mbj, and that by way of an export to b.mbj. */
static void convert_twice(SourceGltf *gltf, const char *options) {
    fixture_write("a.glb", gltf_binary(gltf));
    assert_ok(run("mbjtool convert a.glb -o a.mbj%s", options));
    assert_ok(run("mbjtool export a.mbj -o b.glb"));
    assert_ok(run("mbjtool convert b.glb -o b.mbj"));
}

static float highest_vertex(const char *obj) {
    float highest = -INFINITY;
    for (const char *at = obj; (at = strstr(at, "\nv ")) != NULL; at++) {
        char *after_x;
        strtof(at + strlen("\nv "), &after_x);
        highest = max_float(highest, strtof(after_x, NULL));
    }
    return highest;
}

Test(commands, the_rest_clip_is_shown_kept_and_exported) {
    SourceGltf gltf = start_triangle();
    NUMBERS(&gltf, GL_U8, "VEC4", "", 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0);
    FLOATS(&gltf, "VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0);
    gltf_add(&gltf,
             "'nodes':[{'children':[1]},{'translation':[0,4,0]},{'mesh':0,'skin':0}],'skins':[{'"
             "joints':[0,1]}],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}}]}],"
             "'animations':[{'name':'rest'},{'name':'rest'}]");
    convert_twice(&gltf, " --only-clips anim_1");
    mbj_file file;
    const mbj_model *model = load("a.mbj", &file).model;
    cr_assert(model->clip_count == 2 && mbj_rest_clip(model) == mbj_find_clip(model, "rest_2") &&
              file.version == 1);
    const char *const lines[] = {"pose a.mbj", "pose b.mbj", "export a.mbj", "export a.glb"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(run("mbjtool %s -o pose.obj", lines[i]));
        cr_assert_float_eq(highest_vertex(read_text("pose.obj")), 3, 0.012, "%s", lines[i]);
    }
}

Test(commands, variants_of_color_and_sidedness_survive) {
    SourceGltf gltf = start_triangle();
    gltf_add(
        &gltf,
        "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0},"
        "'extensions':{'KHR_materials_variants':{'mappings':[{'material':0,'variants':[0]}]}}}]}],"
        "'materials':[{'doubleSided':true,'pbrMetallicRoughness':{'baseColorFactor':[1,0,0,1]}}],"
        "'extensions':{'KHR_materials_variants':{'variants':[{'name':'red'}]}}");
    convert_twice(&gltf, "");
    for (int i = 0; i < 2; i++) {
        mbj_file file;
        const mbj_model *model = load(i ? "b.mbj" : "a.mbj", &file).model;
        for (int skin = -1; skin <= 2; skin++) {
            mbj_material material;
            bool is_red = skin == 1;
            cr_assert_eq(mbj_get_material(&file, mbj_part_material(model, 0, skin), &material),
                         MBJ_OK);
            cr_assert(material.diffuse[1] == (is_red ? 0 : 255) &&
                      material.is_double_sided == is_red);
            cr_assert_eq(mbj_part_texture(model, 0, skin), MBJ_NONE);
        }
        cr_assert(mbj_find_skin(model, "red") == 1 && mbj_rest_clip(model) == MBJ_NONE);
    }
}

Test(commands, every_option_that_makes_sense) {
    const char *const options[] = {
        "--lods 50% --fast", "--budget 12K --fast", "--only-clips run",      "--animations-only",
        "--max-joints 6",    "--max-influences 1",  "--skin samples/red.png"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        assert_ok(
            run("mbjtool convert samples/squire.glb -o a.mbj --max-texture 16 %s", options[i]));
    }
    cr_assert(has_warning("left out: its own variants"));
    assert_refused("mbjtool convert samples/squire.glb -o a.mbj --clips a.txt", ERROR_USAGE,
                   "--clips");
}

Test(commands, a_folder_keeps_what_older_formats_made_of_it) {
    SourceGltf gltf = start_mesh();
    gltf_add(&gltf, "'nodes':[{'mesh':0}]");
    write_text("in/hero.obj", TRIANGLE_OBJ);
    assert_ok(run("mbjtool convert in -o before"));
    assert_ok(run("mbjtool export in/hero.obj -o in/own.glb"));
    fixture_write("in/hero.glb", gltf_binary(&gltf));
    fixture_write("in/prop.glb", gltf_binary(&gltf));
    write_text("in/prop.gltf", "{}");
    write_text("in/bad/broken.gltf", "{}");
    assert_ok(run("mbjtool convert in -o out --report out.html"));
    cr_assert(has_warning("in/hero.glb: passed over: in/hero.obj becomes hero.mbj"));
    assert_holds(printed(),
                 "broken.gltf: not a glTF file: it has no asset.version; it is passed over");
    cr_assert(are_same_files("before/hero.mbj", "out/hero.mbj") && exists("out/prop.mbj") &&
              !exists("out/own.mbj"));
    assert_holds(read_text("out.html"), "2 converted, 0 failed");
    assert_holds(read_text("out.html"), "<p>Skipped: in/bad/broken.gltf");
    assert_ok(run("mbjtool convert in -o out --report out.json"));
    const cJSON *report = read_json("out.json");
    cr_assert(json_get_number(report, "skipped") == 1 && json_get_number(report, "failed") == 0);
    cr_assert_str_eq(json_get_text(item_of(report, "assets", 0), "status"), "skipped");

    assert_ok(run("mbjtool convert in/own.glb -o out"));
    cr_assert(exists("out/own.mbj"));
    assert_refused("mbjtool convert in/bad -o out", ERROR_INPUT, "1 of 1 failed");
    assert_refused("mbjtool convert in in/bad/broken.gltf -o out", ERROR_INPUT, "failed");
    assert_refused("mbjtool convert in in/hero.glb -o out", ERROR_INPUT, "would both become");
}
