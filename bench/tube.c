/* The middle of each bone follows one joint, and the rest blends two. Each joint swings about two
 * axes at rates that share no period, so that no pose comes twice. */
#include "tube.h"

#include "model/pose.h"

enum { FPS = 24 };

#define LENGTH 64.0F
#define RADIUS 6.0F
#define BLENDED_SHARE 0.25F /* of a bone, at each end */
#define TOTAL_SWING 3.0     /* radians, shared among the joints */

static Vec3 outward(TubeShape shape, uint32_t side) {
    double angle = 2 * PI * side / shape.sides;
    return (Vec3){(float)sin(angle), 0, (float)cos(angle)};
}

static Influence influence_at(TubeShape shape, float along) {
    float place = along * (float)shape.joints;
    uint16_t joint = (uint16_t)min_float(place, (float)shape.joints - 1);
    float within = place - (float)joint;
    int other = within < 0.5F ? joint - 1 : joint + 1;
    float to_end = min_float(within, 1 - within);
    if (to_end >= BLENDED_SHARE || other < 0 || other >= (int)shape.joints) {
        return (Influence){1, {joint}, {1}};
    }
    float weight = 0.5F + 0.5F * to_end / BLENDED_SHARE;
    return (Influence){2, {joint, (uint16_t)other}, {weight, 1 - weight}};
}

static void add_points(Arena *arena, TubeShape shape, Model *model) {
    model->point_count = (shape.rings + 1) * shape.sides;
    model->points = ARENA_NEW(arena, Vec3, model->point_count);
    model->influences = ARENA_NEW(arena, Influence, model->point_count);
    for (uint32_t p = 0; p < model->point_count; p++) {
        uint32_t ring = p / shape.sides;
        float along = (float)ring / (float)shape.rings;
        Vec3 out = outward(shape, p % shape.sides);
        model->points[p] = vec3_scale(out, RADIUS * (1 + 0.3F * sinf(17 * along + 3 * out.x)));
        model->points[p].y = along * LENGTH;
        model->influences[p] = influence_at(shape, along);
    }
}

static Corner corner_at(TubeShape shape, uint32_t ring, uint32_t side) {
    return (Corner){.point = ring * shape.sides + side % shape.sides,
                    .uv = {(float)side / (float)shape.sides, (float)ring / (float)shape.rings},
                    .normal = outward(shape, side % shape.sides)};
}

static void add_triangles(Arena *arena, TubeShape shape, Lod *lod) {
    lod->triangles = ARENA_NEW(arena, Triangle, 2 * (size_t)shape.rings * shape.sides);
    for (uint32_t ring = 0; ring < shape.rings; ring++) {
        for (uint32_t side = 0; side < shape.sides; side++) {
            Corner a = corner_at(shape, ring, side), b = corner_at(shape, ring, side + 1);
            Corner c = corner_at(shape, ring + 1, side + 1), d = corner_at(shape, ring + 1, side);
            lod->triangles[lod->triangle_count++] = (Triangle){.corners = {a, b, c}};
            lod->triangles[lod->triangle_count++] = (Triangle){.corners = {a, c, d}};
        }
    }
}

static Track swing(Arena *arena, TubeShape shape, uint32_t joint) {
    Track track = {.rotations = ARENA_NEW(arena, RotationKey, shape.frames),
                   .rotation_count = shape.frames};
    double reach = TOTAL_SWING / shape.joints;
    for (uint32_t f = 0; f < shape.frames; f++) {
        Quat nod = quat_about_axis(0, reach * sin(f * (0.21 + 0.013 * joint) + joint));
        Quat lean = quat_about_axis(2, reach * sin(f * (0.37 - 0.011 * joint) + 2 * joint));
        track.rotations[f] = (RotationKey){(float)f, quat_mul(nod, lean)};
    }
    return track;
}

static void add_skeleton(Arena *arena, TubeShape shape, Model *model) {
    Timeline timeline = {ARENA_NEW(arena, Track, shape.joints)};
    model->joints = ARENA_NEW(arena, Joint, shape.joints);
    model->joint_count = shape.joints;
    for (uint32_t j = 0; j < shape.joints; j++) {
        Rigid bind = {QUAT_IDENTITY, {0, j ? LENGTH / (float)shape.joints : 0, 0}};
        model->joints[j] = (Joint){arena_printf(arena, "joint_%u", j), (int32_t)j - 1, bind};
        timeline.tracks[j] = swing(arena, shape, j);
    }
    model->timelines = ARENA_COPY(arena, Timeline, &timeline, 1);
    model->timeline_count = 1;
}

static float round_to_byte(float value, float least, float most) {
    float step = (most - least) / UINT8_MAX;
    return least + step * roundf((value - least) / step);
}

static void bake_frames(Arena *arena, TubeShape shape, Model *model) {
    Vec3 *frames = ARENA_NEW(arena, Vec3, (size_t)shape.frames * model->point_count);
    Poser poser = poser_create(arena, model);
    Vec3 *next = frames;
    for (uint32_t f = 0; f < shape.frames; f++) {
        const Vec3 *points = poser_pose(&poser, (Moment){0, (float)f});
        Box box = BOX_EMPTY;
        for (uint32_t p = 0; p < model->point_count; p++) {
            box = box_add(box, points[p]);
        }
        for (uint32_t p = 0; p < model->point_count; p++) {
            *next++ = (Vec3){round_to_byte(points[p].x, box.min.x, box.max.x),
                             round_to_byte(points[p].y, box.min.y, box.max.y),
                             round_to_byte(points[p].z, box.min.z, box.max.z)};
        }
    }
    model->kind = MODEL_VERTEX;
    model->points = frames;
    model->frame_count = shape.frames;
    model->influences = NULL;
    model->joint_count = model->timeline_count = 0;
}

bool tube_create(Job *job, TubeShape shape, Asset *asset) {
    Arena *arena = job->arena;
    Material material = material_default("tube");
    Part part = {.name = "tube"};
    Clip clip = {.name = "all", .frame_count = shape.frames, .fps = FPS, .loops = true};
    Model model = {.name = "tube",
                   .kind = MODEL_SKINNED,
                   .has_normals = true,
                   .frame_count = 1,
                   .lod_count = 1,
                   .parts = ARENA_COPY(arena, Part, &part, 1),
                   .part_count = 1,
                   .clips = ARENA_COPY(arena, Clip, &clip, 1),
                   .clip_count = 1};
    add_points(arena, shape, &model);
    add_triangles(arena, shape, &model.lods[0]);
    add_skeleton(arena, shape, &model);
    if (shape.kind == MODEL_VERTEX) {
        bake_frames(arena, shape, &model);
    }
    *asset = (Asset){.source = "a generated tube",
                     .models = ARENA_COPY(arena, Model, &model, 1),
                     .model_count = 1,
                     .materials = ARENA_COPY(arena, Material, &material, 1),
                     .material_count = 1};
    return asset_check(job, asset);
}
