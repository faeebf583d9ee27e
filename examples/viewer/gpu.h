/* The shaders, a file's textures, and the state that a material sets. */
#ifndef VIEWER_GPU_H
#define VIEWER_GPU_H

#include "camera.h"
#include "mbj.h"

#include <GLES2/gl2.h>
#include <stdbool.h>

/* The skinning shader takes JOINTS and WEIGHTS, and the other one the next key. */
enum { POSITION, NORMAL, NEXT_POSITION, NEXT_NORMAL, JOINTS, WEIGHTS, UV, COLOR, ATTRIBUTE_COUNT };

enum { MOST_GPU_JOINTS = 64 };

typedef struct {
    const mbj_file *file;
    GLuint key_program, skin_program;
    GLuint program; /* the one in use */
    int most_joints;
    GLuint *textures;
    GLuint white;
    bool shows_normals;
} Gpu;

void gpu_init(Gpu *gpu, const mbj_file *file);
void gpu_free(Gpu *gpu);

/* Picks a program, and leaves every attribute at a neutral constant. */
void gpu_use(Gpu *gpu, GLuint program, const Camera *camera, const Matrix *view);
void gpu_vectors(const Gpu *gpu, const char *name, int count, const float *values);
void gpu_material(const Gpu *gpu, const mbj_material *material, int texture, bool is_lit);

/* 0 if `data` is NULL. */
GLuint gpu_buffer(GLenum target, const void *data, size_t size);

/* Feeds an attribute from a buffer, unless that is 0, starting at a vertex. */
void gpu_attribute(GLuint attribute, GLuint buffer, int values, GLenum type, size_t first_vertex);

/* These end the program with a message. The memory is zeroed. */
_Noreturn void die(const char *what, const char *why);
void *allocate(size_t count, size_t size);

#endif
