#include "commands/harness.h"

#include "image/file.h"
#include "texture/texture.h"

TestSuite(budget, .init = harness_start, .fini = fixture_finish);

/* Checks that the file nearly fills the budget and that the flags give it again; yields those. */
static const char *meet(const char *line, size_t limit) {
    assert_ok(run("%s --budget %zu -o met.mbj --report report.json", line, limit));
    const char *flags = json_get_text(read_json("report.json"), "budget_flags");
    size_t size = read_bytes("met.mbj").size;
    cr_assert(size <= limit && size >= limit * 9 / 10, "%zu of %zu with %s", size, limit, flags);
    assert_holds(printed(), flags);
    assert_ok(run("%s %s -o again.mbj", line, flags));
    cr_assert(are_same_files("met.mbj", "again.mbj"), "%s", flags);
    return flags;
}

static size_t size_of(const char *line) {
    assert_ok(run("%s -o plain.mbj", line));
    return read_bytes("plain.mbj").size;
}

Test(budget, what_fits_is_left_untouched) {
    const char *line = "md2conv samples/sword.md2";
    cr_assert_str_empty(meet(line, size_of(line)));
    assert_holds(printed(), "again.mbj");
}

Test(budget, a_body_and_its_weapon_trade_all_three) {
    const char *line =
        "md2conv samples/squire.md2 --weapon samples/sword.md2 --only-clips run --fast";
    const char *flags = meet(line, size_of(line) / 9);
    assert_holds(flags, "--tolerance");
    assert_holds(flags, "--simplify");
    assert_holds(flags, "--max-texels");
}

Test(budget, a_skinned_model_with_the_full_search_for_collapses) {
    const char *line = "ms3dconv samples/squire.ms3d --only-clips run --no-textures";
    meet(line, size_of(line) * 2 / 3);
}

Test(budget, a_given_tolerance_stays) {
    const char *line = "mbjtool convert samples/squire.obj --no-textures --tolerance 0.1% --fast";
    assert_lacks(meet(line, size_of(line) * 2 / 3), "--tolerance");
    cr_assert_eq(json_get_number(item_of(read_json("report.json"), "models", 0), "tolerance"),
                 0.001);
}

Test(budget, given_levels_and_texture_size_stay) {
    const char *line = "md2conv samples/squire.md2 --lods 50% --fast --max-texels 1K";
    const char *flags = meet(line, size_of(line) * 4 / 5);
    assert_lacks(flags, "--simplify");
    assert_lacks(flags, "--max-texels");
}

Test(budget, palettes_shrink_smoothly) {
    const char *line = "mbjtool convert samples/squire.obj --target software --simplify 99 --fast";
    assert_holds(meet(line, size_of(line) / 8), "--max-texels");
}

Test(budget, astc_tries_other_block_sizes) {
    if (!texture_has_astc()) {
        cr_skip_test("this build has no ASTC");
    }
    const char *line =
        "md2conv samples/sword.md2 --skin samples/red.png --target astc --simplify 20";
    meet(line, size_of(line) / 3);
}

Test(budget, spare_bytes_go_to_mipmaps) {
    write_text("a.obj", TRIANGLE_OBJ);
    /* ETC1 has 16,384 bytes at 256x128, and a third more with mipmaps. */
    assert_holds(meet("mbjtool convert a.obj --skin samples/red.png", 23000), "32K --mipmaps");
}

static size_t met_size(void) {
    return read_bytes("met.mbj").size;
}

Test(budget, compact_textures_lose_quality_before_they_lose_size) {
    write_text("a.obj", TRIANGLE_OBJ);
    const char *line = "mbjtool convert a.obj --skin samples/wall-opaque.png --compact";
    size_t whole = size_of(line);
    for (size_t limit = whole * 9 / 10; limit > whole * 3 / 4; limit -= whole / 10) {
        const char *flags = meet(line, limit);
        assert_holds(flags, "--texture-psnr");
        assert_lacks(flags, "--max-texels");
        assert_lacks(flags, "--mipmaps");
        cr_assert_geq(met_size(), limit * 97 / 100);
    }
}

/* Fewer triangles show other texels, and so change the textures' bytes. */
Test(budget, compact_textures_trade_against_the_mesh) {
    const char *line = "md2conv samples/squire.md2 --weapon samples/sword.md2 --only-clips run "
                       "--fast --compact --max-texture 64";
    size_t limit = size_of(line) / 2;
    const char *flags = meet(line, limit);
    assert_holds(flags, "--simplify");
    assert_holds(flags, "--texture-psnr");
    cr_assert_geq(met_size(), limit * 97 / 100);
}

Test(budget, a_given_quality_or_size_of_compact_textures_stays) {
    write_text("a.obj", TRIANGLE_OBJ);
    const char *line = "mbjtool convert a.obj --skin samples/wall-opaque.png --compact";
    const char *fixed = arena_printf(job->arena, "%s --texture-psnr 27", line);
    assert_ok(run("%s --budget %zu -o a.mbj --report report.json", fixed, size_of(fixed) - 10));
    assert_holds(printed(), "--max-texels");
    cr_assert_geq(json_get_number(item_of(read_json("report.json"), "textures", 0), "psnr"), 27);

    fixed = arena_printf(job->arena, "%s --max-texels 4K", line);
    assert_holds(meet(fixed, size_of(fixed) * 2 / 3), "--texture-psnr");
    cr_assert_eq(json_get_number(item_of(read_json("report.json"), "textures", 0), "width"), 64);
}

Test(budget, a_lossless_texture_may_become_lossy) {
    write_text("a.obj", TRIANGLE_OBJ);
    const char *line = "mbjtool convert a.obj --skin samples/squire.pcx --compact --max-texels 64K";
    size_t whole = size_of(line);
    assert_holds(printed(), "(lossless)");
    assert_holds(meet(line, whole / 2), "--texture-psnr");
}

Test(budget, a_compact_level_fits_too) {
    const char *line = "trextract samples/level1.phd --compact --no-sounds --tolerance 1";
    /* Its flat colours are smallest without loss, so only fewer texels get below that. */
    size_t lossless = size_of(arena_printf(job->arena, "%s --texture-psnr 60", line));
    assert_holds(meet(line, lossless - 20), "--max-texels");
    assert_refused("trextract samples/level1.phd --compact --budget 100 -o a.mbj", ERROR_INPUT,
                   "nothing fits in 100 bytes");
}

/* The atlas that suffers most from shrinking holds the cut-outs, which cover little of the level.
 */
Test(budget, a_levels_small_things_count_as_much_as_its_walls) {
    const char *line = "trextract samples/level1.phd --no-sounds --tolerance 1 --max-texture 64 "
                       "--texture-format rgb565";
    assert_ok(run("%s -o whole.mbj --report whole.json", line));
    meet(line, read_bytes("whole.mbj").size * 5 / 8);
    const cJSON *worst = NULL, *texture;
    cJSON_ArrayForEach(texture, json_member(read_json("report.json"), "textures")) {
        if (!worst || json_get_number(texture, "psnr") < json_get_number(worst, "psnr")) {
            worst = texture;
        }
    }
    cr_assert_eq(json_get_number(worst, "width") * json_get_number(worst, "height"), 64 * 64);
}

Test(budget, if_nothing_fits_the_smallest_is_named_and_nothing_written) {
    cr_assert_not(run("md2conv samples/sword.md2 --budget 100 -o a.mbj --report a.json"));
    cr_assert_eq(job->error.code, ERROR_INPUT);
    cr_assert_not(exists("a.mbj") || exists("a.json"));
    const char *message = arena_strdup(job->arena, job->error.text);
    assert_holds(message, "sword.md2: nothing fits in 100 bytes; the smallest result has ");
    size_t size =
        size_of(arena_printf(job->arena, "md2conv samples/sword.md2 %s", strstr(message, "--")));
    assert_holds(message, arena_printf(job->arena, "has %zu, with", size));
    assert_ok(run("md2conv samples/sword.md2 --budget %zu -o a.mbj", size));
}

Test(budget, many_textures_are_sized_one_by_one) {
    write_text("a.obj", TRIANGLE_OBJ);
    const char *line = "mbjtool convert a.obj --max-texture 64 --mipmaps --skin samples/red.png "
                       "--skin samples/squire.png --skin samples/squire.pcx "
                       "--skin samples/sword.png --skin samples/sword.pcx";
    assert_holds(strstr(meet(line, size_of(line) * 3 / 4), "--max-texels"), ",");
    assert_holds(printed(), "textures 5, the worst at");
}

/* Grey stripes, two texels wide. */
static void write_stripes(const char *path, uint32_t side, uint8_t contrast) {
    Image image = {side, side, ARENA_NEW(job->arena, uint8_t, (size_t)side * side * 4)};
    for (size_t i = 0; i < (size_t)side * side; i++) {
        memset(image.rgba + 4 * i, (i / 2 + i / side / 2) % 2 ? contrast : 0, 3);
        image.rgba[4 * i + 3] = UINT8_MAX;
    }
    fixture_write(path, image_to_png(job->arena, &image));
}

/* Shrinking the faint skin costs least, but cannot free enough. */
Test(budget, a_small_texture_stays_whole_if_a_large_one_must_shrink_anyway) {
    write_text("a.obj", TRIANGLE_OBJ);
    write_stripes("bold.png", 128, 255);
    write_stripes("faint.png", 64, 16);
    const char *line = "mbjtool convert a.obj --mipmaps --texture-format rgba8 --skin bold.png "
                       "--skin faint.png";
    assert_ok(run("%s --budget %zu -o a.mbj --report r", line, size_of(line) * 7 / 10));
    const cJSON *report = read_json("r");
    cr_assert_lt(json_get_number(item_of(report, "textures", 0), "bytes"), 128 * 128 * 4);
    cr_assert_geq(json_get_number(item_of(report, "textures", 1), "bytes"), 64 * 64 * 4);
}

Test(budget, with_everything_fixed_there_is_nothing_to_trade) {
    assert_refused("md2conv samples/sword.md2 --budget 100 --tolerance 1% --simplify 50% --mipmaps "
                   "--max-texels 256 -o a.mbj",
                   ERROR_INPUT, "nothing fits in 100 bytes");
}
