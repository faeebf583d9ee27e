/* OBJ files and C headers, and the choices that all exporters share. */
#include "figures.h"
#include "formats/export.h"
#include "image/file.h"
#include "support/fixture.h"

#include <string.h>

TestSuite(text, .init = fixture_start, .fini = fixture_finish);

static const char *text_of(OutputFile file) {
    return arena_strndup(job->arena, (const char *)file.bytes.data, file.bytes.size);
}

static Outputs to_obj(Asset asset, const char *path, Selection options) {
    Outputs output;
    assert_ok(export_obj(job, &asset, path, &options, &output));
    return output;
}

static void assert_holds(OutputFile file, const char *expected) {
    cr_assert(strstr(text_of(file), expected), "no \"%s\" in:\n%s", expected, text_of(file));
}

Test(text, obj_has_the_pose_with_v_up_and_its_files_beside_it) {
    Asset asset = morphing_figure(job->arena);
    Outputs output = to_obj(asset, "a/b.obj", (Selection){.model = "flag", .lod = 1});
    cr_assert_str_eq(text_of(output.files[0]), "mtllib b.mtl\no flag\n"
                                               "v 0 0 0\nvt 0 1\nvn 0 0 1\n"
                                               "v 1 0 0\nvt 1 1\n"
                                               "v 0 1 0\nvt 0 0.75\n"
                                               "g part_0\nusemtl paint\nf 1/1/1 2/2/1 3/3/1\n");
    cr_assert_eq(output.count, 3);
    cr_assert_str_eq(output.files[1].path, "a/b.mtl");
    assert_holds(output.files[1], "d 1\nmap_Kd b_0.png\n");
    cr_assert_str_eq(output.files[2].path, "a/b_0.png");
    Image image;
    assert_ok(image_decode(job, "png", output.files[2].bytes, &image));
    cr_assert_arr_eq(image.rgba, asset.textures[0].image.rgba, 4 * 2 * 4);

    /* Half way from frame 3 to frame 4, where the pole is hidden. */
    output = to_obj(asset, "b.obj", (Selection){.clip = "fall", .frame = 1.5F});
    assert_holds(output.files[0], "v 1 2 3.125\n");
    cr_assert_null(strstr(text_of(output.files[0]), "pole"));
}

Test(text, obj_turns_the_normals_of_a_skinned_pose) {
    Asset asset = skinned_figure(job->arena);
    Model *model = asset.models;
    model->joints[2].bind = RIGID_IDENTITY;
    model->timelines[1].tracks[2] =
        (Track){.rotations = (RotationKey[]){{0, {1, 0, 0, 0}}}, .rotation_count = 1};
    model->influences[2] = (Influence){1, {2}, {1}};
    Outputs output = to_obj(asset, "b.obj", (Selection){.clip = "still", .lod = 1});
    assert_holds(output.files[0], "v 0 -1 0\nvt 0 0.75\nvn 0 0 -1\n");
}

Test(text, obj_lays_out_a_level) {
    Outputs output = to_obj(level_figure(job->arena), "b.obj", (Selection){0});
    assert_holds(output.files[0], "o room_0\nv 0 0 0 0.5 1 1\n");
    assert_holds(output.files[0], "f 1/1 2/2 3/3\n");
    assert_holds(output.files[0], "o crate\nv 100 0 200\n");
    assert_holds(output.files[0], "\nv 100 0 199\n");
    assert_holds(output.files[0], "usemtl paint\nf 7/7/1 8/8/1 9/9/1\n");
    assert_holds(output.files[0], "o entity_2_arm\nv 0 30 0\n");
    cr_assert_null(strstr(text_of(output.files[0]), "room_1"));
    assert_holds(output.files[1], "map_d b_0.png\n\nnewmtl paint_2\n");
    assert_holds(output.files[1], "Ns 30\nd 0.25\n\n");
}

Test(text, names_stay_within_the_syntax_and_the_folder) {
    Asset asset = skinned_figure(job->arena);
    asset.models->name = "a\nv 1 # \\";
    asset.materials[0].name = "x y";
    asset.materials[1].name = "x#y";
    asset.textures[0].name = "../../escape";
    Outputs output = to_obj(asset, "my folder/-a #1.obj", (Selection){0});
    assert_holds(output.files[0], "mtllib _a__1.mtl\no a_v_1____\n");
    assert_holds(output.files[0], "usemtl x_y_1\n");
    cr_assert_str_eq(output.files[0].path, "my folder/-a #1.obj");
    cr_assert_str_eq(output.files[2].path, "my folder/_a__1_0.png");
}

static Exporter *const EXPORTERS[] = {export_obj, export_glb, export_m3g};

Test(text, what_the_asset_lacks_is_named) {
    static const struct {
        Selection options;
        const char *error;
    } cases[] = {{{.model = "leg"}, "figure: there is no model \"leg\""},
                 {{.lod = 2}, "figure: there is no level of detail 2"},
                 {{.clip = "fly"}, "figure: there is no clip \"fly\""}};
    Asset asset = skinned_figure(job->arena);
    Outputs output;
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(EXPORTERS); i++) {
        cr_assert_not(EXPORTERS[i % 3](job, &asset, "out", &cases[i / 3].options, &output));
        assert_error(cases[i / 3].error);
        cr_assert_eq(output.count, 0);
    }
    const float frames[] = {-1, NAN};
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        Selection options = {.clip = "middle", .frame = frames[i]};
        cr_assert_not(export_obj(job, &asset, "out", &options, &output));
        assert_error("there is no frame");
    }
    asset.textures[1].image.rgba = NULL;
    cr_assert_not(export_obj(job, &asset, "out", &(Selection){0}, &output));
    assert_error("texture \"other\" has no image");
}

static bool export_all(Job *inner, void *asset) {
    bool is_done = true;
    for (size_t e = 0; e < COUNT_OF(EXPORTERS) && is_done; e++) {
        Outputs output;
        is_done =
            EXPORTERS[e](inner, asset, "out", &(Selection){.clip = "instant", .lod = 1}, &output);
    }
    return is_done;
}

Test(text, running_out_of_memory_anywhere_is_a_clean_error) {
    Asset asset = skinned_figure(job->arena);
    bool is_done = false;
    for (size_t fail_at = 1; !is_done; fail_at++) {
        Job inner;
        job_init(&inner);
        inner.budget.fail_at = fail_at;
        is_done = job_run(&inner, export_all, &asset);
        cr_assert_eq(inner.error.code, is_done ? ERROR_NONE : ERROR_MEMORY);
        job_free(&inner);
    }
}

Test(text, a_header_is_named_after_its_stem) {
    static const char *const cases[][2] = {{"dir/Knight.h", " Knight_mbj[2]"},
                                           {"__3 d--x*/ \"y\".z.h", " y_z_mbj[2]"},
                                           {"__3 d--x.h", " asset_3_d_x_mbj[2]"},
                                           {"\xC3\xA9.h", " asset_mbj[2]"}};
    Outputs output;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(export_c_header(job, bytes_of("AB"), cases[i][0], &output));
        assert_holds(output.files[0], cases[i][1]);
    }
    cr_assert_not(export_c_header(job, bytes_of(""), "empty.h", &output));
    assert_error("empty.h: there are no bytes");
}

Test(text, a_header_compiles_to_its_bytes_as_c99_and_as_cpp) {
    uint8_t bytes[257];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)(7 * i);
    }
    Outputs output;
    assert_ok(export_c_header(job, (Bytes){bytes, sizeof bytes}, fixture_path("int.h"), &output));
    assert_ok(files_write(job, output.files, output.count));
    fixture_write("main.c",
                  bytes_of("#include \"int.h\"\n#include \"int.h\"\n"
                           "int main(void) {\n"
                           "    int wrong = sizeof int_mbj != 257 || __alignof__(int_mbj) < 8;\n"
                           "    for (int i = 0; i < 257; i++) wrong |= int_mbj[i] != 7 * i % 256;\n"
                           "    return wrong;\n}\n"));
    const char *compilers[] = {"'" C_COMPILER "' -std=c99", "'" CXX_COMPILER "' -x c++"};
    for (size_t i = 0; i < COUNT_OF(compilers); i++) {
        const char *command = arena_printf(
            job->arena, "cd '%s' && %s -Wall -Wextra -pedantic -Werror main.c && ./a.out",
            fixture_path(""), compilers[i]);
        cr_assert_eq(system(command), 0, "%s", command);
    }
}
