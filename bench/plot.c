#include "plot.h"

#include <math.h>
#include <string.h>

/* Pixels. */
enum { PANELS_PER_ROW = 2, PANEL_WIDTH = 440, PANEL_HEIGHT = 340 };
enum { LEFT = 60, RIGHT = PANEL_WIDTH - 20, TOP = 40, BOTTOM = PANEL_HEIGHT - 50 };

static const struct {
    const char *name, *color;
} looks[CURVE_COUNT] = {{"MBJ", "#0b63b6"}, {"gltfpack", "#c8500a"}};

/* The ticks are 1, 2, 5, 10, 20 and so on. Number 0 is 1. */
typedef struct {
    int first, last;
    double from, to; /* pixels */
} Axis;

static double tick_value(int tick) {
    static const double steps[] = {1, 2, 5};
    int decade = (int)floor(tick / 3.0);
    return steps[tick - 3 * decade] * pow(10, decade);
}

static Axis axis_around(double least, double most, double from, double to) {
    Axis axis = {3 * (int)floor(log10(least)), 0, from, to};
    while (tick_value(axis.first + 1) <= least) {
        axis.first++;
    }
    axis.last = axis.first + 1;
    while (tick_value(axis.last) < most) {
        axis.last++;
    }
    return axis;
}

static double pixel(const Axis *axis, double value) {
    double least = tick_value(axis->first), most = tick_value(axis->last);
    return axis->from + (axis->to - axis->from) * log(value / least) / log(most / least);
}

static void put_text(Buffer *svg, double x, double y, const char *attributes, const char *text) {
    buffer_printf(svg, "<text x='%.1f' y='%.1f' %s>", x, y, attributes);
    for (; *text; text++) {
        if (strchr("<>&", *text)) {
            buffer_printf(svg, "&#%d;", *text);
        } else {
            buffer_put(svg, text, 1);
        }
    }
    buffer_printf(svg, "</text>\n");
}

static void put_grid(Buffer *svg, const Axis *across, const Axis *up) {
    for (int tick = across->first; tick <= across->last; tick++) {
        double x = pixel(across, tick_value(tick));
        buffer_printf(svg, "<path d='M%.1f %dV%d' stroke='#ddd'/>\n", x, TOP, BOTTOM);
        put_text(svg, x, BOTTOM + 17, "text-anchor='middle'",
                 arena_printf(svg->arena, "%g", tick_value(tick)));
    }
    for (int tick = up->first; tick <= up->last; tick++) {
        double y = pixel(up, tick_value(tick));
        buffer_printf(svg, "<path d='M%d %.1fH%d' stroke='#ddd'/>\n", LEFT, y, RIGHT);
        put_text(svg, LEFT - 7, y + 4, "text-anchor='end'",
                 arena_printf(svg->arena, "%g", tick_value(tick)));
    }
    put_text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 38, "text-anchor='middle'",
             "tolerance, % of the model's size");
    put_text(svg, -(TOP + BOTTOM) / 2.0, 18, "text-anchor='middle' transform='rotate(-90)'",
             "file size, KiB");
}

static void put_curve(Buffer *svg, const Axis *across, const Axis *up, const Curve *curve,
                      int look) {
    const char *color = looks[look].color;
    buffer_printf(svg, "<polyline fill='none' stroke='%s' stroke-width='2' points='", color);
    for (const Point *p = curve->points; p < curve->points + curve->count; p++) {
        buffer_printf(svg, " %.1f,%.1f", pixel(across, p->percent), pixel(up, p->kib));
    }
    buffer_printf(svg, "'/>\n");
    for (const Point *p = curve->points; p < curve->points + curve->count; p++) {
        buffer_printf(svg, "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>\n",
                      pixel(across, p->percent), pixel(up, p->kib), color);
    }
    put_text(svg, pixel(across, curve->points->percent) + 4, pixel(up, curve->points->kib) - 9,
             arena_printf(svg->arena, "fill='%s' font-weight='bold'", color), looks[look].name);
}

static void put_panel(Buffer *svg, const Panel *panel) {
    Point least = {INFINITY, INFINITY}, most = {0, 0};
    for (const Curve *curve = panel->curves; curve < panel->curves + CURVE_COUNT; curve++) {
        for (size_t i = 0; i < curve->count; i++) {
            Point p = curve->points[i];
            least = (Point){fmin(least.percent, p.percent), fmin(least.kib, p.kib)};
            most = (Point){fmax(most.percent, p.percent), fmax(most.kib, p.kib)};
        }
    }
    Axis across = axis_around(least.percent, most.percent, LEFT, RIGHT);
    Axis up = axis_around(least.kib, most.kib, BOTTOM, TOP);
    put_text(svg, (LEFT + RIGHT) / 2.0, 20, "text-anchor='middle' font-weight='bold'",
             panel->title);
    put_grid(svg, &across, &up);
    for (int c = 0; c < CURVE_COUNT; c++) {
        if (panel->curves[c].count > 0) {
            put_curve(svg, &across, &up, &panel->curves[c], c);
        }
    }
}

Bytes plot_panels(Arena *arena, const Panel *panels, size_t count) {
    size_t width = PANEL_WIDTH * (count < PANELS_PER_ROW ? count : PANELS_PER_ROW);
    size_t height = PANEL_HEIGHT * ((count + PANELS_PER_ROW - 1) / PANELS_PER_ROW);
    Buffer svg = {.arena = arena};
    buffer_printf(&svg,
                  "<svg xmlns='http://www.w3.org/2000/svg' width='%zu' height='%zu' "
                  "viewBox='0 0 %zu %zu' font-family='sans-serif' font-size='13' fill='#222'>\n"
                  "<rect width='100%%' height='100%%' fill='white'/>\n",
                  width, height, width, height);
    for (size_t i = 0; i < count; i++) {
        buffer_printf(&svg, "<g transform='translate(%zu %zu)'>\n",
                      i % PANELS_PER_ROW * PANEL_WIDTH, i / PANELS_PER_ROW * PANEL_HEIGHT);
        put_panel(&svg, &panels[i]);
        buffer_printf(&svg, "</g>\n");
    }
    buffer_printf(&svg, "</svg>\n");
    return buffer_bytes(&svg);
}
