/* Materials and textures, each written when it is first used. */
#include "formats/m3g/m3g.h"

#include "image/resize.h"

enum {
    LARGEST_SHININESS = 128,
    RGBA_BYTES = 4,
    RGB_BYTES = 3,

    IMAGE_RGB = 99,
    IMAGE_RGBA = 100,
    BLENDING_ALPHA = 64,
    BLENDING_ALPHA_ADD = 65,
    BLENDING_REPLACE = 68,
    CULL_BACK = 160,
    CULL_NONE = 162,
    SHADE_SMOOTH = 165,
    WINDING_CCW = 168,
    FILTER_BASE_LEVEL = 208,
    FILTER_LINEAR = 209,
    FUNCTION_MODULATE = 227,
    WRAP_CLAMP = 240,
    WRAP_REPEAT = 241,
};

static uint32_t texture_side(uint32_t side) {
    uint32_t power = 1;
    while (power < side && power < M3G_MAX_TEXTURE_SIDE) {
        power *= 2;
    }
    return power;
}

static Image fit_image(M3g *m3g, const Texture *texture, bool has_alpha) {
    const Image *source = &texture->image;
    Image image = {texture_side(source->width), texture_side(source->height), NULL};
    if (image.width == source->width && image.height == source->height) {
        return *source;
    }
    if (2 * image.width <= source->width || 2 * image.height <= source->height) {
        job_warn(m3g->job, m3g->scene->asset->source,
                 "texture \"%s\" shrinks from %u x %u to %u x %u for M3G", texture->name,
                 source->width, source->height, image.width, image.height);
    }
    Filter filter = {.weighs_alpha = has_alpha, .kernel = KERNEL_SMOOTH};
    return image_resize(m3g->arena, source, image.width, image.height, filter);
}

static Ref add_image(M3g *m3g, const Texture *texture, bool has_alpha) {
    Image image = fit_image(m3g, texture, has_alpha);
    uint32_t texel_bytes = has_alpha ? RGBA_BYTES : RGB_BYTES;
    Buffer *body = object_begin(m3g->objects, M3G_IMAGE, &(ObjectInfo){.name = texture->name});
    buffer_u8(body, has_alpha ? IMAGE_RGBA : IMAGE_RGB);
    buffer_u8(body, false); /* is mutable */
    buffer_u32(body, image.width);
    buffer_u32(body, image.height);
    buffer_u32(body, 0); /* palette bytes */
    buffer_u32(body, image.width * image.height * texel_bytes);
    for (uint32_t i = 0; i < image.width * image.height; i++) {
        buffer_put(body, image.rgba + i * RGBA_BYTES, texel_bytes);
    }
    /* The renderer's copy. */
    m3g->objects->growth += (size_t)image.width * image.height * RGBA_BYTES;
    return object_end(m3g->objects);
}

static Ref add_texture(M3g *m3g, int32_t index, bool has_alpha) {
    const int32_t key[] = {index, has_alpha};
    uint32_t number = intern(&m3g->textures, key, sizeof key, NULL);
    Ref *ref = &m3g->textures.entries[number].value;
    if (*ref) {
        return *ref;
    }
    const Texture *texture = &m3g->scene->asset->textures[index];
    Ref image = add_image(m3g, texture, has_alpha);
    Buffer *body = object_begin(m3g->objects, M3G_TEXTURE, NULL);
    buffer_u8(body, false); /* has components */
    buffer_u8(body, false); /* has a matrix */
    buffer_u32(body, image);
    buffer_grow(body, RGB_BYTES); /* blend colour */
    buffer_u8(body, FUNCTION_MODULATE);
    buffer_u8(body, texture_repeats(texture) ? WRAP_REPEAT : WRAP_CLAMP);
    buffer_u8(body, texture_repeats(texture) ? WRAP_REPEAT : WRAP_CLAMP);
    buffer_u8(body, FILTER_BASE_LEVEL);
    buffer_u8(body, FILTER_LINEAR);
    *ref = object_end(m3g->objects);
    return *ref;
}

static Ref add_compositing_mode(Objects *objects, const Material *material) {
    static const uint8_t blendings[] = {[BLEND_CUTOUT] = BLENDING_REPLACE,
                                        [BLEND_ALPHA] = BLENDING_ALPHA,
                                        [BLEND_ADDITIVE] = BLENDING_ALPHA_ADD};
    Buffer *body = object_begin(objects, M3G_COMPOSITING_MODE, NULL);
    buffer_u8(body, true);                            /* tests depth */
    buffer_u8(body, material->blend == BLEND_CUTOUT); /* writes depth */
    buffer_u8(body, true);                            /* writes colour */
    buffer_u8(body, true);                            /* writes alpha */
    buffer_u8(body, blendings[material->blend]);
    /* M3G keeps a texel that is at the threshold. */
    buffer_u8(body, material_cutoff(material) + 1U);
    put_float(body, 0); /* depth offset: factor and units */
    put_float(body, 0);
    return object_end(objects);
}

static Ref add_polygon_mode(Objects *objects, bool is_double_sided) {
    Buffer *body = object_begin(objects, M3G_POLYGON_MODE, NULL);
    buffer_u8(body, is_double_sided ? CULL_NONE : CULL_BACK);
    buffer_u8(body, SHADE_SMOOTH);
    buffer_u8(body, WINDING_CCW);
    buffer_u8(body, is_double_sided); /* lights both sides */
    buffer_u8(body, false);           /* lights for a local camera */
    buffer_u8(body, true);            /* corrects perspective */
    return object_end(objects);
}

static void put_color(Buffer *body, const float *color) {
    for (int c = 0; c < RGB_BYTES; c++) {
        put_share(body, color[c]);
    }
}

static Ref add_material(Objects *objects, const Material *material, bool tracks_vertex_colors) {
    Buffer *body = object_begin(objects, M3G_MATERIAL, NULL);
    put_color(body, material->ambient);
    put_color(body, material->diffuse);
    put_share(body, material->opacity);
    put_color(body, material->emissive);
    put_color(body, material->specular);
    put_float(body, clamp_float(material->shininess, 0, LARGEST_SHININESS));
    buffer_u8(body, tracks_vertex_colors);
    return object_end(objects);
}

Ref m3g_appearance(M3g *m3g, const Model *model, const Part *part, bool has_vertex_colors) {
    bool is_lit = m3g_is_lit(model, part);
    const int32_t key[] = {part->material, is_lit, has_vertex_colors};
    uint32_t number = intern(&m3g->appearances, key, sizeof key, NULL);
    Ref *ref = &m3g->appearances.entries[number].value;
    if (*ref) {
        return *ref;
    }
    Objects *objects = m3g->objects;
    const Material *material = &m3g->scene->asset->materials[part->material];
    bool has_alpha = material->blend != BLEND_OPAQUE;
    Ref texture = material->texture == NONE ? 0 : add_texture(m3g, material->texture, has_alpha);
    Ref compositing = has_alpha ? add_compositing_mode(objects, material) : 0;
    Ref polygons = add_polygon_mode(objects, material->is_double_sided);
    Ref lit = is_lit ? add_material(objects, material, has_vertex_colors) : 0;

    Buffer *body = object_begin(objects, M3G_APPEARANCE, &(ObjectInfo){.name = material->name});
    buffer_u8(body, 0); /* layer */
    buffer_u32(body, compositing);
    buffer_u32(body, 0); /* fog */
    buffer_u32(body, polygons);
    buffer_u32(body, lit);
    put_refs(body, (Refs){&texture, texture ? 1 : 0});
    *ref = object_end(objects);
    return *ref;
}
