/* The oldest and the newest context draw what `mbjtool render` does, also after they were lost. */
#include "gl/screen.h"

#include <stdio.h>
#include <stdlib.h>

TestSuite(contexts, .init = harness_start, .fini = screen_finish);

enum { FEW = 3, MANY = 12 }; /* blocks */

static void assert_draws(mbj_gl_instance *instance, const char *clip, const char *arguments) {
    mbj_clip found;
    cr_assert(mbj_gl_play(instance, clip, 0));
    mbj_get_clip(instance->model, instance->clip, &found);
    mbj_gl_advance(instance, 2.5F * MBJ_ONE / (float)found.fps);
    Image picture = picture_of(instance);
    const char *line = arena_printf(job->arena, "--clip %s %s --frame", clip, arguments);
    cr_assert_leq(wrong_blocks(picture, rendered(arena_printf(job->arena, "%s 2.5", line))), FEW,
                  "%s", line);
    cr_assert_gt(wrong_blocks(picture, rendered(arena_printf(job->arena, "%s 1", line))), MANY,
                 "%s", line);
}

static void assert_draws_everything(bool is_oldest) {
    open_context(is_oldest);
    create_adapter();
    mbj_gl_instance *keyed =
        mbj_gl_spawn(load(SQUIRE_MD2 " --compact --mipmaps --max-texture 64"), NULL);
    cr_assert(mbj_gl_set_skin(keyed, "red"));
    assert_draws(keyed, "run", "--skin red");
    mbj_gl_instance *skinned =
        mbj_gl_spawn(load(SQUIRE_MS3D " --target software --max-texture 99"), NULL);
    assert_draws(skinned, "jump", "");
    Image before[] = {picture_of(keyed), picture_of(skinned)};

    open_context(is_oldest);
    cr_assert(mbj_gl_restore(gl));
    cr_assert_arr_eq(picture_of(keyed).rgba, before[0].rgba, 4 * SIDE * SIDE);
    cr_assert_arr_eq(picture_of(skinned).rgba, before[1].rgba, 4 * SIDE * SIDE);

    const char *shadings[] = {"textured", "flat", "normals"};
    for (mbj_gl_shading shading = MBJ_GL_TEXTURED; shading <= MBJ_GL_NORMALS; shading++) {
        mbj_gl_use_shader(gl, mbj_gl_preview_shader(gl, shading));
        skinned->seconds = 0;
        assert_draws(skinned, "jump", arena_printf(job->arena, "--shading %s", shadings[shading]));
    }
    mbj_gl_use_shader(gl, NULL);

    mbj_gl_asset *asset = load("trextract samples/overlap.phd --mipmaps");
    mbj_gl_level level = {.room = MBJ_NONE};
    camera = (mbj_gl_camera){
        {-5400, 900, 2100}, .yaw = -160, .pitch = 10, .field_of_view = 60, .near_plane = 16};
    begin_picture();
    mbj_gl_draw_level(asset, &level);
    Image picture = end_picture();
    cr_assert(level.room == 0 && level.visible_count == 2);
    cr_assert_leq(wrong_blocks(picture, rendered("--room 0")), MANY);
    camera.pitch = 16;
    cr_assert_gt(wrong_blocks(picture, rendered("--room 0")), 3 * MANY);
}

Test(contexts, the_oldest) {
    assert_draws_everything(true);
}

Test(contexts, the_newest) {
    assert_draws_everything(false);
}

Test(contexts, the_oldest_takes_a_shader_that_states_its_precision) {
    open_context(true);
    create_adapter();
    cr_assert(mbj_gl_create_shader(gl, NULL,
                                   "precision mediump float; varying lowp vec4 v_front_color;"
                                   "void main() { gl_FragColor = v_front_color; }",
                                   NULL));
}

#ifdef TEST_GL_ES
Test(contexts, a_texture_that_cannot_repeat_is_reported) {
    setenv("MESA_EXTENSION_OVERRIDE", "-GL_OES_texture_npot", 1);
    open_context(true);
    create_adapter();
    load("mbjtool convert samples/wall-opaque.obj --target software --max-texture 48");
    assert_reported("cannot repeat a texture whose sides are not powers of two: wall-opaque");
    /* With the extension hidden, Mesa refuses even the clamped texture that OpenGL ES 2 allows. */
    cr_assert_eq(glGetError(), GL_INVALID_VALUE);
}
#endif

typedef void Example(const float *view, const float *projection, const float *place, float seconds);

/* Their `gl` is their own. */
#define gl own_gl
static void run_readme(const float *view, const float *projection, const float *place,
                       float seconds) {
#include "readme_example.inc"
    mbj_gl_destroy(gl);
}

static void run_manual(const float *view, const float *projection, const float *place,
                       float seconds) {
#include "drawing_example.inc"
    mbj_gl_destroy(gl);
}
#undef gl

static void assert_draws_a_running_figure(Example *run_example) {
    open_context(false);
    create_adapter();
    assert_ok(run("md2conv samples/squire.md2 --compact --fps 10 -o a.mbj"));
    cr_assert_eq(rename("a.mbj", "knight.mbj"), 0);
    float view[16], projection[16];
    mbj_gl_camera_matrices(&camera, 1, view, projection);
    begin_picture();
    run_example(view, projection, NULL, 0.25F);
    Image picture = end_picture();
    cr_assert_eq(rename("knight.mbj", "a.mbj"), 0);
    cr_assert_leq(wrong_blocks(picture, rendered("--clip run --frame 2.5")), FEW);
}

Test(contexts, the_readmes_example_draws_a_running_figure) {
    assert_draws_a_running_figure(run_readme);
}

Test(contexts, the_manuals_example_draws_a_running_figure) {
    assert_draws_a_running_figure(run_manual);
}
