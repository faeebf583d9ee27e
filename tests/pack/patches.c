/* The compact geometry codec gives what the plain one gives, whatever the mesh. */
#include "pack/patch/patches.h"
#include "base/file.h"
#include "model/level.h"
#include "packed/packed.h"

#include <stdlib.h>
#include <string.h>

TestSuite(patches, .init = fixture_start, .fini = fixture_finish);

static Corner *corner_at(Model *model, uint32_t index) {
    return &model->lods[0].triangles[index / 3].corners[index % 3];
}

static Asset level_of(Model model) {
    Asset asset = asset_of(model);
    asset.level = ARENA_NEW(job->arena, Level, 1);
    return asset;
}

/* A vertex as a game sees it: posed, and two steps into its animated texture. */
static const char *vertex_text(const Played *played, const uint16_t *moved_uvs, uint32_t v) {
    const mbj_model *model = played->model;
    const int16_t *position = played->pose->positions + 4 * v;
    const int8_t *normal = model->has_normals ? played->pose->normals + 4 * v : (int8_t[3]){0};
    const uint8_t *color = model->colors ? model->colors + 4 * v : (uint8_t[4]){0};
    return arena_printf(job->arena, "(%d %d %d, %d %d %d, %d %d %d %d, %d %d, %d %d)", position[0],
                        position[1], position[2], normal[0], normal[1], normal[2], color[0],
                        color[1], color[2], color[3], model->uvs[2 * v], model->uvs[2 * v + 1],
                        moved_uvs[2 * v], moved_uvs[2 * v + 1]);
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* A sorted line for each triangle of a level of detail, from its least corner. */
static const char **list_triangles(const Played *played, int lod) {
    const mbj_model *model = played->model;
    uint16_t *moved_uvs = ARENA_NEW(job->arena, uint16_t, 2 * model->vertex_count);
    mbj_animate_uvs(model, 1, moved_uvs);
    mbj_play(played->player, 0, 0, lod, played->pose);
    const char **lines = NULL;
    size_t count = 0;
    for (int p = 0; p < model->part_count; p++) {
        const mbj_range *range = &model->parts[p].index_ranges[lod];
        for (uint32_t i = range->first; i < range->first + range->count; i += 3) {
            const char *corners[3], *turns[3];
            for (uint32_t c = 0; c < 3; c++) {
                corners[c] = vertex_text(played, moved_uvs,
                                         model->parts[p].vertices.first + model->indices[i + c]);
            }
            for (int c = 0; c < 3; c++) {
                turns[c] = arena_printf(job->arena, "%d %s%s%s", p, corners[c],
                                        corners[(c + 1) % 3], corners[(c + 2) % 3]);
            }
            qsort(turns, 3, sizeof *turns, compare_texts);
            *ARENA_PUSH(job->arena, lines, count) = turns[0];
        }
    }
    qsort(lines, count, sizeof *lines, compare_texts);
    return lines;
}

typedef struct {
    bool has_patches;
    double share; /* of the plain codec's bytes */
} Outcome;

static Outcome assert_lossless(const Asset *asset, NormalMode normals) {
    Played plain = play_asset(asset, (PackOptions){.normals = normals});
    Played coded = play_asset(asset, (PackOptions){.normals = normals, .is_compact = true});
    cr_assert_eq(coded.model->vertex_count, plain.model->vertex_count);
    for (int lod = 0; lod < plain.model->lod_count; lod++) {
        cr_assert_arr_eq(&coded.model->lods[lod], &plain.model->lods[lod], sizeof(mbj_lod));
        const char **got = list_triangles(&coded, lod), **wanted = list_triangles(&plain, lod);
        for (uint32_t t = 0; t < plain.model->lods[lod].triangle_count; t++) {
            if (strcmp(got[t], wanted[t]) != 0) {
                cr_assert_fail("got %s, wanted %s", got[t], wanted[t]);
            }
        }
    }
    mbj_box boxes[2];
    mbj_key_bounds(plain.model, MBJ_NONE, 0, &boxes[0]);
    mbj_key_bounds(coded.model, MBJ_NONE, 0, &boxes[1]);
    cr_assert_arr_eq(&boxes[0], &boxes[1], sizeof(mbj_box));
    Outcome outcome = {mbj_unpack_model_work_bytes(&coded.file, 0) > 0,
                       (double)unpack_sections(&coded.file).geometry /
                           (double)unpack_sections(&plain.file).geometry};
    cr_assert_leq(outcome.share, 1);
    cr_assert_not(has_warning("stay plain"));
    cr_assert_eq(coded.file.version, outcome.has_patches ? 2 : 1);
    return outcome;
}

static Outcome assert_model_lossless(Model model) {
    Asset asset = level_of(model);
    return assert_lossless(&asset, NORMALS_DEFAULT);
}

Test(patches, a_room_takes_under_a_third) {
    cr_assert_lt(assert_model_lossless(room_model(16)).share, 0.33);
}

/* Moves points off the grid, and gives corners values of their own. */
static void disturb(Model *room, uint32_t one_in) {
    for (uint32_t i = 0; i < 3 * room->lods[0].triangle_count; i++) {
        Corner *corner = corner_at(room, i);
        Vec3 direction = {random_between(-1, 1), random_between(-1, 1), random_between(0.1F, 1)};
        switch (random_below(6 * one_in)) {
        case 0:
            room->points[corner->point].x += (float)random_below(300);
            break;
        case 1:
            corner->point = random_below(room->point_count);
            break;
        case 2:
            corner->uv = (Uv){random_between(-2, 2), random_between(-2, 2)};
            break;
        case 3:
            corner->color[random_below(4)] = (uint8_t)random_below(256);
            break;
        case 4:
            corner->normal =
                vec3_normalize(random_below(2) ? direction : vec3_scale(direction, -1));
            break;
        case 5:
            corner->uv_cycle = 1 + random_below(2);
            break;
        default:
            break;
        }
    }
}

static void spread_over_parts(Model *room, uint32_t part_count) {
    while (room->part_count < part_count) {
        *ARENA_PUSH(job->arena, room->parts, room->part_count) = (Part){.name = "more"};
    }
    for (uint32_t t = 0; t < room->lods[0].triangle_count; t++) {
        room->lods[0].triangles[t].part = t / 6 % part_count;
    }
}

Test(patches, any_mesh_is_kept) {
    for (uint32_t seed = 0; seed < 24; seed++) {
        random_seed(seed);
        Model room = room_model(7);
        room.has_normals = seed % 2;
        room.has_colors = seed % 8 != 1;
        if (seed % 3 == 0) {
            hang_pieces(&room, 1 + seed % 4);
        }
        disturb(&room, seed % 3 == 0 ? 60 : 1 + seed);
        spread_over_parts(&room, 1 + seed % 5);
        for (; room.lod_count <= seed / 8; room.lod_count++) {
            room.lods[room.lod_count] =
                (Lod){.triangles = room.lods[0].triangles + 9 * room.lod_count,
                      .triangle_count = 40 / room.lod_count,
                      .error = 1};
        }
        Asset asset = level_of(room);
        asset.uv_cycles =
            (UvCycle[]){{(Uv[]){{1, 0}, {2, 3}}, NULL, 2}, {(Uv[]){{0, 0}, {0, 1}}, NULL, 2}};
        asset.uv_cycle_count = 2;
        cr_assert(assert_lossless(&asset, NORMALS_DEFAULT).has_patches, "seed %u", seed);
    }
}

Test(patches, positions_may_wrap) {
    Model room = room_model(8);
    for (uint32_t p = 0; p < room.point_count; p++) {
        room.points[p] = vec3_add(vec3_scale(room.points[p], 7), (Vec3){-100001, 70000, 30000});
    }
    cr_assert(assert_model_lossless(room).has_patches);
}

Test(patches, what_a_patch_cannot_hold_stays_plain) {
    Model many_parts = room_model(8);
    spread_over_parts(&many_parts, 17);
    cr_assert_not(assert_model_lossless(many_parts).has_patches);

    Model fan = room_model(16);
    for (uint32_t t = 0; t < fan.lods[0].triangle_count; t++) {
        fan.lods[0].triangles[t].corners[1].point = 0;
    }
    cr_assert_not(assert_model_lossless(fan).has_patches);

    Model blended = sheet_model(8);
    add_chain(&blended, 3, 2, 1);
    cr_assert_not(assert_model_lossless(blended).has_patches);

    Model keyed = sheet_model(8);
    animate_points(&keyed, 2, slide);
    cr_assert_not(assert_model_lossless(keyed).has_patches);

    Asset derived = level_of(room_model(8));
    cr_assert_not(assert_lossless(&derived, NORMALS_DERIVE).has_patches);
}

Test(patches, a_character_needs_no_unpacking) {
    Asset asset = asset_of(room_model(8));
    cr_assert_not(assert_lossless(&asset, NORMALS_DEFAULT).has_patches);
}

static size_t geometry_bytes(const Asset *asset) {
    Played played = play_asset(asset, (PackOptions){.is_compact = true});
    return unpack_sections(&played.file).geometry;
}

Test(patches, models_share_patches_and_rectangles) {
    Asset asset = level_of(room_model(10));
    size_t alone = geometry_bytes(&asset);
    Model models[3] = {asset.models[0], asset.models[0], room_model(10)};
    models[1].name = "again";
    models[2].name = "other";
    asset.models = models;
    asset.model_count = 2;
    cr_assert_lt(geometry_bytes(&asset), alone + 40);
    asset.model_count = 3;
    cr_assert_lt(geometry_bytes(&asset), 2 * alone);
    cr_assert(assert_lossless(&asset, NORMALS_DEFAULT).has_patches);
}

Test(patches, the_calls_say_what_they_lack) {
    Asset asset = level_of(room_model(6));
    Played played = play_asset(&asset, (PackOptions){.is_compact = true});
    const mbj_file *file = &played.file;
    size_t bytes = mbj_model_bytes(file, 0), work_bytes = mbj_unpack_model_work_bytes(file, 0);
    uint8_t *memory = arena_alloc(job->arena, bytes, 1), *work = malloc(work_bytes + 4);
    const mbj_model *model = played.model;
    cr_assert_eq(mbj_load_model(file, 0, memory, bytes, &model), MBJ_ERROR_PACKED);
    cr_assert_null(model);
    cr_assert_not_null(strstr(mbj_result_text(MBJ_ERROR_PACKED), "mbj_unpack_model"));
    cr_assert_eq(mbj_unpack_model(file, 0, memory, bytes, work, work_bytes - 1, &model),
                 MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_unpack_model(file, 0, memory, bytes, work + 4, work_bytes, &model),
                 MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_unpack_model(file, 0, memory, bytes, NULL, work_bytes, &model),
                 MBJ_ERROR_MEMORY);
    cr_assert_null(model);
    cr_assert_eq(mbj_unpack_model_work_bytes(file, 1), 0);
    cr_assert_eq(mbj_unpack_model(file, 1, memory, bytes, work, work_bytes, &model),
                 MBJ_ERROR_NOT_FOUND);

    cr_assert_eq(mbj_unpack_model(file, 0, memory, bytes, work, work_bytes, &model), MBJ_OK);
    free(work);
    assert_same_triangles(model->rest, &asset.models[0], MOMENT_REST, 0);
}

static Bytes stored_file(const char *path) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, path, 1 << 20, &bytes));
    return bytes;
}

Test(patches, stored_ones_still_give_their_triangles) {
    Bytes coded = stored_file(RELEASE_DIR "/2/files/patches.mbj");
    mbj_file file;
    assert_ok(unpack_open(job, "patches.mbj", coded, &file));
    cr_assert(mbj_unpack_model_work_bytes(&file, 0) > 0 &&
              mbj_unpack_model_work_bytes(&file, 1) > 0);
    cr_assert(verify_same_meshes(job, "patches.mbj",
                                 stored_file(RELEASE_DIR "/2/files/patches_plain.mbj"), coded));
}

Test(patches, verification_notices_one_wrong_colour) {
    Asset asset = level_of(room_model(6));
    Bytes coded = play_asset(&asset, (PackOptions){.is_compact = true}).packed.file;
    Bytes plain = play_asset(&asset, (PackOptions){0}).packed.file;
    cr_assert(verify_same_meshes(job, "a.mbj", plain, coded));
    corner_at(&asset.models[0], 7)->color[2]++;
    plain = play_asset(&asset, (PackOptions){0}).packed.file;
    cr_assert_not(verify_same_meshes(job, "a.mbj", plain, coded));
    cr_assert(has_warning("would change the mesh of \"room\", so all meshes stay plain"));
}
