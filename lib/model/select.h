/* Choosing a model, a level of detail, a clip and a frame by what the user asked for. Poses,
 * pictures and exports share these rules, and their messages. Errors name `path`. */
#ifndef MODEL_SELECT_H
#define MODEL_SELECT_H

#include "model/asset.h"

/* Zeros mean the defaults. */
typedef struct {
    const char *model;
    uint32_t lod;
    const char *clip;
    double frame; /* counts from the clip's start, and may be a fraction */
} Selection;

/* What one model offers, whether it is in an asset or in an MBJ file. */
typedef struct {
    uint32_t lod_count;
    const Clip *clips;
    uint32_t clip_count;
    bool blends_to_first; /* for one frame after its last, a clip turns into its first */
} ModelOutline;

ModelOutline model_outline(const Model *model);

/* A name's place among `names`. Fails, listing them, if it is absent. `kind` is such as "model". */
bool select_name(Job *job, const char *path, const char *kind, const char *name,
                 const char *const *names, uint32_t count, uint32_t *index);

typedef struct {
    uint32_t model; /* the first that has the clip */
    int32_t clip;   /* NONE for the rest pose */
    double frame;
} SelectedPose;

/* For models that are shown together. One of them must have the level of detail, and one the clip.
 * A frame past the clip's end becomes its last, with a warning. */
bool select_pose(Job *job, const char *path, const ModelOutline *models, uint32_t count,
                 const Selection *selection, SelectedPose *pose);

#endif
