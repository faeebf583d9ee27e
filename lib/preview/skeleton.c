/* Draws bones as wedges from parent to child, and joints as diamonds, flat at one depth. */
#include "preview/skeleton.h"

/* Radii are shares of the picture's height. */
typedef struct {
    Vec3 bone_color, joint_color;
    float bone_radius, tip_radius, joint_radius;
} Pen;

/* A dark outline, and then the bones within it. */
static const Pen PENS[] = {
    {{0.08F, 0.08F, 0.1F}, {0.08F, 0.08F, 0.1F}, 0.0075F, 0.0035F, 0.012F},
    {{1, 0.85F, 0.2F}, {0.3F, 1, 0.6F}, 0.005F, 0.001F, 0.008F},
};

/* Moves a joint along its line of sight to `depth`. Returns false if it is behind the camera. */
static bool flatten_joint(const Renderer *renderer, const ModelInstance *instance, int joint,
                          float depth, Vec3 *flat) {
    Affine view = camera_view(&renderer->canvas.camera, (Vec3){0, 0, 0}, 0);
    Vec3 place = affine_apply(&view, instance_joint(renderer, instance, joint));
    *flat = (Vec3){place.x * depth / -place.z, place.y * depth / -place.z, -depth};
    return place.z < 0;
}

static void draw_quad(Renderer *renderer, Vec3 color, const Vec3 places[4]) {
    DrawState state = renderer_draw_state(renderer, MBJ_NONE, MBJ_BLEND_OPAQUE, 0);
    Vertex corners[4];
    for (int c = 0; c < 4; c++) {
        corners[c] = (Vertex){places[c], {color.x, color.y, color.z}};
    }
    renderer_quad(renderer, &state, corners);
}

static void draw_bone(Renderer *renderer, const Pen *pen, float height, Vec3 root, Vec3 tip) {
    Vec3 side = vec3_normalize((Vec3){tip.y - root.y, root.x - tip.x, 0});
    Vec3 wide = vec3_scale(side, pen->bone_radius * height);
    Vec3 narrow = vec3_scale(side, pen->tip_radius * height);
    draw_quad(renderer, pen->bone_color,
              (Vec3[]){vec3_sub(root, wide), vec3_add(root, wide), vec3_add(tip, narrow),
                       vec3_sub(tip, narrow)});
}

static void draw_joint(Renderer *renderer, const Pen *pen, float height, Vec3 place) {
    Vec3 right = {pen->joint_radius * height, 0, 0};
    Vec3 up = {0, pen->joint_radius * height, 0};
    draw_quad(renderer, pen->joint_color,
              (Vec3[]){vec3_add(place, right), vec3_add(place, up), vec3_sub(place, right),
                       vec3_sub(place, up)});
}

void skeleton_draw(Renderer *renderer, const ModelInstance *instance) {
    const Camera *camera = &renderer->canvas.camera;
    float depth = 2 * camera->near;
    float height = 2 * depth * camera->slope;
    for (const Pen *pen = PENS; pen < PENS + COUNT_OF(PENS); pen++) {
        /* Children come first, so that a joint covers the bones that leave it. */
        for (int joint = instance->model->joint_count - 1; joint >= 0; joint--) {
            int parent = mbj_joint_parent(instance->model, joint);
            Vec3 tip;
            Vec3 root;
            if (!flatten_joint(renderer, instance, joint, depth, &tip)) {
                continue;
            }
            if (parent != MBJ_NONE && flatten_joint(renderer, instance, parent, depth, &root)) {
                draw_bone(renderer, pen, height, root, tip);
            }
            draw_joint(renderer, pen, height, tip);
        }
    }
}
