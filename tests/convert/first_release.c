/* What the first release's runtime makes of today's files. Its rules are spelled out here in
 * numbers, so that no change to the runtime's headers can move them. */
#include "commands/harness.h"

TestSuite(first_release, .init = harness_start, .fini = fixture_finish);

static uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void assert_models_are_known(const uint8_t *records, uint32_t size) {
    for (const uint8_t *record = records; record < records + size; record += 56) {
        cr_assert(record[4] <= 2, "its kind");
        cr_assert(record[5] <= 2, "its normals");
        cr_assert(record[6] <= 7, "its flags");
        cr_assert(record[8] == 0 && record[9] == 0, "its codecs");
    }
}

static void assert_textures_are_known(const uint8_t *records, uint32_t size) {
    for (const uint8_t *record = records; record < records + size; record += 20) {
        cr_assert(record[16] <= 9, "its pixel format");
    }
}

/* That runtime hands every sample to the game as a WAV file. */
static void assert_samples_are_wav(const cJSON *report) {
    const cJSON *format;
    cJSON_ArrayForEach(format, json_member(report, "sound_formats")) {
        cr_assert(strstr("pcm8 pcm16 adpcm other_wav", format->string), "%s", format->string);
    }
}

static void assert_nothing_is_newer(Bytes file) {
    cr_assert_eq(word_at(file.data + 4), 1);
    uint32_t chunk_count = word_at(file.data + 16);
    cr_assert(chunk_count > 0 && chunk_count <= 64);
    for (size_t i = 0; i < chunk_count; i++) {
        const uint8_t *entry = file.data + 20 + 12 * i;
        const char *tag = arena_printf(job->arena, "%.4s", (const char *)entry);
        bool is_optional = entry[0] & 0x20;
        cr_assert(is_optional || strstr("STRS MODL GEOM ANIM MATL TEXR PIXL", tag), "%s", tag);
        if (strcmp(tag, "MODL") == 0) {
            assert_models_are_known(file.data + word_at(entry + 4), word_at(entry + 8));
        } else if (strcmp(tag, "TEXR") == 0) {
            assert_textures_are_known(file.data + word_at(entry + 4), word_at(entry + 8));
        }
    }
}

static const char *const lines[] = {
    "md2conv samples/sword.md2 --weapon samples/sword.md2 --mipmaps --lods 50% --fast",
    "md2conv samples/sword.md2 --skin samples/red.png --normals table --budget 8K --fast",
    "ms3dconv samples/squire.ms3d --only-clips wave --max-joints 6",
    "ms3dconv samples/squire.txt --clips samples/squire-clips.txt --only-clips run",
    "mbjtool convert samples/wall-cutout.obj --target software",
    "trextract samples/overlap.phd",
    "trextract samples/level2.tr2 --sfx samples/MAIN.SFX",
    "trextract samples/level3.tr2 --sfx samples/MAIN.SFX --object 0",
    "trextract samples/level4.tr4",
    "trextract samples/level5.trc",
};

Test(first_release, a_plain_file_uses_nothing_that_it_refuses) {
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(run("%s --max-texture 32 -o out.mbj --report out.json", lines[i]));
        assert_nothing_is_newer(read_bytes("out.mbj"));
        assert_samples_are_wav(read_json("out.json"));
    }
}

/* It refuses any version but 1 as newer, before it reads anything else. */
Test(first_release, a_file_with_any_compact_part_has_version_2) {
    static const char *const parts[] = {
        "md2conv samples/sword.md2 --compact",
        "trextract samples/level1.phd --compact --no-textures --no-sounds",
        "trextract samples/level1.phd --sound-format qoa --no-textures",
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_ok(run("%s -o out.mbj --report out.json", parts[i]));
        cr_assert_eq(word_at(read_bytes("out.mbj").data + 4), 2, "%s", parts[i]);
        cr_assert_eq(json_get_number(read_json("out.json"), "format_version"), 2);
    }
}
