/* Fills the small rectangles of which stb_easy_font makes each character. */
#include "preview/label.h"

#include <string.h>

/* The font's header defines functions that are not used here. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb_easy_font.h>
#pragma GCC diagnostic pop

enum { TEXT_LEFT = 4, TEXT_TOP = 3, MOST_STROKES = 16 };

static const uint8_t BAND_COLOR[4] = {34, 38, 52, 255};
static const uint8_t TEXT_COLOR[4] = {232, 236, 244, 255};

typedef struct {
    float x, y, z;
    uint8_t color[4];
} FontVertex;

static void fill_within(Image *picture, Rectangle band, Rectangle area, const uint8_t color[4]) {
    for (int y = area.top; y < area.bottom && y < band.bottom; y++) {
        for (int x = area.left; x < area.right && x < band.right; x++) {
            memcpy(&picture->rgba[4 * ((size_t)y * picture->width + (size_t)x)], color, 4);
        }
    }
}

/* Returns how far the pen moves. */
static int draw_character(Image *picture, Rectangle band, int left, int scale, char character) {
    char text[2] = {character, '\0'};
    FontVertex strokes[MOST_STROKES][4];
    int count = stb_easy_font_print(0, TEXT_TOP, text, NULL, strokes, sizeof strokes);
    for (int s = 0; s < count; s++) {
        const FontVertex *from = &strokes[s][0];
        const FontVertex *to = &strokes[s][2];
        Rectangle area = {left + scale * (int)from->x, band.top + scale * (int)from->y,
                          left + scale * (int)to->x, band.top + scale * (int)to->y};
        fill_within(picture, band, area, TEXT_COLOR);
    }
    return scale * stb_easy_font_width(text);
}

void label_clear(Image *picture, Rectangle band) {
    fill_within(picture, band, band, BAND_COLOR);
}

void label_draw(Image *picture, Rectangle band, int scale, const char *text) {
    label_clear(picture, band);
    int left = band.left + scale * TEXT_LEFT;
    for (; *text && left < band.right; text++) {
        bool continues_character = ((uint8_t)*text & 0xC0) == 0x80;
        if (*text >= ' ' && *text <= '~') {
            left += draw_character(picture, band, left, scale, *text);
        } else if (!continues_character) {
            left += draw_character(picture, band, left, scale, '?');
        }
    }
}
