#include "sources/sources.h"

static Ms3dSource source;

static void start(void) {
    fixture_start();
    source = ms3d_triangle();
}

TestSuite(ms3d_mesh, .init = start, .fini = fixture_finish);

static bool read_cut_by(size_t missing) {
    Buffer file = ms3d_bytes(&source);
    return read_with(ms3d_read, "m/crate.ms3d", (Bytes){file.data, file.size - missing});
}

static bool read_source(void) {
    return read_cut_by(0);
}

/* A second triangle, at right angles to the first along the X axis, in a group of its own. */
static void add_wall(void) {
    source.vertices[3].position = (Vec3){0, 0, 1};
    source.vertex_count = 4;
    source.triangles[1] = (SourceTriangle){.vertices = {0, 2, 3}, .normal = {0, 1, 0}};
    source.triangle_count = 2;
    source.groups[1] = (SourceGroup){.name = "wall", .first = 1, .count = 1, .material = -1};
}

static void paint(const char *texture) {
    source.materials[0] = (SourceMaterial){.name = "paint", .texture = texture};
    source.groups[0].material = 0;
}

Test(ms3d_mesh, without_joints_it_is_static_and_grey) {
    source.version = 3;
    assert_ok(read_source());
    cr_assert_str_eq(model->name, "crate");
    cr_assert(model->kind == MODEL_STATIC && model->clip_count == 0);
    cr_assert_str_eq(model->parts[0].name, "body");
    assert_vec3(model->points[triangles[0].corners[1].point], 0, 1, 0);
    assert_vec3(triangles[0].corners[2].normal, 0, 0, 1);
    cr_assert(asset.material_count == 1 && asset.materials[0].diffuse[1] == 0.8F);
    assert_no_warning();
}

Test(ms3d_mesh, may_end_before_any_optional_section) {
    for (source.optional_sections = 0; source.optional_sections <= 4; source.optional_sections++) {
        assert_ok(read_source());
        assert_no_warning();
    }
}

Test(ms3d_mesh, uvs_are_not_clamped) {
    source.triangles[0].uv = (Uv){3, -1.5F};
    assert_ok(read_source());
    cr_assert(triangles[0].corners[1].uv.u == 3.25F && triangles[0].corners[1].uv.v == -1);
}

Test(ms3d_mesh, zero_normals_are_rebuilt_within_their_smoothing_group) {
    add_wall();
    source.triangles[0].normal = (Vec3){0, 0, 0};
    assert_ok(read_source());
    assert_vec3(triangles[0].corners[0].normal, 0, sqrtf(0.5F), sqrtf(0.5F));
    assert_vec3(triangles[0].corners[1].normal, 0, 0, 1);
    assert_vec3(triangles[1].corners[0].normal, 0, 1, 0);
    source.triangles[1].smoothing_group = 2;
    assert_ok(read_source());
    assert_vec3(triangles[0].corners[0].normal, 0, 0, 1);
    assert_no_warning();
}

Test(ms3d_mesh, a_normal_is_found_even_where_faces_cancel_or_have_no_area) {
    add_wall();
    source.triangles[0].normal.z = NAN;
    source.triangles[1] = (SourceTriangle){.vertices = {0, 2, 1}};
    assert_ok(read_source());
    cr_assert(has_warning("crate.ms3d: some normals are NaN"));
    assert_vec3(triangles[0].corners[0].normal, 0, 0, 1);
    assert_vec3(triangles[1].corners[0].normal, 0, 0, -1);
    source.vertices[1].position = (Vec3){2, 0, 0};
    assert_ok(read_source());
    assert_near(vec3_length(triangles[0].corners[0].normal), 1);
}

Test(ms3d_mesh, drops_what_draws_nothing) {
    add_wall();
    source.triangles[0].vertices[2] = 1;
    source.groups[2] = (SourceGroup){.name = "empty"};
    assert_ok(read_source());
    cr_assert(model->lods[0].triangle_count == 1 && model->point_count == 3);
    cr_assert(model->part_count == 1 && triangles[0].part == 0);
    cr_assert_str_eq(model->parts[0].name, "wall");
    assert_vec3(model->points[triangles[0].corners[2].point], 0, 0, 1);
}

Test(ms3d_mesh, groups_decide_what_is_drawn_hidden_or_not) {
    add_wall();
    source.groups[0] =
        (SourceGroup){.name = "arm", .first = 1, .count = 2, .material = 9, .flags = 2};
    source.groups[1].name = NULL;
    assert_ok(read_source());
    cr_assert_eq(model->lods[0].triangle_count, 1);
    assert_vec3(triangles[0].corners[0].normal, 0, 1, 0);
    cr_assert_str_eq(asset.materials[0].name, "default");
    cr_assert(has_warning("a group lists triangles that do not exist"));
}

Test(ms3d_mesh, materials_keep_their_colours_within_range) {
    paint(NULL);
    source.materials[0].mode = 0x80 | 0x20 | 0x03;
    assert_ok(read_source());
    const Material *material = &asset.materials[0];
    cr_assert_str_eq(material->name, "paint");
    cr_assert(material->ambient[0] == 0.1F && material->diffuse[1] == 0.5F);
    cr_assert(material->specular[2] == 0.9F && material->shininess == 64);
    cr_assert(material->emissive[0] == 1 && material->emissive[1] == 0);
    cr_assert(material->is_sphere_map && material->blend == BLEND_OPAQUE && material->opacity == 1);
}

Test(ms3d_mesh, opacity_or_texture_alpha_blends) {
    paint(NULL);
    source.optional_sections = 4;
    source.materials[0].transparency = 0.25F;
    assert_ok(read_source());
    cr_assert(asset.materials[0].blend == BLEND_ALPHA && asset.materials[0].opacity == 0.75F);
    cr_assert_eq(asset.materials[0].alpha_cutoff, 0);
    source.materials[0] = (SourceMaterial){.name = "leaf", .mode = 0x40};
    source.transparency_mode = 2;
    assert_ok(read_source());
    cr_assert(asset.materials[0].blend == BLEND_ALPHA && asset.materials[0].alpha_cutoff == 0.25F);
}

Test(ms3d_mesh, texture_paths_are_cut_to_their_last_component) {
    const char *const paths[] = {".\\wood.bmp", "..\\..\\WOOD.bmp", "data/wood.jpg",
                                 "C:\\My Art\\wood.tga"};
    write_image("m/Wood.bmp", 3);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        paint(paths[i]);
        assert_ok(read_source());
        cr_assert_eq(texture_width(model, 0), 3, "%s", paths[i]);
    }
    assert_no_warning();
}

Test(ms3d_mesh, names_in_a_code_page_become_utf8_but_match_as_bytes) {
    paint(".\\\xB9\xEA.tga");
    source.groups[0].name = "\xB9\xEA";
    write_image("m/\xB9\xEA.png", 2);
    assert_ok(read_source());
    cr_assert_eq(texture_width(model, 0), 2);
    cr_assert_str_eq(model->parts[0].name, "\xC2\xB9\xC3\xAA");
    cr_assert_str_eq(asset.textures[0].name, "\xC2\xB9\xC3\xAA");
    paint("caf\xE9.png");
    write_image("m/caf\xC3\xA9.png", 3);
    assert_ok(read_source());
    cr_assert_eq(texture_width(model, 0), 3);
}

Test(ms3d_mesh, an_absent_texture_leaves_the_colour) {
    paint("gone.tga");
    write_image("m/other.png", 1);
    options.no_textures = true;
    assert_ok(read_source());
    cr_assert(job->warning_count == 0 && job->input_count == 0);
    options.no_textures = false;
    assert_ok(read_source());
    cr_assert(has_warning("crate.ms3d: the texture \"gone.tga\" was not found"));
    cr_assert(texture_width(model, 0) == 0 && asset.materials[0].diffuse[0] == 0.4F);
}

Test(ms3d_mesh, each_image_is_read_once_and_only_if_it_is_drawn) {
    add_wall();
    paint("a.png");
    source.materials[1] = (SourceMaterial){.name = "unused", .texture = "gone.png"};
    source.materials[2] =
        (SourceMaterial){.name = "same", .texture = "A.PNG", .alpha_map = "b.png"};
    source.groups[1].material = 2;
    write_image("m/a.png", 1);
    write_image("m/b.png", 2);
    assert_ok(read_source());
    cr_assert(asset.material_count == 2 && asset.texture_count == 1);
    cr_assert(texture_width(model, 1) == 1 && asset.materials[1].blend == BLEND_OPAQUE);
    assert_no_warning();
}

Test(ms3d_mesh, skins_go_to_the_material_with_the_most_triangles) {
    add_wall();
    paint("a.png");
    source.materials[1] = (SourceMaterial){.name = "most", .texture = "gone.png"};
    source.groups[1] = (SourceGroup){.name = "both", .count = 2, .material = 1};
    const char *skins[] = {write_image("m/a.png", 1), write_image("red.png", 2), "absent.png"};
    options = (ReadOptions){.skins = skins, .skin_count = 2};
    assert_ok(read_source());
    cr_assert_eq(asset.materials[1].texture, model->skins[0].texture);
    cr_assert_neq(asset.materials[0].texture, model->skins[0].texture);
    cr_assert_str_eq(model->skins[1].name, "red");
    assert_no_warning();
    options.skin_count = 3;
    cr_assert_not(read_source());
    assert_error("absent.png: cannot read");
}

enum { AFTER_GROUPS = 2 + 12 + 2 }; /* no materials, the timeline and no joints */

Test(ms3d_mesh, a_file_cut_inside_its_groups_keeps_every_triangle) {
    add_wall();
    assert_ok(read_cut_by(AFTER_GROUPS + 1));
    cr_assert(model->lods[0].triangle_count == 2 && model->part_count == 1);
    cr_assert_str_eq(asset.materials[0].name, "default");
    cr_assert(has_warning("crate.ms3d: the file ends inside its groups"));
}

Test(ms3d_mesh, a_file_cut_later_keeps_its_whole_sections) {
    paint(NULL);
    assert_ok(read_cut_by(12 + 2 + 1));
    cr_assert_str_eq(model->parts[0].name, "body");
    cr_assert_str_eq(asset.materials[0].name, "default");
    source.joints[0].name = "root";
    assert_ok(read_cut_by(1));
    cr_assert_str_eq(asset.materials[0].name, "paint");
    cr_assert(model->kind == MODEL_STATIC && has_warning("ends inside its joints"));
    source.optional_sections = 2;
    assert_ok(read_cut_by(1));
    cr_assert(model->kind == MODEL_SKINNED && has_warning("ends inside its vertex weights"));
    source.weights_version = 4;
    assert_ok(read_source());
    cr_assert(has_warning("unknown sub-version 4"));
}

static void assert_refused(size_t missing, const char *message) {
    cr_assert_not(read_cut_by(missing));
    assert_error(message);
    source = ms3d_triangle();
}

Test(ms3d_mesh, names_what_is_wrong) {
    size_t size = ms3d_bytes(&source).size;
    assert_refused(size - 9, "crate.ms3d: not a MilkShape file");
    assert_refused(size - 12, "ends inside its header");
    assert_refused(size - 20, "byte 20: the file ends inside its vertices");
    assert_refused(size - 70, "ends inside its triangles");
    source.version = 5;
    assert_refused(0, "version 5");
    source.version = 2;
    assert_refused(0, "version 2");
    source.triangles[0].vertices[1] = 3;
    assert_refused(0, "triangle 0: it uses vertex 3, but there are 3");
    source.vertices[1].position.y = INFINITY;
    assert_refused(0, "vertex 1: a coordinate is NaN or infinite");
    paint(NULL);
    source.materials[0].transparency = NAN;
    assert_refused(0, "material 0 (\"paint\"): a value is NaN");
}

Test(ms3d_mesh, an_invisible_material_gets_a_warning) {
    paint(NULL);
    source.materials[0].transparency = 1;
    assert_ok(read_source());
    cr_assert(has_warning("crate.ms3d: material 0 (\"paint\") is invisible"));
}

Test(ms3d_mesh, bad_uvs_and_unused_vertices_do_not_cost_the_model) {
    source.vertices[source.vertex_count++].position.x = NAN;
    source.triangles[0].uv.v = 3e38F;
    assert_ok(read_source());
    cr_assert(model->point_count == 3 && triangles[0].corners[1].uv.v == 0);
    cr_assert(has_warning("crate.ms3d: triangle 0: a UV is") && has_warning(" 1 triangle in all"));
}

Test(ms3d_mesh, groups_cannot_multiply_the_triangles_past_the_limit) {
    Buffer file = ms3d_bytes(&source);
    file.size = 14 + 2 + 3 * 15 + 2 + 70;
    buffer_u16(&file, 17);
    for (int group = 0; group < 17; group++) {
        buffer_grow(&file, 33);
        buffer_u16(&file, UINT16_MAX);
        buffer_grow(&file, 2 * UINT16_MAX + 1);
    }
    cr_assert_not(read_with(ms3d_read, "a.ms3d", buffer_bytes(&file)));
    assert_error("1114095 triangles in its groups; the limit is 1048576");
}
