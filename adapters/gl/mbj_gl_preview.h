/* What a viewer or a first program needs beside mbj_gl.h: a camera, and ways to inspect a mesh.
 * A game with a camera of its own can do without. Angles are in degrees. */
#ifndef MBJ_GL_PREVIEW_H
#define MBJ_GL_PREVIEW_H

#include "mbj_gl.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mbj_gl_camera {
    float target[3];
    float distance;      /* from the target back to the eye; 0 to look out from it */
    float yaw, pitch;    /* at 0 and 0 it looks along -Z; yaw moves it toward +X, and pitch up */
    float field_of_view; /* vertical */
    float near_plane;    /* its distance from the eye; there is no far plane */
} mbj_gl_camera;

/* Circles an instance's current pose, from far enough to show all of it. */
mbj_gl_camera mbj_gl_camera_around(mbj_gl_instance *instance);

/* Stands in the middle of `level->room`; or, if that is MBJ_NONE, behind where the player starts,
 * or before her where a wall is too near, and sets it. Returns 0 if the file has no such room. */
int mbj_gl_camera_in_level(mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera);

/* Walks ahead and to the right, unless a wall or a high step is in the way. */
void mbj_gl_walk(mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera, float ahead,
                 float right);

/* `aspect` is the viewport's width over its height. */
void mbj_gl_camera_matrices(const mbj_gl_camera *camera, float aspect, float view[16],
                            float projection[16]);

/* The ways of `mbjtool render --shading`. */
typedef enum mbj_gl_shading { MBJ_GL_TEXTURED, MBJ_GL_FLAT, MBJ_GL_NORMALS } mbj_gl_shading;

/* For mbj_gl_use_shader(); make each once. MBJ_GL_TEXTURED gives NULL, the adapter's own.
 * MBJ_GL_FLAT needs OES_standard_derivatives in OpenGL ES 2, and is smooth without it. */
mbj_gl_shader *mbj_gl_preview_shader(mbj_gl *gl, mbj_gl_shading shading);

#ifdef __cplusplus
}
#endif

#endif
