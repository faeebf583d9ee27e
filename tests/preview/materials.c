/* How each property of a material or a vertex shows in the picture. */
#include "pack/unpack.h"
#include "scene.h"

TestSuite(materials, .init = fixture_start, .fini = fixture_finish);

static const Vec3 ORIGIN = {0, 0, 0};

/* Red and green above, blue and a clear white below. */
static int32_t add_quarters(void) {
    static const uint8_t COLORS[4][4] = {
        {255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 255, 0}};
    uint8_t rgba[16 * 16 * 4];
    for (size_t i = 0; i < sizeof rgba; i++) {
        rgba[i] = COLORS[i / 4 / 16 / 8 * 2 + i / 4 % 16 / 8][i % 4];
    }
    return add_texture(16, 16, rgba);
}

static Image draw_front(void) {
    return draw(pack_scene(), (PreviewOptions){FROM_THE_FRONT});
}

Test(materials, a_texture_is_upright_and_multiplies_the_emissive_color) {
    Material material = glowing((Vec3){1, 0.5F, 1});
    material.texture = add_quarters();
    add_square(add_model("card"), material, ORIGIN, 1);
    Image picture = draw_front();
    assert_color(picture, 16, 16, RED);
    assert_color(picture, 48, 16, (Vec3){0, 0.5F, 0});
    assert_color(picture, 16, 48, BLUE);
}

Test(materials, a_picture_can_do_without_the_textures) {
    Material material = glowing(WHITE);
    material.texture = add_quarters();
    add_square(add_model("card"), material, ORIGIN, 1);
    Bytes bytes = pack_scene();
    mbj_file file;
    cr_assert_eq(mbj_open(&file, bytes.data, bytes.size), MBJ_OK);
    const Image *choices[] = {NULL, &(Image){0}};
    for (int i = 0; i < 2; i++) {
        Image picture;
        assert_ok(preview_render(job, "a", &file, choices[i], &(PreviewOptions){FROM_THE_FRONT},
                                 &picture));
        assert_color(picture, 16, 16, WHITE);
    }
}

Test(materials, a_back_face_shows_only_if_it_is_double_sided_and_then_faces_the_viewer) {
    Model *model = add_model("cards");
    Material material = glowing(WHITE);
    add_quad(model, material, (Vec3){-0.5F, 0, 0}, (Vec3){-0.4F, 0, 0}, (Vec3){0, 0.4F, 0});
    material.is_double_sided = true;
    add_quad(model, material, (Vec3){0.5F, 0, 0}, (Vec3){-0.4F, 0, 0}, (Vec3){0, 0.4F, 0});
    Image picture =
        draw(pack_scene(), (PreviewOptions){FROM_THE_FRONT, .shading = SHADING_NORMALS});
    cr_assert(is_background(color_at(picture, 16, 32)));
    assert_color(picture, 48, 32, (Vec3){0.5F, 0.5F, 1});
}

Test(materials, a_cutout_has_holes) {
    Material material = glowing(WHITE);
    material.texture = add_quarters();
    material.blend = BLEND_CUTOUT;
    material.alpha_cutoff = 0.5F;
    add_square(add_model("card"), material, ORIGIN, 1);
    Image picture = draw_front();
    assert_color(picture, 16, 16, RED);
    cr_assert(is_background(color_at(picture, 48, 48)));
}

Test(materials, glass_is_blended_from_back_to_front) {
    Model *model = add_model("panes");
    const Vec3 colors[] = {RED, GREEN};
    for (int i = 0; i < 2; i++) {
        Material glass = glowing(colors[i]);
        glass.blend = BLEND_ALPHA;
        glass.opacity = 0.5F;
        add_square(model, glass, (Vec3){0, 0, (float)-i}, 1);
    }
    add_square(model, glowing(BLUE), (Vec3){0, 0, -2}, 1);
    assert_color(draw_front(), 32, 32, (Vec3){0.5F, 0.25F, 0.25F});
}

Test(materials, additive_light_adds_and_is_hidden_by_what_is_in_front) {
    Model *model = add_model("flame");
    Material flame = glowing((Vec3){0.5F, 0.5F, 0});
    flame.blend = BLEND_ADDITIVE;
    add_square(model, flame, ORIGIN, 1);
    add_square(model, glowing((Vec3){0.75F, 0.25F, 0.25F}), (Vec3){0, 0, -1}, 2);
    add_square(model, glowing(BLUE), (Vec3){0, 0, 1}, 0.1F);
    Image picture = draw_front();
    assert_color(picture, 16, 16, (Vec3){1, 0.75F, 0.25F});
    assert_color(picture, 32, 32, BLUE);
}

Test(materials, a_sphere_map_goes_by_the_normal) {
    Material chrome = glowing(WHITE);
    chrome.texture = add_quarters();
    chrome.is_sphere_map = true;
    Model *model = add_model("chrome");
    add_square(model, chrome, ORIGIN, 1);
    for (int c = 0; c < 6; c++) {
        model->lods[0].triangles[c / 3].corners[c % 3].normal = vec3_normalize((Vec3){1, 1, 1});
    }
    cr_assert_eq(count_color(draw_front(), GREEN), 64 * 64);
}

Test(materials, baked_colors_are_not_lit_again) {
    Model *model = add_model("room");
    model->has_colors = true;
    Material material = material_default("wall");
    material.diffuse[2] = 0.25F;
    add_square(model, material, ORIGIN, 1);
    model->parts[0].is_unlit = true;
    for (int c = 0; c < 6; c++) {
        uint8_t *color = model->lods[0].triangles[c / 3].corners[c % 3].color;
        color[0] = 64;
        color[2] = 255;
    }
    assert_color(draw_front(), 20, 40, (Vec3){0.5F, 1, 0.5F});
}

Test(materials, light_comes_from_above_with_or_without_normals) {
    for (int has_normals = 0; has_normals < 2; has_normals++) {
        scene = (Asset){.source = "scene"};
        Model *model = add_model("ridge");
        model->has_normals = has_normals;
        Material material = material_default("white");
        add_quad(model, material, (Vec3){0, 0.5F, 0}, (Vec3){1, 0, 0}, (Vec3){0, 0.5F, -0.5F});
        add_quad(model, material, (Vec3){0, -0.5F, 0}, (Vec3){1, 0, 0}, (Vec3){0, 0.5F, 0.5F});
        Image picture = draw_front();
        cr_assert_gt(color_at(picture, 32, 16).x, color_at(picture, 32, 48).x + 0.2F);
        cr_assert_gt(color_at(picture, 32, 48).x, 0.3F);
    }
}

Test(materials, a_highlight_narrows_with_shininess) {
    Model *model = add_model("polish");
    for (int i = 0; i < 2; i++) {
        Material material = glowing(BLACK);
        material.specular[1] = 1;
        material.shininess = i ? 128 : 2;
        add_square(model, material, (Vec3){(float)i - 0.5F, 0, 0}, 0.5F);
    }
    Image picture = draw_front();
    cr_assert_gt(color_at(picture, 16, 32).y, 0.2F);
    assert_color(picture, 48, 32, BLACK);
}

Test(materials, flat_and_normal_shading_ignore_the_material) {
    Material glass = glowing(RED);
    glass.blend = BLEND_ALPHA;
    glass.opacity = 0.1F;
    add_quad(add_model("card"), glass, ORIGIN, (Vec3){0.8F, 0, -0.6F}, (Vec3){0, 1, 0});
    Bytes file = pack_scene();

    /* The picture shows the normal as stored, which is the nearest in a table. */
    mbj_file opened;
    LoadedModel loaded;
    assert_ok(unpack_open(job, "a", file, &opened));
    assert_ok(unpack_load_model(job, job->arena, "a", &opened, 0, &loaded));
    Image normals = draw(file, (PreviewOptions){FROM_THE_FRONT, .shading = SHADING_NORMALS});
    assert_color(normals, 32, 32, vec3_lerp(unpack_normal(loaded.model->rest, 0), WHITE, 0.5F));

    Vec3 flat =
        color_at(draw(file, (PreviewOptions){FROM_THE_FRONT, .shading = SHADING_FLAT}), 32, 32);
    cr_assert(flat.z > 0.4F && flat.x > flat.z && flat.x < flat.z + 0.15F);
}

Test(materials, a_skin_replaces_the_texture) {
    Material material = glowing(WHITE);
    material.texture = add_texture(1, 1, (uint8_t[]){255, 0, 0, 255});
    Model *model = add_model("card");
    add_square(model, material, ORIGIN, 1);
    model->skins = (Skin[]){{"red", material.texture},
                            {"blue", add_texture(1, 1, (uint8_t[]){0, 0, 255, 255})}};
    model->skin_count = 2;
    Bytes file = pack_scene();
    assert_color(draw(file, (PreviewOptions){FROM_THE_FRONT}), 32, 32, RED);
    assert_color(draw(file, (PreviewOptions){FROM_THE_FRONT, .skin = "blue"}), 32, 32, BLUE);
}
