/* Pictures of an MBJ file, drawn in software from the runtime's own output. */
#ifndef PREVIEW_PREVIEW_H
#define PREVIEW_PREVIEW_H

#include "mbj.h"
#include "model/asset.h"

enum { PREVIEW_LEAST_SIDE = 16, PREVIEW_MOST_SIDE = 4096 };

typedef enum { SHADING_TEXTURED, SHADING_FLAT, SHADING_NORMALS } Shading;

typedef enum {
    VIEW_SINGLE, /* one pose; or, of a level with no model named, the whole level from above */
    VIEW_CLIPS,  /* a labelled row of frames for each clip, or a grid of the one clip named */
    VIEW_LODS,   /* the levels of detail side by side, at several frames of a clip */
    VIEW_ROOM,   /* a level from inside a room, through the runtime's portal culling */
} View;

/* Zeros mean the defaults. */
typedef struct {
    View view;
    Shading shading;
    uint32_t width, height; /* of the picture, or of each cell of a sheet */

    /* Without a name, all of a file's models are drawn together, as a body with its weapon.
     * Sheets of a level need a name. */
    const char *model;
    const char *clip; /* without one, a single pose is the rest pose */
    const char *skin;
    float frame; /* from the clip's start */
    uint32_t lod;

    /* Degrees. At 0 and 0 the camera looks along -Z, at a model's face. Yaw carries it around
     * toward +X, and pitch makes it look down. */
    float yaw, pitch;

    /* In source units. By default the camera frames what is drawn, or stands in the room and looks
     * toward a portal. The picture's height spans 60 degrees in a room, and 30 otherwise. */
    Vec3 eye;

    bool has_yaw, has_pitch, has_eye;
    bool shows_skeleton;

    /* For VIEW_ROOM. */
    bool ignores_portals; /* draw every room */
    uint32_t room;
} PreviewOptions;

/* Draws an opaque picture into job->arena. `textures` holds the finest level of each of the file's
 * textures; where it or an entry's pixels are NULL, parts are drawn without. Fails, naming `path`,
 * if the options name something that the file lacks, or if what is to be drawn is damaged or
 * would take unreasonably long. */
bool preview_render(Job *job, const char *path, const mbj_file *file, const Image *textures,
                    const PreviewOptions *options, Image *picture);

#endif
