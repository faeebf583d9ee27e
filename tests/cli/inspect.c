#include "commands/harness.h"

#include "mbj_bytes.h"

#include <stdio.h>

TestSuite(inspect, .init = harness_start, .fini = fixture_finish);

static size_t count_lines(const char *text, const char *start) {
    size_t count = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1) {
        count += strncmp(line, start, strlen(start)) == 0;
    }
    return count;
}

static bool has_line_near(const char *text, const char *word, Vec3 wanted, float reach) {
    const char *pattern = arena_printf(job->arena, "%s %%f %%f %%f", word);
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1) {
        Vec3 found = {0};
        const char *alone = arena_strndup(job->arena, line, strcspn(line, "\n"));
        if (sscanf(alone, pattern, &found.x, &found.y, &found.z) >= 2 &&
            vec3_distance(found, wanted) <= reach) {
            return true;
        }
    }
    return false;
}

Test(inspect, pose_gives_the_sources_triangle_far_from_the_origin) {
    write_text("a.obj", "v 100000 0 0\nv 100004.5 0 0\nv 100000 2 0\nvt 0.25 0.125\n"
                        "f 1/1 2/1 3/1\n");
    assert_ok(run("mbjtool convert a.obj -o a.mbj --tolerance 0.05"));
    assert_ok(run("mbjtool pose a.mbj -o -"));
    const char *pose = printed();
    cr_assert(has_line_near(pose, "v", (Vec3){100004.5F, 0, 0}, 0.05F), "%s", pose);
    cr_assert(has_line_near(pose, "vt", (Vec3){0.25F, 0.125F, 0}, 0.002F), "%s", pose);
    cr_assert(has_line_near(pose, "vn", (Vec3){0, 0, 1}, 0.2F), "%s", pose);
    assert_holds(pose, "f 1/1/1 2/2/2 3/3/3\n");
}

Test(inspect, pose_lists_what_there_is) {
    assert_ok(run("md2conv samples/squire.md2 --weapon samples/sword.md2 --no-textures -o a.mbj"));
    assert_refused("mbjtool pose a.mbj --model axe -o p", ERROR_INPUT, "has squire, weapon");
    assert_refused("mbjtool pose a.mbj --clip fly -o p", ERROR_INPUT, "it has stand, run, attack");
    assert_refused("mbjtool pose a.mbj --lod 1 -o p", ERROR_INPUT, "it has 0 to 0");
    assert_refused("mbjtool pose a.mbj --animations a.mbj --clip run -o p", ERROR_INPUT,
                   "skeleton");
    cr_assert_not(exists("p"));
    assert_ok(run("mbjtool pose a.mbj --frame 2 -o p"));
    cr_assert(has_warning("rest pose"));
}

Test(inspect, a_frame_past_the_end_gives_the_last_with_a_warning) {
    static const char *const commands[][2] = {
        {"pose", "obj"}, {"render", "png"}, {"export", "obj"}};
    write_text("clips.txt", "2 5 four\n");
    assert_ok(run("md2conv samples/squire.md2 --clips clips.txt --no-textures -o a.mbj"));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *output = arena_printf(job->arena, "out.%s", commands[i][1]);
        assert_ok(run("mbjtool %s a.mbj --clip four --frame 3 -o %s", commands[i][0], output));
        cr_assert_not(has_warning("past the end"));
        Bytes last = read_bytes(output);
        assert_ok(run("mbjtool %s a.mbj --clip four --frame 99 -o %s", commands[i][0], output));
        cr_assert(has_warning("frame 99 is past the end of \"four\": this is its last, frame 3"));
        Bytes past = read_bytes(output);
        cr_assert(past.size == last.size && memcmp(past.data, last.data, last.size) == 0);
    }
}

Test(inspect, convert_lists_any_source) {
    write_text("roof.obj", TRIANGLE_OBJ);
    assert_ok(run("mbjtool convert roof.obj --list"));
    assert_holds(printed(), "roof.obj is an OBJ model\nroof: 1 triangles, 3 vertices");
    assert_ok(run("mbjtool convert samples/squire.md2 --list -o a.mbj"));
    assert_holds(printed(), "clip    run");
    cr_assert(exists("a.mbj"));
    assert_refused("mbjtool convert samples --list", ERROR_USAGE, "one input file");
    assert_refused("mbjtool convert roof.obj --list -o out", ERROR_USAGE, "no output folder");
}

Test(inspect, pose_writes_only_the_levels_own_vertices) {
    assert_ok(run("mbjtool convert samples/squire.obj --lods 20 --fast --normals none -o a.mbj"));
    assert_ok(run("mbjtool pose a.mbj --lod 1 -o -"));
    size_t faces = count_lines(printed(), "f ");
    cr_assert(faces > 0 && faces <= 20);
    cr_assert_leq(count_lines(printed(), "v "), 3 * faces);
    cr_assert_eq(count_lines(printed(), "vn "), 0);
}

Test(inspect, borrowed_clips_pose_as_the_models_own) {
    assert_ok(run("ms3dconv samples/squire.ms3d --no-textures -o body.mbj"));
    assert_ok(run("ms3dconv samples/squire.ms3d --animations-only -o clips.mbj"));
    assert_ok(run("mbjtool info body.mbj --json"));
    const cJSON *info = json_parse(job->arena, printed(), NULL).node;
    float size = (float)json_get_number(item_of(info, "models", 0), "size");
    assert_ok(run("mbjtool pose body.mbj --clip jump --frame 4.5 -o own.obj"));
    assert_ok(run("mbjtool pose body.mbj --clip jump --frame 4.5 --animations clips.mbj -o b.obj"));
    cr_assert_eq(job->warning_count, 0);
    Vec3 own;
    cr_assert_eq(
        sscanf(strstr(read_text("own.obj"), "\nv "), "\nv %f %f %f", &own.x, &own.y, &own.z), 3);
    cr_assert(has_line_near(read_text("b.obj"), "v", own, 0.01F * size));
}

Test(inspect, missing_joints_are_named) {
    write_text("tail.txt", "// MilkShape 3D ASCII\nFrames: 2\nFrame: 1\nMeshes: 0\nMaterials: 0\n"
                           "Bones: 1\n\"tail\"\n\"\"\n0 0 0 0 0 0 0\n"
                           "2\n1 0 0 0\n2 0 1 0\n2\n1 0 0 0\n2 0 0 1\n");
    assert_ok(run("ms3dconv tail.txt --animations-only -o tail.mbj"));
    assert_ok(run("ms3dconv samples/squire.ms3d --no-textures -o body.mbj"));
    assert_ok(run("mbjtool pose body.mbj --animations tail.mbj --clip all -o p.obj"));
    cr_assert(has_warning("lacks 1 of its 1 joints: tail"));
}

Test(inspect, info_has_the_memory_of_a_lean_player) {
    assert_ok(run("md2conv samples/sword.md2 --no-textures -o a.mbj"));
    assert_ok(run("mbjtool info a.mbj --json"));
    const cJSON *model = item_of(json_parse(job->arena, printed(), NULL).node, "models", 0);
    double saved =
        json_get_number(model, "player_bytes") - json_get_number(model, "lean_player_bytes");
    cr_assert_gt(saved, 0);
    cr_assert_eq(json_get_number(model, "lean_work_bytes"),
                 json_get_number(model, "work_bytes") - saved);
}

Test(inspect, info_has_the_skeleton_clips_and_textures) {
    assert_ok(run("ms3dconv samples/squire.ms3d --mipmaps --max-texture 32 -o a.mbj"));
    assert_ok(run("mbjtool info a.mbj --json"));
    const cJSON *info = json_parse(job->arena, printed(), NULL).node;
    const cJSON *model = item_of(info, "models", 0);
    cr_assert_eq(json_get_number(info, "format_version"), 1);
    cr_assert_str_eq(json_get_text(model, "kind"), "skinned");
    cr_assert_eq(json_get_number(model, "joints"), 18);
    cr_assert_eq(json_get_number(model, "tolerance"), 0.002);
    cr_assert_eq(json_get_number(item_of(model, "skeleton", 0), "parent"), -1);
    cr_assert_eq(cJSON_GetArraySize(json_member(model, "parts")), 7);
    cr_assert_eq(json_get_number(item_of(info, "textures", 0), "mip_levels"), 6);
    cr_assert_null(json_member(info, "level"));
    assert_ok(run("mbjtool info a.mbj"));
    assert_holds(printed(), "32x32 etc1 with mipmaps");
    assert_holds(printed(), "clip    all");
    assert_ok(run("mbjtool info a.mbj --quiet"));
    assert_holds(printed(), "18 joints");
    assert_lacks(printed(), "clip    all");
}

Test(inspect, verify_finds_a_changed_byte_and_goes_on) {
    assert_ok(run("md2conv samples/sword.md2 -o good.mbj"));
    Bytes bytes = read_bytes("good.mbj");
    ((uint8_t *)bytes.data)[bytes.size / 2] ^= 1;
    fixture_write("bad.mbj", bytes);
    assert_ok(run("mbjtool verify good.mbj -q"));
    cr_assert_str_empty(printed());
    assert_refused("mbjtool verify bad.mbj", ERROR_INPUT, "bad.mbj: ");
    assert_refused("mbjtool verify bad.mbj good.mbj", ERROR_INPUT, "1 of 2 files failed");
    assert_holds(printed(), "good.mbj: ok");
}

/* Changes a byte of the first texture's record, behind a right checksum, and verifies that. */
static void assert_texture_refused(const char *options, int field, uint8_t value,
                                   const char *cause) {
    assert_ok(run("md2conv samples/sword.md2 --max-texture 16 %s -o a.mbj", options));
    assert_ok(run("mbjtool verify a.mbj"));
    Bytes bytes = read_bytes("a.mbj");
    mbj_file file;
    cr_assert_eq(mbj_open(&file, bytes.data, bytes.size), MBJ_OK);
    ((uint8_t *)mbj_record(&file, MBJ_CHUNK_TEXTURES, MBJ_TEXTURE_BYTES, 0))[field] = value;
    uint32_t checksum = mbj_checksum(bytes.data, file.size);
    for (int i = 0; i < 4; i++) {
        ((uint8_t *)bytes.data)[MBJ_HEADER_CHECKSUM_AT + i] = (uint8_t)(checksum >> 8 * i);
    }
    fixture_write("bad.mbj", bytes);
    assert_refused("mbjtool verify bad.mbj", ERROR_INPUT, cause);
}

Test(inspect, verify_unpacks_every_level_of_every_texture) {
    const char *damaged = "bad.mbj: texture 0: damaged";
    assert_texture_refused("", MBJ_TEXTURE_MIP_COUNT_AT, 3, damaged);
    assert_texture_refused("--texture-format rgb565", MBJ_TEXTURE_MIP_COUNT_AT, 3, damaged);
    assert_texture_refused("--compact --mipmaps", MBJ_TEXTURE_SIZE_AT, 2, damaged);
    assert_texture_refused("--compact", MBJ_TEXTURE_WIDTH_AT + 1, 0x20, "the limit is 4096");
}

Test(inspect, info_says_how_a_compact_texture_is_coded) {
    /* 64 x 64 texels take 4 bits each as ETC1, 8 with EAC's alpha, and 32 as RGBA8. */
    static const char *const cases[][2] = {{"opaque", "texture memory: 2.0 KB ("},
                                           {"cutout", "texture memory: 2.0 KB ("},
                                           {"graded", "texture memory: 4.0 KB ("},
                                           {"lossless", "texture memory: 16.0 KB ("}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(run("mbjtool convert samples/wall-%s.obj --compact -o a.mbj", cases[i][0]));
        assert_ok(run("mbjtool info a.mbj"));
        assert_holds(printed(), arena_printf(job->arena, "64x64 compact (%s)", cases[i][0]));
        assert_holds(printed(), cases[i][1]);
    }
}

Test(inspect, render_writes_a_png_of_the_size_asked) {
    static const char *const views[] = {"", "--shading flat --yaw 90 --pitch 10",
                                        "--clip run --frame 1.5 --skin red"};
    assert_ok(run("md2conv samples/squire.md2 --skin samples/red.png --target software -o a.mbj"));
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        assert_ok(run("mbjtool render a.mbj --size 48x32 %s -o a.png", views[i]));
        const uint8_t *png = read_bytes("a.png").data;
        cr_assert(memcmp(png + 12, "IHDR\0\0\0\x30\0\0\0\x20", 12) == 0);
    }
    assert_ok(run("mbjtool render a.mbj --size 16 --sheet -o sheet.png"));
    assert_ok(run("mbjtool render a.mbj --size 16 --lods -o lods.png"));
    cr_assert_not(are_same_files("sheet.png", "lods.png"));
    assert_refused("mbjtool render a.mbj --room 0 -o b.png", ERROR_INPUT, "a.mbj: ");
}

Test(inspect, export_goes_by_the_extension_from_either_kind_of_file) {
    static const char *const inputs[] = {"samples/sword.md2", "a.mbj"};
    assert_ok(run("md2conv samples/sword.md2 -o a.mbj"));
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        assert_ok(run("mbjtool export %s -o a.GLB --depfile a.d", inputs[i]));
        cr_assert(memcmp(read_bytes("a.GLB").data, "glTF", 4) == 0);
        assert_holds(read_text("a.d"), inputs[i]);
        assert_ok(run("mbjtool export %s -o a.m3g", inputs[i]));
        assert_holds(printed(), "--only-clips or --simplify");
        cr_assert(memcmp(read_bytes("a.m3g").data + 1, "JSR184", 6) == 0);
        assert_ok(run("mbjtool export %s -o a.obj --clip run --frame 1", inputs[i]));
        assert_holds(read_text("a.mtl"), "map_Kd");
    }
    assert_refused("mbjtool export a.mbj --scale 2 -o b.glb", ERROR_USAGE, "an MBJ file");
}

Test(inspect, export_passes_on_each_failure) {
    write_text("cut.mbj", "MBJ\x1A");
    write_text("a;b.obj", TRIANGLE_OBJ);
    write_text("notes.txt", "Nothing to see.\n");
    assert_refused("mbjtool export cut.mbj", ERROR_USAGE, "add -o");
    assert_refused("mbjtool export cut.mbj -o a.obj --frame 1", ERROR_USAGE, "--frame needs");
    assert_refused("mbjtool export cut.mbj -o a.h --model m", ERROR_USAGE, "whole file");
    assert_refused("mbjtool export cut.mbj -o a.h --clip c", ERROR_USAGE, "whole file");
    assert_refused("mbjtool export cut.mbj -o a.glb --compact", ERROR_USAGE, ".h or .html");
    assert_refused("mbjtool export gone.mbj -o a.glb", ERROR_INPUT, "gone.mbj: cannot read");
    assert_refused("mbjtool export cut.mbj -o a.glb", ERROR_INPUT, "cut.mbj: ");
    assert_refused("mbjtool export cut.mbj -o a.h", ERROR_INPUT, "cut.mbj: ");
    assert_refused("mbjtool export notes.txt -o a.glb", ERROR_INPUT, "notes.txt: byte 0");
    assert_refused("mbjtool export notes.txt -o a.h", ERROR_INPUT, "notes.txt: byte 0");
    write_text("notes.md2", "Nothing to see.\n");
    cr_assert_not(run("md2conv notes.md2 -o a.mbj"));
    assert_refused("mbjtool export notes.md2 -o a.glb", ERROR_INPUT,
                   arena_strdup(job->arena, job->error.text));
    assert_refused("mbjtool export a;b.obj -o a.glb --model m", ERROR_INPUT, "a;b.obj: ");
    assert_refused("mbjtool export a;b.obj -o a.glb --depfile d", ERROR_INPUT, "cannot name");
    cr_assert_not(exists("a.glb") || exists("a.h"));
    assert_ok(run("mbjtool export a;b.obj -o a.glb -q"));
    cr_assert_str_empty(printed());
}

Test(inspect, every_command_refuses_a_missing_or_foreign_file) {
    static const char *const commands[] = {"info", "verify", "pose -o p", "render -o p"};
    write_text("notes.txt", "Nothing to see, and nothing to play.\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        assert_refused(arena_printf(job->arena, "mbjtool %s gone", commands[i]), ERROR_INPUT,
                       "gone: cannot read");
        assert_refused(arena_printf(job->arena, "mbjtool %s notes.txt", commands[i]), ERROR_INPUT,
                       "notes.txt: ");
    }
    assert_refused("mbjtool pose a", ERROR_USAGE, "add -o OUT.obj");
    assert_refused("mbjtool render a", ERROR_USAGE, "add -o OUT.png");
    assert_refused("mbjtool convert a", ERROR_USAGE, "add -o DIR");
    assert_refused("mbjtool convert . -o a.mbj", ERROR_USAGE, "need a folder");
    assert_refused("mbjtool build gone.json", ERROR_INPUT, "gone.json: cannot read");
}

Test(inspect, a_long_list_of_names_is_cut_short) {
    Buffer clips = {.arena = job->arena};
    for (int i = 0; i < 100; i++) {
        buffer_printf(&clips, "1-2 movement_%d\n", i);
    }
    write_text("clips.txt", buffer_text(&clips));
    assert_ok(run("md2conv samples/sword.md2 --clips clips.txt -o a.mbj"));
    assert_refused("mbjtool pose a.mbj --clip fly -o p", ERROR_INPUT, ", ...");
    assert_ok(run("mbjtool info a.mbj"));
    assert_holds(printed(), "movement_99");
    assert_holds(printed(), "skin    sword");
    write_text("a.obj", TRIANGLE_OBJ);
    assert_ok(run("mbjtool convert a.obj -o a.mbj"));
    assert_refused("mbjtool pose a.mbj --clip fly -o p", ERROR_INPUT, "it has none");
}
