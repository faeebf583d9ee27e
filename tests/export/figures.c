#include "figures.h"

#define COPY_OF(arena, array) arena_copy(arena, array, COUNT_OF(array), sizeof *(array))

enum { STRIP_POINTS = 6, STRIP_TRIANGLES = 4 };

static Texture checker(Arena *arena, const char *name, uint32_t width, uint32_t height) {
    Image image = {width, height, arena_alloc(arena, width * height, 4)};
    for (uint32_t i = 0; i < 4 * width * height; i++) {
        image.rgba[i] = i / 4 % 2 ? 255 : (uint8_t)(10 * i + name[0]);
    }
    return (Texture){.name = name, .image = image};
}

/* Material m has blend mode m; all but the alpha one are textured. */
static Asset base_asset(Arena *arena, const Model *models, uint32_t model_count) {
    const Texture textures[] = {checker(arena, "cloth", 4, 2), checker(arena, "other", 3, 5)};
    Material materials[4];
    for (int m = 0; m < 4; m++) {
        materials[m] = material_default("paint");
        materials[m].blend = m;
        materials[m].texture = m == BLEND_ALPHA ? NONE : 0;
    }
    materials[BLEND_OPAQUE].emissive[2] = 1;
    materials[BLEND_CUTOUT].alpha_cutoff = 0.5F;
    materials[BLEND_ALPHA].opacity = 0.25F;
    materials[BLEND_ALPHA].diffuse[0] = 0.5F;
    materials[BLEND_ALPHA].specular[2] = 1;
    materials[BLEND_ALPHA].shininess = 30;
    materials[BLEND_ADDITIVE].is_sphere_map = true;
    return (Asset){.source = "figure",
                   .models = ARENA_COPY(arena, Model, models, model_count),
                   .model_count = model_count,
                   .materials = COPY_OF(arena, materials),
                   .material_count = COUNT_OF(materials),
                   .textures = COPY_OF(arena, textures),
                   .texture_count = COUNT_OF(textures)};
}

/* A strip of 1 by 2 that faces +Z. Triangle t is in part t % part_count, with that material. */
static Model strip(Arena *arena, const char *name, uint32_t frame_count, uint32_t part_count) {
    Model model = {.name = name,
                   .has_normals = true,
                   .point_count = STRIP_POINTS,
                   .frame_count = frame_count,
                   .lod_count = 2,
                   .part_count = part_count};
    model.points = ARENA_NEW(arena, Vec3, STRIP_POINTS * frame_count);
    for (uint32_t i = 0; i < STRIP_POINTS * frame_count; i++) {
        uint32_t row = i % STRIP_POINTS / 2;
        uint32_t frame = i / STRIP_POINTS;
        model.points[i] = (Vec3){(float)(i % 2), (float)row, (float)(frame * frame * row) / 8};
    }
    static const uint32_t points[STRIP_TRIANGLES][3] = {{0, 1, 2}, {2, 1, 3}, {2, 3, 4}, {4, 3, 5}};
    Triangle *triangles = ARENA_NEW(arena, Triangle, STRIP_TRIANGLES);
    for (uint32_t t = 0; t < STRIP_TRIANGLES; t++) {
        triangles[t].part = t % part_count;
        for (int c = 0; c < 3; c++) {
            Vec3 p = model.points[points[t][c]];
            triangles[t].corners[c] =
                (Corner){points[t][c], {p.x, p.y / 4}, {0, 0, 1}, {64, 128, 255, 255}, 0};
        }
    }
    model.lods[0] = (Lod){.triangles = triangles, .triangle_count = STRIP_TRIANGLES};
    model.lods[1] = (Lod){.triangles = triangles, .triangle_count = 1, .error = 1};
    model.parts = ARENA_NEW(arena, Part, part_count);
    for (uint32_t p = 0; p < part_count; p++) {
        model.parts[p] = (Part){.name = arena_printf(arena, "part %u", p), .material = (int32_t)p};
    }
    return model;
}

static Timeline *arm_timelines(Arena *arena) {
    Quat turn = quat_about_axis(0, 2);
    const RotationKey bends[] = {
        {1, QUAT_IDENTITY}, {3.3F, {-turn.x, 0, 0, -turn.w}}, {7, quat_about_axis(1, 1)}};
    const TranslationKey curve[] = {
        {0.4F, {0, 0, 0}, {1, 0, 0}}, {4, {2, 1, 0}, {0, -1, 1}}, {9, {0, 0, 3}, {0, 0, 0}}};
    const TranslationKey jump[] = {
        {.frame = 0}, {.frame = 2}, {.frame = 4.25F}, {.frame = 4.25F, .value = {0, 5, 0}}};
    const ScaleKey swells[] = {{2, {1, 1, 1}}, {6, {0.5F, 1.25F, -1}}};
    const Track moving[] = {{NULL, 0, COPY_OF(arena, curve), COUNT_OF(curve), true, NULL, 0},
                            {COPY_OF(arena, bends), COUNT_OF(bends), NULL, 0, false,
                             COPY_OF(arena, swells), COUNT_OF(swells)},
                            {NULL, 0, COPY_OF(arena, jump), COUNT_OF(jump), false, NULL, 0}};
    const Timeline timelines[] = {{COPY_OF(arena, moving)}, {ARENA_NEW(arena, Track, 3)}};
    return COPY_OF(arena, timelines);
}

static Model arm(Arena *arena) {
    const Joint joints[] = {{"shoulder", NONE, {quat_about_axis(2, 0.5), {0.5F, 0, 0}}},
                            {"elbow", 0, {quat_about_axis(1, -1), {0, 1, 0}}},
                            {"loose", NONE, RIGID_IDENTITY}};
    const Influence influences[STRIP_POINTS] = {{1, {0}, {1}},
                                                {0},
                                                {2, {1, 0}, {0.75F, 0.25F}},
                                                {3, {0, 1, 2}, {0.5F, 0.375F, 0.125F}},
                                                {1, {1}, {1}},
                                                {1, {1}, {1}}};
    const Clip clips[] = {{"all", 0, -1, 12, 24, true},
                          {"middle", 0, 2, 4, 10, false},
                          {"still", 1, 0, 5, 10, false},
                          {"instant", 0, 3, 1, 10, false}};
    Model model = strip(arena, "arm", 1, 3);
    model.kind = MODEL_SKINNED;
    model.influences = COPY_OF(arena, influences);
    model.joints = COPY_OF(arena, joints);
    model.joint_count = COUNT_OF(joints);
    model.timelines = arm_timelines(arena);
    model.timeline_count = 2;
    model.clips = COPY_OF(arena, clips);
    model.clip_count = COUNT_OF(clips);
    return model;
}

Asset skinned_figure(Arena *arena) {
    Model model = arm(arena);
    return base_asset(arena, &model, 1);
}

Asset morphing_figure(Arena *arena) {
    const Clip clips[] = {{"wave", 0, 0, 3, 10, true}, {"fall", 0, 2, 3, 8, false}};
    const Skin skins[] = {{"plain", 0}, {"fancy", 1}};
    Model *models = ARENA_NEW(arena, Model, 2);
    models[0] = strip(arena, "flag", 5, 3);
    models[1] = strip(arena, "pole", 3, 1);
    for (size_t m = 0; m < 2; m++) {
        models[m].kind = MODEL_VERTEX;
        models[m].clips = COPY_OF(arena, clips);
        models[m].clip_count = COUNT_OF(clips);
    }
    models[0].skins = COPY_OF(arena, skins);
    models[0].skin_count = COUNT_OF(skins);
    return base_asset(arena, models, 2);
}

Asset level_figure(Arena *arena) {
    Model *models = ARENA_NEW(arena, Model, 4);
    models[0] = strip(arena, "room_0", 1, 4);
    models[1] = strip(arena, "room_1", 1, 1);
    models[2] = strip(arena, "crate", 1, 1);
    models[3] = arm(arena);
    models[0].has_normals = false;
    models[0].has_colors = true;
    for (uint32_t p = 0; p < models[0].part_count; p++) {
        models[0].parts[p].is_unlit = true;
    }
    const LevelRoom rooms[] = {
        {.model = 0, .alternate = 1, .placed_statics = {0, 3}},
        {.model = 1, .flags = ROOM_ALTERNATE, .alternate = NONE, .placed_statics = {0, 1}},
        {.model = NONE, .alternate = NONE}};
    const LevelPlacedStatic placed[] = {
        {.static_index = 0, .position = {100, 0, 200}, .yaw = LEVEL_TURN / 4},
        {.static_index = NONE},
        {.static_index = 1}};
    const LevelStatic statics[] = {{.model = 2}, {.model = NONE}};
    const LevelAnimation animations[] = {{.model = 3, .clip = 1}};
    const LevelEntity entities[] = {
        {.model = 3, .animation = 0, .position = {-7, 8, 9}, .yaw = 5000},
        {.model = NONE, .animation = NONE},
        {.model = 3, .animation = NONE, .position = {0, 30, 0}}};
    Asset asset = base_asset(arena, models, 4);
    asset.textures[0].is_sheet = true;
    asset.level = ARENA_NEW(arena, Level, 1);
    *asset.level = (Level){.rooms = COPY_OF(arena, rooms),
                           .room_count = COUNT_OF(rooms),
                           .placed_statics = COPY_OF(arena, placed),
                           .placed_static_count = COUNT_OF(placed),
                           .statics = COPY_OF(arena, statics),
                           .static_count = COUNT_OF(statics),
                           .animations = COPY_OF(arena, animations),
                           .animation_count = COUNT_OF(animations),
                           .entities = COPY_OF(arena, entities),
                           .entity_count = COUNT_OF(entities)};
    return asset;
}

Asset crowd_figure(Arena *arena, uint32_t triangle_count, uint32_t joint_count) {
    Model model = strip(arena, "crowd", 1, 1);
    model.kind = MODEL_SKINNED;
    model.lod_count = 1;
    model.lods[0] = (Lod){.triangles = ARENA_NEW(arena, Triangle, triangle_count),
                          .triangle_count = triangle_count};
    model.point_count = 3 * triangle_count;
    model.points = ARENA_NEW(arena, Vec3, model.point_count);
    model.influences = ARENA_NEW(arena, Influence, model.point_count);
    for (uint32_t p = 0; p < model.point_count; p++) {
        model.points[p] = (Vec3){(float)p, (float)(p % 2), 0};
        model.influences[p] = (Influence){1, {p / 3 % joint_count}, {1}};
        model.lods[0].triangles[p / 3].corners[p % 3].point = p;
    }
    model.joint_count = joint_count;
    model.joints = ARENA_NEW(arena, Joint, joint_count);
    for (uint32_t j = 0; j < joint_count; j++) {
        model.joints[j] = (Joint){"joint", NONE, RIGID_IDENTITY};
    }
    return base_asset(arena, &model, 1);
}
