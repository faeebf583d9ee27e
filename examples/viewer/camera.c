/* Builds view matrices from a yaw and a pitch. */
#include "camera.h"

#include <math.h>

static Matrix axes_at(float yaw, float pitch) {
    float sin_yaw = sinf(yaw * RADIANS_PER_DEGREE);
    float cos_yaw = cosf(yaw * RADIANS_PER_DEGREE);
    float sin_pitch = sinf(pitch * RADIANS_PER_DEGREE);
    float cos_pitch = cosf(pitch * RADIANS_PER_DEGREE);
    return (Matrix){{{cos_yaw, 0, -sin_yaw, 0},
                     {-sin_yaw * sin_pitch, cos_pitch, -cos_yaw * sin_pitch, 0},
                     {sin_yaw * cos_pitch, sin_pitch, cos_yaw * cos_pitch, 0}}};
}

Matrix camera_axes(const Camera *camera) {
    return axes_at(camera->yaw, camera->pitch);
}

Matrix camera_view(const Camera *camera, const float position[3], float yaw) {
    Matrix axes = camera_axes(camera);
    Matrix view = axes_at(camera->yaw - yaw, camera->pitch);
    for (int row = 0; row < 3; row++) {
        for (int i = 0; i < 3; i++) {
            view.rows[row][3] += axes.rows[row][i] * (position[i] - camera->eye[i]);
        }
    }
    return view;
}
