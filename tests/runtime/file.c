/* The container, materials and textures. */
#include "packed/packed.h"

#include <string.h>

#include "mbj_bytes.h"

#include <zlib.h>

TestSuite(file, .init = fixture_start, .fini = fixture_finish);

Test(file, the_checksum_is_zlibs_crc_32) {
    Played played = play_model(sheet_model(2));
    cr_assert_eq(mbj_u32(played.bytes + 12), crc32(0, played.bytes + 16, played.file.size - 16));
    played.bytes[played.file.size - 20] ^= 1;
    cr_assert_eq(mbj_check(&played.file), MBJ_ERROR_DAMAGED);
}

Test(file, every_shorter_length_is_refused_and_leaves_an_empty_file) {
    Played played = play_model(sheet_model(2));
    for (size_t size = 0; size < played.file.size; size++) {
        mbj_file file;
        const void *cut = arena_copy(job->arena, played.bytes, size, 1);
        cr_assert_eq(mbj_open(&file, cut, size),
                     size < 4 ? MBJ_ERROR_NOT_MBJ : MBJ_ERROR_TRUNCATED);
        cr_assert_eq(mbj_find_model(&file, "sheet"), MBJ_NONE);
        cr_assert_eq(mbj_model_bytes(&file, 0), 0);
        cr_assert_eq(mbj_check(&file), MBJ_ERROR_NOT_MBJ);
    }
    cr_assert_eq(mbj_open(&played.file, NULL, 100), MBJ_ERROR_NOT_MBJ);
}

Test(file, it_opens_at_any_alignment_and_with_bytes_after_it) {
    Played played = play_model(sheet_model(2));
    uint8_t *shifted = ARENA_NEW(job->arena, uint8_t, played.file.size + 9) + 1;
    memcpy(shifted, played.bytes, played.file.size);
    mbj_file file;
    cr_assert_eq(mbj_open(&file, shifted, played.file.size + 8), MBJ_OK);
    cr_assert_eq(mbj_check(&file), MBJ_OK);
    cr_assert_eq(mbj_find_model(&file, "sheet"), 0);
    cr_assert_eq(mbj_find_model(&file, "shee"), MBJ_NONE);
    cr_assert_str_eq(mbj_model_name(&file, -1), "");
}

Test(file, unknown_chunks_are_skipped_only_if_optional) {
    Played played = play_model(sheet_model(1));
    size_t size = played.file.size;
    memcpy(played.bytes + MBJ_HEADER_BYTES, (char[]){'n', 'e', 'w', 's'}, 4);
    cr_assert_eq(mbj_open(&played.file, played.bytes, size), MBJ_OK);
    played.bytes[MBJ_HEADER_BYTES] = 'N';
    cr_assert_eq(mbj_open(&played.file, played.bytes, size), MBJ_ERROR_NEWER);
    cr_assert_str_eq(mbj_result_text(MBJ_ERROR_NEWER), "needs a newer MBJ");
    cr_assert_str_eq(mbj_result_text((mbj_result)(MBJ_ERROR_PACKED + 1)), "");
}

Test(file, an_unknown_codec_or_flag_needs_a_newer_runtime) {
    const uint8_t changes[][2] = {{8, 2}, {9, 1}, {6, 8}}; /* a byte of the record, and its value */
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        Played played = play_model(sheet_model(1));
        size_t record = (size_t)(mbj_chunk(&played.file, MBJ_CHUNK_MODELS).data - played.bytes);
        played.bytes[record + changes[i][0]] = changes[i][1];
        cr_assert_eq(mbj_load_model(&played.file, 0, NULL, 0, &played.model), MBJ_ERROR_NEWER);
        cr_assert_null(played.model);
    }
}

Test(file, memory_that_will_not_do_is_refused) {
    Played played = play_model(sheet_model(1));
    const mbj_model *model;
    size_t bytes = mbj_model_bytes(&played.file, 0);
    uint8_t *memory = ARENA_NEW(job->arena, uint8_t, bytes + 8);
    cr_assert_eq(mbj_load_model(&played.file, 0, memory, bytes - 1, &model), MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_load_model(&played.file, 0, memory + 4, bytes, &model), MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_load_model(&played.file, 0, NULL, bytes, &model), MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_load_model(&played.file, 1, memory, bytes, &model), MBJ_ERROR_NOT_FOUND);
    cr_assert_null(mbj_init_pose(played.model, memory, mbj_pose_bytes(played.model) - 1));
    cr_assert_null(mbj_init_player(played.model, memory, mbj_player_bytes(played.model) - 1));
}

Test(file, materials) {
    Asset asset = asset_of(sheet_model(1));
    asset.materials[0] = (Material){.name = "glass",
                                    .texture = NONE,
                                    .blend = BLEND_ALPHA,
                                    .is_sphere_map = true,
                                    .is_double_sided = true,
                                    .ambient = {0.2F, 0, 0},
                                    .diffuse = {0, 0.4F, 2},
                                    .specular = {0, 0, 0.6F},
                                    .emissive = {0.8F, 0, 0},
                                    .opacity = 0.2F,
                                    .shininess = 64,
                                    .alpha_cutoff = 0.4F};
    Played played = play_asset(&asset, (PackOptions){0});
    mbj_material material;
    cr_assert_eq(mbj_get_material(&played.file, 0, &material), MBJ_OK);
    cr_assert_str_eq(material.name, "glass");
    cr_assert(material.texture == MBJ_NONE && material.blend == MBJ_BLEND_ALPHA &&
              material.is_sphere_map && material.is_double_sided);
    cr_assert_arr_eq(material.diffuse, ((uint8_t[]){0, 102, 255, 51}), 4);
    cr_assert(material.ambient[0] == 51 && material.specular[2] == 153 &&
              material.emissive[0] == 204);
    cr_assert(material.shininess == 64 && material.alpha_cutoff == 102);
    cr_assert_eq(mbj_get_material(&played.file, 1, &material), MBJ_ERROR_NOT_FOUND);
}

Test(file, texture_mips_and_gl_formats) {
    Asset asset = asset_of(sheet_model(1));
    add_texture(&asset, PIXELS_ETC1, 16, 4, 5, 32 + 16 + 8 + 8 + 8);
    add_texture(&asset, PIXELS_RGB565, 1, 3, 2, 6 + 2);
    add_texture(&asset, PIXELS_PALETTE8, 2, 2, 2, 1024 + 4 + 1);
    add_texture(&asset, PIXELS_ASTC_6X6, 7, 6, 1, 31);
    add_texture(&asset, PIXELS_PNG, 9, 9, 1, 77);
    mbj_file file = play_asset(&asset, (PackOptions){0}).file;
    mbj_texture t;
    cr_assert_eq(mbj_get_texture(&file, 0, 3, &t), MBJ_OK);
    cr_assert(t.width == 2 && t.height == 1 && t.size == 8 && t.data[0] == 56 && t.repeats);
    cr_assert(t.gl_format == 0x8D64 && t.gl_type == 0 && !t.palette);
    cr_assert_eq(mbj_get_texture(&file, 1, 1, &t), MBJ_OK);
    cr_assert(t.gl_format == 0x1907 && t.gl_type == 0x8363 && t.size == 2 && t.data[0] == 6);
    cr_assert_eq(mbj_get_texture(&file, 2, 1, &t), MBJ_OK);
    cr_assert(t.gl_format == 0 && t.data == t.palette + 1028 && t.size == 1);
    cr_assert_eq(mbj_get_texture(&file, 3, 0, &t), MBJ_ERROR_DAMAGED, "two blocks need 32 bytes");
    cr_assert(mbj_get_texture(&file, 4, 0, &t) == MBJ_OK && t.size == 77);
    cr_assert_eq(mbj_get_texture(&file, 0, 5, &t), MBJ_ERROR_NOT_FOUND);
    cr_assert_eq(mbj_get_texture(&file, 0, -1, &t), MBJ_ERROR_NOT_FOUND);
}

Test(file, a_skin_replaces_only_the_first_skins_texture) {
    Asset asset = asset_of(sheet_model(1));
    Model *model = asset.models;
    for (size_t size = 1; size <= 3; size++) {
        add_texture(&asset, PIXELS_PNG, 1, 1, 1, size);
    }
    *ARENA_PUSH(job->arena, asset.materials, asset.material_count) = material_default("axe");
    *ARENA_PUSH(job->arena, model->parts, model->part_count) = (Part){.name = "axe", .material = 1};
    asset.materials[0].texture = 0;
    asset.materials[1].texture = 1;
    model->lods[0].triangles[1].part = 1;
    model->skins = (Skin[]){{"red", 0}, {"blue", 2}};
    model->skin_count = 2;
    const mbj_model *packed = play_asset(&asset, (PackOptions){0}).model;
    cr_assert_eq(mbj_find_skin(packed, "blue"), 1);
    cr_assert_eq(mbj_find_skin(packed, "green"), MBJ_NONE);
    cr_assert_str_eq(mbj_skin_name(packed, 0), "red");
    cr_assert_str_eq(mbj_skin_name(packed, 2), "");
    cr_assert_eq(mbj_part_texture(packed, 0, 1), 2);
    cr_assert_eq(mbj_part_texture(packed, 1, 1), 1);
    cr_assert_eq(mbj_part_texture(packed, 0, 7), 0);
    cr_assert_eq(mbj_part_texture(packed, 2, 0), MBJ_NONE);
}

Test(file, animated_uvs_step_and_wrap) {
    Asset asset = asset_of(sheet_model(1));
    asset.uv_cycles = &(UvCycle){(Uv[]){{1, 0}, {-0.5F, 0.125F}, {2, 3}}, NULL, 3};
    asset.uv_cycle_count = 1;
    asset.models[0].lods[0].triangles[0].corners[1].uv_cycle = 1;
    mbj_model moved = *play_asset(&asset, (PackOptions){0}).model;
    const mbj_model *packed = play_asset(&asset, (PackOptions){0}).model;
    uint16_t uvs[8];
    moved.uvs = uvs;
    cr_assert(mbj_animate_uvs(packed, 4, uvs));
    cr_assert_eq(vertex_at(&moved, -0.5F, 0.125F), vertex_at(packed, 1, 0));
    cr_assert_eq(vertex_at(&moved, 1, 1), vertex_at(packed, 1, 1));
    cr_assert_not(mbj_animate_uvs(play_model(sheet_model(1)).model, 4, uvs));
}
