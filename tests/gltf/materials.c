/* Materials, images and variants. */
#include "gltf/reading.h"
#include "image/file.h"

TestSuite(materials, .init = fixture_start, .fini = fixture_finish);

/* Images 0 and 1 are inside, and one and two texels wide; 2 is outside, and 3 is damaged. Set 0
 * keeps within an image, and set 1 leaves it along U. Each primitive gets `more`. */
static SourceGltf start_painted(int material_count, const char *const *more) {
    SourceGltf gltf = start_triangle();
    FLOATS(&gltf, "VEC2", 0, 0, 1, 0, 0, 1);
    FLOATS(&gltf, "VEC2", 0, 0, 3, 0, 0, 1);
    FLOATS(&gltf, "VEC4", 1, 0.21586, 0, 0.2, 1, 1, 1, 1, 1, 1, 1, 1);
    uint8_t texels[12] = {0};
    int view = gltf_add_view(&gltf, image_to_png(job->arena, &(Image){1, 1, texels}), "");
    gltf_add_view(&gltf, image_to_png(job->arena, &(Image){2, 1, texels}), "");
    fixture_write("my skin.png", image_to_png(job->arena, &(Image){3, 1, texels}));
    Buffer primitives = {.arena = job->arena};
    for (int m = 0; m < material_count; m++) {
        buffer_printf(&primitives,
                      "%s{'material':%d,'attributes':{'POSITION':0,'TEXCOORD_0':1,'TEXCOORD_1':2,'"
                      "COLOR_0':3}%s}",
                      m ? "," : "", m, more ? more[m] : "");
    }
    gltf_add(&gltf,
             "'nodes':[{'mesh':0}],'meshes':[{'primitives':[%s]}],"
             "'images':[{'bufferView':%d},{'bufferView':%d},{'uri':'my%%20skin.png'},{'uri':'data:,"
             "junk'}]",
             buffer_text(&primitives), view, view + 1);
    return gltf;
}

#define WEARING(texture) "{'pbrMetallicRoughness':{'baseColorTexture':{'index':" texture "}}}"

static const Texture *texture_of(const Asset *asset, uint32_t part, uint32_t skin) {
    int32_t texture = part_texture(asset, asset->models, &asset->models->parts[part], skin);
    return texture == NONE ? NULL : &asset->textures[texture];
}

/* 0.21586 in linear light is 128 of 255. */
Test(materials, colors_and_alpha_modes) {
    SourceGltf gltf = start_painted(3, NULL);
    gltf_add(&gltf,
             "'textures':[{'source':0}],'extensionsUsed':['KHR_lights_punctual'],'materials':["
             "{'pbrMetallicRoughness':{'baseColorFactor':[0.21586,0.001,1,0.5]},'emissiveFactor':["
             "0.21586,0,0],'normalTexture':{}},"
             "{'alphaMode':'MASK','doubleSided':true,'emissiveFactor':[1,1,1],'emissiveTexture':{'"
             "index':0}},"
             "{'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.5]},'"
             "extensions':{'KHR_materials_unlit':{}}}]");
    Asset asset = read_gltf(&gltf);
    const Material *m = asset.materials;
    assert_at((Vec3){m[0].diffuse[0], m[0].diffuse[1], m[0].emissive[0]}, 128 / 255.0, 0.01292,
              128 / 255.0);
    cr_assert(m[0].blend == BLEND_OPAQUE && m[0].opacity == 1 && !m[0].is_double_sided);
    cr_assert(m[1].blend == BLEND_CUTOUT && material_cutoff(&m[1]) == 127 && m[1].is_double_sided &&
              m[1].emissive[0] == 0);
    cr_assert(m[2].blend == BLEND_ALPHA && m[2].opacity == 0.5F);
    const Model *model = asset.models;
    cr_assert(model->has_colors && !model->parts[0].is_unlit && model->parts[2].is_unlit);
    cr_assert_arr_eq(model->lods[0].triangles[0].corners[0].color, ((uint8_t[]){128, 64, 0, 255}),
                     4);
    cr_assert_eq(model->lods[0].triangles[2].corners[0].color[3], 51);
    cr_assert(job->warning_count == 1 &&
              has_warning("left out: KHR_lights_punctual, normal maps, emissive maps"));
}

Test(materials, uv_sets_and_transforms) {
    SourceGltf gltf = start_painted(1, NULL);
    gltf_add(&gltf, "'textures':[{'source':0}],'materials':[" WEARING(
                        "0,'extensions':{'KHR_texture_transform':"
                        "{'texCoord':1,'scale':[2,1],'rotation':1.5707963,'offset':[0.5,0]}}") "]");
    const Corner *corners = read_gltf(&gltf).models->lods[0].triangles[0].corners;
    assert_at((Vec3){corners[1].uv.u, corners[1].uv.v, corners[2].uv.u}, 0.5, -6, 1.5);
}

Test(materials, images_inside_outside_and_lost) {
    SourceGltf gltf = start_painted(4, NULL);
    gltf_add(&gltf,
             "'textures':[{'source':2},{'source':0,'extensions':{'EXT_texture_webp':{'source':1}}},"
             "{'source':3},{}],"
             "'materials':[" WEARING("0") "," WEARING("1") "," WEARING("2") "," WEARING("3") "]");
    Asset asset = read_gltf(&gltf);
    cr_assert(texture_of(&asset, 0, 0)->image.width == 3 &&
              texture_of(&asset, 1, 0)->image.width == 2);
    cr_assert(!texture_of(&asset, 2, 0) && !texture_of(&asset, 3, 0));
    cr_assert(has_warning("a.glb: images[3]: ") && has_warning("textures that have no image"));
}

Test(materials, wrapping_goes_by_the_axes_that_the_uvs_leave) {
    SourceGltf gltf = start_painted(3, NULL);
    gltf_add(
        &gltf,
        "'samplers':[{'wrapS':33071},{'wrapT':33071},{'wrapS':33648}],"
        "'textures':[{'source':0,'sampler':0},{'source':0,'sampler':1},{'source':0,'sampler':2}],"
        "'materials':[" WEARING("0,'texCoord':1") "," WEARING("1,'texCoord':1") "," WEARING(
            "2,'texCoord':1") "]");
    Asset asset = read_gltf(&gltf);
    cr_assert(texture_of(&asset, 0, 0)->is_clamped && !texture_of(&asset, 1, 0)->is_clamped);
    cr_assert(asset.texture_count == 2 && has_warning("left out: mirroring of repeated textures"));
}

#define MAPPING(material, variant)                                                                 \
    ",'extensions':{'KHR_materials_variants':{'mappings':[{'material':" material                   \
    ",'variants':[" variant "]}]}}"

static Asset read_varied(const char *first, const char *second) {
    SourceGltf gltf = start_painted(2, (const char *const[]){first, second});
    gltf_add(&gltf,
             "'textures':[{'source':0},{'source':1},{'source':2}],"
             "'materials':[" WEARING("0") "," WEARING("1") "," WEARING(
                 "2") "],"
                      "'extensions':{'KHR_materials_variants':{'variants':[{'name':'day'},{}]}}");
    return read_gltf(&gltf);
}

Test(materials, variants_of_one_texture_are_plain_skins) {
    Asset asset = read_varied(MAPPING("2", "1"), "");
    cr_assert(asset.models->skin_count == 2 && asset.material_count == 2 &&
              !asset.materials[0].variant_count);
    cr_assert_str_eq(asset.models->skins[0].name, "day");
    cr_assert_str_eq(asset.models->skins[1].name, "variant_1");
    cr_assert(texture_of(&asset, 0, 1)->image.width == 3 &&
              texture_of(&asset, 1, 1)->image.width == 2);
}

Test(materials, variants_may_change_several_textures) {
    Asset asset = read_varied(MAPPING("1", "0"), MAPPING("2", "0,1"));
    cr_assert_str_eq(asset.models->skins[0].name, "default");
    const uint32_t widths[3][2] = {{1, 2}, {2, 3}, {1, 3}};
    for (uint32_t i = 0; i < 6; i++) {
        cr_assert_eq(texture_of(&asset, i % 2, i / 2)->image.width, widths[i / 2][i % 2]);
    }
}

Test(materials, those_that_only_variants_wear_come_last) {
    Asset asset = read_varied(MAPPING("2", "0"), MAPPING("0", "1"));
    cr_assert(asset.material_count == 4 && asset.models->parts[1].material == 1);
    cr_assert(asset.materials[2].variant_count == 0 && asset.materials[3].variant_count == 0);
}

Test(materials, what_cannot_be_shown_is_named) {
    SourceGltf gltf =
        start_painted(1, (const char *const[]){",'targets':[{'TEXCOORD_0':2}]" MAPPING("1", "0")});
    gltf_add(&gltf, "'samplers':[{'magFilter':9728}],'textures':[{'source':0,'sampler':0}],"
                    "'materials':[" WEARING(
                        "0") ",{'extensions':{'KHR_materials_unlit':{}}}],"
                             "'extensions':{'KHR_materials_variants':{'variants':[{}]}}");
    int times = FLOATS(&gltf, "SCALAR", 0, 1);
    gltf_add(&gltf, "'animations':[%s]", animation_of(0, "weights", "LINEAR", times, times));
    read_gltf(&gltf);
    cr_assert(has_warning("left out: morphing of UVs and colours, changes of a variant between lit "
                          "and unlit, nearest-texel filtering"));
}

/* Half of a texel's alpha reaches 0.4 from 204 of 255 on. Only blending heeds an opacity. */
Test(materials, a_mask_tests_the_texel_times_the_materials_alpha) {
    SourceGltf gltf = start_painted(4, NULL);
    gltf_add(&gltf, "'materials':[{'alphaMode':'MASK','alphaCutoff':1},"
                    "{'alphaMode':'MASK','alphaCutoff':0.4,"
                    "'pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.5]}},"
                    "{'alphaMode':'MASK','alphaCutoff':1.1},"
                    "{'alphaMode':'MASK','pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.4]}}]");
    const Material *m = read_gltf(&gltf).materials;
    cr_assert(m[0].blend == BLEND_CUTOUT && m[0].opacity == 1 && material_cutoff(&m[0]) == 254);
    cr_assert(m[1].blend == BLEND_CUTOUT && m[1].opacity == 1 && material_cutoff(&m[1]) == 203);
    cr_assert(m[2].blend == BLEND_ALPHA && m[2].opacity == 0);
    cr_assert(m[3].blend == BLEND_ALPHA && m[3].opacity == 0);
    cr_assert(has_warning("left out: vertex alpha in masks"));
}

Test(materials, emission_stays_if_its_texture_has_the_base_colors_image) {
    SourceGltf gltf = start_painted(1, NULL);
    gltf_add(&gltf, "'textures':[{'source':0,'name':'base'},{'source':0,'name':'glow'}],"
                    "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}},"
                    "'emissiveTexture':{'index':1},'emissiveFactor':[1,1,1]}]");
    cr_assert(read_gltf(&gltf).materials->emissive[0] == 1 && job->warning_count == 0);
}
