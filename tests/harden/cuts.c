/* Files cut short, at every length. The small files go on to the packer if what is left can be
 * read. Only the two long text samples have lines passed over, unless MBJ_EVERY_CUT is set. */
#include "base/cursor.h"
#include "base/intern.h"
#include "formats/ms3d/file.h"
#include "harden/attempt.h"
#include "image/file.h"
#include "mbj_format.h"
#include "pack/unpack.h"
#include "seeds/small.h"
#include "targets/targets.h"

#include <stdlib.h>
#include <string.h>

enum { VARIANT_PACKED = 2 };

/* NULL unless the sanitizer's runtime is linked. */
__attribute__((weak)) void __asan_poison_memory_region(const volatile void *start, size_t size);

TestSuite(cuts, .init = attempt_start, .fini = attempt_finish);

/* Returns the longest cut that was refused. Rather than copy each, it forbids what is cut off.
 * `is_passed_over` has a flag for each length, or is NULL. */
static size_t cut_sample(const char *path, Work *work, const bool *is_passed_over) {
    SourceFile source;
    assert_ok(source_open(job, path, &source));
    cr_assert_eq(attempt(work, &source, (ArenaBudget){0}).code, ERROR_NONE, "%s", path);
    size_t longest_refused = 0;
    while (source.bytes.size > 0) {
        source.bytes.size--;
        if (__asan_poison_memory_region) {
            __asan_poison_memory_region(source.bytes.data + source.bytes.size, 1);
        }
        if (is_passed_over && is_passed_over[source.bytes.size]) {
            continue;
        }
        Error error = attempt(work, &source, (ArenaBudget){0});
        REQUIRE(error.code == ERROR_NONE || error.code == ERROR_INPUT);
        if (error.code == ERROR_INPUT && longest_refused == 0) {
            longest_refused = source.bytes.size;
        }
    }
    return longest_refused;
}

static bool read_model(Job *own, void *source) {
    Settings settings = {.of[OPTION_NO_TEXTURES].text = ""};
    return source_read(own, &settings, source);
}

static bool read_image(Job *own, void *context) {
    const SourceFile *source = context;
    Image image;
    return image_decode(own, source->path, source->bytes, &image);
}

static bool open_packed(Job *own, void *context) {
    const SourceFile *source = context;
    mbj_file file;
    return unpack_open(own, source->path, source->bytes, &file);
}

/* What a format lets a file do without, at its end, is less than two thirds of a sample. */
static void cut_named_sample(const char *name, Work *work, const bool *is_passed_over) {
    const char *path = source_path(name);
    cr_assert_gt(cut_sample(path, work, is_passed_over), load(path).size / 3, "%s", name);
}

Test(cuts, md2_samples) {
    cut_named_sample("squire.md2", read_model, NULL);
    cut_named_sample("sword.md2", read_model, NULL);
}

/* A section is kept whole or not at all, so the cuts within one give the same model. Each is
 * parsed, and the model is built whenever the counts of what was kept have changed. */
static bool read_binary_ms3d(Job *own, void *context) {
    static uint32_t built[5];
    const SourceFile *source = context;
    Ms3dFile file = {.path = source->path};
    if (!ms3d_parse_binary(own, source->bytes, &file)) {
        return false;
    }
    const uint32_t kept[5] = {file.group_count, file.material_count, file.joint_count,
                              file.comment.size,
                              hash_bytes(file.vertices[0].joints, sizeof file.vertices[0].joints)};
    bool is_new = memcmp(kept, built, sizeof kept) != 0;
    memcpy(built, kept, sizeof kept);
    return !is_new || read_model(own, context);
}

Test(cuts, binary_ms3d_sample) {
    cut_named_sample("squire.ms3d", read_binary_ms3d, NULL);
}

/* The line with each number, whatever its sign and digits, as one '0'. */
static Bytes shape_of(Bytes line) {
    Buffer shape = {.arena = job->arena};
    bool is_in_number = false;
    for (size_t i = 0; i < line.size; i++) {
        bool was_in_number = is_in_number;
        is_in_number = strchr("-.0123456789", line.data[i]) != NULL;
        if (!is_in_number || !was_in_number) {
            buffer_u8(&shape, is_in_number ? '0' : line.data[i]);
        }
    }
    return buffer_bytes(&shape);
}

/* Each cut of a text costs a parse of all that is left, and most lines differ only in their
 * numbers. So a line is cut at every length if no earlier one has its shape and follows the same
 * shape. The other lines are cut once each, at a place that moves along. */
static const bool *find_repeated_cuts(const char *name) {
    Bytes text = load(source_path(name));
    bool *is_repeated = ARENA_NEW(job->arena, bool, text.size);
    Interner shapes = {.arena = job->arena};
    Interner pairs = {.arena = job->arena};
    uint32_t pair[2] = {0};
    for (size_t start = 0, size, line = 0; start < text.size; start += size, line++) {
        const uint8_t *end = memchr(text.data + start, '\n', text.size - start);
        size = end ? (size_t)(end - text.data) + 1 - start : text.size - start;
        Bytes shape = shape_of((Bytes){text.data + start, size});
        pair[0] = pair[1];
        pair[1] = intern(&shapes, shape.data, shape.size, NULL);
        bool is_new;
        intern(&pairs, pair, sizeof pair, &is_new);
        if (!is_new) {
            memset(is_repeated + start, true, size);
            is_repeated[start + line % size] = false;
        }
    }
    return getenv("MBJ_EVERY_CUT") ? NULL : is_repeated;
}

Test(cuts, ascii_ms3d_sample) {
    cut_named_sample("squire.txt", read_model, find_repeated_cuts("squire.txt"));
}

Test(cuts, obj_sample) {
    cut_named_sample("squire.obj", read_model, find_repeated_cuts("squire.obj"));
}

Test(cuts, glb_sample) {
    cut_named_sample("squire.glb", read_model, NULL);
}

Test(cuts, level_samples) {
    const char *const names[] = {"level1.phd", "level2.tr2", "level3.tr2",
                                 "level4.tr4", "level5.trc", "overlap.phd"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cut_named_sample(names[i], read_model, NULL);
    }
}

Test(cuts, image_samples) {
    const char *const names[] = {"sword.pcx", "sword.png", "squire.pcx", "squire.png", "red.png"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cut_named_sample(names[i], read_image, NULL);
    }
}

static void cut_small(const char *target, Bytes bytes, bool has_variant) {
    const char *folder = fixture_path("");
    uint8_t *input = ARENA_NEW(job->arena, uint8_t, bytes.size + 1);
    memcpy(input, bytes.data, bytes.size);
    for (size_t size = bytes.size + 1; size-- > 0;) {
        input[size] = VARIANT_PACKED;
        target_run(target_find(target), folder, (Bytes){input, size + has_variant});
    }
}

Test(cuts, small_models_through_the_packer) {
    cut_small("md2", small_md2(), true);
    cut_small("ms3d", small_ms3d(), true);
    cut_small("ms3d-ascii", bytes_of(small_ms3d_ascii), true);
    cut_small("obj", bytes_of(arena_printf(job->arena, "%s" MARK_FILE "%s", small_obj, small_mtl)),
              true);
}

/* A GLB states its length, so it is the text form whose cuts reach the JSON and the buffer. */
Test(cuts, small_gltf_through_the_packer) {
    SourceGltf gltf = small_gltf(false);
    Bytes text = gltf_text(&gltf, "model.bin");
    Buffer both = {.arena = job->arena};
    buffer_put(&both, text.data, text.size);
    buffer_put(&both, MARK_FILE, MARK_BYTES);
    buffer_put(&both, gltf.binary.data, gltf.binary.size);
    cut_small("gltf", buffer_bytes(&both), true);
}

Test(cuts, clip_lists_and_manifests) {
    cut_small("clips", load(source_path("squire-clips.txt")), false);
    for (const char *const *text = small_clip_lists; *text; text++) {
        cut_small("clips", bytes_of(*text), false);
    }
    for (const char *const *text = small_manifests; *text; text++) {
        cut_small("manifest", bytes_of(*text), false);
    }
}

/* The header and the table are made to agree with the cut, or the runtime would look no further. */
static void cut_each_chunk(Bytes file) {
    const char *folder = fixture_path("");
    Buffer copy = {.arena = job->arena};
    buffer_put(&copy, file.data, file.size);
    Cursor header = cursor_over(file);
    cursor_seek(&header, MBJ_HEADER_CHUNK_COUNT_AT);
    for (uint32_t count = cursor_u32(&header); count > 0; count--) {
        cursor_skip(&header, MBJ_CHUNK_SIZE_AT);
        size_t size_at = header.at;
        uint32_t whole = cursor_u32(&header);
        for (uint32_t size = 0; size <= whole; size++) {
            buffer_patch_u32(&copy, size_at, size);
            target_run(target_find("runtime"), folder, buffer_bytes(&copy));
        }
    }
}

Test(cuts, packed_files) {
    const char *const names[] = {"small.md2", "small.ms3d", "small.obj", "small.glb", "level1.phd"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Settings settings = SETTINGS("max-texels", "256");
        Bytes file = convert_source(names[i], &settings).packed.file;
        const char *path = fixture_write("packed.mbj", file);
        cr_assert_eq(cut_sample(path, open_packed, NULL), file.size - 1);
        if (strcmp(names[i], "level1.phd") != 0) {
            cut_each_chunk(file);
        }
    }
}
