/* Perspective cameras. View space has X to the right, Y up and Z toward the viewer. */
#ifndef PREVIEW_CAMERA_H
#define PREVIEW_CAMERA_H

#include "model/vecmath.h"

#include <stdint.h>

/* The runtime's places and directions. */
static inline Vec3 vec3_from_integers(const int32_t values[3]) {
    return (Vec3){(float)values[0], (float)values[1], (float)values[2]};
}

typedef struct {
    Vec3 eye;
    Vec3 right, up, back;
    float slope; /* the tangent of half the angle that the picture's height spans */
    float near;  /* nothing closer is drawn */
} Camera;

/* At the origin. The angles are in degrees, as PreviewOptions has them. */
Camera camera_facing(float yaw, float pitch, float field_of_view);

/* From a model that is turned by `yaw` radians and set at `position`, to view space. */
Affine camera_view(const Camera *camera, Vec3 position, float yaw);

/* Finds the nearest place from which a camera sees all of a set of points. */
typedef struct {
    Camera camera;
    float slopes[2];   /* across and up, within the margin */
    float reach[2][2]; /* how far out each of the four sides of the view must lie */
    float front;       /* of the point nearest to the viewer */
    Box box;
} Framing;

Framing framing_start(Camera camera, float aspect);
void framing_add(Framing *framing, Vec3 point);
Camera framing_camera(const Framing *framing);

#endif
