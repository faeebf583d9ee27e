#include "sources/sources.h"

#include <string.h>

static void start(void) {
    fixture_start();
    options.no_textures = true;
}

TestSuite(md2_mesh, .init = start, .fini = fixture_finish);

static bool read_buffer(Buffer file) {
    return read_with(md2_read, "tris.md2", buffer_bytes(&file));
}

static Vec3 face_normal(const Triangle *triangle) {
    const Corner *c = triangle->corners;
    return triangle_normal(model->points[c[0].point], model->points[c[1].point],
                           model->points[c[2].point]);
}

/* As the runtime derives it. */
static Vec3 point_normal(uint32_t point) {
    Vec3 sum = {0};
    for (uint32_t i = 0; i < 3 * model->lods[0].triangle_count; i++) {
        if (triangles[i / 3].corners[i % 3].point == point) {
            sum = vec3_add(sum, face_normal(&triangles[i / 3]));
        }
    }
    return vec3_normalize(sum);
}

static void assert_normals_follow_faces(void) {
    for (uint32_t i = 0; i < 3 * model->lods[0].triangle_count; i++) {
        Vec3 derived = point_normal(triangles[i / 3].corners[i % 3].point);
        cr_assert_gt(vec3_dot(derived, face_normal(&triangles[i / 3])), 0.5, "corner %u", i);
    }
}

Test(md2_mesh, turns_the_axes_and_the_winding) {
    assert_ok(read_buffer(md2_bytes((Md2Source){.frames = "run*2"})));
    cr_assert_str_eq(model->name, "tris");
    cr_assert(model->kind == MODEL_VERTEX && model->has_normals);
    cr_assert(model->point_count == 3 && model->frame_count == 2);
    assert_vec3(model->points[1], 22, 30, 10);
    assert_vec3(model->points[3 + 2], 20, 33, 12);
    cr_assert(triangles[0].corners[1].point == 2 && triangles[0].corners[2].point == 1);
    cr_assert_eq(model->clips[0].fps, 10);
    assert_no_warning();
}

Test(md2_mesh, uvs_come_from_the_triangles_with_no_offset_and_no_clamp) {
    static const uint16_t triangle[][6] = {{0, 1, 2, 0, 3, 2}};
    assert_ok(read_buffer(md2_bytes((Md2Source){.triangles = triangle, .triangle_count = 1})));
    const Corner *corners = triangles[0].corners;
    cr_assert(corners[0].uv.u == 0 && corners[0].uv.v == -0.25F);
    cr_assert(corners[1].uv.u == 1 && corners[1].uv.v == 0.25F);
    cr_assert(corners[2].uv.u == 1.5F && corners[2].uv.v == 0.5F);
    cr_assert_eq(model->precision.uv_tolerance, 0.5F / MD2_SKIN_WIDTH);
}

Test(md2_mesh, steps_by_the_frame_size_and_ignores_a_tail) {
    Buffer file = md2_bytes((Md2Source){.frames = "run*3", .frame_padding = 9});
    buffer_grow(&file, 128);
    assert_ok(read_buffer(file));
    assert_vec3(model->points[2 * 3 + 1], 22, 30, 12);
    assert_no_warning();
}

Test(md2_mesh, an_empty_model_keeps_its_name_and_clip) {
    options.no_textures = false;
    assert_ok(read_buffer(md2_bytes((Md2Source){.is_empty = true})));
    cr_assert(model->point_count == 0 && model->lods[0].triangle_count == 0);
    cr_assert_str_eq(clip_summary(model), "frame 0-0");
}

Test(md2_mesh, a_negative_scale_flips_nothing_else) {
    assert_ok(read_buffer(md2_bytes((Md2Source){.scale = {-1, 2, 3}})));
    assert_vec3(model->points[2], 20, 33, 9);
    cr_assert_eq(triangles[0].corners[1].point, 2);
}

Test(md2_mesh, stored_normals_do_not_count) {
    const uint8_t indices[] = {0, 84, 255};
    for (size_t i = 0; i < COUNT_OF(indices); i++) {
        assert_ok(read_buffer(md2_bytes((Md2Source){.normal_index = indices[i]})));
        assert_vec3(point_normal(0), 0, 1 / sqrtf(10), -3 / sqrtf(10));
    }
}

Test(md2_mesh, drops_repeated_vertices_and_exact_copies_only) {
    static const uint16_t listed[][6] = {{0, 1, 2, 0, 1, 2},
                                         {0, 1, 1, 0, 1, 2},
                                         {2, 1, 2, 0, 1, 2},
                                         {1, 2, 0, 1, 2, 0},
                                         {0, 1, 2, 0, 1, 3}};
    assert_ok(read_buffer(md2_bytes((Md2Source){.triangles = listed, .triangle_count = 5})));
    cr_assert_eq(model->lods[0].triangle_count, 2);
    cr_assert_eq(triangles[1].corners[1].uv.u, 1.5F);
    cr_assert_eq(model->point_count, 3);
}

static const uint8_t square[][3] = {{0, 0, 0}, {9, 0, 0}, {9, 9, 0}, {0, 9, 0}, {0, 0, 9}};

static bool read_on_square(const uint16_t (*listed)[6], uint32_t count) {
    return read_buffer(md2_bytes((Md2Source){.frames = "a*2",
                                             .vertices = square,
                                             .vertex_count = 5,
                                             .triangles = listed,
                                             .triangle_count = count}));
}

Test(md2_mesh, both_sides_of_a_sheet_get_their_own_points) {
    /* The first pair lists its front first, the second its back. */
    static const uint16_t pairs[][6] = {{0, 1, 2}, {0, 2, 1}, {0, 3, 2}, {0, 2, 3}};
    assert_ok(read_on_square(pairs, 4));
    cr_assert(model->lods[0].triangle_count == 4 && model->point_count == 5 + 4);
    assert_normals_follow_faces();
    uint32_t twin = triangles[1].corners[0].point;
    assert_vec3(model->points[model->point_count + twin], 20, 30, 11);
}

Test(md2_mesh, the_sides_may_be_cut_along_different_diagonals) {
    static const uint16_t sides[][6] = {{0, 1, 2}, {0, 2, 3}, {1, 0, 3}, {1, 3, 2}};
    assert_ok(read_on_square(sides, 4));
    assert_normals_follow_faces();
}

Test(md2_mesh, sheets_may_meet_at_a_right_angle) {
    static const uint16_t folded[][6] = {{0, 1, 3}, {0, 3, 1}, {0, 1, 4}, {0, 4, 1}};
    assert_ok(read_on_square(folded, 4));
    assert_normals_follow_faces();
}

Test(md2_mesh, a_solid_gets_no_twins_and_an_unused_vertex_keeps_its_number) {
    static const uint16_t tetrahedron[][6] = {{0, 1, 3}, {0, 4, 1}, {0, 3, 4}, {1, 4, 3}};
    assert_ok(read_on_square(tetrahedron, 4));
    cr_assert_eq(model->point_count, 5);
    cr_assert_eq(triangles[3].corners[2].point, 4);
}

Test(md2_mesh, a_sheet_that_starts_as_a_speck_still_gets_twins) {
    static const uint16_t pair[][6] = {{0, 1, 2}, {0, 2, 1}};
    Buffer file = md2_bytes((Md2Source){.frames = "a*2", .triangles = pair, .triangle_count = 2});
    memset(file.data + 68 + 16 + 24, 0, 12);
    assert_ok(read_buffer(file));
    cr_assert_eq(model->point_count, 6);
}

Test(md2_mesh, a_uv_index_out_of_range_spoils_one_corner) {
    static const uint16_t listed[][6] = {{0, 0, 1, 9, 9, 9}, {0, 1, 2, 1, UINT16_MAX, 2}};
    assert_ok(read_buffer(md2_bytes((Md2Source){.triangles = listed, .triangle_count = 2})));
    const Corner *corners = triangles[0].corners;
    cr_assert(corners[0].uv.u == 0.5F && corners[1].uv.u == 1 && corners[2].uv.u == 0);
    cr_assert(has_warning("tris.md2: triangle 1: a UV is missing") && has_warning(" 1 triangle "));
}

static Buffer with_word(size_t at, uint32_t value) {
    Buffer file = md2_bytes((Md2Source){.skins = "a.pcx"});
    buffer_patch_u32(&file, at, value);
    return file;
}

Test(md2_mesh, names_what_is_wrong) {
    enum { TRIANGLE_AT = 68 + 64 + 16, FRAME_AT = TRIANGLE_AT + 12 };
    static const struct {
        size_t at;
        uint32_t value;
        const char *message;
    } faults[] = {
        {0, 0x33504449, "tris.md2: not an MD2 file"},
        {4, 7, "version 7"},
        {16, 51, "a frame of 51 bytes cannot hold 3 vertices"},
        {24, 65536, "65536 vertices; the limit is 65535"},
        {32, UINT32_MAX, "cannot have -1 triangles"},
        {32, 1000000, "the 1000000 triangles run past"},
        {40, 0, "cannot have 0 frames"},
        {56, UINT32_MAX, "frames run past"},
        {TRIANGLE_AT, 3, "triangle 0: it uses vertex 3, but there are 3"},
        {FRAME_AT, 0x7FC00000, "frame 0: its scale or position is NaN"},
        {FRAME_AT + 12, 0x7F800000, "frame 0: its scale or position is NaN or infinite"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        cr_assert_not(read_buffer(with_word(faults[i].at, faults[i].value)));
        assert_error(faults[i].message);
    }
    Buffer file = with_word(24, 60000);
    buffer_patch_u32(&file, 40, 30000);
    cr_assert_not(read_buffer(file));
    assert_error("60000 vertices times 30000 frames");
    file.size = 67;
    cr_assert_not(read_buffer(file));
    assert_error("ends inside its header");
}

Test(md2_mesh, does_without_what_it_does_not_need) {
    assert_ok(read_buffer(with_word(44, 99999)));
    cr_assert(has_warning("tris.md2: the skin names lie outside"));
    assert_ok(read_buffer(with_word(8, 0)));
    cr_assert(has_warning("the skin size is 0 x 32"));
    cr_assert_eq(triangles[0].corners[1].uv.u, 0.25F);
    assert_ok(read_buffer(with_word(28, 0)));
    cr_assert(has_warning("no texture coordinates"));
    cr_assert_eq(triangles[0].corners[1].uv.u, 0);
}

static void hold_weapon(Md2Source source) {
    Buffer file = md2_bytes(source);
    options.weapon = fixture_write("w_axe.md2", buffer_bytes(&file));
}

Test(md2_mesh, a_short_weapon_takes_the_bodys_clips) {
    hold_weapon((Md2Source){.frames = "Hello!|there"});
    assert_ok(read_buffer(md2_bytes((Md2Source){.frames = "run*2|die*2"})));
    cr_assert_eq(asset.model_count, 2);
    cr_assert_str_eq(asset.models[1].name, "weapon");
    cr_assert_eq(asset.models[1].frame_count, 2);
    cr_assert_str_eq(clip_summary(&asset.models[1]), "run 0-1 loop, die 2-3");
    cr_assert_neq(asset.models[1].clips, model->clips);
}

Test(md2_mesh, a_long_weapon_loses_its_extra_frames_and_may_be_a_speck) {
    hold_weapon((Md2Source){.frames = "a*5", .scale = {0.004F, 0.004F, 0.004F}});
    Buffer body = md2_bytes((Md2Source){.frames = "run*4"});
    assert_ok(read_with(md2_read, "weapon.md2", buffer_bytes(&body)));
    cr_assert_str_eq(asset.models[1].name, "weapon_2");
    cr_assert_eq(asset.models[1].frame_count, 4);
    assert_vec3(asset.models[1].points[1], 20.004F, 30, 10);
}

Test(md2_mesh, a_bad_weapon_is_named) {
    options.weapon = fixture_write("w_axe.md2", bytes_of("a readme"));
    cr_assert_not(read_buffer(md2_bytes((Md2Source){0})));
    assert_error("w_axe.md2: not an MD2 file");
    hold_weapon((Md2Source){.scale = {NAN, 1, 1}});
    cr_assert_not(read_buffer(md2_bytes((Md2Source){0})));
    assert_error("w_axe.md2: frame 0");
    options.weapon = fixture_path("absent.md2");
    cr_assert_not(read_buffer(md2_bytes((Md2Source){0})));
    assert_error("absent.md2: cannot read");
}

Test(md2_mesh, survives_every_cut_and_every_failed_allocation) {
    options = (ReadOptions){.clips = fixture_write("clips.txt", bytes_of("0-0 first"))};
    hold_weapon((Md2Source){0});
    write_image("Body.PNG", 2);
    Buffer file = md2_bytes((Md2Source){.frames = "run*2", .skins = "players\\body.pcx"});
    assert_survives_mishaps(md2_read, "tris.md2", buffer_bytes(&file));
}
