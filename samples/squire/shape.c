/* The squire's shape, as tables of rings. */
#include "squire/loft.h"

const Chart CHARTS[CHART_COUNT] = {
    [CHART_HELMET] = {0, 0, 256, 112},        [CHART_TUNIC] = {0, 112, 144, 80},
    [CHART_SHIELD] = {144, 112, 80, 80},      [CHART_PLUME] = {224, 112, 32, 56},
    [CHART_SHIELD_BACK] = {224, 168, 32, 24}, [CHART_CAPE] = {0, 192, 64, 64},
    [CHART_ARM] = {64, 192, 64, 64},          [CHART_LEG] = {128, 192, 64, 64},
    [CHART_BOOT] = {192, 192, 64, 32},        [CHART_PAULDRON] = {192, 224, 64, 32},
    [CHART_BLADE] = {0, 0, 32, 64},           [CHART_GUARD] = {32, 0, 32, 32},
    [CHART_GRIP] = {32, 32, 32, 32},
};

/* Each row: middle, half width, half depth, chart row, bone, parent's percent, tilt. */

static const Ring HELMET_RINGS[] = {
    {{0, 45.6F, 0}, 0, 0, 2, HEAD, 0, 0},
    {{0, 44.3F, 0}, 5.2F, 5.1F, 12, HEAD, 0, 0},
    {{0, 41.4F, 0}, 8.9F, 8.7F, 24, HEAD, 0, 0},
    {{0, 38.2F, 0}, 10.3F, 10, 36, HEAD, 0, -4},
    {{0, 36.2F, 0.3F}, 11.5F, 11.6F, 46, HEAD, 0, -4},
    {{0, 35.4F, 0}, 10.5F, 10.1F, 50, HEAD, 0, -4},
    {{0, 29.6F, 0}, 10.7F, 10.3F, 82, HEAD, 0, 0},
    {{0, 25.6F, 0}, 8.8F, 8.6F, 104, HEAD, 0, 0},
    {{0, 24, 0}, 0, 0, 110, HEAD, 0, 0},
};

static const Ring PLUME_RINGS[] = {
    {{0, 41, -16.5F}, 0, 0, 2, PLUME, 0, 0},
    {{0, 46.5F, -12.5F}, 2, 2.2F, 14, PLUME, 0, -140},
    {{0, 50.5F, -7.5F}, 3, 3.3F, 26, PLUME, 20, -105},
    {{0, 50.3F, -2}, 2.6F, 3, 38, PLUME, 65, -50},
    {{0, 47, 0}, 1.1F, 1.2F, 47, HEAD, 0, -10},
    {{0, 44.8F, 0}, 1.9F, 1.9F, 54, HEAD, 0, 0},
};

static const Ring TUNIC_RINGS[] = {
    {{0, 26, 0}, 3.6F, 3.2F, 2, CHEST, 0, 0},      {{0, 23, 0.2F}, 6.4F, 5, 14, CHEST, 0, 0},
    {{0, 19, 0.5F}, 6.6F, 5.7F, 34, CHEST, 25, 0}, {{0, 15.5F, 0.3F}, 6.2F, 5.3F, 51, CHEST, 75, 0},
    {{0, 10.8F, 0}, 8, 6.6F, 73, HIPS, 0, 0},      {{0, 13, 0}, 0, 0, 78, HIPS, 0, 0},
};

static const Ring CAPE_RINGS[] = {
    {{0, 25, -3.8F}, 4.6F, 0.6F, 4, CHEST, 0, 0},
    {{0, 21.5F, -6}, 7, 0.8F, 16, CAPE, 30, 0},
    {{0, 15, -7.8F}, 8.2F, 0.9F, 38, CAPE_HEM, 50, 0},
    {{0, 8.5F, -9}, 9.2F, 0.7F, 59, CAPE_HEM, 0, 0},
    {{0, 8, -9}, 0, 0, 61, CAPE_HEM, 0, 0},
};

static const Ring PAULDRON_RINGS[] = {
    {{0, 2.7F, 0}, 0, 0, 2, LEFT_ARM, 40, 0},
    {{0, 1.7F, 0}, 2.9F, 3, 12, LEFT_ARM, 40, 0},
    {{0, -1.2F, 0}, 3.7F, 3.9F, 25, LEFT_ARM, 20, 0},
    {{0, -0.6F, 0}, 0, 0, 30, LEFT_ARM, 20, 0},
};

static const Ring ARM_RINGS[] = {
    {{7.2F, 22.5F, 0}, 2, 2.1F, 2, LEFT_ARM, 0, 0},
    {{8.8F, 17.5F, 0}, 1.9F, 2, 22, LEFT_FOREARM, 50, 0},
    {{9.1F, 16, 0}, 2.9F, 3, 29, LEFT_FOREARM, 0, 0},
    {{9.6F, 13.2F, 0}, 1.9F, 2, 42, LEFT_HAND, 50, 0},
    {{9.8F, 11.2F, 0}, 2.6F, 2.8F, 52, LEFT_HAND, 0, 0},
    {{9.8F, 9, 0}, 0, 0, 62, LEFT_HAND, 0, 0},
};

static const Ring LEG_RINGS[] = {
    {{3.2F, 13.5F, 0}, 2.6F, 2.6F, 2, LEFT_THIGH, 30, 0},
    {{3.5F, 8, 0}, 2.2F, 2.2F, 28, LEFT_SHIN, 50, 0},
    {{3.6F, 6.8F, 0}, 3.1F, 3.1F, 36, LEFT_SHIN, 0, 0},
    {{3.7F, 2.4F, 0}, 2.4F, 2.4F, 62, LEFT_FOOT, 50, 0},
};

static const Ring BOOT_RINGS[] = {
    {{3.7F, 4.2F, 0.4F}, 0, 0, 2, LEFT_FOOT, 0, 0},
    {{3.9F, 2.7F, 1.3F}, 2.9F, 4.2F, 14, LEFT_FOOT, 0, 0},
    {{3.9F, 0, 1.5F}, 3.2F, 4.9F, 26, LEFT_FOOT, 0, 0},
    {{3.9F, 0, 1.5F}, 0, 0, 30, LEFT_FOOT, 0, 0},
};

static const Ring SHIELD_RINGS[] = {
    {{0, 1.7F, 0}, 0, 0, 40, LEFT_FOREARM, 0, 0},
    {{0, 0.9F, 0}, 5.5F, 5.5F, 40, LEFT_FOREARM, 0, 0},
    {{0, 0, 0}, 6.8F, 6.8F, 40, LEFT_FOREARM, 0, 0},
};

static const Ring SHIELD_BACK_RINGS[] = {
    {{0, 0, 0}, 6.8F, 6.8F, 12, LEFT_FOREARM, 0, 0},
    {{0, -0.6F, 0}, 0, 0, 12, LEFT_FOREARM, 0, 0},
};

static const Ring BLADE_RINGS[] = {
    {{0, 23, 0}, 0, 0, 2, RIGHT_HAND, 0, 0},
    {{0, 19, 0}, 2.3F, 0.7F, 14, RIGHT_HAND, 0, 0},
    {{0, 3.6F, 0}, 1.7F, 0.7F, 62, RIGHT_HAND, 0, 0},
};

static const Ring GUARD_RINGS[] = {
    {{0.9F, 5.2F, 0}, 0, 0, 2, RIGHT_HAND, 0, 0},
    {{0.4F, 3.8F, 0}, 1.1F, 1.2F, 7, RIGHT_HAND, 0, 0},
    {{0, 0, 0}, 1, 1.4F, 16, RIGHT_HAND, 0, 0},
    {{0.4F, -3.8F, 0}, 1.1F, 1.2F, 25, RIGHT_HAND, 0, 0},
    {{0.9F, -5.2F, 0}, 0, 0, 30, RIGHT_HAND, 0, 0},
};

static const Ring GRIP_RINGS[] = {
    {{0, 3.2F, 0}, 0.9F, 0.9F, 2, RIGHT_HAND, 0, 0},
    {{0, -2.9F, 0}, 0.8F, 0.8F, 19, RIGHT_HAND, 0, 0},
    {{0, -4, 0}, 1.6F, 1.6F, 25, RIGHT_HAND, 0, 0},
    {{0, -5.3F, 0}, 0, 0, 30, RIGHT_HAND, 0, 0},
};

#define RINGS(table) .rings = (table), .ring_count = COUNT_OF(table)
#define ON_FOREARM .turn = {0, 180, -90}, .origin = {12.9F, 14.2F, 0}
#define IN_FIST .turn = {90, 0, 0}, .origin = {-9.8F, 11.3F, 0}

static const Piece BODY_PIECES[] = {
    {"head", CHART_HELMET, 12, RINGS(HELMET_RINGS), .front_bias = 0.7F},
    {"head", CHART_PLUME, 6, RINGS(PLUME_RINGS)},
    {"body", CHART_TUNIC, 10, RINGS(TUNIC_RINGS), .front_bias = 0.4F},
    {"cape", CHART_CAPE, 6, RINGS(CAPE_RINGS), .decal_scale = 3.4F},
    {"arms", CHART_PAULDRON, 6, RINGS(PAULDRON_RINGS), .has_twin = true, .turn = {0, 0, -28},
     .origin = {7.2F, 22.3F, 0}},
    {"arms", CHART_ARM, 6, RINGS(ARM_RINGS), .has_twin = true},
    {"legs", CHART_LEG, 6, RINGS(LEG_RINGS), .has_twin = true},
    {"legs", CHART_BOOT, 7, RINGS(BOOT_RINGS), .has_twin = true},
    {"shield", CHART_SHIELD, 12, RINGS(SHIELD_RINGS), ON_FOREARM, .decal_scale = 5.5F},
    {"shield", CHART_SHIELD_BACK, 12, RINGS(SHIELD_BACK_RINGS), ON_FOREARM, .decal_scale = 1.5F},
};

static const Piece SWORD_PIECES[] = {
    {"sword", CHART_BLADE, 4, RINGS(BLADE_RINGS), IN_FIST},
    {"sword", CHART_GRIP, 5, RINGS(GRIP_RINGS), IN_FIST},
    {"sword", CHART_GUARD, 4, RINGS(GUARD_RINGS), .turn = {90, -90, 0},
     .origin = {-9.8F, 11.3F, 3.4F}},
};

void figure_meshes(Arena *arena, Mesh meshes[MESH_COUNT]) {
    meshes[BODY] = loft_mesh(arena, "squire", BODY_SKIN_SIDE, BODY_PIECES, COUNT_OF(BODY_PIECES));
    meshes[SWORD] =
        loft_mesh(arena, "sword", SWORD_SKIN_SIDE, SWORD_PIECES, COUNT_OF(SWORD_PIECES));
}
