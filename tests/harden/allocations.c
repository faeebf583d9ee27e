/* Fails each allocation of each stage in turn. A stage starts from what the earlier ones made in
 * the fixture's job, so that they need not be repeated. */
#include "batch/batch.h"
#include "convert/stages.h"
#include "formats/export.h"
#include "harden/attempt.h"
#include "pack/unpack.h"
#include "preview/preview.h"
#include "seeds/small.h"

TestSuite(allocations, .init = attempt_start, .fini = attempt_finish);

static const char *const small_models[] = {"small.md2", "small.ms3d", "small.txt", "small.obj"};

typedef struct {
    const char *path;
    Settings settings;
    Conversion conversion;
    Work *work;
    size_t passed_over;      /* allocations between those that fail */
    size_t allocation_count; /* of a run that nothing disturbs */
} Stage;

static bool count_allocations(Job *own, void *context) {
    Stage *stage = context;
    bool succeeded = stage->work(own, stage);
    stage->allocation_count = own->budget.count;
    return succeeded;
}

static void fail_each(Work *work, Stage stage) {
    stage.work = work;
    Error error = attempt(count_allocations, &stage, (ArenaBudget){0});
    cr_assert_eq(error.code, ERROR_NONE, "%s", error.text);
    cr_assert_gt(stage.allocation_count, 0);
    for (size_t at = 1; at <= stage.allocation_count; at += 1 + stage.passed_over) {
        error = attempt(work, &stage, (ArenaBudget){.fail_at = at});
        if (error.code != ERROR_MEMORY) {
            cr_assert_fail("allocation %zu failed, and gave \"%s\"", at, error.text);
        }
    }
}

static Stage after_reading(const char *name, Settings settings) {
    return (Stage){.settings = settings, .conversion = read_source(name, &settings)};
}

static Stage after_packing(const char *name, Settings settings) {
    return (Stage){.settings = settings, .conversion = convert_source(name, &settings)};
}

/* A stage may replace what a model points to, but writes to none of it. */
static Asset copy_asset(Job *own, const Stage *stage) {
    Asset asset = stage->conversion.source.asset;
    asset.models = ARENA_COPY(own->arena, Model, asset.models, asset.model_count);
    return asset;
}

static bool read_file(Job *own, void *context) {
    const Stage *stage = context;
    SourceFile source;
    return source_open(own, stage->path, &source) && source_read(own, &stage->settings, &source);
}

static void fail_reading(const char *name, Settings settings) {
    fail_each(read_file, (Stage){.path = source_path(name), .settings = settings});
}

Test(allocations, reading_models) {
    const char *text = fixture_write("clips.txt", bytes_of("1-3 walk\n2-4 walk\n"));
    const char *json = fixture_write("clips.json", bytes_of(small_clip_lists[2]));
    const char *skin = fixture_write("other.pcx", small_pcx(1));
    fail_reading("small.md2", SETTINGS("weapon", source_path("small.md2"), "clips", text));
    fail_reading("small.md2", SETTINGS("skin", skin, "only-clips", "run", "scale", "2"));
    fail_reading("small.ms3d", SETTINGS("clips", json, "max-influences", "1"));
    fail_reading("small.txt", SETTINGS("animations-only", ""));
    fail_reading("small.obj", SETTINGS("texture-dir", fixture_path("more")));
    fail_reading("small.glb", SETTINGS("scale", "2"));
    SourceGltf morphing = small_gltf(true);
    fail_each(read_file, (Stage){.path = fixture_write("morphs.glb", gltf_binary(&morphing))});
}

Test(allocations, reading_levels) {
    fail_reading("level2.tr2", SETTINGS("sfx", source_path("MAIN.SFX")));
    fail_reading("level5.trc", SETTINGS("room", "0"));
}

static bool plan_manifest(Job *own, void *context) {
    const Stage *stage = context;
    Plan plan = {.names.arena = own->arena};
    return plan_from_manifest(own, stage->path, &plan);
}

Test(allocations, reading_a_manifest) {
    fail_each(plan_manifest,
              (Stage){.path = fixture_write("mbj.json", bytes_of(small_manifests[1]))});
}

static bool reduce(Job *own, void *context) {
    const Stage *stage = context;
    Asset asset = copy_asset(own, stage);
    return stage_reduce(own, &stage->settings, &asset);
}

Test(allocations, lods) {
    fail_each(reduce, after_reading("small.md2", SETTINGS("lods", "50%")));
    fail_each(reduce, after_reading("small.ms3d", SETTINGS("simplify", "error:20%")));
    fail_each(reduce, after_reading("small.obj", SETTINGS("lods", "50%", "fast", "")));
}

static bool prepare_textures(Job *own, void *context) {
    const Stage *stage = context;
    Asset asset = copy_asset(own, stage);
    TextureOptions options = stage_texture_options(&stage->settings);
    return textures_pack_sheets(own, &asset, &options) && textures_encode(own, &asset, &options);
}

Test(allocations, textures) {
    const char *const formats[] = {"etc1", "rgba4444", "rgb565", "palette", "png", "astc8x8"};
    for (size_t f = 0; f < COUNT_OF(formats) - !texture_has_astc(); f++) {
        Settings settings = SETTINGS("texture-format", formats[f]);
        fail_each(prepare_textures, after_reading("small.obj", settings));
    }
    fail_each(prepare_textures, after_reading("small.obj", SETTINGS("mipmaps", "")));
    fail_each(prepare_textures,
              after_reading("level1.phd", SETTINGS("texture-format", "rgba8", "room", "0")));
}

static bool pack(Job *own, void *context) {
    const Stage *stage = context;
    PackOptions options = stage_pack_options(&stage->settings);
    Packed packed;
    return pack_asset(own, &stage->conversion.source.asset, &options, &packed);
}

Test(allocations, packing_models) {
    for (size_t m = 0; m < COUNT_OF(small_models); m++) {
        fail_each(pack, after_packing(small_models[m], SETTINGS("lods", "50%")));
    }
}

Test(allocations, packing_a_level) {
    fail_each(pack, after_packing("level1.phd", SETTINGS("room", "0", "static", "7")));
}

static bool convert(Job *own, void *context) {
    const Stage *stage = context;
    Conversion conversion = stage->conversion;
    conversion.source.asset = copy_asset(own, stage);
    return conversion_pack(own, &stage->settings, &conversion);
}

/* The search repeats the stages above many times over, so a sample of its allocations will do. */
Test(allocations, meeting_a_budget) {
    Settings plain = SETTINGS("no-textures", "");
    size_t size = convert_source("small.obj", &plain).packed.file.size;
    const char *budget = arena_printf(job->arena, "%zu", size - 1);
    Stage stage = after_reading("small.obj", SETTINGS("no-textures", "", "budget", budget));
    stage.passed_over = 400;
    fail_each(convert, stage);
}

static bool unpack(Job *own, void *context) {
    const Stage *stage = context;
    Asset asset;
    Image image;
    return unpack_asset(own, "/packed", &stage->conversion.file, &asset) &&
           texture_decode(own, own->arena, "/packed", &asset.textures[0].stored, 0, &image);
}

static bool render(Job *own, void *context) {
    const Stage *stage = context;
    PreviewOptions options = {.width = PREVIEW_LEAST_SIDE, .height = PREVIEW_LEAST_SIDE};
    Image picture;
    return preview_render(own, "/packed", &stage->conversion.file, NULL, &options, &picture);
}

static bool export_each_format(Job *own, void *context) {
    const Stage *stage = context;
    const Asset *asset = &stage->conversion.source.asset;
    Selection options = {0};
    Outputs files;
    return export_glb(own, asset, "/out.glb", &options, &files) &&
           export_obj(own, asset, "/out.obj", &options, &files) &&
           export_m3g(own, asset, "/out.m3g", &options, &files) &&
           export_c_header(own, stage->conversion.packed.file, "/out.h", &files);
}

Test(allocations, unpacking_drawing_and_exporting) {
    for (size_t m = 0; m < COUNT_OF(small_models); m++) {
        Stage stage = after_packing(small_models[m], SETTINGS("texture-format", "png"));
        fail_each(unpack, stage);
        fail_each(render, stage);
        fail_each(export_each_format, stage);
    }
}

Test(allocations, unpacking_and_drawing_a_level) {
    Stage stage = after_packing("level1.phd", SETTINGS("max-texels", "256"));
    fail_each(unpack, stage);
    fail_each(render, stage);
}
