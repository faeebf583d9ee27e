/* A level's sounds, through the commands. The sample level has two clicks of 400 8-bit values. */
#include "commands/harness.h"

#include "sound/sound.h"

TestSuite(sounds, .init = harness_start, .fini = fixture_finish);

static const cJSON *convert(const char *options) {
    assert_ok(run("trextract samples/level1.phd --no-textures %s -o a.mbj --report r", options));
    return read_json("r");
}

static const cJSON *totals_of(const cJSON *report, const char *format) {
    return json_member(json_member(report, "sound_formats"), format);
}

static bool gives_wav(const char *path) {
    Bytes bytes = read_bytes(path);
    mbj_file file;
    mbj_level level;
    uint32_t size;
    cr_assert(mbj_open(&file, bytes.data, bytes.size) == MBJ_OK);
    cr_assert(mbj_open_level(&file, &level) == MBJ_OK);
    const uint8_t *wav = mbj_get_wav(&level, 0, &size);
    cr_assert_eq(size, wav ? 444 : 0);
    return wav != NULL;
}

Test(sounds, they_stay_wav_files_of_the_first_format_unless_asked) {
    const cJSON *report = convert("");
    cr_assert_eq(json_get_number(report, "format_version"), 1);
    cr_assert_eq(json_get_number(totals_of(report, "pcm8"), "bytes"), 888);
    cr_assert(gives_wav("a.mbj") && !json_member(totals_of(report, "pcm8"), "snr"));
    convert("--compact --sound-format wav");
    cr_assert(gives_wav("a.mbj"));
}

Test(sounds, qoa_needs_the_second_format_and_is_reported) {
    cr_assert(totals_of(convert("--compact"), "qoa"));
    const cJSON *report = convert("--sound-format qoa");
    assert_holds(printed(), "samples  2 qoa in 384 bytes, from 888 bytes, SNR ");
    cr_assert(json_get_number(report, "format_version") == 2 && !gives_wav("a.mbj"));
    const cJSON *sample = item_of(report, "samples", 1);
    cr_assert(json_get_number(sample, "frames") == 400 && json_get_number(sample, "rate") == 11025);
    cr_assert(json_get_number(sample, "source_bytes") == 444 && json_member(sample, "snr"));
    assert_ok(run("mbjtool info a.mbj"));
    assert_holds(printed(), "samples: 2 qoa in 384 bytes\n");
    assert_ok(run("mbjtool info a.mbj --json"));
    assert_holds(printed(), "\"format\":\t\"qoa\"");
}

Test(sounds, a_sample_that_is_not_stored_is_listed_as_none) {
    assert_ok(run("trextract samples/level2.tr2 --no-textures --compact -o a.mbj --report r"));
    cr_assert_str_eq(json_get_text(item_of(read_json("r"), "samples", 0), "format"), "none");
    assert_lacks(printed(), "  samples ");
    convert("--no-sounds --sound-format qoa");
    cr_assert(has_warning("--sound-format does nothing with --no-sounds"));
}

Test(sounds, a_manifest_chooses_the_format) {
    write_text("m.json",
               "{\"output\": \"out\", \"assets\": [{\"input\": \"samples/level1.phd\", "
               "\"output\": \"b.mbj\", \"no-textures\": true, \"sound-format\": \"qoa\"}]}");
    assert_ok(run("mbjtool build m.json"));
    convert("--sound-format qoa");
    cr_assert(are_same_files("out/b.mbj", "a.mbj"));
}

Test(sounds, an_export_writes_them_as_they_decode) {
    convert("--compact --sounds source");
    cr_assert_eq(read_bytes("source/sample_1.wav").size, 444);
    assert_ok(run("mbjtool export a.mbj --sounds heard"));
    cr_assert_eq(read_bytes("heard/sample_1.wav").size, 844);
    assert_ok(run("mbjtool export samples/level2.tr2 --sfx samples/MAIN.SFX --compact --sounds b"));
    cr_assert(are_same_files("b/sample_1.wav", "heard/sample_1.wav"));
    assert_ok(run("mbjtool export samples/level1.phd --sounds c -o c.glb"));
    cr_assert(exists("c.glb") && !are_same_files("c/sample_1.wav", "heard/sample_1.wav"));
}

Test(sounds, an_export_that_fails_writes_none) {
    convert("");
    assert_refused("mbjtool export a.mbj --sounds s -o missing/a.h", ERROR_INPUT, "cannot write");
    assert_refused("mbjtool export a.mbj --sounds s --depfile d", ERROR_USAGE, "add -o");
    assert_refused("mbjtool export samples/squire.obj --sounds s", ERROR_INPUT, "not a level");
    cr_assert_not(exists("s/sample_0.wav"));
}

Test(sounds, opus_is_stored_and_exported_if_the_build_has_it) {
    if (!sound_has_opus()) {
        assert_refused("trextract samples/level1.phd --sound-format opus -o a.mbj", ERROR_INPUT,
                       "this build has no Opus");
        return;
    }
    const cJSON *report = convert("--sound-format opus");
    cr_assert(json_get_number(report, "format_version") == 2 && !gives_wav("a.mbj"));
    cr_assert_eq(json_get_number(totals_of(report, "opus"), "samples"), 2);
    assert_ok(run("mbjtool export a.mbj --sounds heard"));
    cr_assert_eq(read_bytes("heard/sample_0.wav").size, 44 + 2 * 1742); /* 36.3 ms at 48 kHz */
}
