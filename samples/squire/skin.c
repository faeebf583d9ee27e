/* The squire's skins, as lists of strokes. */
#include "squire/paint.h"

#define SHARED_RAMPS                                                                               \
    [MAIL] = {0x1E2233, 0x666F88, 0xC2CBDD}, [GOLD] = {0x7A3E12, 0xF0B232, 0xFFF4B8},              \
    [LEATHER] = {0x24130F, 0x80492A, 0xD09A60}, [BLUSH] = {0x5A1420, 0xF0706A, 0xFFC0B0},          \
    [IVORY] = {0x141226, 0xE8E2D4, 0xFFFFFF}

const Colorway BLUE_COLORWAY = {{
    SHARED_RAMPS,
    [STEEL] = {0x2C3452, 0xA4B4CE, 0xFAFDFF},
    [CLOTH] = {0x101A52, 0x2A62D0, 0x86C4FF},
    [FEATHER] = {0x5C0C24, 0xE2382F, 0xFFAA78},
    [FLESH] = {0x94483A, 0xFAC69C, 0xFFEBD2},
}};

const Colorway RED_COLORWAY = {{
    SHARED_RAMPS,
    [STEEL] = {0x14141F, 0x585C70, 0xC8CCDC},
    [CLOTH] = {0x48081C, 0xC82A34, 0xFF9070},
    [FEATHER] = {0x7C7498, 0xEEEAE6, 0xFFFFFF},
    [FLESH] = {0x4A2018, 0xBC7C50, 0xEAB484},
}};

/* A band runs all the way around its chart. */
#define BAND(top, bottom)                                                                          \
    .row = ((top) + (bottom)) / 2.0F, .half_width = 200, .half_height = ((bottom) - (top)) / 2.0F
#define BOX(x, y, across, down)                                                                    \
    .column = (x), .row = (y), .half_width = (across), .half_height = (down)
#define DISC(x, y, radius) BOX(x, y, radius, radius), .rounding = (radius)
#define RAISED .is_raised = true

static const Stroke BODY_STROKES[] = {
    /* The neck guard, and the plates over the ears. */
    {CHART_HELMET, STEEL, BAND(38, 114), .tone = -0.05F, .fade = 0.3F},
    {CHART_HELMET, STEEL, BAND(88, 114), .tone = -0.1F, .fade = 0.5F, RAISED},
    {CHART_HELMET, STEEL, DISC(78, 96, 1.6F), .tone = 0.7F, .spacing = 12, RAISED},
    {CHART_HELMET, GOLD, BOX(85, 70, 8, 13), .rounding = 8, .fade = 0.3F, RAISED},
    {CHART_HELMET, STEEL, BOX(85, 70, 4, 7), .rounding = 4, .tone = 0.4F, .fade = 0.5F, RAISED},
    /* The face in its opening. */
    {CHART_HELMET, STEEL, BOX(0, 64, 57, 39), .rounding = 27, .tone = 0.45F, RAISED},
    {CHART_HELMET, FLESH, BOX(0, 64, 52, 35), .rounding = 24, .tone = -0.9F},
    {CHART_HELMET, FLESH, BOX(0, 72, 49, 25), .rounding = 21, .tone = 0.1F, .blur = 3},
    {CHART_HELMET, BLUSH, BOX(32, 83, 8, 4), .rounding = 4, .blur = 6, .thinning = 0.35F},
    {CHART_HELMET, IVORY, BOX(20, 71, 6.5F, 9.5F), .rounding = 6.5F, .tone = -1},
    {CHART_HELMET, CLOTH, BOX(20, 76, 4, 2.6F), .rounding = 2.6F, .blur = 2, .thinning = 0.2F},
    {CHART_HELMET, IVORY, DISC(-22, 67, 2.6F), .tone = 1, .is_single = true},
    {CHART_HELMET, IVORY, DISC(18, 67, 2.6F), .tone = 1, .is_single = true},
    {CHART_HELMET, BLUSH, DISC(0, 85, 6.5F), .tone = -0.9F},
    {CHART_HELMET, BLUSH, BOX(0, 89.5F, 3.4F, 1.5F), .rounding = 1.5F},
    {CHART_HELMET, FLESH, BOX(0, 81.5F, 8, 4), .tone = 0.1F},
    {CHART_HELMET, FLESH, BOX(0, 80, 3, 1.5F), .rounding = 1.5F, .tone = -0.35F, .blur = 1},
    {CHART_HELMET, LEATHER, BOX(0, 49, 7, 7), .rounding = 2, .turn = 45},
    {CHART_HELMET, LEATHER, BOX(15, 46, 9, 9), .rounding = 2, .turn = 30},
    {CHART_HELMET, LEATHER, BOX(31, 47, 9, 9), .rounding = 2, .turn = 25},
    {CHART_HELMET, LEATHER, BOX(44, 53, 5, 13), .rounding = 4, .turn = -18, .tone = -0.15F},
    /* The dome, its crest and its brim. */
    {CHART_HELMET, STEEL, BAND(-2, 40), .tone = 0.2F, .fade = 0.4F},
    {CHART_HELMET, STEEL, BAND(17, 22), .tone = 0.95F, .blur = 6, .thinning = 0.35F},
    {CHART_HELMET, GOLD, BOX(0, 18, 6, 24), .tone = 0.15F, .fade = 0.2F, RAISED},
    {CHART_HELMET, GOLD, BOX(126, 18, 2, 24), .tone = 0.1F, RAISED},
    {CHART_HELMET, GOLD, BAND(35, 50), .fade = 0.45F, RAISED},
    {CHART_HELMET, GOLD, DISC(0, 41, 1.7F), .tone = 0.8F, .spacing = 18, RAISED},
    {CHART_HELMET, CLOTH, BOX(0, 37, 6, 6), .rounding = 2, .turn = 45, .fade = 0.6F, RAISED},

    {CHART_PLUME, FEATHER, BAND(-2, 58), .fade = 0.35F},
    {CHART_PLUME, GOLD, BAND(46, 58), .fade = 0.3F, RAISED},

    /* The tunic, with its badge, belt and hem. */
    {CHART_TUNIC, CLOTH, BAND(-2, 82), .tone = 0.05F},
    {CHART_TUNIC, MAIL, BOX(46, 20, 8, 30), .tone = -0.2F},
    {CHART_TUNIC, GOLD, BOX(0, 29, 7, 7), .rounding = 1, .turn = 45, .fade = 0.3F, RAISED},
    {CHART_TUNIC, IVORY, BOX(0, 29, 3, 3), .turn = 45, .tone = 0.5F},
    {CHART_TUNIC, MAIL, BAND(-2, 13), .tone = -0.3F, .fade = -0.4F, RAISED},
    {CHART_TUNIC, GOLD, BAND(67, 74), RAISED},
    {CHART_TUNIC, CLOTH, BOX(0, 68, 1, 12), .tone = -0.9F},
    {CHART_TUNIC, CLOTH, BAND(74, 82), .tone = -0.9F},
    {CHART_TUNIC, LEATHER, BAND(45, 55), .fade = 0.2F, RAISED},
    {CHART_TUNIC, GOLD, DISC(16, 50, 1.1F), .tone = 0.4F, .spacing = 9},
    {CHART_TUNIC, GOLD, BOX(0, 50, 8, 7), .rounding = 2.5F, .tone = 0.2F, RAISED},
    {CHART_TUNIC, LEATHER, BOX(0, 50, 4, 3), .rounding = 1, .tone = -0.5F},

    {CHART_CAPE, CLOTH, BAND(-2, 66), .tone = -0.25F, .fade = -0.25F},
    {CHART_CAPE, CLOTH, BOX(15, 40, 1, 24), .turn = -10, .tone = -0.9F, .blur = 5},
    {CHART_CAPE, GOLD, BOX(0, 31, 6, 6), .rounding = 1, .turn = 45, RAISED},
    {CHART_CAPE, GOLD, BAND(53, 66), .fade = 0.3F, RAISED},

    {CHART_PAULDRON, STEEL, BAND(-2, 22), .tone = 0.35F, .fade = 0.55F},
    {CHART_PAULDRON, GOLD, BAND(20, 26), RAISED},
    {CHART_PAULDRON, STEEL, BAND(26, 34), .tone = -0.9F},

    /* A mail sleeve, a steel cuff and a glove. */
    {CHART_ARM, MAIL, BAND(-2, 30), .tone = -0.1F, .fade = -0.3F},
    {CHART_ARM, LEATHER, BAND(40, 66), .tone = 0.15F, .fade = -0.15F},
    {CHART_ARM, STEEL, BAND(27, 42), .tone = 0.2F, .fade = 0.4F, RAISED},
    {CHART_ARM, GOLD, BAND(26, 31), .tone = 0.1F, RAISED},

    {CHART_LEG, MAIL, BAND(-2, 36), .tone = -0.3F, .fade = -0.4F},
    {CHART_LEG, LEATHER, BAND(34, 66), .fade = 0.2F},
    {CHART_LEG, LEATHER, BAND(31, 44), .tone = 0.5F, .fade = 0.2F, RAISED},

    {CHART_BOOT, LEATHER, BAND(-2, 34), .tone = 0.05F, .fade = 0.2F},
    {CHART_BOOT, STEEL, BOX(0, 22, 11, 13), .rounding = 5, .fade = 0.6F, RAISED},
    {CHART_BOOT, LEATHER, BAND(23, 34), .tone = -0.65F, RAISED},

    /* The shield: a sun on a field, within a studded rim. */
    {CHART_SHIELD, STEEL, BAND(-2, 82), .tone = 0.25F, .fade = 0.4F},
    {CHART_SHIELD, CLOTH, DISC(0, 40, 30.5F), .tone = -0.9F},
    {CHART_SHIELD, CLOTH, DISC(0, 41, 28.5F), .fade = 0.3F, .blur = 1},
    {CHART_SHIELD, GOLD, BOX(0, 40, 15, 15), .tone = -0.15F, .fade = 0.2F, RAISED},
    {CHART_SHIELD, GOLD, BOX(0, 40, 16.5F, 16.5F), .turn = 45, .tone = 0.1F, .fade = 0.2F, RAISED},
    {CHART_SHIELD, STEEL, DISC(0, 40, 9), .tone = 0.3F, .fade = 0.7F, RAISED},
    {CHART_SHIELD, GOLD, DISC(0, 6.5F, 1.7F), .tone = 0.3F, RAISED},
    {CHART_SHIELD, GOLD, DISC(29, 23, 1.7F), .tone = 0.3F, RAISED},
    {CHART_SHIELD, GOLD, DISC(29, 57, 1.7F), .tone = 0.3F, RAISED},
    {CHART_SHIELD, GOLD, DISC(0, 73.5F, 1.7F), .tone = 0.3F, RAISED},
    {CHART_SHIELD_BACK, STEEL, BAND(-2, 26), .tone = -0.1F},
    {CHART_SHIELD_BACK, LEATHER, DISC(0, 12, 8.5F), .tone = -0.2F},
};

static const Stroke SWORD_STROKES[] = {
    {CHART_BLADE, STEEL, BAND(-2, 66), .tone = 0.75F, .fade = 0.25F},
    {CHART_BLADE, STEEL, BOX(0, 42, 1.5F, 28), .rounding = 1.5F, .tone = -0.15F, .fade = 0.2F},
    {CHART_BLADE, STEEL, BOX(14, 42, 1.5F, 28), .rounding = 1.5F, .tone = -0.15F, .fade = 0.2F},
    {CHART_GUARD, GOLD, BAND(-2, 34), .tone = 0.1F},
    {CHART_GUARD, FEATHER, BOX(0, 16, 3, 2), .rounding = 2, .spacing = 14, RAISED},
    {CHART_GRIP, LEATHER, BAND(-2, 22), .tone = -0.3F},
    {CHART_GRIP, GOLD, BAND(19, 34), .tone = 0.1F, RAISED},
};

Image paint_body(Arena *arena, const Colorway *colorway) {
    return paint_strokes(arena, BODY_SKIN_SIDE, BODY_STROKES, COUNT_OF(BODY_STROKES), colorway);
}

Image paint_sword(Arena *arena, const Colorway *colorway) {
    return paint_strokes(arena, SWORD_SKIN_SIDE, SWORD_STROKES, COUNT_OF(SWORD_STROKES), colorway);
}
