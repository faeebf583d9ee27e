/* The models that a picture shows together, such as a body and its weapon. */
#ifndef PREVIEW_CAST_H
#define PREVIEW_CAST_H

#include "preview/actor.h"

typedef struct {
    Stage *stage;
    Actor *actors;
    int actor_count;
    const mbj_model *lead; /* the first that has the clip asked for, or any clip */
    uint32_t lod_count;    /* the most that any has */
} Cast;

/* A moment to draw. */
typedef struct {
    int clip;       /* the lead's, or MBJ_NONE; the others play their clip of the same name */
    uint32_t frame; /* 16.16 */
    uint32_t lod;
} Shot;

/* Loads the models, and checks the options against them. `shot` is what the options ask for. */
bool cast_gather(Stage *stage, Cast *cast, Shot *shot);

/* Aims the camera at all of some shots. Returns the box that holds them. */
Box cast_aim(const Cast *cast, const Shot *shots, size_t count);

/* Fills the canvas. The cast's shadow falls on the bottom of `box`. */
void cast_draw(const Cast *cast, Shot shot, Box box);

#endif
