#include "formats/obj/polygon.h"
#include "sources/sources.h"

#include <unistd.h>

TestSuite(obj, .init = fixture_start, .fini = fixture_finish);

#define SQUARE "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"

static bool read_text(const char *text) {
    return read_with(obj_read, "m/box.obj", bytes_of(text));
}

static Vec3 corner_point(uint32_t triangle, int corner) {
    return model->points[triangles[triangle].corners[corner].point];
}

Test(obj, a_quad_is_cut_from_its_first_corner) {
    assert_ok(read_text(SQUARE "v 9 9 9 1\nf 1 2 3 4 # a quad\n"));
    cr_assert(model->kind == MODEL_STATIC && !model->has_colors && model->point_count == 4);
    cr_assert_eq(model->lods[0].triangle_count, 2);
    assert_vec3(corner_point(1, 0), 0, 0, 0);
    assert_vec3(corner_point(1, 1), 1, 1, 0);
    assert_vec3(triangles[1].corners[2].normal, 0, 0, 1);
    cr_assert_str_eq(model->parts[0].name, "box");
    cr_assert_eq(asset.materials[0].diffuse[0], 0.8F);
    assert_no_warning();
}

Test(obj, corners_take_every_form_and_may_count_back_or_look_ahead) {
    assert_ok(read_text(SQUARE "vt 0.25 0.125\nvt 3\nvn 0 3 4\nf -4/-2/-1 2//1 5/2\nv 5 5 0\n"));
    const Corner *corners = triangles[0].corners;
    cr_assert(corners[0].uv.u == 0.25F && corners[0].uv.v == 0.875F);
    cr_assert(corners[2].uv.u == 3 && corners[2].uv.v == 1);
    assert_vec3(corners[1].normal, 0, 0.6F, 0.8F);
    assert_vec3(corners[2].normal, 0, 0, 1);
    assert_vec3(corner_point(0, 2), 5, 5, 0);
}

Test(obj, takes_any_encoding_and_continued_lines) {
    const char *const text =
        "# ends in \\\rv 0 0 0\r\n\tv 1,5 0 0 \nv 0 \\\n 1e0 \\\r\n+.0\nf 1 2 3";
    const Bytes files[] = {bytes_of(text), as_utf16(text, true), as_utf16(text, false)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_ok(read_with(obj_read, "a.obj", files[i]));
        assert_vec3(corner_point(0, 1), 1.5F, 0, 0);
        assert_vec3(corner_point(0, 2), 0, 1, 0);
    }
}

Test(obj, smoothing_groups_decide_the_missing_normals) {
    const char *const groups[][2] = {{"1", "1"}, {"on", "1"}, {"1", "2"}, {"off", "0"}};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        assert_ok(read_text(arena_printf(job->arena, SQUARE "v 0 0 1\ns %s\nf 1 2 3\ns %s\nf 2 1 5",
                                         groups[i][0], groups[i][1])));
        float shared = i < 2 ? sqrtf(0.5F) : 0;
        assert_near(triangles[0].corners[0].normal.y, shared);
    }
}

Test(obj, objects_groups_and_materials_make_parts) {
    assert_ok(read_text(SQUARE
                        "o car\nf 1 2 3\ng front wheel\nf 1 2 3\nusemtl Rubber #2\nf 1 2 3\n"
                        "g unused\no lamp\ng default\nf 1 2 3\no car\ng front wheel\nf 1 2 3\n"));
    const char *const names[] = {"car", "front wheel", "front wheel", "lamp"};
    cr_assert_eq(model->part_count, COUNT_OF(names));
    for (size_t p = 0; p < COUNT_OF(names); p++) {
        cr_assert_str_eq(model->parts[p].name, names[p]);
    }
    cr_assert_eq(triangles[4].part, 2);
    cr_assert_str_eq(asset.materials[model->parts[3].material].name, "Rubber #2");
}

Test(obj, vertex_colours_have_one_as_neutral) {
    assert_ok(read_text("v 0 0 0 1 0.5 2\nv 1 0 0 -1 0 0 0.2\nv 0 1 0\nf 1 2 3"));
    cr_assert(model->has_colors);
    cr_assert_arr_eq(triangles[0].corners[0].color, "\x80\x40\xFF\xFF", 4);
    cr_assert_arr_eq(triangles[0].corners[1].color, "\0\0\0\x33", 4);
    cr_assert_arr_eq(triangles[0].corners[2].color, "\x80\x80\x80\xFF", 4);
    assert_ok(read_text("v 0 0 0 255 0 51 51\nv 1 0 0\nv 0 1 0\nf 1 2 3"));
    cr_assert_arr_eq(triangles[0].corners[0].color, "\x80\0\x1A\x33", 4);
}

Test(obj, what_can_be_left_out_gets_a_warning) {
    assert_ok(read_text(SQUARE "vn nan 0 0\nl 1 2\np 1\nf 1 2\nf 1 1 2\nf 1/1/1 2/0/2 3//1\n"));
    cr_assert_eq(model->lods[0].triangle_count, 1);
    assert_vec3(triangles[0].corners[0].normal, 0, 0, 1);
    cr_assert(has_warning("box.obj: line 6: \"l 1 2\" is left out"));
    cr_assert(has_warning("fewer than 3 corners") && has_warning("normals are NaN"));
    cr_assert(has_warning("box.obj: line 10: a UV is missing"));
    cr_assert_eq(job->warning_count, 4);
}

Test(obj, bad_uvs_spoil_only_their_triangles) {
    assert_ok(read_text(SQUARE "vt 0.5 0.25\nvt 0 -inf\nvt 1e30 0\nvt -nan(ind) 1.#QNAN0\n"
                               "f 1/1 2/1 3/1\nf 1/1 3/2 4/4\nf 1/3 2/1 4/1\nf 2/1 3/1 4/9\n"));
    cr_assert_eq(model->lods[0].triangle_count, 4);
    cr_assert(triangles[1].corners[0].uv.u == 0.5F && triangles[1].corners[0].uv.v == 0.75F);
    cr_assert(triangles[1].corners[1].uv.u == 0 && triangles[1].corners[1].uv.v == 0);
    cr_assert(has_warning("box.obj: line 10: a UV is") && has_warning(" 3 triangles"));
    cr_assert_eq(job->warning_count, 1);
}

Test(obj, values_that_no_face_uses_are_harmless) {
    assert_ok(read_text(SQUARE "v nan 0 0\nv 0 0 0 inf 0 0\nvt nan nan\nvn inf 0 0\nf 1 2 3\n"));
    cr_assert(model->point_count == 3 && !model->has_colors);
    assert_no_warning();
}

Test(obj, a_file_may_have_no_faces) {
    assert_ok(read_text("# nothing\nmtllib gone.mtl\n"));
    cr_assert(model->lods[0].triangle_count == 0 && asset.material_count == 0);
}

Test(obj, names_the_line_that_is_wrong) {
    static const char *const faults[][2] = {
        {"v 1 2", "line 5: expected \"v x y z\""},
        {"v 1 2 3.1+e2", "line 5: expected \"v x y z\""},
        {"v 1 \\\n2 1e39\nf 1 2 5", "line 5: a vertex is NaN or infinite"},
        {"vt", "line 5: expected \"vt u v\""},
        {"vn 1 0", "line 5: expected \"vn x y z\""},
        {"f 1 2 x", "line 5: expected a face's corners"},
        {"f 1 2 3/1/1/1", "line 5: expected a face's corners"},
        {"f 1 2 99999999999", "line 5: expected a face's corners"},
        {"\nf 1 2 5", "line 6: the vertex of corner 3 is not among the file's 4"},
        {"f 0 1 2", "corner 1 is not among"},
        {"f 1 -5 2", "corner 2 is not among"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        cr_assert_not(read_text(arena_printf(job->arena, SQUARE "%s", faults[i][0])));
        assert_error(faults[i][1]);
    }
    cr_assert_not(read_text("a readme"));
    assert_error("box.obj: not an OBJ file");
}

Test(obj, too_many_triangles_are_refused) {
    Buffer text = {.arena = job->arena};
    buffer_printf(&text, SQUARE "f");
    for (int i = 0; i < LIMIT_TRIANGLES + 3; i++) {
        buffer_put(&text, " 1", 2);
    }
    cr_assert_not(read_text(buffer_text(&text)));
    assert_error("line 5: more than the limit of 1048576 triangles");
}

/* Reads one face that has the material "a" of the library given. */
static const Material *read_material(const char *library) {
    fixture_write("m/a.mtl", bytes_of(library));
    assert_ok(read_text("mtllib a.mtl\n" SQUARE "vt 0.5 0.25\nusemtl a\nf 1/1 2/1 3/1\n"));
    return &asset.materials[0];
}

Test(obj, materials_keep_what_the_model_can_hold) {
    const Material *material = read_material(
        "Kd 1 1 1\nnewmtl unused\nmap_Kd gone.png\nnewmtl a\nKa 0.5\nkd 0.1 0.2 0.3\nKs 2 0 0\n"
        "Ke 0 0.25 0\nNs 900\nillum 2\nKa spectral x.rfl\nnewmtl a\nKd 1 1 1\n");
    cr_assert(material->ambient[2] == 0.5F && material->diffuse[1] == 0.2F);
    cr_assert(material->specular[0] == 1 && material->emissive[1] == 0.25F);
    cr_assert(material->shininess == 128 && material->blend == BLEND_OPAQUE);
    assert_no_warning();
}

Test(obj, opacity_has_three_spellings) {
    cr_assert_eq(read_material("newmtl a\nd -halo 0.5\nTr 0.9")->opacity, 0.5F);
    cr_assert_eq(read_material("newmtl a\nTr 0.25")->opacity, 0.75F);
    cr_assert_eq(asset.materials[0].blend, BLEND_ALPHA);
    cr_assert_eq(read_material("newmtl a\nTr 1")->blend, BLEND_OPAQUE);
    cr_assert_eq(read_material("newmtl a\nmap_d leaf.png")->blend, BLEND_ALPHA);
}

Test(obj, a_texture_may_have_options_and_spaces) {
    write_image("m/maps/2 old bricks.png", 3);
    write_image("m/2 old bricks.png", 4);
    const Material *material = read_material(
        "newmtl a\nKd 0 0 0\nmap_Kd -clamp on -mm 0 1 -s 2 4 1 -o 0.5 maps\\2 old bricks.png");
    cr_assert(texture_width(model, 0) == 3 && material->diffuse[0] == 1);
    cr_assert(triangles[0].corners[0].uv.u == 1.5F && triangles[0].corners[0].uv.v == 0);
    material = read_material("newmtl a\nKd 0 0 0.5\nmap_Kd \"2 old bricks.png\"");
    cr_assert(texture_width(model, 0) == 4 && material->diffuse[0] == 0);
}

Test(obj, an_image_we_cannot_read_yields_to_one_we_can) {
    fixture_write("m/wall.tif", bytes_of("II*"));
    read_material("newmtl a\nmap_Kd wall.tif");
    cr_assert(has_warning("wall.tif: the image's format, TIFF,"));
    write_image("m/wall.png", 2);
    read_material("newmtl a\nmap_Kd wall.tif");
    cr_assert_eq(texture_width(model, 0), 2);
}

static float diffuse_from(const char *libraries) {
    assert_ok(read_text(arena_printf(job->arena, SQUARE "usemtl a\nf 1 2 3\nmtllib %s\nmtllib %s",
                                     libraries, libraries)));
    return asset.materials[0].diffuse[0];
}

Test(obj, libraries_are_found_as_textures_are) {
    fixture_write("m/my colours.MTL", bytes_of("newmtl a\nKd 0.1"));
    fixture_write("m/other.mtl", bytes_of("newmtl b"));
    fixture_write("m/mats/a.mtl", bytes_of("newmtl a\nKd 0.2\nmap_Kd near.png"));
    fixture_write("m/box.mtl", bytes_of("newmtl a\nKd 0.3"));
    write_image("m/mats/near.png", 5);
    cr_assert_eq(diffuse_from("C:\\art\\my colours.mtl"), 0.1F);
    cr_assert_eq(diffuse_from("other.mtl gone.mtl other.mtl mats/a.mtl"), 0.2F);
    cr_assert_eq(texture_width(model, 0), 5);
    cr_assert_eq(diffuse_from("before renaming.mtl"), 0.3F);
    assert_no_warning();
    cr_assert_eq(diffuse_from("other.mtl"), 0.8F);
    cr_assert(has_warning("no library defines the material \"a\""));
}

Test(obj, a_file_that_names_no_library_takes_its_namesake) {
    assert_ok(read_text(SQUARE "usemtl a\nf 1 2 3"));
    cr_assert_eq(asset.materials[0].diffuse[0], 0.8F);
    fixture_write("m/box.mtl", bytes_of("newmtl a\nKd 0.3"));
    assert_ok(read_text(SQUARE "usemtl a\nf 1 2 3"));
    cr_assert_eq(asset.materials[0].diffuse[0], 0.3F);
    assert_no_warning();
}

Test(obj, a_comment_in_another_encoding_leaves_the_names_alone) {
    fixture_write("m/a.mtl", bytes_of("newmtl \u00E9\nKd 0.3\n\x1A"));
    assert_ok(read_text("# \xA9 me\nmtllib a.mtl\n" SQUARE "usemtl \u00E9\nf 1 2 3\n\x1A"));
    cr_assert_str_eq(asset.materials[0].name, "\u00E9");
    cr_assert_eq(asset.materials[0].diffuse[0], 0.3F);
    assert_no_warning();
}

Test(obj, a_texture_may_have_come_with_its_last_folder) {
    write_image("m/maps/wall.png", 3);
    read_material("newmtl a\nmap_Kd -colorspace sRGB D:\\work\\castle\\Maps\\wall.png");
    cr_assert_eq(texture_width(model, 0), 3);
}

Test(obj, no_library_is_read_from_outside_the_folder) {
    const char *outside = fixture_write("secret.mtl", bytes_of("newmtl a\nKd 0.1"));
    cr_assert_eq(diffuse_from("../secret.mtl"), 0.8F);
    cr_assert(has_warning("the material library \"../secret.mtl\" was not found"));
    cr_assert_eq(diffuse_from(outside), 0.8F);
    cr_assert_eq(symlink(outside, fixture_path("m/link.mtl")), 0);
    cr_assert_eq(diffuse_from("link.mtl"), 0.8F);
    const char *folder = fixture_path("");
    options = (ReadOptions){.search.texture_dirs = &folder, .search.texture_dir_count = 1};
    cr_assert_eq(diffuse_from("link.mtl"), 0.1F);
}

Test(obj, nan_in_a_library_is_refused) {
    const char *const lines[] = {"newmtl a\nKd nan 0 0", "newmtl a\nmap_Kd -s inf a.png"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        fixture_write("m/a.mtl", bytes_of(lines[i]));
        cr_assert_not(read_text("mtllib b.mtl a.mtl\n" SQUARE "usemtl a\nf 1 2 3\n"));
        assert_error("a.mtl: line 2: a value is NaN or infinite");
    }
}

Test(obj, survives_every_cut_and_every_failed_allocation) {
    fixture_write("a.mtl", bytes_of("newmtl a\nmap_Kd a.png"));
    write_image("a.png", 1);
    assert_survives_mishaps(obj_read, "a.obj",
                            bytes_of("mtllib a.mtl\n" SQUARE "v .5 .2 \\\n0\nvt 0 1\nvn 0 0 1\n"
                                     "g x\nusemtl a\ns 1\nf 1/1/1 2//1 3 -1 4\n"));
}

/* The triangles' total area, counting flipped ones as positive too. */
static float covered_area(const Vec3 *points, uint32_t count, uint64_t budget) {
    uint32_t *indices = ARENA_NEW(job->arena, uint32_t, 3 * (count - 2));
    polygon_triangulate(job->scratch, points, count, &budget, indices);
    float area = 0;
    for (const uint32_t *i = indices; i < indices + 3 * (count - 2); i += 3) {
        Vec3 a = points[i[0]];
        area += vec3_length(vec3_cross(vec3_sub(points[i[1]], a), vec3_sub(points[i[2]], a))) / 2;
    }
    return area;
}

Test(obj, concave_faces_are_covered_exactly_in_any_plane) {
    enum { RAYS = 24 };
    random_seed(7);
    for (int trial = 0; trial < 60; trial++) {
        float radii[RAYS];
        Vec3 star[RAYS];
        float step = (float)(2 * PI / RAYS) * (trial % 2 ? 1.0F : -1.0F);
        for (int i = 0; i < RAYS; i++) {
            radii[i] = random_between(0.2F, 2);
            float flat[3] = {radii[i] * cosf(step * (float)i), radii[i] * sinf(step * (float)i), 3};
            star[i] = (Vec3){flat[trial % 3], flat[(trial + 1) % 3], flat[(trial + 2) % 3]};
        }
        float area = 0;
        for (int i = 0; i < RAYS; i++) {
            area += radii[i] * radii[(i + 1) % RAYS] * fabsf(sinf(step)) / 2;
        }
        assert_near(covered_area(star, RAYS, UINT64_MAX), area);
    }
}

Test(obj, a_hole_joined_to_its_outline_stays_open_while_the_budget_lasts) {
    const Vec3 frame[] = {{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}, {0, 0, 0},
                          {1, 1, 0}, {1, 3, 0}, {3, 3, 0}, {3, 1, 0}, {1, 1, 0}};
    assert_near(covered_area(frame, COUNT_OF(frame), UINT64_MAX), 12);
    cr_assert_gt(covered_area(frame, COUNT_OF(frame), 1), 12);
}
