#include "model/pose.h"
#include "sources/sources.h"

#include <string.h>

TestSuite(ms3d_ascii, .init = fixture_start, .fini = fixture_finish);

/* A square whose first vertex is listed twice, for two UVs, and one triangle with no area. */
static const char sample[] = "// MilkShape 3D ASCII\n\nFrames: 30\nFrame: 1\n\n"
                             "Meshes: 1\n"
                             "\"left \"big\" wing\" 0 0\n"
                             "5\n"
                             "0 0.000000 0 0 0.25 0.5 0\n"
                             "0 1.5 0 0 1 0 0\n"
                             "0 1 1 0 1 1 -1\n"
                             "0 0 0 0 0.75 0.5 0\n"
                             "0 0 1 0 0 1 0\n"
                             "1\n"
                             "0 0.6 0.8\n"
                             "3\n"
                             "0 0 1 2 0 0 0 1\n"
                             "0 3 2 4 0 0 7 1\n"
                             "0 4 4 1 0 0 0 1\n"
                             "// between sections\n"
                             "Materials: 1\n\"feathers\"\n"
                             "0.1 0.1 0.1 1\n0.2 0.3 0.4 1\n0 0 0 1\n0 0 0 1\n12\n0.5\n"
                             "\".\\gull.bmp\"\n\"\"\n"
                             "Bones: 1\n\"body\"\n\"\"\n"
                             "24 1 2 3 0 0 1.570796\n"
                             "1\n0.735294 2 0 0\n"
                             "2\n1 0 0 0\n25.000000 0 0 0\n"
                             "GroupComments: 1\n0\n// 1-2 not a clip\n"
                             "MaterialComments: 0\nBoneComments: 0\n"
                             "ModelComment: 1\n1-9 flap\\n10-25 glide\n";

static bool read_text(const char *text) {
    return read_with(ms3d_read, "gull.txt", bytes_of(text));
}

static const char *replaced(const char *from, const char *to) {
    const char *at = strstr(sample, from);
    cr_assert_not_null(at, "%s", from);
    return arena_printf(job->arena, "%.*s%s%s", (int)(at - sample), sample, to, at + strlen(from));
}

static const char *cut_before(const char *text) {
    return arena_strndup(job->arena, sample, (size_t)(strstr(sample, text) - sample));
}

static void assert_sample(void) {
    cr_assert_str_eq(model->parts[0].name, "left \"big\" wing");
    cr_assert(model->point_count == 4 && model->lods[0].triangle_count == 2);
    cr_assert(triangles[0].corners[0].uv.u == 0.25F && triangles[1].corners[0].uv.u == 0.75F);
    assert_vec3(triangles[1].corners[0].normal, 0, 0.6F, 0.8F);
    assert_vec3(triangles[1].corners[2].normal, 0, 0, 1);
    const Material *material = &asset.materials[0];
    cr_assert(material->diffuse[2] == 0.4F && material->shininess == 12);
    cr_assert(material->opacity == 0.5F && material->blend == BLEND_ALPHA);
    assert_vec3(model->joints[0].bind.translation, 1, 2, 3);
    cr_assert_str_eq(clip_summary(model), "all 1-25, flap 1-9, glide 10-25");
    cr_assert_eq(model->clips[0].fps, 24);
    Poser poser = poser_create(job->arena, model);
    const Vec3 *points = poser_pose(&poser, (Moment){0, 3});
    assert_vec3(points[1], 1.5F, 2, 0);
    assert_vec3(points[2], 1, 1, 0);
}

Test(ms3d_ascii, reads_every_section) {
    write_image("gull.bmp", 2);
    assert_ok(read_text(sample));
    assert_sample();
    cr_assert_eq(texture_width(model, 0), 2);
    assert_no_warning();
}

Test(ms3d_ascii, takes_any_encoding_and_a_decimal_comma) {
    for (int is_big_endian = 0; is_big_endian <= 1; is_big_endian++) {
        assert_ok(read_with(ms3d_read, "gull.txt", as_utf16(sample, is_big_endian)));
        assert_sample();
    }
    assert_ok(read_text(replaced("0 1.5 0 0 1 0 0\n", "\t0  1,5 0 0\t1 0 0 \r\n")));
    assert_sample();
    assert_ok(read_text(replaced("// MilkShape 3D ASCII", "\xEF\xBB\xBF// from my exporter")));
    assert_sample();
}

Test(ms3d_ascii, skips_an_unknown_section_with_one_warning) {
    options.no_textures = true;
    assert_ok(read_text(replaced("// between sections\n", "Lights: 1\n1 2 3\n")));
    assert_sample();
    cr_assert(job->warning_count == 1 && has_warning("gull.txt: line 20: expected a heading"));
}

Test(ms3d_ascii, a_comment_that_looks_like_a_heading_is_not_counted) {
    assert_ok(read_text(replaced("// 1-2 not a clip", "Bones: 2000")));
    assert_sample();
    assert_ok(read_text(replaced("1-9 flap", "Bones: 2000\n")));
}

Test(ms3d_ascii, a_cut_file_keeps_its_whole_sections) {
    assert_ok(read_text(cut_before("5.000000")));
    cr_assert(model->kind == MODEL_STATIC && asset.materials[0].shininess == 12);
    cr_assert(has_warning("the file ends inside its bones"));
    cr_assert_not(read_text(cut_before("0 3 2 4")));
    assert_error("line 17: the file ends inside its meshes");
    cr_assert_not(read_text(cut_before("Meshes")));
    assert_error("no \"Meshes:\"");
}

Test(ms3d_ascii, names_the_line_that_is_wrong) {
    static const char *const faults[][3] = {
        {"Meshes: 1", "Meshes: -1", "line 6: expected a count"},
        {"\"left", "left", "line 7: expected a mesh"},
        {"5\n", "1048576\n", "line 14: expected a vertex"},
        {"5\n", "2000000000\n", "line 8: more than the limit of 1048576 vertices"},
        {"3\n0 0 1", "1048577\n0 0 1", "line 16: more than the limit of 1048576 triangles"},
        {"Materials: 1", "Materials: 65536", "line 21: more than the limit of 65535 materials"},
        {"2\n1 0 0 0", "4194304\n1 0 0 0", "line 37: more than the limit of 4194304 keys"},
        {"5\n", "4\n", "line 13: expected the number of normals"},
        {"1.5", "1.5x", "line 10: expected a vertex"},
        {"1.5", "-1.#IND00", "line 10: a coordinate is NaN or infinite"},
        {"0 3 2 4", "0 3 2 5", "line 18: the triangle uses vertex 5, but its mesh has 5"},
        {"0 3 2 4", "0 3.5 2 4", "line 18: expected a triangle"},
        {"\"feathers\"", "\"feathers", "line 22: expected a material's name"},
        {"25.000000", "nan", "a key is NaN"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        cr_assert_not(read_text(replaced(faults[i][0], faults[i][1])), "%s", faults[i][2]);
        assert_error(faults[i][2]);
    }
}

Test(ms3d_ascii, survives_every_cut_and_every_failed_allocation) {
    assert_survives_mishaps(ms3d_read, "gull.txt", bytes_of(sample));
}
