/* What the drawing of one picture shares: the canvas, the loaded models and a limit on the work. */
#ifndef PREVIEW_RENDERER_H
#define PREVIEW_RENDERER_H

#include "preview/canvas.h"
#include "preview/preview.h"

/* A loaded model and its pose. A level draws the same one in many places. */
typedef struct {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose;
    mbj_transform *joints;
    mbj_matrix *matrices; /* with room for a palette */
} ModelInstance;

typedef struct WaitingTriangle WaitingTriangle;

typedef struct {
    Job *job;
    const char *path;
    const mbj_file *file;
    const Image *textures;
    const PreviewOptions *options;

    Canvas canvas;
    Rectangle scissor;
    int exponent; /* its unit is 2 to this power in source units, to keep floats in range */
    ModelInstance *instances;
    WaitingTriangle *waiting;
    size_t waiting_count;
    uint64_t work, work_limit;
    bool has_failed; /* the job has its error, and nothing more is loaded or drawn */
} Renderer;

/* A renderer keeps all its memory in job->scratch. */
Renderer renderer_create(Job *job, const char *path, const mbj_file *file, const Image *textures,
                         const PreviewOptions *options);

/* Makes the picture, and a canvas for one cell of it. */
void renderer_set_size(Renderer *renderer, Image *picture, uint32_t width, uint32_t height,
                       uint32_t cell_width, uint32_t cell_height);

/* Counts work, in units of about one sample. Returns whether drawing should go on. */
bool renderer_spend(Renderer *renderer, uint64_t work);

/* Loads a model on first use. NULL if the renderer has failed. */
ModelInstance *renderer_instance(Renderer *renderer, int index);

/* An empty framing, for the options' angles or else these. */
Framing renderer_framing(const Renderer *renderer, float yaw, float pitch);

/* Aims the canvas's camera at what was framed, unless the options place it. */
void renderer_aim(Renderer *renderer, const Framing *framing);

/* Under the current scissor. `texture` may be MBJ_NONE. */
DrawState renderer_draw_state(const Renderer *renderer, int texture, mbj_blend_mode blend,
                              float alpha_cutoff);

/* Blended triangles wait for renderer_flush(), which draws them from back to front. */
void renderer_triangle(Renderer *renderer, const DrawState *state, const Vertex corners[3]);
void renderer_quad(Renderer *renderer, const DrawState *state, const Vertex corners[4]);
void renderer_flush(Renderer *renderer);

#endif
