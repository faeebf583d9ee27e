#include "commands/harness.h"

TestSuite(pipeline, .init = harness_start, .fini = fixture_finish);

static const cJSON *report_of(const char *line) {
    assert_ok(run("%s -o out.mbj --report report.json", line));
    return read_json("report.json");
}

static const cJSON *model_of(const char *line) {
    return item_of(report_of(line), "models", 0);
}

static double lod_field(const cJSON *model, int lod, const char *key) {
    return json_get_number(item_of(model, "lods", lod), key);
}

Test(pipeline, the_report_and_the_summary_describe_the_file) {
    const cJSON *report = report_of("md2conv samples/squire.md2 --weapon samples/sword.md2");
    double sum = 0;
    const cJSON *section;
    cJSON_ArrayForEach(section, json_member(report, "sections")) {
        sum += section->valuedouble;
    }
    cr_assert_eq(sum, read_bytes("out.mbj").size);
    cr_assert_eq(json_get_number(report, "bytes"), sum);
    cr_assert_eq(json_get_number(report, "source_bytes"), read_bytes("samples/squire.md2").size);
    cr_assert_gt(json_get_number(report, "p99_error"), 0);
    cr_assert_leq(json_get_number(report, "p99_error"), json_get_number(report, "max_error"));
    cr_assert_leq(json_get_number(report, "max_error"), 0.005);
    cr_assert_str_eq(json_get_text(item_of(report, "models", 1), "name"), "weapon");
    cr_assert_str_eq(json_get_text(item_of(report, "textures", 0), "format"), "etc1");
    cr_assert_gt(json_get_number(item_of(report, "textures", 0), "psnr"), 25);
    assert_holds(printed(), "-> out.mbj");
    assert_holds(printed(), "(tolerance 0.5%)");
}

Test(pipeline, the_source_counts_with_its_files) {
    static const char *const files[] = {"squire.md2", "squire.pcx", "sword.md2", "sword.pcx"};
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        total += (double)read_bytes(arena_printf(job->arena, "samples/%s", files[i])).size;
    }
    const char *options = "samples/squire.md2 --weapon samples/sword.md2 --only-clips run";
    const cJSON *report = report_of(arena_printf(job->arena, "md2conv %s", options));
    cr_assert_eq(json_get_number(report, "source_total_bytes"), total);
    double bytes = (double)read_bytes("out.mbj").size;
    const char *before = arena_printf(job->arena, "%.1f KB", total / 1024);
    assert_holds(printed(),
                 arena_printf(job->arena, "(%s with its files) -> out.mbj (%.1f KB, %.1f%%)",
                              before, bytes / 1024, 100 * bytes / total));

    for (int pass = 0; pass < 2; pass++) { /* the second finds it up to date */
        assert_ok(run("mbjtool convert %s -o batch --report page.html", options));
        assert_holds(printed(), arena_printf(job->arena, "0 failed: %s -> ", before));
        assert_holds(read_text("page.html"), arena_printf(job->arena, "<dd>%s &rarr;", before));
    }
    report_of("md2conv samples/sword.md2 --no-textures");
    assert_lacks(printed(), "with its files");
    assert_lacks(printed(), "GPU");
}

static double texture_memory(const cJSON *report, const char *gpu, const char *key) {
    return json_get_number(json_member(json_member(report, "texture_memory"), gpu), key);
}

Test(pipeline, texture_memory_is_counted_for_each_gpu) {
    enum { TEXELS = 64 * 64, MIP_TEXELS = 5461, MIP_BLOCKS = 256 + 64 + 16 + 4 + 3 };
    static const struct {
        const char *options, *said;
        double with_etc2, without; /* for each of the two textures */
        bool is_unpacked;          /* even with ETC2 */
    } cases[] = {
        {"", "4.0 KB on a GPU with ETC2, or else 32.0 KB (16.0 KB to unpack) as RGBA8",
         TEXELS / 2.0, 4 * TEXELS, false},
        {"--compact --texture-psnr 25 --mipmaps", "64x64 compact (opaque) with mipmaps",
         8 * MIP_BLOCKS, 4 * MIP_TEXELS, true},
        {"--texture-format rgb565", "textures 16.0 KB on the GPU", 2 * TEXELS, 2 * TEXELS, false},
        {"--texture-format palette", "32.0 KB (16.0 KB to unpack) on the GPU", 4 * TEXELS,
         4 * TEXELS, true},
        {"--texture-format png", "32.0 KB on the GPU", 4 * TEXELS, 4 * TEXELS, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const cJSON *report = report_of(arena_printf(
            job->arena,
            "md2conv samples/sword.md2 --skin samples/red.png --skin samples/squire.png "
            "--max-texture 64 %s",
            cases[i].options));
        assert_holds(printed(), cases[i].said);
        cr_assert_eq(texture_memory(report, "etc2", "gpu_bytes"), 2 * cases[i].with_etc2);
        cr_assert_eq(texture_memory(report, "no_etc", "gpu_bytes"), 2 * cases[i].without);
        double unpack = texture_memory(report, "etc2", "unpack_bytes");
        cr_assert(cases[i].is_unpacked ? unpack >= cases[i].with_etc2 : unpack == 0);
        assert_ok(run("mbjtool verify out.mbj"));
    }
}

Test(pipeline, edits_apply) {
    double size = json_get_number(model_of("md2conv samples/squire.md2 --no-textures"), "size");
    const cJSON *model = model_of("md2conv samples/squire.md2 --scale 4 --fps 12.5 --only-clips "
                                  "run,wave --tolerance 2 --skin samples/red.png");
    cr_assert_float_eq(json_get_number(model, "size"), 4 * size, size / 1000);
    cr_assert_float_eq(json_get_number(model, "tolerance"), 2 / (4 * size), 1e-5);
    cr_assert_eq(cJSON_GetArraySize(json_member(model, "clips")), 2);
    cr_assert_str_eq(json_get_text(item_of(model, "clips", 1), "name"), "wave");
    cr_assert_eq(json_get_number(item_of(model, "clips", 1), "fps"), 12.5);
    cr_assert_str_eq(item_of(model, "skins", 0)->valuestring, "red");
    assert_refused("md2conv samples/squire.md2 --only-clips fly -o a", ERROR_INPUT, "fly");
}

Test(pipeline, each_texture_can_have_its_own_size) {
    const cJSON *report =
        report_of("md2conv samples/sword.md2 --skin samples/red.png --skin "
                  "samples/squire.png --skin samples/squire.pcx --max-texels 4K,1K");
    cr_assert_eq(json_get_number(item_of(report, "textures", 0), "width"), 64);
    cr_assert_eq(json_get_number(item_of(report, "textures", 1), "width"), 32);
    cr_assert_eq(json_get_number(item_of(report, "textures", 2), "width"), 32);
}

Test(pipeline, each_texture_can_have_its_own_quality) {
    const char *line =
        "md2conv samples/sword.md2 --compact --max-texture 64 --skin samples/red.png "
        "--skin samples/squire.png --skin samples/red.png --skin samples/red.png";
    const cJSON *usual = report_of(line);
    const cJSON *report = report_of(arena_printf(job->arena, "%s --texture-psnr 23,AUTO,21", line));
    const double expected[] = {23, json_get_number(item_of(usual, "textures", 1), "psnr"), 21, 21};
    for (int t = 0; t < (int)COUNT_OF(expected); t++) {
        double psnr = json_get_number(item_of(report, "textures", t), "psnr");
        cr_assert(psnr >= expected[t] && psnr < expected[t] + 1, "texture %d: %g", t, psnr);
    }
    assert_refused("md2conv samples/sword.md2 --texture-psnr 30,,20 -o a", ERROR_USAGE,
                   "auto or a number from 1 to 99");
}

Test(pipeline, scaling_out_of_range_is_refused) {
    write_text("huge.obj", "v 0 0 0\nv 1e11 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_refused("mbjtool convert huge.obj --scale 1e9 -o a.mbj", ERROR_INPUT, "huge.obj");
}

Test(pipeline, fewer_influences_report_their_cost) {
    const cJSON *report = report_of("ms3dconv samples/squire.ms3d --max-influences 1");
    cr_assert_gt(json_get_number(report, "influence_error"), 0);
    assert_holds(printed(), "fewer influences");
}

Test(pipeline, levels_are_measured_against_the_source_after_simplifying) {
    const char *common = "mbjtool convert samples/squire.obj --no-textures --fast";
    const cJSON *full = model_of(arena_printf(job->arena, "%s --lods 50%%,100", common));
    const cJSON *cut = model_of(arena_printf(job->arena, "%s --simplify 50%% --lods 100", common));
    cr_assert_eq(cJSON_GetArraySize(json_member(cut, "lods")), 2);
    for (int lod = 0; lod < 2; lod++) {
        cr_assert_eq(lod_field(cut, lod, "triangles"), lod_field(full, lod + 1, "triangles"));
        cr_assert_float_eq(lod_field(cut, lod, "error"), lod_field(full, lod + 1, "error"), 0.002);
    }
    cr_assert_eq(json_get_number(cut, "source_triangles"), lod_field(full, 0, "triangles"));
    assert_holds(printed(), "detail");
    assert_refused("md2conv samples/squire.md2 --simplify 100 --lods 50% -o a", ERROR_USAGE,
                   "finer than --simplify");
    assert_refused("md2conv samples/squire.md2 --simplify error:2% --lods error:1% -o a",
                   ERROR_USAGE, "finer than --simplify");
}

Test(pipeline, an_empty_model_draws_one_warning_unless_it_was_asked_for) {
    write_text("empty.obj", "v 0 0 0\n");
    assert_ok(run("mbjtool convert empty.obj -o empty.mbj"));
    cr_assert(has_warning("empty.obj: model \"empty\" has no triangles"));
    assert_refused("mbjtool convert empty.obj --skin samples/sword.png --budget 10 -o b.mbj",
                   ERROR_INPUT, "nothing fits");
    assert_ok(run("mbjtool export empty.mbj -o empty.glb"));
    assert_ok(run("mbjtool pose empty.mbj -o pose.obj"));
    cr_assert_eq(read_bytes("pose.obj").size, 0);
    assert_ok(run("ms3dconv samples/squire.ms3d --animations-only -o clips.mbj"));
    cr_assert_eq(job->warning_count, 0);
}

Test(pipeline, another_tools_format_is_pointed_there) {
    write_text("a.obj", TRIANGLE_OBJ);
    write_text("notes.txt", "Nothing to see.\n");
    assert_ok(run("mbjtool convert a.obj -o a.mbj"));
    assert_refused("md2conv samples/squire.txt -o b", ERROR_INPUT, "use ms3dconv");
    assert_refused("trextract samples/squire.md2 -o b", ERROR_INPUT, "use md2conv");
    assert_refused("ms3dconv a.obj -o b", ERROR_INPUT, "use mbjtool convert");
    assert_refused("md2conv a.mbj -o b", ERROR_INPUT, "it is an MBJ file");
    assert_refused("mbjtool info samples/squire.md2", ERROR_INPUT, "with md2conv");
    assert_refused("md2conv notes.txt -o b", ERROR_INPUT, "MD2");
    assert_refused("mbjtool convert notes.txt -o b.mbj", ERROR_INPUT, "notes.txt: byte 0");
    cr_assert_not(exists("b"));
}

Test(pipeline, a_header_embeds_the_same_bytes) {
    write_text("a.obj", TRIANGLE_OBJ);
    assert_ok(run("mbjtool convert a.obj -o a.mbj"));
    assert_ok(run("mbjtool convert a.obj -o a.h"));
    const char *converted = read_text("a.h");
    assert_ok(run("mbjtool export a.mbj -o a.h"));
    cr_assert_str_eq(read_text("a.h"), converted);
    assert_ok(run("mbjtool export a.obj -o a.h"));
    cr_assert_str_eq(read_text("a.h"), converted);
}

Test(pipeline, no_output_may_be_an_input_or_another_output) {
    write_text("a.obj", TRIANGLE_OBJ);
    assert_refused("mbjtool convert a.obj -o a.mbj --report ./a.obj", ERROR_INPUT, "also an input");
    copy_sample("sword.md2", "sword");
    assert_refused("md2conv sword -o a.mbj --report ./sword", ERROR_INPUT, "also an input");
    assert_refused("md2conv sword -o a --depfile ./a", ERROR_INPUT, "two outputs");
    assert_refused("md2conv sword -o a.obj", ERROR_INPUT,
                   "a.obj: cannot write: this is to be an MBJ");
    assert_refused("mbjtool export a.obj -o a.obj", ERROR_INPUT, "also an input");
    cr_assert_str_eq(read_text("a.obj"), TRIANGLE_OBJ);
    cr_assert_not(exists("a.mbj"));
}

/* Half a second at 8 frames a second is five frames, with both ends; at the file's 10, six. */
Test(pipeline, seconds_count_at_the_given_rate_unless_the_source_has_its_own) {
    write_text("clips.txt", "mine StartTime=0.5 EndTime=1");
    static const char *const lines[] = {"ms3dconv samples/squire.txt", "md2conv samples/sword.md2",
                                        "ms3dconv samples/squire.ms3d"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(
            run("%s --clips clips.txt --only-clips mine --fps 8 -o a.mbj --report r", lines[i]));
        const cJSON *clip = item_of(item_of(read_json("r"), "models", 0), "clips", 0);
        cr_assert_eq(json_get_number(clip, "frames"), i < 2 ? 5 : 6, "%s", lines[i]);
    }
}

Test(pipeline, animations_alone_have_no_levels_of_detail) {
    assert_ok(run("ms3dconv samples/squire.ms3d --animations-only -o a.mbj"));
    assert_ok(run("ms3dconv samples/squire.ms3d --animations-only --lods 50%% -o b.mbj"));
    cr_assert(are_same_files("a.mbj", "b.mbj"));
}

Test(pipeline, list_needs_no_output) {
    assert_ok(run("ms3dconv samples/squire.txt --clips samples/squire-clips.txt --list"));
    assert_holds(printed(), "texture squire: 256x256");
    assert_ok(
        run("ms3dconv samples/squire.txt --clips samples/squire-clips.txt --list --no-textures"));
    assert_holds(printed(), "18 joints");
    assert_holds(printed(), "run                     26 to    34");
}

Test(pipeline, any_allocation_may_fail) {
    static const char *const lines[] = {
        "mbjtool convert a.obj -o a.mbj --report a.json --depfile a.d",
        "mbjtool info a.mbj",
        "mbjtool pose a.mbj -o pose.obj",
        "mbjtool build assets.json --report b.json --depfile b.d -j1",
    };
    write_text("a.obj", TRIANGLE_OBJ);
    write_text("assets.json", "{\"output\": \"out\", \"assets\": [{\"input\": \"a*.obj\"}]}");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        Error error;
        size_t count = run_failing(lines[i], 0, &error);
        cr_assert_eq(error.code, ERROR_NONE, "%s", error.text);
        for (size_t fail_at = 1; fail_at <= count; fail_at++) {
            if (run_failing(lines[i], fail_at, &error) >= fail_at) {
                cr_assert_eq(error.code, ERROR_MEMORY, "%s: %zu", lines[i], fail_at);
            }
        }
    }
}
