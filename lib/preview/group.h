/* The models that a picture shows together, such as a body and its weapon. */
#ifndef PREVIEW_GROUP_H
#define PREVIEW_GROUP_H

#include "preview/instance.h"

typedef struct {
    Renderer *renderer;
    ModelInstance *instances;
    int instance_count;
    const mbj_model *clip_owner; /* the first that has the clip asked for, or any clip */
    uint32_t lod_count;          /* the most that any has */
} ModelGroup;

/* A moment to draw. */
typedef struct {
    int clip;       /* the clip owner's, or MBJ_NONE; the others play their clip of the same name */
    uint32_t frame; /* 16.16 */
    uint32_t lod;
} GroupPose;

/* Loads the models, and checks the options against them. `pose` is what the options ask for.
 */
bool group_gather(Renderer *renderer, ModelGroup *group, GroupPose *pose);

/* Aims the camera at all of some poses. Returns the box that holds them. */
Box group_aim(const ModelGroup *group, const GroupPose *poses, size_t count);

/* Fills the canvas. The group's shadow falls on the bottom of `box`. */
void group_draw(const ModelGroup *group, GroupPose pose, Box box);

#endif
