/* A camera, with the same angles as `mbjtool render` takes. */
#ifndef VIEWER_CAMERA_H
#define VIEWER_CAMERA_H

#define RADIANS_PER_DEGREE 0.017453292F

typedef struct {
    float eye[3];
    float yaw, pitch;    /* degrees; at 0 and 0 it looks along -Z */
    float field_of_view; /* the degrees that the height spans */
    float near;
    int width, height; /* pixels */
} Camera;

/* Three rows that rotate and translate. */
typedef struct {
    float rows[3][4];
} Matrix;

/* From a model that is turned by `yaw` degrees and set at `position`, to the camera's space. */
Matrix camera_view(const Camera *camera, const float position[3], float yaw);

/* The rows are the camera's right, up and backward directions. */
Matrix camera_axes(const Camera *camera);

#endif
