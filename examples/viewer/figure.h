/* One model on the GPU, which any number of instances can draw in turn. */
#ifndef VIEWER_FIGURE_H
#define VIEWER_FIGURE_H

#include "gpu.h"

/* The buffers that hold one pose or key frame. */
typedef struct {
    GLuint positions, normals;
    float placing[4]; /* the origin and the step of `positions`, in source units */
    int key, lod;     /* what they hold */
} PoseBuffers;

typedef struct {
    void *memory[3];
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose;
    mbj_transform *joints;
    mbj_matrix *palette;

    GLuint indices, uvs, colors, vertex_joints, weights;
    PoseBuffers poses[2];
    bool skins_on_gpu;
} Figure;

/* How one instance looks at this moment. */
typedef struct {
    float position[3];
    float yaw; /* degrees */
    float tint[4];
    int clip;
    uint32_t frame; /* 16.16 */
    int skin;
    int lod;
} Instance;

void figure_load(Figure *figure, const Gpu *gpu, int index);
void figure_free(Figure *figure);

/* The coarsest level of detail that is within a pixel of the finest, from this camera. */
int figure_lod(const Figure *figure, const Camera *camera, const float position[3]);

/* Draws either the blended parts or the others. */
void figure_draw(Figure *figure, Gpu *gpu, const Camera *camera, const Instance *instance,
                 bool is_blended);

#endif
