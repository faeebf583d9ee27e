/* What a game asks of the sample level while it is played. */
#include "game.h"

enum { SECTOR = 1024, MOST_PLATFORMS = 4 };

static void state_place(const mbj_gameplay *play, int room, int32_t x, int32_t z) {
    int trigger = mbj_trigger_at(play, room, x, z);
    if (trigger == MBJ_NONE) {
        return;
    }
    fact(" at %d %d trigger %d box %d", x, z, trigger, mbj_nav_box_at(play, room, x, z));
    mbj_platform platforms[MOST_PLATFORMS];
    int count = mbj_probe_platforms(play, room, x, z, platforms, MOST_PLATFORMS);
    for (int i = 0; i < count; i++) {
        fact("  platform %d role %d height %d", platforms[i].entity, platforms[i].role,
             platforms[i].height);
    }
}

static void state_effects(const mbj_gameplay *play, int room, const mbj_model *model) {
    mbj_vertex_effect *effects = allocate(model->vertex_count * sizeof *effects);
    uint32_t count = mbj_get_vertex_effects(play, room, model, effects);
    int shades = 0, flags = 0;
    for (uint32_t v = 0; v < model->vertex_count; v++) {
        shades += effects[v].shade;
        flags += effects[v].flags;
    }
    fact(" light mode %d effects %u shades %d flags %d", mbj_light_mode(play, room), count, shades,
         flags);
}

static void state_rooms(const mbj_file *file, const mbj_gameplay *play) {
    mbj_room room;
    for (int i = 0; mbj_get_room(&play->level, i, &room) == MBJ_OK; i++) {
        fact("in room %d", i);
        state_effects(play, i, load_model(file, room.model));
        for (int32_t x = room.bounds.min[0] + 300; x < room.bounds.max[0]; x += SECTOR) {
            for (int32_t z = room.bounds.min[2] + 400; z < room.bounds.max[2]; z += SECTOR) {
                state_place(play, i, x, z);
            }
        }
    }
}

static void state_route(const mbj_gameplay *play, const mbj_mover *mover) {
    int goal = play->nav_box_count - 1;
    mbj_route_step *steps = allocate(play->nav_box_count * sizeof *steps);
    int next = mbj_next_nav_box(play, mover, 0, goal, steps);
    fact("route by %d, arriving from %d", next, next == MBJ_NONE ? next : steps[goal].previous);
}

static void state_routes(const mbj_gameplay *play) {
    state_route(play, &(mbj_mover){.zone_kind = MBJ_ZONE_WALKER_1, .step_up = 1, .step_down = 1});
    state_route(play, &(mbj_mover){.zone_kind = MBJ_NONE,
                                   .step_up = 4 * SECTOR,
                                   .step_down = 4 * SECTOR,
                                   .link_flags = MBJ_NAV_LINK_JUMP | MBJ_NAV_LINK_HANG,
                                   .closed = allocate(play->nav_box_count)});
}

static void state_shapes(const mbj_gameplay *play, int index, const mbj_model *model) {
    mbj_pose *pose = new_pose(model);
    mbj_play(new_player(model), 0, 0, 0, pose);
    mbj_box box;
    mbj_collision_box(pose, &box);
    fact_near("collision box", (double[]){BOX(box)}, 6, 1);
    for (int joint = 0; joint < model->joint_count; joint++) {
        mbj_sphere sphere;
        REQUIRE(mbj_get_sphere(play, index, joint, &sphere) == MBJ_OK);
        fact(" sphere at %d %d %d radius %d", THREE(sphere.center), sphere.radius);
    }
}

static void state_swap(const mbj_model *model) {
    uint8_t *vertex_joints = allocate(4 * (size_t)model->vertex_count);
    uint8_t *is_shown = allocate(model->palette_count);
    uint16_t *indices = allocate(model->index_count * sizeof *indices);
    mbj_get_vertex_joints(model, vertex_joints);
    is_shown[1] = 1;
    uint32_t count = mbj_select_triangles(model, vertex_joints, 0, 0, is_shown, indices);
    fact("joint 1 has %u indices, crc %08x", count, crc_of_shorts(indices, count));

    mbj_matrix *palette = allocate(model->palette_count * sizeof *palette);
    mbj_mesh_swap_palette(model, joint_matrices(model, 0), model, palette);
    state_matrix(model, &palette[1]);
}

void state_queries(const mbj_file *file, const mbj_gameplay *play) {
    state_rooms(file, play);
    state_routes(play);
    int robot = mbj_find_model(file, "object_0");
    const mbj_model *model = load_model(file, robot);
    state_shapes(play, robot, model);
    state_swap(model);
}
