#include "commands/harness.h"

#include "batch/batch.h"

#include <unistd.h>

static void start(void) {
    static const char *const models[] = {"game/a.obj",          "game/art/B.OBJ",
                                         "game/art/tris/c.obj", "game/art/.old/d.obj",
                                         "game/odd[1].obj",     "far/e.obj"};
    harness_start();
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        write_text(models[i], TRIANGLE_OBJ);
    }
    write_text("game/art/notes.txt", "Not a model.\n");
}

TestSuite(manifest, .init = start, .fini = fixture_finish);

/* Single quotes stand for double ones. */
static bool plan_of(const char *text, Plan *plan) {
    char *json = arena_strdup(job->arena, text);
    for (char *quote = json; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    write_text("game/assets.json", json);
    *plan = (Plan){.names.arena = job->arena};
    return plan_from_manifest(job, "game/assets.json", plan);
}

static const char *describe(const Plan *plan) {
    Buffer text = {.arena = job->arena};
    for (size_t i = 0; i < plan->task_count; i++) {
        buffer_printf(&text, "%s%s>%s", i ? " " : "", plan->tasks[i].input, plan->tasks[i].name);
    }
    return buffer_text(&text);
}

Test(manifest, inputs_and_their_outputs) {
    static const char *const cases[][2] = {
        {"", ""},
        {"'./a.obj'", "game/a.obj>a.mbj"},
        {"'art/*.obj'", "game/art/B.OBJ>art/B.mbj"},
        {"'art'", "game/art/B.OBJ>art/B.mbj game/art/tris/c.obj>art/tris/c.mbj"},
        {"'**/**/c.*', 'a*/t*/?.obj'", "game/art/tris/c.obj>art/tris/c.mbj"},
        {"'**/[a].obj'", "game/a.obj>a.mbj"},
        {"'odd[1].obj'", "game/odd[1].obj>odd[1].mbj"},
        {"'art\\\\tris\\\\c.obj'", "game/art/tris/c.obj>art/tris/c.mbj"},
        {"'art\\tris\\c.obj'", "game/art/tris/c.obj>art/tris/c.mbj"},
        {"'art\\/\\u0074ris/c.obj'", "game/art/tris/c.obj>art/tris/c.mbj"},
        {"'../f*/e.obj'", "game/../far/e.obj>far/e.mbj"},
        {"'missing..md2'", "game/missing..md2>missing..mbj"},
        {"{'input': 'art/**/c.obj', 'output': 'x\\y'}", "game/art/tris/c.obj>x/y/tris/c.mbj"},
        {"{'input': 'a.obj', 'output': 'x/hero.h', 'comment': '\\'hi\\''}", "game/a.obj>x/hero.h"},
    };
    cr_assert_eq(symlink("..", "game/art/loop"), 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Plan plan;
        assert_ok(plan_of(arena_printf(job->arena, "{'assets': [%s]}", cases[i][0]), &plan));
        cr_expect_str_eq(describe(&plan), cases[i][1], "%s: %s", cases[i][0], describe(&plan));
    }
}

Test(manifest, an_asset_overrides_the_defaults_and_an_earlier_pattern) {
    Plan plan;
    assert_ok(plan_of("{'version': 1, 'output': '../out', 'defaults': {'mipmaps': true, 'fps': 5,"
                      "  'scale': 0.1, 'budget': '1K', 'skin': ['x.png', 'y.png']},"
                      " 'assets': ['*.obj', {'input': 'a.obj', 'mipmaps': false, 'budget': null,"
                      "  'skin': 'art\\z.png', 'lods': ['50%', 20]}]}",
                      &plan));
    cr_assert_str_eq(plan.folder, "game/../out");
    cr_assert_eq(plan.task_count, 2);
    const Settings *own = plan.tasks[0].settings;
    const Settings *common = plan.tasks[1].settings;
    cr_assert(!is_given(own, OPTION_MIPMAPS) && !is_given(own, OPTION_BUDGET));
    cr_assert(is_given(common, OPTION_MIPMAPS) && common->of[OPTION_BUDGET].number == 1024);
    cr_assert_eq(own->of[OPTION_SCALE].number, 0.1);
    cr_assert_str_eq(own->of[OPTION_LODS].text, "50%,20");
    cr_assert(own->of[OPTION_SKIN].item_count == 1 && common->of[OPTION_SKIN].item_count == 2);
    cr_assert_str_eq(own->of[OPTION_SKIN].text, "game/art/z.png");
}

Test(manifest, only_an_assets_own_fast_must_have_something_to_reduce) {
    Plan plan;
    assert_ok(plan_of("{'defaults': {'fast': true}, 'assets': [{'input': 'a.obj'}]}", &plan));
    cr_assert_eq(job->warning_count, 0);
    assert_ok(plan_of("{'assets': [{'input': 'a.obj',\n'fast': true}]}", &plan));
    cr_assert(has_warning("assets.json: line 2: --fast does nothing"));
}

Test(manifest, a_long_list_of_paths_takes_linear_memory) {
    enum { PATHS = 20000 };
    Buffer text = {.arena = job->arena};
    for (int i = 0; i < PATHS; i++) {
        buffer_printf(&text, "%s'%d'", i ? "," : "{'assets': ['a.obj'], 'defaults': {'skin': [", i);
    }
    buffer_printf(&text, "]}}");
    Plan plan;
    assert_ok(plan_of(buffer_text(&text), &plan));
    PathList skins = settings_input_paths(plan.tasks[0].settings, OPTION_SKIN);
    cr_assert_eq(skins.count, PATHS);
    cr_assert_str_eq(skins.paths[PATHS - 1], "game/19999");
    cr_assert_lt(job->budget.peak, 1024 * PATHS);
}

Test(manifest, utf16_with_a_mark_and_crlf_keeps_its_line_numbers) {
    const char *text = "{\r\n\"assets\": [\r\n{\"input\": \"caf\xE9\",\r\n\"scale\": \"\xE9\"}]}";
    Buffer wide = {.arena = job->arena};
    buffer_u16(&wide, 0xFEFF);
    for (; *text; text++) {
        buffer_u16(&wide, (uint8_t)*text);
    }
    Plan plan = {.names.arena = job->arena};
    cr_assert_not(plan_from_manifest(job, fixture_write("m.json", buffer_bytes(&wide)), &plan));
    assert_holds(job->error.text, "not \"\xC3\xA9\"");
    assert_error("line 4: \"scale\"");
}

Test(manifest, mistakes_give_their_line_and_key) {
    static const char *const cases[][2] = {
        {"", "line 1: the JSON ends early"},
        {"['a.obj']", "line 1: \"assets\": expected a list"},
        {"{\n'assets': 'a.obj'}", "line 2: \"assets\": expected a list"},
        {"{'assets': [],\n}", "line 1: nothing follows the comma"},
        {"{\n'assets': [\n'a.obj'\n'b.obj']}", "line 4: not valid JSON"},
        {"{\n'assets': ['a.obj]\n}", "line 2: a string has no closing quote"},
        {"{'assets': []} x", "line 1: not valid JSON"},
        {"{'new': 1,\n'version': 2}", "line 2: \"version\": it is for a later release"},
        {"{'version': '1'}", "expected the number 1"},
        {"{'comment': [[], {}, [1]],\n\n'asets': []}",
         "line 3: \"asets\": unknown key; did you mean \"assets\"?"},
        {"{'mipmaps': true}", "options belong in"},
        {"{'output': 1}", "\"output\": expected the path"},
        {"{'defaults': []}", "expected an object"},
        {"{'defaults': {'max_texture': 1}}", "did you mean \"max-texture\"?"},
        {"{'defaults': {'textures': 'art'}}", "\"texture-dir\" names folders"},
        {"{'defaults': {'jobs': 2}}", "\"jobs\": unknown key"},
        {"{'defaults': {'fps': 1,\n'fps': 2}}", "line 2: \"fps\": the key appears twice"},
        {"{'defaults': {'mipmaps': 'yes'}}", "expected true or false"},
        {"{'defaults': {'fps': [1]}}", "expected a string or a number"},
        {"{'defaults': {'skin': [1]}}", "expected a string or a list"},
        {"{'defaults': {'max-joints': 1.5}}", "expected a whole number"},
        {"{'defaults': {'animations-only': true, 'simplify': 9}}", "cannot be used together"},
        {"{'assets': [\n7]}", "line 2: \"assets\": expected a path"},
        {"{'assets': [\n{}]}", "line 2: \"assets\": this asset has no \"input\""},
        {"{'assets': [{'input': 'a.obj', 'output': 'a.glb'}]}", "may not end in .glb"},
        {"{'assets': ['*.md2']}", "no model matches *.md2"},
        {"{'assets': ['none/*']}", "no model matches"},
        {"{'assets': [{'input': 'a.obj',\n'weapon': 'w'}]}",
         "line 2: \"weapon\": it does not apply"},
        {"{'assets': [{'input': 'a.obj', 'output': 'x/../../a.mbj'}]}", "stays inside"},
        {"{'assets': [{'input': 'a.obj', 'output': '/a.mbj'}]}", "stays inside"},
        {"{'assets': [{'input': '*.obj', 'output': 'a.mbj'}]}", "would both become a.mbj"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested more than 32 deep"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Plan plan;
        cr_assert_not(plan_of(cases[i][0], &plan), "%s", cases[i][0]);
        assert_holds(job->error.text, "game/assets.json: line ");
        assert_error(cases[i][1]);
    }
}

Test(manifest, the_command_line_can_give_the_output_folder) {
    write_text("game/m.json", "{\"assets\": [\"a.obj\"]}");
    assert_refused("mbjtool build game/m.json", ERROR_USAGE, "no \"output\" folder");
    write_text("game/m.json", "{\"output\": \"own\", \"assets\": [\"a.obj\"]}");
    assert_ok(run("mbjtool build game/m.json -o given"));
    cr_assert(exists("given/a.mbj") && !exists("game/own"));
}
