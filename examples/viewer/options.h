/* The command line. */
#ifndef VIEWER_OPTIONS_H
#define VIEWER_OPTIONS_H

/* A name that was not given is NULL, and a number NAN. */
typedef struct {
    const char *path;
    const char *model, *clip, *skin, *screenshot;
    float frame, room, max_joints;
    float eye[3], yaw, pitch;
} Options;

/* Ends the program, with its usage, if the command line is wrong. */
Options options_parse(int argc, char **argv);

#endif
