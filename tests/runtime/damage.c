/* With any bit of a file wrong, nothing may overrun (the sanitizers watch) or give a bad index. */
#include "model/level.h"
#include "packed/packed.h"

#include <string.h>

TestSuite(damage, .init = fixture_start, .fini = fixture_finish);

static bool indices_are_in_range(const mbj_file *file, const mbj_model *model) {
    bool is_sound = true;
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        is_sound &= part->vertices.first + part->vertices.count <= model->vertex_count;
        is_sound &= part->material < file->material_count &&
                    mbj_part_texture(model, p, 1) < file->texture_count;
        for (const mbj_range *range = part->index_ranges;
             range < part->index_ranges + model->lod_count; range++) {
            is_sound &= range->first + range->count <= model->index_count;
            for (uint32_t i = 0; i < range->count; i++) {
                is_sound &= model->indices[range->first + i] < part->vertices.count;
            }
        }
        for (int j = 0; j < part->joint_count; j++) {
            is_sound &= part->joints[j] < model->palette_count;
        }
    }
    return is_sound;
}

static void use_model(const LoadedModel *loaded) {
    const mbj_model *model = loaded->model;
    const mbj_ray ray = {{1, 1, 9}, {1, 1, -9}, 0};
    mbj_matrix *palette = ARENA_NEW(job->scratch, mbj_matrix, (size_t)model->palette_count);
    size_t bytes = mbj_lean_player_bytes(model);
    mbj_player *lean = mbj_init_lean_player(model, arena_alloc(job->scratch, bytes, 1), bytes);
    mbj_box box;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t frame = i * i * i * 3 * MBJ_ONE / 2 + 999;
        mbj_play_keys(lean, 0, frame, (int)i % 2, loaded->pose);
        mbj_play(loaded->player, 0, frame, (int)i % 2, loaded->pose);
        mbj_key_bounds(model, 0, i * MBJ_ONE, &box);
    }
    mbj_raycast(loaded->pose, MBJ_NONE, &ray, &(mbj_hit){0});
    mbj_joint_matrices(model, NULL, palette);
    mbj_joint_palette(model, palette, palette);
    mbj_skin_vertices(model, palette, 0, loaded->pose);
    mbj_skinned_bounds(model, palette, &box);
    mbj_animate_uvs(model, 1, ARENA_NEW(job->scratch, uint16_t, 2 * model->vertex_count));
}

/* Returns whether the model loaded. */
static bool use_file(const uint8_t *bytes, size_t size) {
    mbj_file file;
    mbj_texture texture;
    mbj_material material;
    LoadedModel loaded;
    mbj_open(&file, bytes, size);
    mbj_get_material(&file, 0, &material);
    if (mbj_get_texture(&file, 0, 0, &texture) == MBJ_OK &&
        texture.data + texture.size > bytes + size) {
        cr_assert_fail("a texture leaves the file");
    }
    if (mbj_model_bytes(&file, 0) > 1 << 20 ||
        !unpack_load_model(job, job->scratch, "", &file, 0, &loaded)) {
        return false;
    }
    if (!indices_are_in_range(&file, loaded.model)) {
        cr_assert_fail("an index is out of range");
    }
    use_model(&loaded);
    return true;
}

static void flip_bits(Played played) {
    uint32_t refused = 0;
    for (uint32_t bit = 0; bit < 8 * played.file.size; bit++) {
        ArenaMark mark = arena_mark(job->scratch);
        played.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        refused += !use_file(played.bytes, played.file.size);
        played.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        arena_rewind(job->scratch, mark);
    }
    cr_assert(refused > 0 && refused < 8 * played.file.size);
}

static void flip_every_bit(Model model, NormalMode normals) {
    add_coarse_lod(&model, 2, 0);
    model.lods[0].triangles[0].corners[0].uv.u = 0.25F;
    model.skins = (Skin[]){{"a", 0}, {"b", 0}};
    model.skin_count = 2;
    Asset asset = asset_of(model);
    asset.uv_cycles = &(UvCycle){(Uv[]){{1, 0}, {2, 3}}, NULL, 2};
    asset.uv_cycle_count = 1;
    asset.materials[0].texture = add_texture(&asset, PIXELS_RGB565, 2, 1, 2, 6);
    flip_bits(play_asset(&asset, (PackOptions){.normals = normals}));
}

Test(damage, static_model) {
    for (NormalMode normals = NORMALS_TABLE; normals <= NORMALS_DERIVE; normals++) {
        Model model = sheet_model(2);
        model.has_colors = true;
        model.lods[0].triangles[1].corners[0].color[1] = 7;
        model.lods[0].triangles[1].corners[1].uv_cycle = 1;
        flip_every_bit(model, normals);
    }
}

Test(damage, vertex_animation) {
    for (NormalMode normals = NORMALS_TABLE; normals <= NORMALS_NONE; normals++) {
        Model model = sheet_model(2);
        animate_points(&model, 9, ripple);
        flip_every_bit(model, normals);
    }
}

Test(damage, skinned_model) {
    for (NormalMode normals = NORMALS_DEFAULT; normals <= NORMALS_NONE; normals += NORMALS_NONE) {
        Model model = sheet_model(2);
        add_chain(&model, 2, 2, normals == NORMALS_NONE ? 9 : 85);
        for (int frame = 0; frame < 85; frame += 7) {
            add_rotation_key(&model, 1, (float)frame, quat_about_axis(frame % 3, frame * 0.02));
        }
        add_translation_key(&model, 0, 0, (Vec3){1, 2, 3});
        flip_every_bit(model, normals);
    }
}

Test(damage, scaled_and_stepped_model) {
    Model model = sheet_model(2);
    add_chain(&model, 2, 2, 9);
    for (int frame = 0; frame < 9; frame += 2) {
        add_scale_key(&model, 1, (float)frame, (Vec3){1, (float)(frame % 3), 3});
        add_rotation_key(&model, 0, (float)frame, quat_about_axis(0, frame * 0.1));
        add_rotation_key(&model, 0, (float)frame, quat_about_axis(0, (frame + 2) * 0.1));
    }
    flip_every_bit(model, NORMALS_DEFAULT);
}

Test(damage, patches) {
    for (uint32_t joints = 0; joints <= 2; joints += 2) {
        Model model = room_model(4);
        model.has_normals = joints > 0;
        model.lods[0].triangles[1].corners[1].uv_cycle = 1;
        model.lods[model.lod_count++] =
            (Lod){.triangles = model.lods[0].triangles, .triangle_count = 6, .error = 1};
        if (joints > 0) {
            hang_pieces(&model, joints);
            model.influences[0].joints[0] = 1; /* so that piece stays plain */
        }
        Asset asset = asset_of(model);
        asset.uv_cycles = &(UvCycle){(Uv[]){{1, 0}, {2, 3}}, NULL, 2};
        asset.uv_cycle_count = 1;
        asset.level = &(Level){0};
        Played played = play_asset(&asset, (PackOptions){.is_compact = true});
        cr_assert_gt(mbj_unpack_model_work_bytes(&played.file, 0), 0);
        flip_bits(played);
    }
}
