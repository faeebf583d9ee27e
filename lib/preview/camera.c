/* Frames points by pushing each side plane of the view out until all of them are inside it. */
#include "preview/camera.h"

static const float FILLED_SHARE = 0.88F; /* of the picture's width or height */

Camera camera_facing(float yaw, float pitch, float field_of_view) {
    Quat turn = quat_mul(quat_about_axis(1, yaw * PI / 180), quat_about_axis(0, -pitch * PI / 180));
    return (Camera){.right = quat_rotate(turn, (Vec3){1, 0, 0}),
                    .up = quat_rotate(turn, (Vec3){0, 1, 0}),
                    .back = quat_rotate(turn, (Vec3){0, 0, 1}),
                    .slope = (float)tan(field_of_view * PI / 360),
                    .near = 1};
}

Affine camera_view(const Camera *camera, Vec3 position, float yaw) {
    Affine view = {{camera->right, camera->up, camera->back}, {0, 0, 0}};
    view.translation = affine_rotate(&view, vec3_sub(position, camera->eye));
    for (int row = 0; row < 3; row++) {
        view.rows[row] = quat_rotate(quat_about_axis(1, -yaw), view.rows[row]);
    }
    return view;
}

Framing framing_start(Camera camera, float aspect) {
    float slope = camera.slope * FILLED_SHARE;
    return (Framing){.camera = camera,
                     .slopes = {slope * aspect, slope},
                     .reach = {{-INFINITY, -INFINITY}, {-INFINITY, -INFINITY}},
                     .front = -INFINITY,
                     .box = BOX_EMPTY};
}

void framing_add(Framing *framing, Vec3 point) {
    const Camera *camera = &framing->camera;
    float offsets[2] = {vec3_dot(camera->right, point), vec3_dot(camera->up, point)};
    float toward = vec3_dot(camera->back, point);
    for (int axis = 0; axis < 2; axis++) {
        float *reach = framing->reach[axis];
        reach[0] = max_float(reach[0], framing->slopes[axis] * toward - offsets[axis]);
        reach[1] = max_float(reach[1], framing->slopes[axis] * toward + offsets[axis]);
    }
    framing->front = max_float(framing->front, toward);
    framing->box = box_add(framing->box, point);
}

Camera framing_camera(const Framing *framing) {
    Camera camera = framing->camera;
    float size = box_longest_side(framing->box);
    if (!(size > 0)) {
        return camera;
    }
    const Vec3 axes[2] = {camera.right, camera.up};
    float distance = framing->front + size / 4; /* clear of something that points at the camera */
    for (int axis = 0; axis < 2; axis++) {
        const float *reach = framing->reach[axis];
        distance = max_float(distance, (reach[0] + reach[1]) / 2 / framing->slopes[axis]);
        camera.eye = vec3_add(camera.eye, vec3_scale(axes[axis], (reach[1] - reach[0]) / 2));
    }
    camera.eye = vec3_add(camera.eye, vec3_scale(camera.back, distance));
    camera.near = size / 256;
    return camera;
}
