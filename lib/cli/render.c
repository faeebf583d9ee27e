/* mbjtool render: translates the options for lib/preview. */
#include "cli/command.h"

#include "base/outputs.h"
#include "report/picture.h"

static View chosen_view(const Settings *settings) {
    if (is_given(settings, OPTION_SHOW_SHEET)) {
        return VIEW_CLIPS;
    }
    if (is_given(settings, OPTION_SHOW_LODS)) {
        return VIEW_LODS;
    }
    return is_given(settings, OPTION_SHOW_ROOM) ? VIEW_ROOM : VIEW_SINGLE;
}

static PreviewOptions preview_options(const Settings *settings) {
    const double *size = settings->of[OPTION_SIZE].items;
    const double *eye = settings->of[OPTION_EYE].items;
    return (PreviewOptions){
        .view = chosen_view(settings),
        .shading = (Shading)settings->of[OPTION_SHADING].number,
        .width = size ? (uint32_t)size[0] : 0,
        .height = size ? (uint32_t)size[1] : 0,
        .shows_skeleton = is_given(settings, OPTION_SKELETON),
        .model = settings->of[OPTION_MODEL].text,
        .clip = settings->of[OPTION_CLIP].text,
        .skin = settings->of[OPTION_SHOW_SKIN].text,
        .frame = (float)settings->of[OPTION_FRAME].number,
        .lod = (uint32_t)settings->of[OPTION_LOD].number,
        .has_yaw = is_given(settings, OPTION_YAW),
        .has_pitch = is_given(settings, OPTION_PITCH),
        .yaw = (float)settings->of[OPTION_YAW].number,
        .pitch = (float)settings->of[OPTION_PITCH].number,
        .room = (uint32_t)settings->of[OPTION_SHOW_ROOM].number,
        .has_eye = eye != NULL,
        .eye = eye ? (Vec3){(float)eye[0], (float)eye[1], (float)eye[2]} : (Vec3){0},
        .ignores_portals = is_given(settings, OPTION_NO_CULLING),
    };
}

bool run_render(Job *job, Invocation *invocation) {
    const char *path = invocation->operands[0];
    PreviewOptions options = preview_options(&invocation->settings);
    if (options.ignores_portals && options.view != VIEW_ROOM) {
        return job_fail_usage(job, "--no-culling needs --room");
    }
    const char *output;
    mbj_file file;
    Bytes png;
    if (!require_output(job, &invocation->settings, "OUT.png", &output) ||
        !open_mbj(job, path, &file) || !picture_render(job, path, &file, &options, &png)) {
        return false;
    }
    Outputs outputs = {0};
    outputs_add(job, &outputs, output, png);
    return outputs_write(job, &outputs);
}
