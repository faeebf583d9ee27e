/* What each joint moves, as points in its own space. */
#include "pack/tracks/tracks.h"

#include "base/intern.h"

/* Each joint also carries points at this share of the size around it. They hold its rotation
 * where it has few vertices, or has only what a game attaches, or will drive another model. */
#define SHELL_WITH_VERTICES 0.02F
#define SHELL_WITHOUT_VERTICES 0.08F
#define SHELL_WITHOUT_MESH 0.2F

void outline_add(Outline *outline, Vec3 point, float load) {
    float x = point.x, y = point.y, z = point.z;
    const float lengths[OUTER_POINTS / 2] = {x, y, z, x + y + z, x + y - z, x - y + z, x - y - z};
    for (int i = 0; i < OUTER_POINTS; i++) {
        float reach = i % 2 ? -lengths[i / 2] : lengths[i / 2];
        if (!outline->is_filled || reach > outline->reaches[i]) {
            outline->reaches[i] = reach;
            outline->points[i] = point;
            outline->loads[i] = load;
        }
    }
    outline->is_filled = true;
}

static void add_vertices(const Encoded *encoded, Arena *arena, JointShape *shapes) {
    const Model *model = encoded->model;
    const Rigid *exact_inverses = poser_create(arena, model).inverse_binds;
    Rigid *rounded_inverses = ARENA_NEW(arena, Rigid, model->joint_count);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        int32_t parent = model->joints[j].parent;
        rounded_inverses[j] = rigid_mul(rigid_inverse(encoded->joints[j].bind),
                                        parent == NONE ? RIGID_IDENTITY : rounded_inverses[parent]);
    }
    Interner seen = {.arena = arena};
    for (uint32_t p = 0; p < model->point_count; p++) {
        const FixedPoint *point = &encoded->points[p];
        for (uint32_t i = 0; i < point->influence_count && encoded->point_lods[p] != NONE; i++) {
            uint32_t j = point->joints[i];
            const float key[4] = {model->points[p].x, model->points[p].y, model->points[p].z,
                                  (float)j};
            bool is_new;
            intern(&seen, key, sizeof key, &is_new);
            if (is_new && j < model->joint_count) {
                Vec3 rounded = grid_point(&encoded->grid, point->position);
                *ARENA_PUSH(arena, shapes[j].points, shapes[j].point_count) =
                    (JointPoint){rigid_apply(exact_inverses[j], model->points[p]),
                                 rigid_apply(rounded_inverses[j], rounded)};
            }
        }
    }
}

JointShape *measure_joint_shapes(const Encoded *encoded, Arena *arena) {
    const Model *model = encoded->model;
    JointShape *shapes = ARENA_NEW(arena, JointShape, model->joint_count);
    add_vertices(encoded, arena, shapes);
    for (JointShape *shape = shapes; shape < shapes + model->joint_count; shape++) {
        float share = shape->point_count ? SHELL_WITH_VERTICES : SHELL_WITHOUT_VERTICES;
        float radius = encoded->size * (model->lods[0].triangle_count ? share : SHELL_WITHOUT_MESH);
        radius = radius > 0 ? radius : encoded->tolerance * 100;
        for (int i = 0; i < 6; i++) {
            float axes[3] = {0, 0, 0};
            axes[i / 2] = i % 2 ? -radius : radius;
            Vec3 point = {axes[0], axes[1], axes[2]};
            *ARENA_PUSH(arena, shape->points, shape->point_count) = (JointPoint){point, point};
        }
        Outline outline = {0};
        for (uint32_t p = 0; p < shape->point_count; p++) {
            outline_add(&outline, shape->points[p].exact, 0);
        }
        for (int i = 0; i < OUTER_POINTS; i++) {
            shape->outer[i] = outline.points[i];
        }
    }
    return shapes;
}
