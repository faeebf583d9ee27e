/* The command line, and ways to fail. */
#include "options.h"

#include "mbj.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: mbj-viewer FILE.mbj [--model NAME] [--clip NAME] [--skin NAME] [--frame F]\n"
    "                  [--room N] [--eye X,Y,Z] [--yaw DEGREES] [--pitch DEGREES]\n"
    "                  [--compression etc1|etc2|none] [--screenshot OUT.bmp]\n"
    "keys:  arrows turn, W and S move, C next clip, K next skin, V next shading,\n"
    "       F alternate rooms, Esc quits\n";

_Noreturn void die(const char *what, const char *why) {
    fprintf(stderr, "mbj-viewer: %s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

typedef struct {
    const char *name;
    const char **text;
    float *numbers;
    int number_count;
    float least, most;
} Flag;

static bool take_value(const Flag *flag, const char *value) {
    if (flag->text) {
        *flag->text = value;
    }
    for (int i = 0; i < flag->number_count; i++) {
        char *end = NULL;
        float number = strtof(value, &end);
        if (end == value || *end != (i + 1 < flag->number_count ? ',' : '\0') ||
            !(number >= flag->least && number <= flag->most)) {
            return false;
        }
        flag->numbers[i] = number;
        value = end + 1;
    }
    return true;
}

static _Noreturn void refuse(const char *argument) {
    fprintf(stderr, "mbj-viewer: wrong or incomplete: %s\n%s", argument, USAGE);
    exit(2);
}

/* The formats that a GPU with only this compression lacks. */
static uint32_t formats_lacked(const char *compression) {
    uint32_t formats = mbj_formats_from_gl(NULL, 0);
    if (strcmp(compression, "etc1") == 0) {
        formats |= MBJ_FORMAT_BIT(MBJ_PIXELS_ETC1);
    } else if (strcmp(compression, "etc2") == 0) {
        formats |= MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGB) | MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGBA) |
                   MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGB_A1);
    } else if (strcmp(compression, "none") != 0) {
        refuse("--compression");
    }
    return ~formats;
}

Options parse_options(int argc, char **argv) {
    Options options = {.frame = NAN, .room = NAN, .eye = {NAN}, .yaw = NAN, .pitch = NAN};
    const char *compression = NULL;
    const Flag flags[] = {
        {"--model", .text = &options.model},
        {"--clip", .text = &options.clip},
        {"--skin", .text = &options.skin},
        {"--screenshot", .text = &options.screenshot},
        {"--compression", .text = &compression},
        {"--frame", NULL, &options.frame, 1, 0, 65535},
        {"--room", NULL, &options.room, 1, 0, 65535},
        {"--eye", NULL, options.eye, 3, -1e9F, 1e9F},
        {"--yaw", NULL, &options.yaw, 1, -360, 360},
        {"--pitch", NULL, &options.pitch, 1, -90, 90},
        {.name = NULL},
    };
    for (int i = 1; i < argc; i++) {
        const char *argument = argv[i];
        const Flag *flag = flags;
        while (flag->name && strcmp(flag->name, argument) != 0) {
            flag++;
        }
        if (strcmp(argument, "--help") == 0) {
            fputs(USAGE, stdout);
            exit(0);
        } else if (argument[0] != '-' && !options.path) {
            options.path = argument;
        } else if (!flag->name || ++i == argc || !take_value(flag, argv[i])) {
            refuse(argument);
        }
    }
    if (!options.path) {
        refuse("FILE.mbj");
    }
    options.excluded_formats = compression ? formats_lacked(compression) : 0;
    return options;
}
