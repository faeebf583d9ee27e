/* Files cut short. The small files are cut at every length, and go on to the packer if what is
 * left can be read. A large sample whose every cut costs a parse is cut at a stride, unless
 * MBJ_EVERY_CUT is set. */
#include "base/cursor.h"
#include "formats/image.h"
#include "harden/attempt.h"
#include "mbj_format.h"
#include "pack/unpack.h"
#include "seeds/small.h"
#include "targets/targets.h"

#include <stdlib.h>
#include <string.h>

enum { EVERY_LENGTH = 1, VARIANT_PACKED = 2 };

/* NULL unless the sanitizer's runtime is linked. */
__attribute__((weak)) void __asan_poison_memory_region(const volatile void *start, size_t size);

TestSuite(cuts, .init = attempt_start, .fini = attempt_finish);

/* Returns the longest cut that was refused. Rather than copy each, it forbids what is cut off. */
static size_t cut_sample(const char *path, Work *work, size_t stride) {
    stride = getenv("MBJ_EVERY_CUT") ? EVERY_LENGTH : stride;
    SourceFile source;
    assert_ok(source_open(job, path, &source));
    cr_assert_eq(attempt(work, &source, (ArenaBudget){0}).code, ERROR_NONE, "%s", path);
    size_t longest_refused = 0;
    for (size_t step = 1; source.bytes.size >= step; step = stride) {
        source.bytes.size -= step;
        if (__asan_poison_memory_region) {
            __asan_poison_memory_region(source.bytes.data + source.bytes.size, step);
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
static void cut_named_sample(const char *name, Work *work, size_t stride) {
    const char *path = source_path(name);
    cr_assert_gt(cut_sample(path, work, stride), load(path).size / 3, "%s", name);
}

Test(cuts, md2_samples) {
    cut_named_sample("squire.md2", read_model, EVERY_LENGTH);
    cut_named_sample("sword.md2", read_model, EVERY_LENGTH);
}

Test(cuts, ms3d_and_obj_samples) {
    cut_named_sample("squire.ms3d", read_model, 211);
    cut_named_sample("squire.txt", read_model, 1009);
    cut_named_sample("squire.obj", read_model, 1009);
}

Test(cuts, level_samples) {
    cut_named_sample("level1.phd", read_model, EVERY_LENGTH);
    cut_named_sample("level2.tr2", read_model, 13);
    cut_named_sample("level3.tr2", read_model, 13);
    cut_named_sample("level4.tr4", read_model, 53);
    cut_named_sample("level5.trc", read_model, 53);
}

Test(cuts, image_samples) {
    cut_named_sample("sword.pcx", read_image, EVERY_LENGTH);
    cut_named_sample("sword.png", read_image, EVERY_LENGTH);
    cut_named_sample("squire.pcx", read_image, 211);
    cut_named_sample("squire.png", read_image, 211);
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
    const char *const names[] = {"small.md2", "small.ms3d", "small.obj", "level1.phd"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Settings settings = SETTINGS("max-texels", "256");
        Bytes file = convert_source(names[i], &settings).packed.file;
        const char *path = fixture_write("packed.mbj", file);
        cr_assert_eq(cut_sample(path, open_packed, EVERY_LENGTH), file.size - 1);
        if (strcmp(names[i], "level1.phd") != 0) {
            cut_each_chunk(file);
        }
    }
}
