#include "packed/models.h"

#include "support/fixture.h"

static void add_quad(Lod *lod, const Vec3 *points, float side, const uint32_t corners[4]) {
    for (int half = 0; half < 2; half++) {
        Triangle *triangle = ARENA_PUSH(job->arena, lod->triangles, lod->triangle_count);
        for (int c = 0; c < 3; c++) {
            uint32_t point = corners[c == 0 ? 0 : c + half];
            triangle->corners[c] = (Corner){.point = point,
                                            .uv = {points[point].x / side, points[point].y / side},
                                            .normal = {0, 0, 1}};
        }
    }
}

Model sheet_model(uint32_t side) {
    uint32_t row = side + 1;
    Model model = {.name = "sheet",
                   .has_normals = true,
                   .point_count = row * row,
                   .frame_count = 1,
                   .lod_count = 1};
    model.points = ARENA_NEW(job->arena, Vec3, model.point_count);
    for (uint32_t y = 0; y < row; y++) {
        for (uint32_t x = 0; x < row; x++) {
            model.points[y * row + x] = (Vec3){(float)x, (float)y, 0};
        }
    }
    for (uint32_t cell = 0; cell < side * side; cell++) {
        uint32_t p = cell / side * row + cell % side;
        add_quad(&model.lods[0], model.points, (float)side,
                 (uint32_t[]){p, p + 1, p + row + 1, p + row});
    }
    *ARENA_PUSH(job->arena, model.parts, model.part_count) = (Part){.name = "all"};
    return model;
}

void add_coarse_lod(Model *sheet, uint32_t side, float error) {
    uint32_t top = side * (side + 1);
    Lod *lod = &sheet->lods[sheet->lod_count++];
    lod->error = error;
    add_quad(lod, sheet->points, (float)side, (uint32_t[]){0, side, top + side, top});
}

enum { SECTOR = 1024, CLICK = 256, ROOM_TILES = 40 };

/* `places` run round the quad. Its light follows from them. */
static void add_room_quad(Model *room, const Vec3 places[4]) {
    static const uint32_t orders[4][3] = {{0, 1, 2}, {0, 2, 3}, {0, 2, 1}, {0, 3, 2}};
    uint32_t tile = random_below(ROOM_TILES), turn = random_below(4), start = random_below(4);
    Corner corners[4];
    for (uint32_t c = 0; c < 4; c++) {
        Vec3 place = places[(start + c) % 4];
        uint32_t right = tile % 8 + (turn + c) % 4 / 2, down = tile / 8 + (turn + c + 1) % 4 / 2;
        uint8_t light = (uint8_t)((int)(place.x + place.y + 2 * place.z) / CLICK * 2);
        corners[c] = (Corner){.point = room->point_count,
                              .uv = {(float)right / 8, (float)down / 8},
                              .normal = {0, 1, 0},
                              .color = {light, light, (uint8_t)(light / 4 * 2), 255}};
        *ARENA_PUSH(job->arena, room->points, room->point_count) = place;
    }
    uint32_t chance = random_below(16);
    for (uint32_t t = 0; t < (chance == 0 ? 4 : chance == 1 ? 1 : 2); t++) {
        Triangle *triangle =
            ARENA_PUSH(job->arena, room->lods[0].triangles, room->lods[0].triangle_count);
        for (int c = 0; c < 3; c++) {
            triangle->corners[c] = corners[orders[t][c]];
            triangle->corners[c].normal.y = t < 2 ? 1 : -1;
        }
    }
}

Model room_model(uint32_t side) {
    Model room = {.name = "room",
                  .has_colors = true,
                  .precision = {.fixed_tolerance = 0.5F, .grid = 1},
                  .frame_count = 1,
                  .lod_count = 1};
    float *heights = ARENA_NEW(job->arena, float, side *side);
    for (uint32_t cell = 0; cell < side * side; cell++) {
        uint32_t row = cell / side, is_raised = random_below(5) > 2;
        float x = (float)(cell % side * SECTOR), z = (float)(row * SECTOR);
        float y = heights[cell] = (float)(is_raised * CLICK * (1 + row % 3));
        add_room_quad(&room, (Vec3[]){{x, y, z},
                                      {x, y, z + SECTOR},
                                      {x + SECTOR, y, z + SECTOR},
                                      {x + SECTOR, y, z}});
        float beside = cell % side ? heights[cell - 1] : y, behind = row ? heights[cell - side] : y;
        if (beside != y) {
            add_room_quad(
                &room,
                (Vec3[]){{x, y, z + SECTOR}, {x, y, z}, {x, beside, z}, {x, beside, z + SECTOR}});
        }
        if (behind != y) {
            add_room_quad(
                &room,
                (Vec3[]){{x, y, z}, {x + SECTOR, y, z}, {x + SECTOR, behind, z}, {x, behind, z}});
        }
    }
    *ARENA_PUSH(job->arena, room.parts, room.part_count) = (Part){.name = "all"};
    return room;
}

void hang_pieces(Model *room, uint32_t joint_count) {
    room->kind = MODEL_SKINNED;
    room->influences = ARENA_NEW(job->arena, Influence, room->point_count);
    for (uint32_t j = 0; j < joint_count; j++) {
        *ARENA_PUSH(job->arena, room->joints, room->joint_count) =
            (Joint){arena_printf(job->arena, "j%u", j),
                    (int32_t)j - 1,
                    {RIGID_IDENTITY.rotation, {SECTOR, -CLICK, 0}}};
    }
    for (uint32_t p = 0; p < room->point_count; p++) {
        uint32_t joint = p / 4 * joint_count / (room->point_count / 4);
        room->influences[p] = (Influence){1, {(uint16_t)joint}, {1}};
    }
    for (uint32_t t = 0; t < room->lods[0].triangle_count; t++) {
        Triangle *triangle = &room->lods[0].triangles[t];
        triangle->piece = room->influences[triangle->corners[0].point].joints[0];
    }
}

Clip *add_clip(Model *model, const char *name, int32_t first_frame, uint32_t frame_count) {
    Clip *clip = ARENA_PUSH(job->arena, model->clips, model->clip_count);
    *clip = (Clip){.name = name, .first_frame = first_frame, .frame_count = frame_count, .fps = 10};
    return clip;
}

void animate_points(Model *model, uint32_t frame_count, Vec3 (*move)(Vec3 rest, uint32_t frame)) {
    const Vec3 *rest = model->points;
    model->kind = MODEL_VERTEX;
    model->frame_count = frame_count;
    model->points = ARENA_NEW(job->arena, Vec3, (size_t)frame_count * model->point_count);
    for (uint32_t i = 0; i < frame_count * model->point_count; i++) {
        model->points[i] = move(rest[i % model->point_count], i / model->point_count);
    }
    add_clip(model, "all", 0, frame_count);
}

Vec3 slide(Vec3 rest, uint32_t frame) {
    return (Vec3){rest.x, rest.y, rest.z + (float)frame};
}

Vec3 ripple(Vec3 rest, uint32_t frame) {
    float time = (float)frame;
    return (Vec3){rest.x + 0.3F * sinf(time + rest.y), rest.y + 0.1F * time,
                  rest.z + sinf(0.7F * rest.x + 0.4F * time) * cosf(0.5F * rest.y)};
}

void add_chain(Model *sheet, uint32_t joint_count, uint32_t influences, uint32_t frame_count) {
    static const float weights[MAX_INFLUENCES][MAX_INFLUENCES] = {
        {1}, {0.7F, 0.3F}, {0.5F, 0.3F, 0.2F}, {0.4F, 0.3F, 0.2F, 0.1F}};
    float spacing = sheet->points[sheet->point_count - 1].y / (float)joint_count;
    sheet->kind = MODEL_SKINNED;
    sheet->joint_count = joint_count;
    sheet->joints = ARENA_NEW(job->arena, Joint, joint_count);
    for (uint32_t j = 0; j < joint_count; j++) {
        sheet->joints[j] = (Joint){arena_printf(job->arena, "j%u", j),
                                   (int32_t)j - 1,
                                   {QUAT_IDENTITY, {0, j ? spacing : 0, 0}}};
    }
    sheet->influences = ARENA_NEW(job->arena, Influence, sheet->point_count);
    for (uint32_t p = 0; p < sheet->point_count; p++) {
        uint32_t own = (uint32_t)min_float(sheet->points[p].y / spacing, (float)joint_count - 1);
        Influence *influence = &sheet->influences[p];
        influence->count = own + 1 < influences ? own + 1 : influences;
        for (uint32_t i = 0; i < influence->count; i++) {
            influence->joints[i] = (uint16_t)(own - i);
            influence->weights[i] = weights[influence->count - 1][i];
        }
    }
    ARENA_PUSH(job->arena, sheet->timelines, sheet->timeline_count)->tracks =
        ARENA_NEW(job->arena, Track, joint_count);
    add_clip(sheet, "all", 0, frame_count);
}

void add_rotation_key(Model *model, uint32_t joint, float frame, Quat value) {
    Track *track = &model->timelines[0].tracks[joint];
    *ARENA_PUSH(job->arena, track->rotations, track->rotation_count) = (RotationKey){frame, value};
}

void add_translation_key(Model *model, uint32_t joint, float frame, Vec3 value) {
    Track *track = &model->timelines[0].tracks[joint];
    *ARENA_PUSH(job->arena, track->translations, track->translation_count) =
        (TranslationKey){frame, value, {0, 0, 0}};
}

void add_scale_key(Model *model, uint32_t joint, float frame, Vec3 value) {
    Track *track = &model->timelines[0].tracks[joint];
    *ARENA_PUSH(job->arena, track->scales, track->scale_count) = (ScaleKey){frame, value};
}

static Quat random_turn(float radians) {
    Quat turn = QUAT_IDENTITY;
    for (int axis = 0; axis < 3; axis++) {
        turn = quat_mul(turn, quat_about_axis(axis, random_between(-radians, radians)));
    }
    return quat_normalize(turn);
}

void add_random_keys(Model *model, float radians) {
    for (uint32_t j = 0; j < model->joint_count; j++) {
        model->timelines[0].tracks[j].is_curved = random_below(2);
        uint32_t spacing = 1 + random_below(9);
        float offset = random_below(4) ? 0 : random_between(0, 1);
        for (uint32_t frame = 0; frame < model->clips[0].frame_count; frame += spacing) {
            add_rotation_key(model, j, (float)frame + offset, random_turn(radians));
            if (j % 3 == 0) {
                Vec3 moved = {random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)};
                add_translation_key(model, j, (float)frame + offset, vec3_scale(moved, radians));
            }
        }
    }
}

Asset asset_of(Model model) {
    Asset asset = {.source = "made.up"};
    *ARENA_PUSH(job->arena, asset.models, asset.model_count) = model;
    *ARENA_PUSH(job->arena, asset.materials, asset.material_count) = material_default("white");
    return asset;
}

int32_t add_texture(Asset *asset, PixelFormat format, uint32_t width, uint32_t height,
                    uint32_t mip_count, size_t size) {
    uint8_t *bytes = ARENA_NEW(job->arena, uint8_t, size);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)i;
    }
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) = (Texture){
        .name = "picture", .stored = {format, width, height, mip_count, {bytes, size}, 0}};
    return (int32_t)asset->texture_count - 1;
}
