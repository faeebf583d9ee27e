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
