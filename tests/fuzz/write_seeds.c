/* write-seeds DIR: a folder of first inputs for each target, from the samples and the small files.
 */
#include "base/cursor.h"
#include "base/path.h"
#include "convert/pipeline.h"
#include "image/file.h"
#include "sample_level/plan.h"
#include "seeds/small.h"
#include "sound/codec.h"
#include "sources/sources.h"
#include "support/wav.h"
#include "targets/targets.h"

#include <stb_image_write.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

enum { LAST_GAME = 5, CHUNKED_GAME = 4, FIRST_CHUNK_AT = 10, PAGE_CHUNKS = 3 };
enum { LEAST_FILL_ROWS = 2 };

static const char *root;

static void add(const char *target, Bytes bytes) {
    static unsigned count;
    const char *folder = path_join(job->arena, root, target);
    REQUIRE(folder_create(job, folder));
    target_write(job, folder, arena_printf(job->arena, "seed-%03u", count++), bytes);
}

/* With each of the first variants' bytes after it. */
static void add_variants(const char *target, Bytes bytes, uint32_t count) {
    for (uint32_t variant = 0; variant < count; variant++) {
        Buffer seed = {.arena = job->arena};
        buffer_put(&seed, bytes.data, bytes.size);
        buffer_u8(&seed, variant);
        add(target, buffer_bytes(&seed));
    }
}

static Bytes file_in(const char *folder, const char *name) {
    Bytes bytes;
    const char *path = path_join(job->arena, folder, name);
    REQUIRE(file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes));
    return bytes;
}

static Bytes sample(const char *name) {
    return file_in(SAMPLES_DIR, name);
}

static Bytes with_companion(Bytes source, Bytes companion) {
    Buffer both = {.arena = job->arena};
    buffer_put(&both, source.data, source.size);
    buffer_put(&both, MARK_FILE, MARK_BYTES);
    buffer_put(&both, companion.data, companion.size);
    return buffer_bytes(&both);
}

static Bytes with_fills(Bytes level) {
    Buffer out = {.arena = job->arena};
    for (size_t at = 0; at < level.size;) {
        size_t end = at + FILL_PATTERN_BYTES;
        while (end < level.size && level.data[end] == level.data[end - FILL_PATTERN_BYTES]) {
            end++;
        }
        size_t rows = (end - at) / FILL_ROW_BYTES;
        if (rows < LEAST_FILL_ROWS) {
            buffer_u8(&out, level.data[at++]);
            continue;
        }
        buffer_put(&out, MARK_FILL, MARK_BYTES);
        buffer_u16(&out, (uint32_t)rows);
        buffer_put(&out, level.data + at, FILL_PATTERN_BYTES);
        at += rows * FILL_ROW_BYTES;
    }
    return buffer_bytes(&out);
}

static Bytes with_open_body(Bytes level) {
    Cursor cursor = cursor_over(level);
    cursor_seek(&cursor, FIRST_CHUNK_AT);
    for (int chunk = 0; chunk < PAGE_CHUNKS; chunk++) {
        cursor_u32(&cursor);
        cursor_skip(&cursor, cursor_u32(&cursor));
    }
    Buffer out = {.arena = job->arena};
    buffer_put(&out, level.data, cursor.at);
    buffer_put(&out, MARK_PACK, MARK_BYTES);
    uLongf size = cursor_u32(&cursor);
    Bytes packed = cursor_take(&cursor, cursor_u32(&cursor));
    REQUIRE(uncompress(buffer_grow(&out, size), &size, packed.data, packed.size) == Z_OK);
    buffer_put(&out, MARK_PACK, MARK_BYTES);
    buffer_put(&out, level.data + cursor.at, cursor_left(&cursor));
    return buffer_bytes(&out);
}

static void add_levels(void) {
    for (int game = 1; game <= LAST_GAME; game++) {
        Plan *plan = plan_sample(job->arena, game == 1);
        plan_add_gameplay(plan, game);
        memset(plan->page, 1, sizeof plan->page);
        Bytes level = plan_write(job->arena, plan, game);
        add_variants("level", with_fills(game == CHUNKED_GAME ? with_open_body(level) : level),
                     game == 1 ? VARIANT_COUNT : 2);
    }
}

static void add_models(void) {
    add_variants("md2", small_md2(), VARIANT_COUNT);
    add_variants("md2", sample("sword.md2"), 1);
    add_variants("ms3d", small_ms3d(), VARIANT_COUNT);
    add_variants("ms3d", sample("squire.ms3d"), 1);
    add_variants("ms3d-ascii", bytes_of(small_ms3d_ascii), VARIANT_COUNT);
    add_variants("ms3d-ascii", as_utf16(small_ms3d_ascii, false), 1);
    add_variants("ms3d-ascii", sample("squire.txt"), 1);
    add_variants("obj", with_companion(bytes_of(small_obj), bytes_of(small_mtl)), VARIANT_COUNT);
    add_variants("obj", with_companion(sample("squire.obj"), sample("squire.mtl")), 1);
    for (int morphs = 0; morphs <= 1; morphs++) {
        SourceGltf gltf = small_gltf(morphs);
        add_variants("gltf",
                     with_companion(gltf_text(&gltf, "model.bin"), buffer_bytes(&gltf.binary)),
                     VARIANT_COUNT);
        add_variants("gltf", gltf_binary(&gltf), 1);
    }
}

static void add_texts(const char *target, const char *const *texts) {
    add(target, as_utf16(texts[0], false));
    add(target, as_utf16(texts[0], true));
    for (; *texts; texts++) {
        add(target, bytes_of(*texts));
    }
}

/* `words` holds names and values in turn. */
static Conversion convert(const char *path, const char *const *words) {
    Settings settings = {0};
    for (; *words; words += 2) {
        int id = option_find(words[0], IN_CONVERTERS, EVERY_CAPABILITY);
        REQUIRE(id != NONE && !settings_set(job->arena, &settings, (OptionId)id, words[1]));
    }
    Conversion conversion = {0};
    if (!source_open(job, path, &conversion.source) ||
        !source_read(job, &settings, &conversion.source) ||
        !conversion_pack(job, &settings, &conversion)) {
        target_abort(__FILE__, __LINE__, job->error.text);
    }
    return conversion;
}

#define CONVERTED(path, ...) convert(path, (const char *const[]){__VA_ARGS__, NULL})
#define CONVERT(path, ...) add("runtime", CONVERTED(path, __VA_ARGS__).packed.file)

static void add_packed_files(void) {
    const char *folder = fixture_path("");
    REQUIRE(target_folder_fill(job, folder));
    target_write(job, folder, "model.mtl", bytes_of(small_mtl));
    const char *md2 = target_write(job, folder, "small.md2", small_md2());
    const char *ms3d = target_write(job, folder, "small.ms3d", small_ms3d());
    const char *obj = target_write(job, folder, "small.obj", bytes_of(small_obj));
    CONVERT(md2, "lods", "50%", "texture-format", "etc1");
    CONVERT(md2, "normals", "table", "weapon", md2, "texture-format", "rgb565", "mipmaps", "");
    CONVERT(md2, "normals", "none", "tolerance", "0.01%", "texture-format", "png");
    CONVERT(ms3d, "lods", "50%", "mipmaps", "");
    CONVERT(ms3d, "normals", "derive", "max-influences", "1", "texture-format", "rgba8");
    CONVERT(ms3d, "animations-only", "");
    SourceGltf gltf = small_gltf(false);
    CONVERT(target_write(job, folder, "small.glb", gltf_binary(&gltf)), "lods", "50%");
    CONVERT(obj, "texture-format", "palette");
    CONVERT(TESTS_DIR "/portable/scaled.gltf", "no-textures", "");
    CONVERT(TESTS_DIR "/release/2/stalk.gltf", "compact", "");
    CONVERT(obj, "compact", "", "mipmaps", "");
    CONVERT(SAMPLES_DIR "/sword.md2", "no-textures", "", "only-clips", "attack");
    CONVERT(SAMPLES_DIR "/squire.ms3d", "no-textures", "", "only-clips", "run", "max-joints", "8");
    CONVERT(SAMPLES_DIR "/overlap.phd", "max-texels", "256", "sound-format", "qoa");
    CONVERT(SAMPLES_DIR "/level4.tr4", "no-textures", "");
    CONVERT(SAMPLES_DIR "/level5.trc", "no-textures", "");
    CONVERT(SAMPLES_DIR "/level5.trc", "no-textures", "", "compact", "", "lods", "50%");
}

/* Once for each format that a GPU may take alone. */
static void add_texture(Conversion conversion) {
    const StoredImage *stored = &conversion.source.asset.textures[0].stored;
    for (int format = 0; format <= MBJ_PIXELS_ETC2_RGB_A1; format++) {
        Buffer seed = {.arena = job->arena};
        uint8_t *fields = buffer_grow(&seed, FUZZ_GPU_FORMATS_AT);
        fields[FUZZ_FORMAT_AT] = (uint8_t)stored->format;
        fields[FUZZ_WIDTH_AT] = (uint8_t)(stored->width - 1);
        fields[FUZZ_HEIGHT_AT] = (uint8_t)(stored->height - 1);
        fields[FUZZ_LEVELS_AT] = (uint8_t)(stored->mip_count - 1);
        buffer_u16(&seed, MBJ_FORMAT_BIT(format));
        buffer_put(&seed, stored->bytes.data, stored->bytes.size);
        add("texture", buffer_bytes(&seed));
    }
}

static void add_sounds(void) {
    for (uint32_t channels = 1; channels <= 2; channels++) {
        Bytes wav = wav_chord((WavHeader){.channels = channels, .bits = 8 * channels}, 50);
        Pcm pcm = pcm_decode(job->arena, audio_of(wav));
        WavHeader header = {
            .channels = channels, .block_bytes = 32, .block_frames = 20, .stated_frames = 30};
        Buffer adpcm = wav_bytes(header, pcm.values, 60);
        add("sound", wav);
        add("sound", buffer_bytes(&adpcm));
        add("sound", qoa_encode(job->arena, &pcm));
    }
}

static void add_textures(void) {
    static const char *const plain[] = {"etc1",     "rgb565", "rgba5551",
                                        "rgba4444", "rgba8",  "palette"};
    static const char *const compact[] = {"opaque", "cutout", "graded", "lossless"};
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        add_texture(CONVERTED(SAMPLES_DIR "/wall-graded.obj", "texture-format", plain[i], "mipmaps",
                              "", "max-texture", "8"));
    }
    for (size_t i = 0; i < COUNT_OF(compact); i++) {
        add_texture(CONVERTED(arena_printf(job->arena, SAMPLES_DIR "/wall-%s.obj", compact[i]),
                              "compact", "", "mipmaps", "", "max-texture", "32"));
    }
}

static void keep_bytes(void *buffer, void *data, int size) {
    buffer_put(buffer, data, (size_t)size);
}

static void add_images(void) {
    enum { SIDE = 9, CHANNELS = 4, JPEG_QUALITY = 80 };
    static const char gif[] = "GIF89a\1\0\1\0\x80\0\0\1\2\3\0\0\0,\0\0\0\0\1\0\1\0\0\2\2\x44\1\0;";
    uint8_t rgba[SIDE * SIDE * CHANNELS];
    for (size_t i = 0; i < sizeof rgba; i++) {
        rgba[i] = (uint8_t)(i / 12 * 40);
    }
    Buffer written[] = {{.arena = job->arena}, {.arena = job->arena}, {.arena = job->arena}};
    stbi_write_bmp_to_func(keep_bytes, &written[0], SIDE, SIDE, CHANNELS, rgba);
    stbi_write_tga_to_func(keep_bytes, &written[1], SIDE, SIDE, CHANNELS, rgba);
    stbi_write_jpg_to_func(keep_bytes, &written[2], SIDE, SIDE, CHANNELS, rgba, JPEG_QUALITY);
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        add("image", buffer_bytes(&written[i]));
    }
    add("image", image_to_png(job->arena, &(Image){SIDE, SIDE, rgba}));
    add("image", (Bytes){(const uint8_t *)gif, sizeof gif - 1});
    add("image", small_pcx(1));
    add("image", small_pcx(3));
    add("image", sample("sword.pcx"));
    FolderListing files;
    REQUIRE(folder_list(job, job->arena, IMAGE_FILES_DIR, &files));
    for (size_t f = 0; f < files.count; f++) {
        add("image", file_in(IMAGE_FILES_DIR, files.names[f]));
    }
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: write-seeds DIR\n", stderr);
        return 2;
    }
    root = argv[1];
    fixture_start();
    add_models();
    add_levels();
    add_packed_files();
    add_textures();
    add_sounds();
    add_images();
    add("clips", sample("squire-clips.txt"));
    add_texts("clips", small_clip_lists);
    add_texts("manifest", small_manifests);
    fixture_finish();
    return 0;
}
