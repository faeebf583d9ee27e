/* What a GLB file's JSON says. gltf/check.js validates the files and plays them. */
#include "base/cursor.h"
#include "figures.h"
#include "formats/export.h"
#include "support/fixture.h"

#include <cJSON.h>
#include <string.h>

TestSuite(glb, .init = fixture_start, .fini = fixture_finish);

static const cJSON *root;
static Bytes binary;

static void delete_json(void *json) {
    cJSON_Delete(json);
}

static void export(Asset asset, Selection options) {
    Outputs output;
    assert_ok(asset_check(job, &asset));
    assert_ok(export_glb(job, &asset, "out.glb", &options, &output));
    Cursor in = cursor_over(output.files[0].bytes);
    cr_assert_arr_eq(cursor_take(&in, 8).data, "glTF\2\0\0\0", 8);
    cr_assert_eq(cursor_u32(&in), in.bytes.size);
    uint32_t size = cursor_u32(&in);
    cr_assert_arr_eq(cursor_take(&in, 4).data, "JSON", 4);
    cJSON *json = cJSON_ParseWithLength((const char *)cursor_take(&in, size).data, size);
    cr_assert(json && size % 4 == 0);
    arena_adopt(job->arena, json, delete_json);
    root = json;
    size = cursor_u32(&in);
    cursor_skip(&in, 4);
    binary = cursor_take(&in, size);
}

/* Follows a path such as "nodes/0/name". NULL if it leads nowhere. */
static const cJSON *at(const char *path) {
    const cJSON *item = root;
    for (char *key = strtok(arena_strdup(job->arena, path), "/"); key; key = strtok(NULL, "/")) {
        item = cJSON_IsArray(item) ? cJSON_GetArrayItem(item, (int)strtol(key, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(item, key);
    }
    return item;
}

static double number(const char *path) {
    return cJSON_GetNumberValue(at(path));
}

static int length(const char *path) {
    return cJSON_GetArraySize(at(path));
}

static void assert_json(const char *path, const char *expected) {
    char *text = cJSON_PrintUnformatted(at(path));
    arena_adopt(job->arena, text, cJSON_free);
    cr_assert(text && strcmp(text, expected) == 0, "%s is %s", path, text ? text : "missing");
}

static double accessor_field(const char *path, const char *field) {
    return number(arena_printf(job->arena, "accessors/%g/%s", number(path), field));
}

static Cursor accessor_data(const char *path) {
    double view = accessor_field(path, "bufferView");
    Cursor data = cursor_over(binary);
    cursor_skip(&data,
                (uint64_t)number(arena_printf(job->arena, "bufferViews/%g/byteOffset", view)));
    return data;
}

Test(glb, materials_keep_their_blend_modes) {
    export(level_figure(job->arena), (Selection){0});
    cr_assert_null(at("materials/0/alphaMode"));
    assert_json("materials/0/extensions", "{\"KHR_materials_unlit\":{}}");
    assert_json("extensionsUsed", "[\"KHR_materials_unlit\"]");
    assert_json("materials/1/alphaMode", "\"MASK\"");
    assert_json("materials/2/alphaMode", "\"BLEND\"");
    cr_assert_float_eq(number("materials/2/pbrMetallicRoughness/baseColorFactor/0"), 0.21404, 1e-5);
    cr_assert_eq(number("materials/2/pbrMetallicRoughness/baseColorFactor/3"), 0.25);
    cr_assert_eq(number("materials/2/pbrMetallicRoughness/roughnessFactor"), 0.5);
    assert_json("materials/3/extras", "{\"additive\":true,\"sphere_map\":true}");
    assert_json("materials/4/emissiveFactor", "[0,0,1]");
    cr_assert_eq(length("images"), 1, "only the one in use");
    cr_assert_eq(number("samplers/0/wrapS"), 33071);
}

Test(glb, a_cut_out_keeps_the_texels_that_an_mbj_file_does) {
    const float cutoffs[] = {0, 0.1F, 0.5F, 1};
    const double lowest_kept[] = {1, 27, 129, 255};
    for (size_t i = 0; i < COUNT_OF(cutoffs); i++) {
        Asset asset = level_figure(job->arena);
        asset.materials[BLEND_CUTOUT].alpha_cutoff = cutoffs[i];
        export(asset, (Selection){0});
        cr_assert_float_eq(255 * number("materials/1/alphaCutoff"), lowest_kept[i] - 0.5, 1e-3);
    }
}

Test(glb, vertex_colours_are_linear_with_neutral_as_one) {
    export(level_figure(job->arena), (Selection){0});
    cr_assert_null(at("meshes/0/primitives/0/attributes/NORMAL"));
    Cursor colors = accessor_data("meshes/0/primitives/0/attributes/COLOR_0");
    cr_assert_eq(cursor_u16(&colors), 14027, "0.21404 of 65535");
    cr_assert_eq(cursor_u16(&colors), 65535);
    cr_assert_eq(cursor_u16(&colors), 65535);
}

Test(glb, a_level_shares_meshes_and_names_clips_by_model) {
    export(level_figure(job->arena), (Selection){0});
    cr_assert_eq(length("meshes"), 3);
    cr_assert_eq(length("skins"), 2);
    cr_assert_eq(length("animations"), 4);
    assert_json("nodes/1/name", "\"crate\"");
    assert_json("nodes/1/translation", "[100,0,200]");
    cr_assert_float_eq(number("nodes/1/rotation/1"), sqrt(0.5), 1e-6);
    assert_json("nodes/7/name", "\"entity_2_arm\"");
    assert_json("animations/1/name", "\"arm/middle\"");

    Asset objects = level_figure(job->arena);
    objects.level->room_count = 0;
    export(objects, (Selection){0});
    cr_assert_eq(length("meshes"), 4, "without rooms, every model");
}

Test(glb, skins_have_a_still_joint_only_where_needed) {
    Asset asset = skinned_figure(job->arena);
    export(asset, (Selection){0});
    assert_json("nodes/0/children", "[1,3]");
    assert_json("skins/0/joints", "[1,2,3,0]");
    assert_json("animations/0/extras", "{\"fps\":24,\"loop\":true}");
    cr_assert_eq(length("animations/0/channels"), 4);
    assert_json("animations/0/samplers/3/interpolation", "\"STEP\"");
    cr_assert_float_eq(accessor_field("animations/0/samplers/3/input", "count"), 4, 0.1, "no ramp");
    cr_assert_eq(length("animations/2/channels"), 1);
    cr_assert_float_eq(accessor_field("animations/2/samplers/0/input", "max/0"), 0.4, 1e-6);

    asset.models->influences[1] = asset.models->influences[0];
    export(asset, (Selection){.clip = "middle", .lod = 1});
    assert_json("skins/0/joints", "[1,2,3]");
    cr_assert_eq(length("animations"), 1);
    cr_assert_eq(length("meshes/0/primitives"), 1);
}

Test(glb, vertex_animation_has_a_target_per_frame_in_use) {
    export(morphing_figure(job->arena), (Selection){0});
    cr_assert_eq(length("animations"), 2, "both models play each");
    cr_assert_float_eq(accessor_field("animations/0/samplers/0/input", "max/0"), 0.3, 1e-6);
    assert_json("animations/1/channels/2/target", "{\"node\":1,\"path\":\"scale\"}");
    assert_json("extensions/KHR_materials_variants/variants",
                "[{\"name\":\"plain\"},{\"name\":\"fancy\"}]");
    cr_assert_eq(length("meshes/0/primitives/0/extensions/KHR_materials_variants/mappings"), 2);
    cr_assert_null(at("meshes/0/primitives/2/extensions"));

    export(morphing_figure(job->arena), (Selection){.model = "pole", .clip = "fall"});
    assert_json("meshes/0/extras/targetNames", "[\"frame_2\"]");
    /* Frame 2 is the plane z = y / 2, whose normal is (0, -1, 2) / sqrt(5). */
    Cursor normals = accessor_data("meshes/0/primitives/0/targets/0/NORMAL");
    const double change[] = {0, -1 / sqrt(5), 2 / sqrt(5) - 1};
    for (int axis = 0; axis < 3; axis++) {
        cr_assert_lt(fabs(cursor_f32(&normals) - change[axis]), 1e-6);
    }
}

Test(glb, large_meshes_get_wide_indices) {
    export(crowd_figure(job->arena, 21845, 1), (Selection){0});
    cr_assert_eq(accessor_field("meshes/0/primitives/0/indices", "componentType"), 5123);
    export(crowd_figure(job->arena, 21846, 1), (Selection){0});
    cr_assert_eq(accessor_field("meshes/0/primitives/0/indices", "componentType"), 5125);
}

Test(glb, an_empty_model_keeps_its_name_as_text) {
    Asset asset = morphing_figure(job->arena);
    asset.model_count = 1;
    asset.models->name = "\"},\\ \xC3\xA9";
    asset.models->lods[0].triangle_count = 0;
    export(asset, (Selection){0});
    cr_assert_str_eq(cJSON_GetStringValue(at("nodes/0/name")), asset.models->name);
    cr_assert(!at("meshes") && length("animations") == 2);
    asset.models->clip_count = 0;
    export(asset, (Selection){0});
    cr_assert(!at("buffers") && binary.size == 0);
}

static int allocations_left;

static void *failing_malloc(size_t size) {
    return allocations_left-- == 0 ? NULL : malloc(size);
}

static bool export_one_clip(Job *inner, void *asset) {
    Outputs output;
    return export_glb(inner, asset, "out.glb", &(Selection){.clip = "still", .lod = 1}, &output);
}

Test(glb, running_out_of_memory_in_cjson_is_a_clean_error) {
    Asset asset = skinned_figure(job->arena);
    cJSON_InitHooks(&(cJSON_Hooks){failing_malloc, free});
    bool is_done = false;
    for (int fail_at = 0; !is_done; fail_at++) {
        Job inner;
        job_init(&inner);
        allocations_left = fail_at;
        is_done = job_run(&inner, export_one_clip, &asset);
        cr_assert_eq(inner.error.code, allocations_left >= 0 ? ERROR_NONE : ERROR_MEMORY);
        job_free(&inner);
    }
}
