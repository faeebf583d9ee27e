/* The viewer's command line. Lengths are in the source's units, and angles in degrees. */
#ifndef VIEWER_OPTIONS_H
#define VIEWER_OPTIONS_H

#include <stdint.h>

/* A name that was not given is NULL, and a number NAN. */
typedef struct {
    const char *path;
    const char *model, *clip, *skin, *screenshot;
    float frame, room;
    float eye[3], yaw, pitch;
    uint32_t excluded_formats; /* to act as if the GPU lacked */
} Options;

/* These end the program with a message if they fail. */
Options parse_options(int argc, char **argv);
_Noreturn void die(const char *what, const char *why);

#endif
