#include "model/arm.h"

#define ARRAY(Type, ...)                                                                           \
    ARENA_COPY(job->arena, Type, ((Type[]){__VA_ARGS__}), COUNT_OF(((Type[]){__VA_ARGS__})))

void add_clip(Model *model, const char *name, int32_t first_frame, uint32_t frame_count) {
    *ARENA_PUSH(job->arena, model->clips, model->clip_count) =
        (Clip){.name = name, .first_frame = first_frame, .frame_count = frame_count, .fps = 10};
}

static Asset asset_of(Model model) {
    model.lods[0] = (Lod){ARRAY(Triangle, {.corners = {{.point = 0}, {.point = 1}, {.point = 2}}}),
                          .triangle_count = 1};
    model.lod_count = 1;
    model.parts = ARRAY(Part, {.name = "all"});
    model.part_count = 1;
    return (Asset){.source = "test.src",
                   .models = ARRAY(Model, model),
                   .model_count = 1,
                   .materials = ARRAY(Material, material_default("plain")),
                   .material_count = 1};
}

Asset arm_asset(void) {
    const Influence shared = {2, {1, 0}, {0.75F, 0.25F}};
    const Quat quarter = {0, 0, sqrtf(0.5F), sqrtf(0.5F)};
    Track elbow = {.rotations = ARRAY(RotationKey, {0, QUAT_IDENTITY}, {4, quarter}),
                   .rotation_count = 2,
                   .translations = ARRAY(TranslationKey, {.frame = 0}, {.frame = 4}),
                   .translation_count = 2};
    Model model = {.name = "arm",
                   .kind = MODEL_SKINNED,
                   .points = ARRAY(Vec3, {0, 0, 0}, {4, 0, 0}, {3, 0, 0}, {90, 0, 0}),
                   .point_count = 4,
                   .frame_count = 1,
                   .influences = ARRAY(Influence, {0}, {1, {1}, {1}}, shared, shared),
                   .joints = ARRAY(Joint, {"shoulder", NONE, RIGID_IDENTITY},
                                   {"elbow", 0, {QUAT_IDENTITY, {2, 0, 0}}}),
                   .joint_count = 2,
                   .timelines = ARENA_NEW(job->arena, Timeline, 1),
                   .timeline_count = 1};
    model.timelines[0].tracks = ARRAY(Track, {0}, elbow);
    add_clip(&model, "bend", 0, 5);
    return asset_of(model);
}

Asset growing_asset(void) {
    Model model = {.name = "growing",
                   .kind = MODEL_VERTEX,
                   .points = ARENA_NEW(job->arena, Vec3, 9),
                   .point_count = 3,
                   .frame_count = 3};
    model.points[3 + 1].x = 1;
    model.points[6 + 1].x = 2;
    add_clip(&model, "grow", 0, 3);
    return asset_of(model);
}
