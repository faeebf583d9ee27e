#include "commands/harness.h"

#include "mbj.h"
#include "texture/texture.h"

#include <unistd.h>

TestSuite(levels, .init = harness_start, .fini = fixture_finish);

Test(levels, a_level_converts_with_its_counts) {
    assert_ok(run("trextract samples/level1.phd -o a.mbj --report a.json --list"));
    const cJSON *level = json_member(read_json("a.json"), "level");
    cr_assert_eq(json_get_number(level, "rooms"), 2);
    cr_assert_eq(json_get_number(level, "portals"), 2);
    assert_holds(printed(), "Tomb Raider 1: 2 rooms");
    assert_holds(printed(), "static_7");
    assert_ok(run("mbjtool info a.mbj"));
    assert_holds(printed(), "level: rooms 2,");
    assert_holds(printed(), "object_0");
    assert_ok(run("mbjtool render a.mbj --room 0 --eye 0,500,0 --no-culling --size 32 -o a.png"));
}

static double model_bytes(const mbj_file *file, const char *name) {
    return (double)mbj_model_bytes(file, mbj_find_model(file, name));
}

Test(levels, the_busiest_view_holds_both_rooms_and_the_static) {
    assert_ok(run("trextract samples/level1.phd --compact -o a.mbj --report a.json"));
    assert_holds(printed(), "for 2 rooms with statics");
    const cJSON *view = json_member(read_json("a.json"), "busiest_view");
    Bytes bytes = read_bytes("a.mbj");
    mbj_file file;
    cr_assert_eq(mbj_open(&file, bytes.data, bytes.size), MBJ_OK);
    cr_assert_eq(json_get_number(view, "rooms"), 2);
    cr_assert_eq(json_get_number(view, "models"), 3);
    cr_assert_eq(json_get_number(view, "model_bytes"), model_bytes(&file, "room_0") +
                                                           model_bytes(&file, "room_1") +
                                                           model_bytes(&file, "static_7"));
    cr_assert_gt(json_get_number(view, "unpack_bytes"), 0);

    assert_ok(run("trextract samples/level1.phd --room 1 --no-textures -o a.mbj"));
    assert_ok(run("mbjtool info a.mbj"));
    assert_holds(printed(), "for 1 room with statics, seen from room 1\n");
    assert_ok(run("trextract samples/level1.phd --static 7 -o a.mbj --report a.json"));
    cr_assert_null(json_member(read_json("a.json"), "busiest_view"));
}

Test(levels, a_selection_keeps_only_what_it_names) {
    assert_ok(
        run("trextract samples/level4.tr4 --static 7 --no-textures -o a.mbj --report a.json"));
    const cJSON *report = read_json("a.json");
    cr_assert_eq(cJSON_GetArraySize(json_member(report, "models")), 1);
    cr_assert_str_eq(json_get_text(item_of(report, "models", 0), "name"), "static_7");
    cr_assert_eq(cJSON_GetArraySize(json_member(report, "textures")), 0);
}

Test(levels, textures_and_sounds_need_no_output) {
    assert_ok(
        run("trextract samples/level2.tr2 --sfx samples/MAIN.SFX --textures x/t --sounds x/s"));
    cr_assert(memcmp(read_bytes("x/t/texture_0.png").data, "\x89PNG", 4) == 0);
    cr_assert(memcmp(read_bytes("x/s/sample_0.wav").data, "RIFF", 4) == 0);
    assert_ok(run("trextract samples/level2.tr2 --textures t --sounds s -o a.mbj"));
    cr_assert(has_warning("no samples"));
    cr_assert(are_same_files("t/texture_0.png", "x/t/texture_0.png"));
}

Test(levels, extracted_files_are_written_with_the_rest_or_not_at_all) {
    assert_refused("trextract samples/level1.phd --textures t -o missing/a.mbj", ERROR_INPUT,
                   "missing/a.mbj: cannot write");
    assert_refused("trextract samples/level1.phd --textures t -o a --report ./a", ERROR_INPUT,
                   "two outputs");
    cr_assert_not(exists("t/texture_0.png"));
    write_text("t/texture_0.png", "old");
    cr_assert_eq(symlink("t/texture_0.png", "link"), 0);
    assert_refused("trextract samples/level1.phd --textures t -o link", ERROR_INPUT, "two outputs");
    cr_assert_str_eq(read_text("t/texture_0.png"), "old");
}

Test(levels, options_for_models_pass_a_level_by_in_a_batch) {
    assert_ok(run("trextract samples/level1.phd -o alone.mbj"));
    assert_ok(run("mbjtool convert samples/level1.phd --scale 2 --only-clips run -o out"));
    cr_assert(are_same_files("out/level1.mbj", "alone.mbj"));
}

Test(levels, a_budget_keeps_the_triangles) {
    assert_ok(run("trextract samples/level1.phd --no-sounds -o full.mbj"));
    size_t limit = read_bytes("full.mbj").size * 2 / 3;
    assert_ok(
        run("trextract samples/level1.phd --no-sounds --budget %zu -o a.mbj --report r", limit));
    const char *flags = json_get_text(read_json("r"), "budget_flags");
    cr_assert_leq(read_bytes("a.mbj").size, limit);
    assert_lacks(flags, "--simplify");
    assert_lacks(flags, "%");
    assert_ok(run("trextract samples/level1.phd --no-sounds %s -o b.mbj", flags));
    cr_assert(are_same_files("a.mbj", "b.mbj"));
}

Test(levels, a_budgets_flags_give_the_same_atlases) {
    const char *target = texture_has_astc() ? "astc" : "software";
    const char *lines[] = {
        "trextract samples/level1.phd --no-sounds",
        arena_printf(job->arena, "trextract samples/level1.phd --no-sounds --target %s", target)};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(run("%s -o full.mbj", lines[i]));
        size_t limit = read_bytes("full.mbj").size * 85 / 100;
        assert_ok(run("%s --budget %zu -o a.mbj --report r", lines[i], limit));
        assert_ok(run("%s %s -o b.mbj", lines[i], json_get_text(read_json("r"), "budget_flags")));
        cr_assert(are_same_files("a.mbj", "b.mbj"), "%s", lines[i]);
    }
}

Test(levels, a_picture_from_a_room_warns_of_what_would_leave_it_empty) {
    assert_ok(run("trextract samples/level1.phd --room 1 -o a.mbj"));
    assert_ok(run("mbjtool render a.mbj --size 16 --room 1 -o a.png"));
    cr_assert_eq(job->warning_count, 0);
    assert_ok(run("mbjtool render a.mbj --size 16 --room 0 -o a.png"));
    cr_assert(has_warning("room 0 has no mesh"));
    assert_ok(run("mbjtool render a.mbj --size 16 --room 1 --eye 0,99999,0 -o a.png"));
    cr_assert(has_warning("the eye is outside room 1"));
}

Test(levels, the_report_has_every_warning) {
    assert_ok(run("trextract samples/level2.tr2 --sounds s -o a.mbj --report r"));
    assert_holds(read_text("r"), "no samples to write");
}

Test(levels, an_export_does_not_ask_for_sounds) {
    assert_ok(run("mbjtool export samples/level2.tr2 -o a.glb"));
    cr_assert_not(has_warning("--sfx"));
}

Test(levels, simplifying_reports_the_worst_model) {
    assert_ok(run("trextract samples/level1.phd --simplify 50%% --fast -o a.mbj --report a.html"));
    assert_holds(printed(), "simplifying moves a surface");
    assert_holds(read_text("a.html"), "<dt>simplifying</dt>");
}
