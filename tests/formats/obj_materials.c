/* What MTL files say in a roundabout way. */
#include "image/file.h"
#include "image/pixels.h"
#include "sources/sources.h"

TestSuite(obj_materials, .init = fixture_start, .fini = fixture_finish);

#define POINTS "v 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0.5 0.25\n"
#define FACE "\nf 1/1 2/1 3/1\n"

static const Material *read_pair(const char *statements, const char *library) {
    fixture_write("a.mtl", bytes_of(library));
    const char *text =
        arena_printf(job->arena, "mtllib a.mtl # b.mtl\n" POINTS "%s" FACE, statements);
    assert_ok(read_with(obj_read, "box.obj", bytes_of(text)));
    return asset.materials;
}

/* Its left half has one RGBA colour, and its right half another. */
static void write_halves(const char *name, uint32_t width, uint32_t left, uint32_t right) {
    Image image = image_blank(job->arena, width, 1);
    for (uint32_t i = 0; i < TEXEL_BYTES * width; i++) {
        uint32_t color = i / TEXEL_BYTES < width / 2 ? left : right;
        image.rgba[i] = (uint8_t)(color >> (24 - 8 * (i % TEXEL_BYTES)));
    }
    fixture_write(name, image_to_png(job->arena, &image));
}

static void assert_texel(const Material *material, uint32_t x, const char *rgba) {
    cr_assert_arr_eq(image_texel(&asset.textures[material->texture].image, x, 0), rgba, 4);
}

Test(obj_materials, a_separate_mask_cuts_holes) {
    write_halves("red.png", 2, 0xFF0000FF, 0xFF0000FF);
    write_halves("grey mask.png", 8, 0x000000FF, 0xFFFFFFFF);
    write_halves("alpha.png", 2, 0x000000FF, 0xFFFFFF00);
    const Material *leaf =
        read_pair("usemtl a", "newmtl a\nmap_Kd red.png\nmap_d -clamp on grey mask.png");
    cr_assert(leaf->blend == BLEND_CUTOUT && asset.texture_count == 1);
    assert_texel(leaf, 1, "\xFF\0\0\0");
    assert_texel(leaf, 6, "\xFF\0\0\xFF");
    leaf = read_pair("usemtl a", "newmtl a\nd 0.5\nmap_d alpha.png");
    cr_assert_eq(leaf->blend, BLEND_ALPHA);
    assert_texel(leaf, 0, "\xFF\xFF\xFF\xFF");
    assert_texel(leaf, 1, "\xFF\xFF\xFF\0");
    assert_no_warning();
}

Test(obj_materials, a_mask_touches_only_its_own_materials) {
    write_halves("red.png", 2, 0xFF0000FF, 0xFF0000FF);
    write_halves("soft.png", 2, 0x808080FF, 0xFFFFFFFF);
    const Material *all = read_pair("usemtl a" FACE "usemtl b" FACE "usemtl c" FACE "usemtl d",
                                    "newmtl a\nmap_Kd red.png\nmap_d soft.png\n"
                                    "newmtl b\nmap_Kd red.png\nmap_d ./RED.png\n"
                                    "newmtl c\nmap_Kd red.png\nmap_d soft.png\n"
                                    "newmtl d\nmap_Kd red.png\nmap_d gone.png\n");
    cr_assert(asset.texture_count == 2 && all[0].texture == all[2].texture);
    cr_assert(all[0].blend == BLEND_ALPHA && all[1].texture == all[3].texture);
    assert_texel(&all[0], 0, "\xFF\0\0\x80");
    assert_texel(&all[1], 0, "\xFF\0\0\xFF");
    cr_assert(has_warning("gone.png"));
}

Test(obj_materials, alpha_without_map_d_gets_a_warning) {
    write_halves("empty.png", 2, 0xFF000000, 0x00FF0000);
    write_halves("leaf.png", 2, 0xFF000000, 0x00FF00FF);
    read_pair("usemtl a", "newmtl a\nmap_Kd empty.png");
    read_pair("usemtl a", "newmtl a\nmap_Kd leaf.png\nmap_d leaf.png");
    assert_no_warning();
    cr_assert_eq(read_pair("usemtl a", "\nnewmtl a\nmap_Kd leaf.png")->blend, BLEND_OPAQUE);
    cr_assert(has_warning("a.mtl: line 2: the material \"a\" is drawn solid"));
    cr_assert(has_warning("\"map_d leaf.png\""));
}

Test(obj_materials, an_invisible_one_gets_a_warning_if_it_is_used) {
    read_pair("usemtl a", "newmtl b\nd 0\nnewmtl a\nTr 0");
    assert_no_warning();
    cr_assert_eq(read_pair("usemtl a", "newmtl a\nd 0.0")->opacity, 0);
    cr_assert(has_warning("a.mtl: line 1: the material \"a\" is invisible"));
}

Test(obj_materials, without_usemtl_a_lone_material_is_taken) {
    cr_assert_eq(read_pair("", "# none")->diffuse[0], 0.8F);
    assert_no_warning();
    cr_assert_eq(read_pair("", "newmtl a\nKd 0.25")->diffuse[0], 0.25F);
    cr_assert(has_warning("box.obj: it has no usemtl"));
    cr_assert_eq(read_pair("", "newmtl a\nKd 0.25\nnewmtl b")->diffuse[0], 0.8F);
    cr_assert(has_warning("box.obj: no usemtl chooses"));
}

Test(obj_materials, map_ka_stands_in_for_map_kd) {
    write_image("ambient.png", 2);
    write_image("diffuse.png", 3);
    read_pair("usemtl a", "newmtl a\nmap_Kd diffuse.png\nmap_Ka -s 2 2 ambient.png");
    cr_assert(texture_width(model, 0) == 3 && triangles->corners->uv.u == 0.5F);
    assert_no_warning();
    cr_assert_eq(read_pair("usemtl a", "newmtl a\nmap_Ka -s 2 2 ambient.png")->diffuse[0], 1);
    cr_assert(texture_width(model, 0) == 2 && triangles->corners->uv.u == 1);
    cr_assert(has_warning("its map_Ka is its texture"));
}

Test(obj_materials, colours_may_be_out_of_255) {
    const Material *material = read_pair("usemtl a", "newmtl a\nKd 204 102 0\nKs 51\nKe 17 12 0");
    cr_assert(material->diffuse[0] == 0.8F && material->diffuse[1] == 0.4F);
    cr_assert(material->specular[2] == 0.2F && material->emissive[1] == 1);
    cr_assert(has_warning("out of 255"));
}

Test(obj_materials, a_remark_may_follow_a_name) {
    write_image("wood #2 # old.png", 2);
    const Material *all = read_pair(
        "o chair #old\nusemtl a" FACE "g leg #1 # left\nusemtl a # legs" FACE "usemtl b\t#top",
        "newmtl a # oak\nKd 0.25\nnewmtl b\nmap_Kd \"wood #2 # old.png\" # worn");
    cr_assert(all[0].diffuse[0] == 0.25F && all[1].diffuse[0] == 0.25F);
    cr_assert_str_eq(all[1].name, "a");
    cr_assert_str_eq(model->parts[0].name, "chair");
    cr_assert_str_eq(model->parts[1].name, "leg #1");
    cr_assert_eq(texture_width(model, 2), 2);
    read_pair("usemtl a", "newmtl a\nmap_Kd wood #2 # old.png #1.png");
    cr_assert_eq(texture_width(model, 0), 2);
    assert_no_warning();
}

Test(obj_materials, a_hash_may_tell_names_apart) {
    const Material *all = read_pair(
        "usemtl paint #ff8000" FACE "usemtl paint #ff0000" FACE "usemtl Material #26",
        "newmtl paint\nKd 0.1\nnewmtl paint #ff0000\nKd 0.2\nnewmtl paint #ff8000\nKd 0.3\n"
        "newmtl Material #25\nKd 0.4");
    cr_assert(all[0].diffuse[0] == 0.3F && all[1].diffuse[0] == 0.2F && all[2].diffuse[0] == 0.8F);
    cr_assert(has_warning("no library defines the material \"Material #26\""));
}
