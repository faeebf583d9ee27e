/* Fades, attachments, blending, shaders and failures. */
#include "gl/screen.h"
#include "mbj_bytes.h"
#include "mbj_format.h"

#include <math.h>

TestSuite(drawing, .init = screen_start, .fini = screen_finish);

enum { MIDDLE = SIDE / 2, BACKGROUND = 0x59637D };

#define MOVED(x, y, z) ((float[]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1})

/* A square of side 2 around the origin, facing +Z. */
static mbj_gl_instance *spawn_square(const char *material) {
    write_text("a.mtl", arena_printf(job->arena, "newmtl paint\n%s\n", material));
    write_text(
        "a.obj",
        "mtllib a.mtl\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\ng pane\nusemtl paint\nf 1 2 3 4\n");
    return mbj_gl_spawn(load("mbjtool convert a.obj"), NULL);
}

static void face_the_origin(void) {
    camera = (mbj_gl_camera){.distance = 10, .field_of_view = 30, .near_plane = 1};
}

static void assert_color(Image picture, uint32_t expected) {
    uint32_t found = pixel_at(picture, MIDDLE, MIDDLE);
    for (int shift = 0; shift < 24; shift += 8) {
        cr_assert_leq(abs((int)(found >> shift & 255) - (int)(expected >> shift & 255)), 2,
                      "%06X, not %06X", found, expected);
    }
}

Test(drawing, a_fade_starts_at_the_old_clip_and_ends_at_the_new) {
    const char *commands[] = {SQUIRE_MD2, SQUIRE_MS3D};
    const char *clips[][2] = {{"run", "attack"}, {"jump", "wave"}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        mbj_gl_asset *asset = load(commands[i]);
        mbj_gl_instance *instances[3]; /* the old clip, the new one, and the fade */
        for (int k = 0; k < 3; k++) {
            instances[k] = mbj_gl_spawn(asset, NULL);
            mbj_gl_play(instances[k], clips[i][0], 0);
            mbj_gl_advance(instances[k], 0.15F);
        }
        mbj_gl_play(instances[1], clips[i][1], 0);
        mbj_gl_play(instances[2], clips[i][1], 0.4F);
        for (int step = 0; step < 3; step++) {
            mbj_gl_play(instances[2], clips[i][1], 0.4F); /* which does not start it again */
            Image faded = picture_of(instances[2]);
            cr_assert_eq(wrong_blocks(faded, picture_of(instances[0])) == 0, step == 0, "%zu, %d",
                         i, step);
            cr_assert_eq(wrong_blocks(faded, picture_of(instances[1])) == 0, step == 2, "%zu, %d",
                         i, step);
            for (int k = 0; k < 3; k++) {
                mbj_gl_advance(instances[k], 0.2F);
            }
        }
    }
}

Test(drawing, what_is_attached_follows_its_joint) {
    /* The joint stands at (3, 0, 0), and rises by 4 in a frame, which lasts a second. */
    write_text("arm.txt",
               "// MilkShape 3D ASCII\nFrames: 2\nFrame: 1\nMeshes: 0\nMaterials: 0\nBones: 1\n"
               "\"hand\"\n\"\"\n0 3 0 0 0 0 0\n2\n1 0 0 0\n2 0 4 0\n0\n");
    mbj_gl_instance *arm = mbj_gl_spawn(load("ms3dconv arm.txt --fps 1"), NULL);
    mbj_gl_instance *square = spawn_square("Kd 0 0 0\nKa 0 0 0\nKe 1 0 0");
    cr_assert(mbj_gl_attach(square, arm, "hand", MOVED(0, 5, 0)) && mbj_gl_play(arm, "all", 0));
    mbj_gl_advance(arm, 0.5F);
    float matrix[16];
    cr_assert(mbj_gl_joint_matrix(arm, "hand", matrix));
    for (int i = 0; i < 16; i++) {
        cr_assert_float_eq(matrix[i], MOVED(3, 2, 0)[i], 0.02);
    }
    face_the_origin();
    begin_picture();
    mbj_gl_draw(arm, MOVED(-3, -7, 0));
    assert_color(end_picture(), 0xFF0000);
    assert_color(picture_of(arm), BACKGROUND);

    cr_assert_not(mbj_gl_attach(arm, arm, "hand", NULL));
    assert_reported("cannot be attached to itself");
    mbj_gl_remove(arm);
    assert_color(picture_of(square), 0xFF0000);
}

Test(drawing, blended_parts_wait_and_are_drawn_from_the_back) {
    mbj_gl_instance *red = spawn_square("Kd 0 0 0\nKa 0 0 0\nKe 1 0 0\nd 0.5");
    mbj_gl_instance *green = spawn_square("Kd 0 0 0\nKa 0 0 0\nKe 0 1 0");
    mbj_gl_instance *black = spawn_square("Kd 0 0 0\nKa 0 0 0");
    green->tint[3] = 0.5F;
    face_the_origin();
    begin_picture();
    mbj_gl_draw(red, MOVED(0, 0, 1));
    for (int i = 0; i < 40; i++) { /* out of sight, but more than the first list holds */
        mbj_gl_draw(red, MOVED(9, 0, sinf((float)i)));
    }
    mbj_gl_draw(green, NULL);
    mbj_gl_draw(black, MOVED(0, 0, -1));
    assert_color(end_picture(), 0x804000);
}

Test(drawing, what_is_freed_within_a_frame_loses_its_blended_parts) {
    mbj_gl_instance *red = spawn_square("Kd 0 0 0\nKa 0 0 0\nKe 1 0 0\nd 0.5");
    mbj_gl_instance *green = spawn_square("Kd 0 0 0\nKa 0 0 0\nKe 0 1 0\nd 0.5");
    mbj_gl_instance *black = spawn_square("Kd 0 0 0\nKa 0 0 0");
    face_the_origin();
    begin_picture();
    mbj_gl_draw(red, MOVED(0, 0, 1));
    mbj_gl_draw(green, NULL);
    mbj_gl_draw(black, MOVED(0, 0, -1));
    mbj_gl_remove(red);
    assert_color(end_picture(), 0x008000);
}

Test(drawing, light_mirrors_hidden_parts_and_the_games_own_texture) {
    const mbj_gl_camera at_the_squire = camera;
    mbj_gl_instance *square = spawn_square("Kd 1 1 1\nKa 0 0 0");
    face_the_origin();
    mbj_gl_set_light(gl, &(mbj_gl_light){{0, 4, 3}, {1, 0, 0}, {0, 0, 0.2F}});
    assert_color(picture_of(square), 0x990033); /* the cosine is 0.6 */
    begin_picture();
    mbj_gl_draw(square, (float[]){-2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 5, 0, 0, 0, 0, 1});
    assert_color(end_picture(), 0x990033);
    cr_assert(mbj_gl_show_part(square, "pane", 0));
    assert_color(picture_of(square), BACKGROUND);

    mbj_gl_set_light(gl, NULL);
    camera = at_the_squire;
    mbj_gl_asset *asset = load(SQUIRE_MS3D " --texture-format png");
    assert_reported("cannot take the format of a texture: squire");
    mbj_gl_instance *squire = mbj_gl_spawn(asset, NULL);
    Image white = picture_of(squire);
    GLuint black; /* as a texture without pixels is drawn */
    glGenTextures(1, &black);
    mbj_gl_set_texture(asset, 0, black);
    cr_assert_gt(wrong_blocks(picture_of(squire), white), 50);
}

static void set_blue(void *context, unsigned program) {
    (void)context;
    glUniform3f(glGetUniformLocation(program, "paint"), 0, 0, 1);
}

Test(drawing, a_game_brings_its_own_shader) {
    const char *vertex =
        "void main() { gl_Position = mbj_projection * vec4(mbj_pose().position, 1.0); }";
    const char *fragment = "uniform vec3 paint; void main() { gl_FragColor = vec4(paint, 1.0); }";
    mbj_gl_instance *square = spawn_square("Kd 1 1 1");
    face_the_origin();
    mbj_gl_use_shader(gl, mbj_gl_create_shader(gl, vertex, fragment, set_blue));
    assert_color(picture_of(square), 0x0000FF);

    cr_assert_null(mbj_gl_create_shader(gl, vertex, "void main() { slip; }", NULL));
    assert_reported("slip");
    cr_assert_null(mbj_gl_create_shader(gl, "void slip(); void main() { slip(); }", NULL, NULL));
    assert_reported("does not link");
}

Test(drawing, the_state_is_left_as_the_header_says) {
    mbj_gl_instance *square = spawn_square("Kd 1 1 1\nd 0.5");
    GLuint array, indices;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(1, &indices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices);
    mbj_gl_spawn(load(SQUIRE_MS3D), NULL);
    glEnable(GL_SCISSOR_TEST);
    picture_of(square);
    const GLint states[][2] = {{GL_CURRENT_PROGRAM, 0},
                               {GL_ARRAY_BUFFER_BINDING, 0},
                               {GL_VERTEX_ARRAY_BINDING, 0},
                               {GL_TEXTURE_BINDING_2D, 0},
                               {GL_BLEND, 0},
                               {GL_SCISSOR_TEST, 0},
                               {GL_DEPTH_WRITEMASK, 1},
                               {GL_UNPACK_ALIGNMENT, 4},
                               {GL_FRONT_FACE, GL_CCW}};
    GLint value;
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        glGetIntegerv(states[i][0], &value);
        cr_assert_eq(value, states[i][1], "state %zu", i);
    }
    glBindVertexArray(array);
    glGetIntegerv(GL_ELEMENT_ARRAY_BUFFER_BINDING, &value);
    cr_assert_eq(value, (GLint)indices);
}

Test(drawing, detail_falls_with_distance_and_bounds_hold_the_pose) {
    mbj_gl_instance *squire = mbj_gl_spawn(load(SQUIRE_MD2 " --lods 25% --fast"), "squire");
    camera = mbj_gl_camera_around(squire);
    Image picture = picture_of(squire);
    cr_assert(squire->drawn_lod == 0 && pixel_at(picture, MIDDLE, MIDDLE) != BACKGROUND);
    for (int i = 0; i < SIDE; i++) {
        cr_assert(pixel_at(picture, i, 0) == BACKGROUND &&
                  pixel_at(picture, i, SIDE - 1) == BACKGROUND);
    }
    camera.distance *= 50;
    picture_of(squire);
    cr_assert_eq(squire->drawn_lod, 1);
    squire->lod = 0;
    picture_of(squire);
    cr_assert_eq(squire->drawn_lod, 0);
}

Test(drawing, a_walk_stays_on_the_floor_and_within_the_walls) {
    mbj_gl_asset *asset = load("trextract samples/level1.phd");
    mbj_gl_level level = {.room = MBJ_NONE};
    mbj_level tables;
    mbj_open_level(mbj_gl_file(asset), &tables);
    cr_assert(mbj_gl_camera_in_level(asset, &level, &camera));
    float walked = 0;
    for (int step = 0; step < 40; step++) {
        mbj_gl_camera before = camera;
        camera.yaw += 37;
        mbj_gl_walk(asset, &level, &camera, 3000, 500);
        walked += hypotf(camera.target[0] - before.target[0], camera.target[2] - before.target[2]);
        mbj_heights heights;
        cr_assert(mbj_probe_heights(&tables, level.room, lroundf(camera.target[0]),
                                    lroundf(camera.target[2]), &heights));
        cr_assert(camera.target[1] > (float)heights.floor &&
                  camera.target[1] < (float)heights.ceiling);
    }
    cr_assert_gt(walked, 10000);
    level.room = tables.room_count;
    cr_assert_not(mbj_gl_camera_in_level(asset, &level, &camera));

    /* From outside every room, there are no portals to look through. */
    camera.target[1] = 1e6F;
    begin_picture();
    mbj_gl_draw_level(asset, &level);
    end_picture();
    cr_assert(level.room == MBJ_NONE && level.visible_count > 1);
}

Test(drawing, wrong_names_and_files_are_reported) {
    cr_assert_null(mbj_gl_spawn(mbj_gl_load_file(gl, "absent.mbj"), NULL));
    assert_reported("cannot read the file: absent.mbj");
    cr_assert_null(mbj_gl_load_file(gl, "samples/squire.md2"));
    assert_reported("squire.md2");
    mbj_gl_asset *asset = load(SQUIRE_MS3D);
    cr_assert_null(mbj_gl_spawn(asset, "ghost"));
    assert_reported("no such model: ghost");
    mbj_gl_instance *squire = mbj_gl_spawn(asset, NULL);
    cr_assert_not(mbj_gl_play(squire, "Jump", 0));
    assert_reported("no such clip: Jump");
    cr_assert_not(mbj_gl_set_skin(squire, "pink"));
    assert_reported("no such skin: pink");
    cr_assert_not(mbj_gl_show_part(squire, "tail", 0));
    assert_reported("no such part: tail");
    cr_assert_not(mbj_gl_attach(mbj_gl_spawn(asset, NULL), squire, "wing", NULL));
    assert_reported("no such joint: wing");
    mbj_gl_draw(squire, NULL);
    assert_reported("between mbj_gl_begin()");
}

Test(drawing, any_allocation_may_fail) {
    assert_ok(run(SQUIRE_MD2 " --compact --max-texture 16 -o keyed.mbj") &&
              run(SQUIRE_MS3D " -o skinned.mbj"));
    size_t held = blocks_held;
    for (size_t allowed = 0;; allowed++) {
        allocations_left = allowed;
        mbj_gl_asset *assets[] = {mbj_gl_load_file(gl, "keyed.mbj"),
                                  mbj_gl_load_file(gl, "skinned.mbj")};
        begin_picture();
        for (int i = 0; i < 2; i++) {
            mbj_gl_instance *instance = mbj_gl_spawn(assets[i], NULL);
            mbj_gl_play(instance, i ? "jump" : "run", 1);
            mbj_gl_draw(instance, NULL);
        }
        mbj_gl_end(gl);
        mbj_gl_unload(assets[0]);
        mbj_gl_unload(assets[1]);
        cr_assert_eq(blocks_held, held, "after %zu", allowed);
        if (allocations_left <= allowed) {
            cr_assert_gt(allowed, 30);
            break;
        }
        assert_reported("not enough memory");
    }
}

/* The format allows it, though no converter writes it. */
Test(drawing, a_texture_whose_mips_stop_short_is_drawn_without_them) {
    face_the_origin();
    Image without_mips =
        picture_of(mbj_gl_spawn(load("mbjtool convert samples/wall-opaque.obj"), NULL));
    assert_ok(run("mbjtool convert samples/wall-opaque.obj --mipmaps -o b.mbj"));
    Bytes bytes = read_bytes("b.mbj");
    mbj_file file;
    cr_assert_eq(mbj_open(&file, bytes.data, bytes.size), MBJ_OK);
    uint8_t *record = (uint8_t *)mbj_chunk(&file, MBJ_CHUNK_TEXTURES).data;
    record[MBJ_TEXTURE_MIP_COUNT_AT]--;
    Image picture = picture_of(mbj_gl_spawn(mbj_gl_load(gl, bytes.data, bytes.size), NULL));
    cr_assert_eq(wrong_blocks(picture, without_mips), 0);
}
