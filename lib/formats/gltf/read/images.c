/* Base-colour images, inside the file or beside it, with their samplers' wrapping. */
#include "formats/gltf/read/materials.h"

#include "image/file.h"

enum { WRAP_REPEAT = 10497, WRAP_CLAMP = 33071 };

typedef struct {
    GltfFile *file;
    Asset *asset;
    Interner images;    /* by their records; each value is a texture, or NONE */
    Interner wrappings; /* by that texture and whether it is clamped; each value is a texture */
    uint64_t texels;
} ImageReader;

/* One that cannot be read is left out with a warning, as an image file is. */
static int32_t decode_inside(ImageReader *reader, Element record, Bytes bytes) {
    Job *job = reader->file->job;
    Asset *asset = reader->asset;
    Texture texture = {.name = element_name(record, "image")};
    const char *place = arena_printf(job->scratch, "images[%u]", record.index);
    if (reader->file->has_failed) {
        return NONE;
    }
    if (!image_decode(job, place, bytes, &texture.image)) {
        job_warn(job, asset->source, "%s; the image is left out", job->error.text);
        job_clear_error(job);
        return NONE;
    }
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) = texture;
    return (int32_t)asset->texture_count - 1;
}

static int32_t read_image(ImageReader *reader, Element record) {
    GltfFile *file = reader->file;
    const char *uri = element_text(record, "uri", NULL);
    Element view = element_follow(record, "bufferView", GLTF_VIEWS);
    if (file->has_failed) {
        return NONE;
    }
    if (uri && !uri_is_data(uri)) {
        return textures_find(&file->finder, uri_path(file->job->scratch, uri), GUESS_NAMESAKE);
    }
    Bytes bytes = {0};
    bool has_bytes =
        uri ? uri_read_data(record, uri, &bytes) : view.json && gltf_view(view, &bytes);
    if (!has_bytes) {
        gltf_leave_out(file, "textures that have no image");
        return NONE;
    }
    return decode_inside(reader, record, bytes);
}

static int32_t find_image(ImageReader *reader, Element record) {
    if (!record.json) {
        return NONE;
    }
    bool is_new;
    uint32_t entry = intern(&reader->images, &record.index, sizeof record.index, &is_new);
    if (is_new) {
        int32_t texture = read_image(reader, record);
        reader->images.entries[entry].value = (uint32_t)texture;
        if (texture != NONE) {
            const Image *image = &reader->asset->textures[texture].image;
            reader->texels += (uint64_t)image->width * image->height;
            element_check_limit(record, reader->texels, LIMIT_GLTF_TEXELS, "texels in its images");
        }
    }
    return (int32_t)reader->images.entries[entry].value;
}

/* A texture clamps both ways or repeats both ways, so the axes that the UVs leave decide. */
static bool is_clamped(const Texturing *texturing) {
    static const char *const keys[2] = {"wrapS", "wrapT"};
    Element sampler = element_follow(texturing->texture, "sampler", GLTF_SAMPLERS);
    uint32_t wraps[2];
    bool clamps = false;
    bool must_repeat = false;
    for (int axis = 0; axis < 2; axis++) {
        wraps[axis] = element_whole(sampler, keys[axis], WRAP_REPEAT);
        clamps |= wraps[axis] == WRAP_CLAMP;
        must_repeat |= texturing->uvs_leave[axis] && wraps[axis] != WRAP_CLAMP;
    }
    for (int axis = 0; axis < 2 && must_repeat; axis++) {
        if (texturing->uvs_leave[axis] && wraps[axis] != WRAP_REPEAT) {
            gltf_leave_out(sampler.file, wraps[axis] == WRAP_CLAMP
                                             ? "clamping along one axis only"
                                             : "mirroring of repeated textures");
        }
    }
    return clamps && !must_repeat;
}

/* The first wrapping takes the texture itself, and the other a copy that shares its pixels. */
static int32_t wrap_texture(ImageReader *reader, int32_t texture, bool clamps) {
    Asset *asset = reader->asset;
    const int32_t key[2] = {texture, clamps};
    const int32_t other[2] = {texture, !clamps};
    bool is_new;
    uint32_t entry = intern(&reader->wrappings, key, sizeof key, &is_new);
    if (is_new) {
        if (intern_find(&reader->wrappings, other, sizeof other)) {
            Texture copy = asset->textures[texture];
            texture = (int32_t)asset->texture_count;
            *ARENA_PUSH(reader->file->job->arena, asset->textures, asset->texture_count) = copy;
        }
        asset->textures[texture].is_clamped = clamps;
        reader->wrappings.entries[entry].value = (uint32_t)texture;
    }
    return (int32_t)reader->wrappings.entries[entry].value;
}

static int32_t find_texture(ImageReader *reader, const Texturing *texturing) {
    Element webp = element_extension(texturing->texture, "EXT_texture_webp");
    Element first = element_follow(webp, "source", GLTF_IMAGES);
    Element fallback = element_follow(texturing->texture, "source", GLTF_IMAGES);
    if (!first.json && !fallback.json) {
        gltf_leave_out(reader->file, "textures that have no image");
    }
    int32_t texture = find_image(reader, first);
    texture = texture == NONE ? find_image(reader, fallback) : texture;
    return texture == NONE ? NONE : wrap_texture(reader, texture, is_clamped(texturing));
}

/* A variant is drawn with the UVs of the materials that it replaces. */
static void share_uv_ranges(Materials *materials) {
    for (uint32_t m = 0; m < materials->asset->material_count; m++) {
        const Material *material = &materials->asset->materials[m];
        for (uint32_t i = 0; i < 2 * material->variant_count; i++) {
            materials->texturings[material->variants[i / 2]].uvs_leave[i % 2] |=
                materials->texturings[m].uvs_leave[i % 2];
        }
    }
}

bool materials_attach_images(Materials *materials, const ReadOptions *options) {
    GltfFile *file = materials->file;
    Asset *asset = materials->asset;
    Arena *scratch = file->job->scratch;
    if (options->no_textures || asset->material_count == 0) {
        return true;
    }
    if (!textures_add_main_skins(file->job, asset, options)) {
        return false;
    }
    share_uv_ranges(materials);
    ImageReader reader = {file, asset, .images.arena = scratch, .wrappings.arena = scratch};
    for (uint32_t m = 0; m < asset->material_count && !file->has_failed; m++) {
        if (asset->materials[m].texture == NONE && materials->texturings[m].texture.json) {
            asset->materials[m].texture = find_texture(&reader, &materials->texturings[m]);
        }
    }
    return !file->has_failed;
}
