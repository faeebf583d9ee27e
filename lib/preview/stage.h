/* What the drawing of one picture shares: the canvas, the loaded models and a limit on the work. */
#ifndef PREVIEW_STAGE_H
#define PREVIEW_STAGE_H

#include "preview/canvas.h"
#include "preview/preview.h"

/* A model, with one pose that all of its instances use in turn. */
typedef struct {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose;
    mbj_transform *joints;
    mbj_matrix *matrices;
} Actor;

typedef struct WaitingTriangle WaitingTriangle;

typedef struct {
    Job *job;
    const char *path;
    const mbj_file *file;
    const Image *textures;
    const PreviewOptions *options;

    Canvas canvas;
    Rectangle scissor;
    int exponent; /* the stage's unit is 2 to this power in source units, to keep floats in range */
    Actor *actors;
    WaitingTriangle *waiting;
    size_t waiting_count;
    uint64_t work, work_limit;
    bool has_failed; /* the job has its error, and nothing more is loaded or drawn */
} Stage;

/* A stage keeps all its memory in job->scratch. */
Stage stage_create(Job *job, const char *path, const mbj_file *file, const Image *textures,
                   const PreviewOptions *options);

/* Makes the picture, and a canvas for one cell of it. */
void stage_set_size(Stage *stage, Image *picture, uint32_t width, uint32_t height,
                    uint32_t cell_width, uint32_t cell_height);

/* Counts work, in units of about one sample. Returns whether drawing should go on. */
bool stage_spend(Stage *stage, uint64_t work);

/* Loads a model on first use. NULL if the stage has failed. */
Actor *stage_actor(Stage *stage, int index);

/* An empty framing, for the options' angles or else these. */
Framing stage_framing(const Stage *stage, float yaw, float pitch);

/* Aims the canvas's camera at what was framed, unless the options place it. */
void stage_aim(Stage *stage, const Framing *framing);

/* A surface under the current scissor. `texture` may be MBJ_NONE. */
Surface stage_surface(const Stage *stage, int texture, mbj_blend_mode blend, float alpha_cutoff);

/* Blended triangles wait for stage_flush(), which draws them from back to front. */
void stage_triangle(Stage *stage, const Surface *surface, const Vertex corners[3]);
void stage_quad(Stage *stage, const Surface *surface, const Vertex corners[4]);
void stage_flush(Stage *stage);

#endif
