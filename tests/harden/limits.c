/* A file past a limit is refused by name, within 256 MB. */
#include "base/cursor.h"
#include "batch/batch.h"
#include "harden/attempt.h"
#include "image/file.h"
#include "mbj_format.h"
#include "model/level.h"
#include "pack/unpack.h"
#include "preview/preview.h"
#include "seeds/small.h"
#include "texture/texture.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { MEGABYTE = 1 << 20 };

TestSuite(limits, .init = attempt_start, .fini = attempt_finish);

static bool read_model(Job *own, void *path) {
    return read_request(own, &(Reading){.path = path});
}

static Buffer copy_of(Bytes bytes) {
    Buffer copy = {.arena = job->arena};
    buffer_put(&copy, bytes.data, bytes.size);
    return copy;
}

static const char *write_patched(Bytes bytes, size_t at, uint32_t value) {
    Buffer copy = copy_of(bytes);
    buffer_patch_u32(&copy, at, value);
    return fixture_write("patched", buffer_bytes(&copy));
}

static const char *write_repeated(const char *head, const char *part, size_t count) {
    const char *path = fixture_write("repeated", bytes_of(head));
    FILE *file = fopen(path, "ab");
    cr_assert_not_null(file);
    while (count-- > 0) {
        fputs(part, file);
    }
    cr_assert(!ferror(file) && fclose(file) == 0);
    return path;
}

static const char *write_sparse(const char *name, off_t size) {
    const char *path = fixture_write(name, bytes_of(""));
    cr_assert_eq(truncate(path, size), 0);
    return path;
}

static bool read_clips(Job *own, void *path) {
    SourceFile source;
    Settings settings = {.of[OPTION_CLIPS].text = path};
    return source_open(own, SAMPLES_DIR "/sword.md2", &source) &&
           source_read(own, &settings, &source);
}

static bool read_manifest(Job *own, void *path) {
    Plan plan = {.names.arena = own->arena};
    return plan_from_manifest(own, path, &plan);
}

Test(limits, file_sizes) {
    assert_refused_under_cap(read_model, write_sparse("huge.md2", 134217729),
                             "the limit is 134217728");
    assert_refused_under_cap(read_clips, write_sparse("huge.txt", 16777217),
                             "the limit is 16777216");
    assert_refused_under_cap(read_manifest, write_sparse("huge.json", 16777217),
                             "the limit is 16777216");
}

Test(limits, a_result_that_could_not_be_read_back) {
    Settings settings = {0};
    Conversion conversion = read_source("level1.phd", &settings);
    enum { BYTES = 128 * MEGABYTE };
    conversion.source.asset.level->samples[0] = (Bytes){arena_alloc(job->arena, BYTES, 1), BYTES};
    cr_assert_not(conversion_pack(job, &settings, &conversion));
    assert_error("the limit is 134217728");
}

Test(limits, md2_counts) {
    enum { VERTICES_AT = 24, TEXCOORDS_AT = 28, TRIANGLES_AT = 32, FRAMES_AT = 40 };
    Bytes md2 = small_md2();
    assert_refused_under_cap(read_model, write_patched(md2, VERTICES_AT, 65536),
                             "the limit is 65535");
    assert_refused_under_cap(read_model, write_patched(md2, TRIANGLES_AT, 1048577),
                             "the limit is 1048576");
    assert_refused_under_cap(read_model, write_patched(md2, FRAMES_AT, 32768),
                             "the limit is 32767");
    assert_refused_under_cap(read_model, write_patched(md2, TRIANGLES_AT, 1048576),
                             "past the file's end");
    assert_refused_under_cap(read_model, write_patched(md2, TEXCOORDS_AT, INT32_MAX),
                             "past the file's end");
    Bytes long_one = load(write_patched(md2, FRAMES_AT, 32767));
    assert_refused_under_cap(read_model, write_patched(long_one, VERTICES_AT, 257),
                             "the limit is 8388608");
}

Test(limits, ms3d_counts) {
    enum { JOINT_BYTES = 93, JOINTS = 1025 };
    Buffer file = {.arena = job->arena};
    buffer_put(&file, "MS3D000000\4\0\0\0", 14);
    buffer_grow(&file, 4 * sizeof(uint16_t) + 3 * sizeof(float)); /* no mesh, and no timeline */
    buffer_u16(&file, JOINTS);
    buffer_grow(&file, JOINTS * JOINT_BYTES);
    assert_refused_under_cap(read_model, fixture_write("joints", buffer_bytes(&file)),
                             "the limit is 1024");

    const char *head = "// MilkShape 3D ASCII\nFrames: 1\nFrame: 1\nMeshes: 0\nMaterials: 0\n"
                       "Bones: 2000000000\n";
    assert_refused_under_cap(read_model,
                             write_repeated(head, "\"\"\n\"\"\n0 0 0 0 0 0 0\n0\n0\n", JOINTS),
                             "the limit of 1024 joints");
    head = "// MilkShape 3D ASCII\nFrames: 1\nFrame: 1\nMeshes: 1\n\"\" 0 -1\n"
           "1\n0 0 0 0 0 0 -1\n0\n1048577\n";
    assert_refused_under_cap(read_model, write_repeated(head, "0 0 0 0 0 0 0 0\n", 1048577),
                             "the limit of 1048576 triangles");
}

Test(limits, a_key_far_along_the_timeline) {
    const char *text = "// MilkShape 3D ASCII\nFrames: 1\nFrame: 1\nMeshes: 0\nMaterials: 0\n"
                       "Bones: 1\n\"a\"\n\"\"\n0 0 0 0 0 0 0\n2\n0 0 0 0\n40000 1 1 1\n0\n";
    assert_refused_under_cap(read_model, fixture_write("long", bytes_of(text)), "32767");
}

Test(limits, obj_counts) {
    assert_refused_under_cap(read_model, write_repeated("", "v 0 0 0\n", 1048577),
                             "of 1048576 vertices");
    assert_refused_under_cap(read_model, write_repeated("v 0 0 0\n", "f 1 1 1\n", 1048577),
                             "of 1048576 triangles");
}

/* Files near the largest size, whose last lines take them past a limit. */
Test(limits, long_text_files) {
    enum { VERTICES_PER_MESH = 1024 };
    Buffer mesh = {.arena = job->arena};
    buffer_printf(&mesh, "\"\" 0 -1\n%d\n", VERTICES_PER_MESH);
    for (int v = 0; v < VERTICES_PER_MESH; v++) {
        buffer_printf(&mesh, "0 %d.%0100d 0 0 0 0 -1\n", v, 0);
    }
    buffer_printf(&mesh, "0\n0\n");
    const char *head = "// MilkShape 3D ASCII\nMeshes: 1025\n";
    assert_refused_under_cap(read_model, write_repeated(head, buffer_text(&mesh), 1025),
                             "line 1052676: more than the limit of 1048576 vertices");
    const char *face = arena_printf(job->arena, "v 0.%080d 0 0\nvt 0 0\nvn 0 0 1\nf 1 1 1\n", 0);
    assert_refused_under_cap(read_model, write_repeated("f 1 1 1\n", face, 1048576),
                             "line 4194305: more than the limit of 1048576 triangles");
}

Test(limits, long_lines) {
    const char *cause = "more than the limit of 4194304 bytes in a line";
    assert_refused_under_cap(read_model, write_repeated("v 0 0 0\n#", "\x80", 4194304), cause);
    assert_refused_under_cap(read_model, write_repeated("v 0 0 0\ng", " a long name \\\n", 400000),
                             cause);
    assert_refused_under_cap(read_model, write_repeated("// MilkShape 3D ASCII\n/", "/", 4194304),
                             cause);
}

Test(limits, clip_lists) {
    assert_refused_under_cap(read_clips, write_repeated("", "1-2\n", 32768), "32767");
    assert_refused_under_cap(read_clips, write_repeated("", "1-2\n", 2200000), "32767");
    assert_refused_under_cap(read_clips, write_repeated("{\"a\":", "[", 32), "more than 32 deep");
    assert_refused_under_cap(read_clips, write_repeated("[", "{},", 500000),
                             "more than 500000 values");
}

Test(limits, manifests) {
    assert_refused_under_cap(read_manifest, write_repeated("", "[", 33), "more than 32 deep");
    assert_refused_under_cap(read_manifest, write_repeated("[0", ",0", 500000),
                             "more than 500000 values");
}

/* A zlib stream of zeros. After a full flush a block stands alone, so it can be repeated. */
static Bytes bomb(uint32_t megabytes) {
    enum { HEADER_BYTES = 2, ADLER_MODULUS = 65521 };
    z_stream stream = {.next_in = ARENA_NEW(job->arena, uint8_t, MEGABYTE), .avail_in = MEGABYTE};
    uint8_t block[4096];
    stream.next_out = block;
    stream.avail_out = sizeof block;
    cr_assert_eq(deflateInit(&stream, Z_BEST_COMPRESSION), Z_OK);
    cr_assert_eq(deflate(&stream, Z_FULL_FLUSH), Z_OK);
    Buffer out = copy_of((Bytes){block, HEADER_BYTES});
    for (uint32_t m = 0; m < megabytes; m++) {
        buffer_put(&out, block + HEADER_BYTES, stream.total_out - HEADER_BYTES);
    }
    deflateEnd(&stream);
    uint32_t sum = (uint64_t)megabytes * MEGABYTE % ADLER_MODULUS;
    buffer_put(&out, (uint8_t[]){3, 0, sum >> 8, sum & 0xFF, 0, 1}, 6); /* an empty last block */
    return buffer_bytes(&out);
}

static void put_chunk(Buffer *file, uint32_t stated_bytes, Bytes stream) {
    buffer_u32(file, stated_bytes);
    buffer_u32(file, stream.size);
    buffer_put(file, stream.data, stream.size);
}

/* The pages are sound, and the level data is what is given. */
static const char *write_level(uint32_t pages, uint32_t stated_bytes, Bytes level_data) {
    enum { PAGES_PER_MEGABYTE = 4 };
    Buffer file = {.arena = job->arena};
    buffer_put(&file, "TR4", 4);
    buffer_u16(&file, pages);
    buffer_u32(&file, 0);
    uint32_t megabytes = pages / PAGES_PER_MEGABYTE;
    for (int chunk = 0; chunk < 3; chunk++) {
        put_chunk(&file, megabytes * MEGABYTE, bomb(megabytes));
    }
    put_chunk(&file, stated_bytes, level_data);
    return fixture_write("level.tr4", buffer_bytes(&file));
}

Test(limits, level_chunks) {
    assert_refused_under_cap(read_model, write_level(513, 0, bomb(1)), "the limit is 512");
    assert_refused_under_cap(read_model, write_level(4, 1 << 30, bomb(1024)),
                             "the limit is 134217728");
    assert_refused_under_cap(read_model, write_level(4, MEGABYTE, bomb(1024)), "does not inflate");
    assert_refused_under_cap(read_model, write_level(4, 128 * MEGABYTE, bomb(1)),
                             "does not inflate");
    assert_refused_under_cap(read_model, write_level(512, 100 * MEGABYTE, bomb(100)),
                             "\"SPR\" is missing");
}

static bool read_image(Job *own, void *bytes) {
    Image image;
    return image_decode(own, "/image", *(const Bytes *)bytes, &image);
}

static bool decode_texture(Job *own, void *bytes) {
    StoredImage stored = {PIXELS_PNG, 1, 1, 1, *(const Bytes *)bytes, 0};
    Image image;
    return texture_decode(own, own->arena, "/packed", &stored, 0, &image);
}

static void put_big_endian(Buffer *out, uint32_t value) {
    buffer_put(out, (uint8_t[]){value >> 24, value >> 16, value >> 8, value}, 4);
}

/* stb_image ignores the checksums. */
static Bytes png_of(uint32_t side, uint32_t stated_bytes, Bytes stream) {
    Buffer png = {.arena = job->arena};
    buffer_put(&png, "\x89PNG\r\n\x1A\n\0\0\0\x0DIHDR", 16);
    put_big_endian(&png, side);
    put_big_endian(&png, side);
    buffer_put(&png, "\x08\x06\0\0\0sum.", 9);
    put_big_endian(&png, stated_bytes);
    buffer_put(&png, "IDAT", 4);
    buffer_put(&png, stream.data, stream.size);
    buffer_put(&png, "sum.\0\0\0\0IENDsum.", 16);
    return buffer_bytes(&png);
}

Test(limits, image_sides) {
    Bytes stream = bomb(65);
    Bytes png = png_of(8193, stream.size, stream);
    assert_refused_under_cap(read_image, &png, "from 1 to 8192");
    Bytes pcx = load(write_patched(small_pcx(1), 8, 0xFFFEFFFE));
    assert_refused_under_cap(read_image, &pcx, "from 1 to 8192");
    Bytes gif = {(const uint8_t *)"GIF89a\xFF\x3F\xFF\x3F\0\0\0;", 14};
    assert_refused_under_cap(read_image, &gif, "from 1 to 8192");
    Bytes tga = {(const uint8_t *)"\0\0\x0A\0\0\0\0\0\0\0\0\0\xFF\xFF\xFF\xFF\x20\0", 18};
    assert_refused_under_cap(read_image, &tga, "from 1 to 8192");
    Bytes webp = {(const uint8_t *)"RIFF\x12\0\0\0WEBPVP8L\6\0\0\0/\xFF\xFF\xFF\x0F\0", 26};
    assert_refused_under_cap(read_image, &webp,
                             "16384 x 16384 pixels; each side must be from 1 to 8192");
    Bytes bmp = {
        (const uint8_t *)"BM\0\0\0\0\0\0\0\0\x1A\0\0\0\x0C\0\0\0\xFF\xFF\xFF\xFF\1\0\x18\0", 26};
    assert_refused_under_cap(read_image, &bmp,
                             "65535 x 65535 pixels; each side must be from 1 to 8192");
    const uint8_t header[128] = {
        'D', 'D', 'S', ' ', [14] = 1, [18] = 1, [80] = 4, [84] = 'D', 'X', 'T', '1'};
    Bytes dds = {header, sizeof header};
    assert_refused_under_cap(read_image, &dds,
                             "65536 x 65536 pixels; each side must be from 1 to 8192");
}

Test(limits, a_png_that_inflates_far_past_its_pixels) {
    Bytes stream = bomb(1024);
    Bytes png = png_of(1, stream.size, stream);
    assert_refused_under_cap(read_image, &png, "damaged");
    assert_refused_under_cap(decode_texture, &png, "damaged");
    png = png_of(1, 1 << 30, bomb(0));
    assert_refused_under_cap(read_image, &png, "ends early");
    assert_refused_under_cap(decode_texture, &png, "damaged");
}

static bool unpack(Job *own, void *path) {
    Bytes bytes;
    mbj_file file;
    Asset asset;
    return file_read(own, own->arena, path, LIMIT_FILE_BYTES, &bytes) &&
           mbj_open(&file, bytes.data, bytes.size) == MBJ_OK &&
           unpack_asset(own, path, &file, &asset);
}

static bool render(Job *own, void *path) {
    Bytes bytes;
    mbj_file file;
    Image picture;
    return file_read(own, own->arena, path, LIMIT_FILE_BYTES, &bytes) &&
           mbj_open(&file, bytes.data, bytes.size) == MBJ_OK &&
           preview_render(own, path, &file, NULL, &(PreviewOptions){0}, &picture);
}

static size_t first_model_at(Bytes file) {
    Cursor table = cursor_over(file);
    cursor_seek(&table, MBJ_HEADER_BYTES);
    while (cursor_u32(&table) != MBJ_CHUNK_MODELS) {
        cursor_skip(&table, MBJ_CHUNK_BYTES - sizeof(uint32_t));
        cr_assert_not(table.overrun);
    }
    return cursor_u32(&table);
}

Test(limits, a_packed_model_that_claims_to_be_huge) {
    const size_t counts[] = {MBJ_MODEL_VERTEX_COUNT_AT, MBJ_MODEL_INDEX_COUNT_AT,
                             MBJ_MODEL_RUN_COUNT_AT};
    Settings settings = SETTINGS("no-textures", "");
    Bytes file = convert_source("small.ms3d", &settings).packed.file;
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        size_t at = first_model_at(file) + counts[c];
        assert_refused_under_cap(unpack, write_patched(file, at, 0xFFFFFF), "model 0");
        assert_refused_under_cap(unpack, write_patched(file, at, 0xFFFFFFFF), "model 0");
        assert_refused_under_cap(render, write_patched(file, at, 0xFFFFFF), "model 0");
    }
}
