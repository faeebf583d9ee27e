#include "commands/harness.h"

#include "cli/program.h"
#include "convert/stages.h"
#include "formats/tr/tr.h"
#include "lod/lod.h"

TestSuite(options, .init = harness_start, .fini = fixture_finish);

static Value value_of(OptionId id, const char *text) {
    Settings settings = {0};
    cr_assert_null(settings_set(job->arena, &settings, id, text), "%s", text);
    return settings.of[id];
}

static Invocation parsed(const char *line) {
    Invocation invocation;
    assert_ok(parse(job, line, &invocation));
    return invocation;
}

Test(options, amounts_count_in_powers_of_two) {
    cr_assert_eq(value_of(OPTION_BUDGET, "48K").number, 49152);
    cr_assert_eq(value_of(OPTION_BUDGET, "48kb").number, 49152);
    cr_assert_eq(value_of(OPTION_BUDGET, "1.5M").number, 1572864);
    cr_assert_eq(value_of(OPTION_BUDGET, "5000").number, 5000);
}

Test(options, a_tolerance_is_a_share_or_a_length) {
    Value share = value_of(OPTION_TOLERANCE, "0.5%");
    Value length = value_of(OPTION_TOLERANCE, "2.5e-1");
    cr_assert(share.is_share && share.number == 0.005);
    cr_assert(!length.is_share && length.number == 0.25);
}

Test(options, lists) {
    const LodTarget *levels = value_of(OPTION_LODS, "50%, 200,error:2%").items;
    cr_assert(levels[0].kind == LOD_SHARE && levels[0].value == 0.5);
    cr_assert(levels[1].kind == LOD_TRIANGLES && levels[1].value == 200);
    cr_assert(levels[2].kind == LOD_ERROR && levels[2].value == 0.02);
    const IdRange *ranges = value_of(OPTION_ROOM, "3,7-9").items;
    cr_assert(ranges[0].first == 3 && ranges[0].last == 3);
    cr_assert(ranges[1].first == 7 && ranges[1].last == 9);
    const uint32_t *texels = value_of(OPTION_MAX_TEXELS, "64K,300").items;
    cr_assert(texels[0] == 65536 && texels[1] == 300);
    const double *wide = value_of(OPTION_SIZE, "640x480").items;
    const double *square = value_of(OPTION_SIZE, "64").items;
    cr_assert(wide[0] == 640 && wide[1] == 480 && square[0] == 64 && square[1] == 64);
    const double *eye = value_of(OPTION_EYE, "1,-2.5,3").items;
    cr_assert(eye[0] == 1 && eye[1] == -2.5 && eye[2] == 3);
}

Test(options, all_of_the_text_must_be_the_value) {
    static const struct {
        OptionId id;
        const char *texts[12];
    } wrong[] = {
        {OPTION_FPS, {"", "0", "-1", "nan", "inf", "0x10", "10 ", " 10", "2,5", "1e999", "10fps"}},
        {OPTION_MAX_INFLUENCES, {"", "0", "5", "2.0", "+2", "two"}},
        {OPTION_BUDGET, {"", "K", "0", "-4K", "48X", "1.5", "4096M", "48 K"}},
        {OPTION_TOLERANCE, {"%", "0", "0%", "-1%", "101%", "1%%", "0,5%"}},
        {OPTION_LODS, {"", "0", "0%", "0.5", "101%", "50%,", "error:2", "1,2,3,4,5,6,7,8"}},
        {OPTION_MAX_TEXELS, {"1K,", "1K,0", "17M"}},
        {OPTION_SIMPLIFY, {"50%,25%"}},
        {OPTION_ROOM, {"", "-1", "3-", "9-7", "1-2-3", "1,,2", "4294967296", "a"}},
        {OPTION_ONLY_CLIPS, {"", "run,", ",run"}},
        {OPTION_SIZE, {"x", "8", "64x8", "64x", "64x64x64", "9999x64"}},
        {OPTION_EYE, {"1,2", "1,2,3,4", "1,2,z", "1,2,1e10"}},
        {OPTION_TARGET, {"", "gles", "gles2|astc"}},
        {OPTION_OUTPUT, {""}},
    };
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        for (const char *const *text = wrong[i].texts; *text; text++) {
            Settings settings = {0};
            cr_assert(settings_set(job->arena, &settings, wrong[i].id, *text), "--%s \"%s\"",
                      option_table[wrong[i].id].name, *text);
            cr_assert_not(is_given(&settings, wrong[i].id));
        }
    }
}

Test(options, choices_reach_the_right_enums) {
    Settings settings =
        parsed("md2conv a --target software --texture-format rgb565 --normals none").settings;
    cr_assert_eq(stage_texture_options(&settings).target, TARGET_SOFTWARE);
    cr_assert_eq(stage_texture_options(&settings).format, TEXTURE_FORMAT_RGB565);
    cr_assert_eq(stage_pack_options(&settings).normals, NORMALS_NONE);
    settings = parsed("md2conv a --texture-format ASTC8x8 --normals table").settings;
    cr_assert_eq(stage_texture_options(&settings).target, TARGET_GLES2);
    cr_assert_eq(stage_texture_options(&settings).format, TEXTURE_FORMAT_ASTC_8X8);
    cr_assert_eq(stage_pack_options(&settings).normals, NORMALS_TABLE);
}

Test(options, forms_of_a_command_line) {
    Invocation line = parsed("md2conv --fps=12 -oa.mbj --skin a --fps 15 --skin=b -q -- --in.md2");
    const char *const *skins = line.settings.of[OPTION_SKIN].items;
    cr_assert_eq(line.settings.of[OPTION_FPS].number, 15);
    cr_assert_str_eq(line.settings.of[OPTION_OUTPUT].text, "a.mbj");
    cr_assert(strcmp(skins[0], "a") == 0 && strcmp(skins[1], "b") == 0);
    cr_assert(is_given(&line.settings, OPTION_QUIET));
    cr_assert_str_eq(line.operands[0], "--in.md2");
    line = parsed("mbjtool --quiet render a --yaw -30 --lods");
    cr_assert_eq(line.settings.of[OPTION_YAW].number, -30);
    cr_assert(is_given(&line.settings, OPTION_SHOW_LODS));
}

Test(options, lists_add_up) {
    Settings settings =
        parsed("trextract a --object 0 --object 7-9 --lods 50% --lods 25%").settings;
    const IdRange *objects = settings.of[OPTION_OBJECT].items;
    cr_assert(objects[0].first == 0 && objects[1].last == 9);
    cr_assert_eq(settings.of[OPTION_LODS].item_count, 2);
    settings =
        parsed("md2conv a --only-clips a,b --only-clips c --simplify 9 --simplify 8").settings;
    cr_assert_eq(settings.of[OPTION_ONLY_CLIPS].item_count, 3);
    cr_assert_str_eq(settings.of[OPTION_SIMPLIFY].text, "8");
}

Test(options, help_is_also_a_command) {
    Invocation line = parsed("mbjtool help pose");
    cr_assert(is_given(&line.settings, OPTION_HELP));
    cr_assert_str_eq(line.command->subcommand, "pose");
}

Test(options, an_output_may_not_be_named_as_another_kind_of_file) {
    static const char *const cases[][2] = {
        {"md2conv -o a.MD2 b.md2", "--output a.MD2: this is to be an MBJ file"},
        {"ms3dconv -o a.txt b.txt", "may not end in .txt"},
        {"trextract a -o a.png", "may not end in .png"},
        {"md2conv a -o a.glb", "mbjtool export writes other formats"},
        {"md2conv a --report b.md2", "--report b.md2: this is to be a report"},
        {"mbjtool export a -o a.glb --depfile b.pcx", "this is to be a depfile"},
        {"mbjtool render a -o b.mbj", "this is to be a PNG file"},
        {"mbjtool render a -o b.jpg", "this is to be a PNG file"},
        {"mbjtool pose a -o b.glb", "this is to be an OBJ file"},
        {"mbjtool build a -o b.mbj", "this is to be a folder"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(cases[i][0], ERROR_USAGE, cases[i][1]);
    }
    parsed("md2conv a -o a.bytes --report a.txt --depfile a.mbj.d");
    write_text("old.md2/note", "");
    parsed("mbjtool convert a -o old.md2");
}

Test(options, mistakes_are_named) {
    static const char *const cases[][2] = {
        {"md2conv a --tolerence=1%", "did you mean --tolerance?"},
        {"md2conv a --wepaon b", "did you mean --weapon?"},
        {"md2conv a --mip", "did you mean --mipmaps?"},
        {"md2conv a -only-clips run", "did you mean --only-clips?"},
        {"md2conv a --zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz", "unknown option --zzz"},
        {"md2conv a -j2", "unknown option -j2"},
        {"ms3dconv a --weapon b", "--weapon is an option of md2conv, not of ms3dconv"},
        {"md2conv a -o", "-o needs a value"},
        {"md2conv a -o --quiet", "-o needs a value"},
        {"md2conv a -o -q", "-o needs a value: FILE"},
        {"mbjtool convert a -o", "-o needs a value: DIR"},
        {"md2conv a --textures b", "in a folder, use --texture-dir"},
        {"mbjtool convert a --textures b", "in a folder, use --texture-dir"},
        {"trextract a --texture-dir b", "--textures writes them to a folder"},
        {"mbjtool convert a -o a.glb", "mbjtool export"},
        {"md2conv a --quiet=1", "--quiet takes no value"},
        {"md2conv a --normals x", "expected one of table, derive, none, not \"x\""},
        {"md2conv a b", "one input was expected"},
        {"md2conv", "usage: md2conv IN.md2"},
        {"md2conv a", "add -o OUT.mbj"},
        {"md2conv a --list --report r", "add -o OUT.mbj"},
        {"md2conv a -o a.glb", "mbjtool export"},
        {"mbjtool", "usage: mbjtool COMMAND"},
        {"mbjtool redner a", "did you mean render?"},
        {"mbjtool xyzzy", "unknown command \"xyzzy\""},
        {"mbjtool render a --sheet --lods", "cannot be used together"},
        {"mbjtool render a --no-culling", "needs --room"},
        {"mbjtool pose a --animations b", "needs --clip"},
        {"mbjtool export a -o a.fbx", "must end in"},
        {"mbjtool export a -o a.glb --clip c --frame 1", "--frame needs"},
        {"mbjtool export a -o a.h --lod 1", "whole file"},
        {"mbjtool convert a b -o a.mbj", "need a folder"},
        {"mbjtool convert samples/squire.obj --fps 5 -o a.mbj", "--fps does not apply"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(cases[i][0], ERROR_USAGE, cases[i][1]);
    }
}

Test(options, fast_with_nothing_to_reduce_draws_a_warning) {
    parsed("md2conv a --fast --lods 50%");
    parsed("md2conv a --fast --simplify 50%");
    parsed("md2conv a --fast --budget 48K");
    cr_assert_eq(job->warning_count, 0);
    parsed("md2conv a --fast");
    cr_assert(has_warning("a: --fast does nothing"));
}

Test(options, an_option_that_another_makes_idle_draws_a_warning) {
    parsed("md2conv a --skin b --mipmaps --texture-format rgb565 --lods 50%");
    cr_assert_eq(job->warning_count, 0);
    parsed("md2conv a --no-textures --skin b");
    parsed("md2conv a --mipmaps --texture-format png");
    parsed("ms3dconv a --animations-only --lods 50%");
    parsed("mbjtool render a --sheet --clip run --frame 2");
    cr_assert(has_warning("--skin does nothing with --no-textures"));
    cr_assert(has_warning("--mipmaps does nothing with --texture-format png"));
    cr_assert(has_warning("--lods does nothing with --animations-only"));
    cr_assert(has_warning("--frame does nothing with --sheet"));
}

static const char *help_of(const char *program, OptionId id) {
    const Command *command = command_find(program, NULL);
    return option_wording(id, command->scope, command_capabilities(command)).help;
}

Test(options, a_converters_help_gives_its_own_defaults) {
    assert_holds(help_of("md2conv", OPTION_TOLERANCE), "The default is 0.5%.");
    assert_holds(help_of("ms3dconv", OPTION_TOLERANCE), "The default is 0.2%.");
    assert_holds(help_of("md2conv", OPTION_NORMALS), "The default is derive.");
    assert_holds(help_of("trextract", OPTION_NORMALS), "The default is table.");
    assert_lacks(help_of("trextract", OPTION_TOLERANCE), "--scale");
}

Test(options, no_command_has_two_options_of_one_name) {
    for (const Command *command = command_table; command < command_table + command_count;
         command++) {
        for (OptionId id = 0; id < OPTION_COUNT; id++) {
            if (option_applies(id, command->scope, command_capabilities(command))) {
                cr_assert_eq(option_find(option_table[id].name, command->scope,
                                         command_capabilities(command)),
                             (int)id);
            }
        }
    }
}

Test(options, every_example_parses) {
    for (const Command *command = command_table; command < command_table + command_count;
         command++) {
        for (int i = 0; i < MOST_EXAMPLES && command->examples[i].arguments; i++) {
            parsed(arena_printf(job->arena, "%s %s", command_title(job->arena, command),
                                command->examples[i].arguments));
        }
    }
}

Test(options, the_manual_names_every_option) {
    const char *manual = read_text(DOCS_DIR "/tools.md");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        cr_expect(strstr(manual, arena_printf(job->arena, "--%s", option_table[id].name)), "%s",
                  option_table[id].name);
    }
}

static const char *of_all_releases(const char *name) {
    return arena_printf(job->arena, "%s%s",
                        read_text(arena_printf(job->arena, RELEASE_DIR "/1/%s", name)),
                        read_text(arena_printf(job->arena, RELEASE_DIR "/2/%s", name)));
}

Test(options, some_release_pins_every_option_and_key) {
    const char *commands = of_all_releases("commands.sh");
    const char *manifest = of_all_releases("manifest.json");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &option_table[id];
        cr_expect(strstr(commands, arena_printf(job->arena, "--%s", option->name)), "%s",
                  option->name);
        cr_expect(!(option->commands & IN_MANIFEST) ||
                      strstr(manifest, arena_printf(job->arena, "\"%s\":", option->name)),
                  "%s", option->name);
    }
}

Test(options, man_pages_come_from_the_table) {
    cr_assert_eq(program_write_man_pages("man"), 0);
    assert_holds(read_text("man/md2conv.1"), "\\-\\-weapon FILE");
    assert_lacks(read_text("man/ms3dconv.1"), "weapon");
    assert_holds(read_text("man/mbjtool.1"), ".SH \"mbjtool build\"");
    assert_holds(read_text("man/trextract.1"), "\\fBmbjtool\\fR(1)");
}
