/* What the viewer's files share. Lengths are in the source's units, and angles in degrees. */
#ifndef VIEWER_H
#define VIEWER_H

#include "mbj.h"

#include <GLES2/gl2.h>
#include <stdbool.h>

#define RADIANS_PER_DEGREE 0.017453292F

/* ---- options.c ---- */

/* A name that was not given is NULL, and a number NAN. */
typedef struct {
    const char *path;
    const char *model, *clip, *skin, *screenshot;
    float frame, room;
    float eye[3], yaw, pitch;
    uint32_t hidden_formats; /* to act as if the GPU lacked */
} Options;

/* These end the program with a message if they fail. The memory is zeroed. */
Options parse_options(int argc, char **argv);
void *allocate(size_t bytes);
_Noreturn void die(const char *what, const char *why);

/* ---- gpu.c ---- */

enum { POSITION, NORMAL, NEXT_POSITION, NEXT_NORMAL, JOINTS, WEIGHTS, UV, COLOR, ATTRIBUTE_COUNT };
enum { MOST_GPU_JOINTS = 64 };

typedef struct {
    float eye[3];
    float yaw, pitch;    /* at 0 and 0 it looks along -Z */
    float field_of_view; /* what the height spans */
    float near;
    int width, height; /* pixels */
} Camera;

/* Three rows that rotate and translate. */
typedef struct {
    float rows[3][4];
} Matrix;

typedef struct {
    const mbj_file *file;
    GLuint key_program, skinning_program;
    int most_joints; /* that the skinning shader holds */
    GLuint *textures, white;
    GLenum last_format; /* in which a texture was uploaded */

    Camera camera;
    bool shows_normals;
    bool is_blending; /* in the second pass, which draws what the first left out */
    GLuint program;   /* the one in use */
} Gpu;

/* The rows are the right, up and backward directions of a camera. */
Matrix axes_at(float yaw, float pitch);

/* From a model that is turned by `yaw` and set at `position`, to the camera's space. */
Matrix view_matrix(const Camera *camera, const float position[3], float yaw);

Gpu gpu_create(const mbj_file *file, uint32_t hidden_formats);
void gpu_use(Gpu *gpu, GLuint program, const Matrix *view, const float tint[3]);
GLint gpu_uniform(const Gpu *gpu, const char *name);
void gpu_material(const Gpu *gpu, const mbj_material *material, int texture, bool is_lit);

/* ---- figure.c ---- */

/* A loaded model, which any number of instances can draw in turn. */
typedef struct {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose;
    mbj_transform *joints;
    mbj_matrix *palette;
    bool has_gpu_skinning;
    uint8_t *vertex_joints;
} Figure;

/* How one instance looks at this moment. */
typedef struct {
    float position[3], yaw;
    float tint[3];
    int clip, skin, lod;
    uint32_t frame; /* 16.16 */
} Instance;

Figure figure_load(const Gpu *gpu, int index);
int figure_lod(const Figure *figure, const Camera *camera, const float position[3]);
mbj_box figure_bounds(const Figure *figure, int clip, uint32_t frame);
void figure_draw(Gpu *gpu, const Figure *figure, const Instance *instance);

/* ---- walk.c ---- */

typedef struct {
    mbj_level level;
    const Figure *figures; /* one for each model of the file */
    int room;              /* the camera's */
    mbj_visible_room *visible;
    int visible_count;
} Walk;

/* Stands where the player starts, or in the middle of `room` if that is not MBJ_NONE. */
void walk_start(Walk *walk, Camera *camera, int room);

/* Moves ahead by less than a sector, unless a wall or a high step is in the way. */
void walk_move(Walk *walk, Camera *camera, float distance);

void walk_draw(Gpu *gpu, Walk *walk, uint32_t milliseconds);

#endif
