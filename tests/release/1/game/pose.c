/* A pose is stated as a few of its corners, and as the mean of all of them. */
#include <math.h>

#include "game.h"

enum { STATED_CORNERS = 4 };

mbj_player *new_player(const mbj_model *model) {
    size_t bytes = mbj_player_bytes(model);
    mbj_player *player = mbj_init_player(model, allocate(bytes), bytes);
    REQUIRE(player);
    return player;
}

mbj_pose *new_pose(const mbj_model *model) {
    size_t bytes = mbj_pose_bytes(model);
    mbj_pose *pose = mbj_init_pose(model, allocate(bytes), bytes);
    REQUIRE(pose && pose->model == model);
    return pose;
}

double coordinate(const mbj_pose *pose, uint32_t vertex, int axis) {
    return pose->origin[axis] + ldexp(pose->positions[4 * vertex + axis], pose->shift);
}

double slack(const mbj_model *model) {
    return model->size / 4000.0;
}

static uint32_t count_corners(const mbj_pose *pose) {
    return 3 * pose->model->lods[pose->lod].triangle_count;
}

/* Corners are numbered part by part, in the order of drawing. */
static uint32_t vertex_at(const mbj_pose *pose, uint32_t corner) {
    const mbj_part *part = pose->model->parts;
    for (; corner >= part->index_ranges[pose->lod].count; part++) {
        corner -= part->index_ranges[pose->lod].count;
    }
    return part->vertices.first +
           pose->model->indices[part->index_ranges[pose->lod].first + corner];
}

static void state_mean(const mbj_pose *pose, uint32_t first, uint32_t count) {
    double place[3] = {0}, normal[3] = {0};
    for (uint32_t corner = first; corner < first + count; corner++) {
        uint32_t vertex = vertex_at(pose, corner);
        for (int axis = 0; axis < 3; axis++) {
            place[axis] += coordinate(pose, vertex, axis) / count;
            normal[axis] += pose->normals ? (double)pose->normals[4 * vertex + axis] / count : 0;
        }
    }
    char label[64];
    snprintf(label, sizeof label, "  corners %u+%u at", first, count);
    fact_near(label, place, 3, slack(pose->model));
    if (pose->normals) {
        fact_near("   facing", normal, 3, 8);
    }
}

void state_pose(const mbj_pose *pose) {
    REQUIRE(!pose->is_hidden && !pose->normals == !pose->model->has_normals);
    uint32_t count = count_corners(pose);
    for (uint32_t i = 1; i <= STATED_CORNERS; i++) {
        state_mean(pose, count * i / STATED_CORNERS - 1, 1);
    }
    state_mean(pose, 0, count);
}

void require_same_pose(const mbj_pose *a, const mbj_pose *b) {
    REQUIRE(a->lod == b->lod);
    for (uint32_t corner = 0; corner < count_corners(a); corner++) {
        uint32_t vertex = vertex_at(a, corner);
        for (int axis = 0; axis < 3; axis++) {
            double apart = coordinate(a, vertex, axis) - coordinate(b, vertex, axis);
            REQUIRE(fabs(apart) <= slack(a->model));
        }
    }
}

void require_within(const mbj_pose *pose, const mbj_box *box) {
    for (uint32_t corner = 0; corner < count_corners(pose); corner++) {
        for (int axis = 0; axis < 3; axis++) {
            double place = coordinate(pose, vertex_at(pose, corner), axis);
            REQUIRE(box->min[axis] <= place && place <= box->max[axis]);
        }
    }
}
