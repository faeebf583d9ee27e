/* What an export shows: the models that the selection names, each in its place. */
#ifndef FORMATS_EXPORT_SCENE_H
#define FORMATS_EXPORT_SCENE_H

#include "base/buffer.h"
#include "formats/export.h"
#include "model/pose.h"

typedef struct {
    const char *name;
    uint32_t model;
    Rigid place;
    Moment start; /* the rest pose, or where an entity's animation begins */
} Instance;

typedef struct {
    const Asset *asset;
    Selection selection;
    bool is_level; /* else each model appears at most once, at the origin */
    Instance *instances;
    uint32_t instance_count;
} Scene;

/* The scene is in the job's scratch. */
bool scene_select(Job *job, const Asset *asset, const Selection *selection, Scene *scene);

const Lod *scene_lod(const Scene *scene, const Model *model);
bool scene_keeps_clip(const Scene *scene, const Clip *clip);

/* Clips that get the same name play together, as a character and its weapon do. */
const char *scene_clip_name(Arena *arena, const Scene *scene, const Model *model, const Clip *clip);

/* Gives up, as if memory had run out, on a file that outgrows what its readers can address. */
void export_check_size(const Buffer *file);

/* Copies the bytes into the job's arena. */
void export_add_file(Job *job, Outputs *output, const char *path, Bytes bytes);

#endif
