/* Where each piece of the squire lies in its skin. */
#ifndef SQUIRE_CHARTS_H
#define SQUIRE_CHARTS_H

enum {
    BODY_SKIN_SIDE = 256,
    SWORD_SKIN_SIDE = 64,
    CHART_MARGIN = 2, /* texels that are painted but not mapped, so that filtering does not bleed */
};

/* Texels. Pieces and paint count columns from a chart's middle, and rows from its top. */
typedef struct {
    int left, top, width, height;
} Chart;

typedef enum {
    CHART_HELMET,
    CHART_TUNIC,
    CHART_SHIELD,
    CHART_SHIELD_BACK,
    CHART_CAPE,
    CHART_PLUME,
    CHART_ARM,
    CHART_LEG,
    CHART_BOOT,
    CHART_PAULDRON,
    CHART_BLADE,
    CHART_GUARD,
    CHART_GRIP,
    CHART_COUNT
} ChartId;

extern const Chart CHARTS[CHART_COUNT];

#endif
