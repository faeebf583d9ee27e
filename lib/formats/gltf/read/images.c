/* Base-colour images, inside the file or beside it, with their samplers' wrapping. */
#include "formats/gltf/read/materials.h"

#include "base/file.h"
#include "image/file.h"

enum { FILTER_NEAREST = 9728, WRAP_REPEAT = 10497, WRAP_CLAMP = 33071 };

typedef struct {
    bool is_opened, is_read;
    const char *path; /* to search for, if the image is outside the file */
    Bytes bytes;      /* if it is inside */
    uint32_t texels;  /* as counted against the limit */
    int32_t texture;  /* or NONE, once it is read */
} SourceImage;

typedef struct {
    GltfFile *file;
    Asset *asset;
    SourceImage *images; /* one for each record */
    Interner wrappings;  /* by a texture and whether it is clamped; each value is a texture */
    uint64_t texels;
} ImageReader;

Element texture_image(Element texture) {
    Element webp =
        element_follow(element_extension(texture, "EXT_texture_webp"), "source", GLTF_IMAGES);
    return webp.json ? webp : element_follow(texture, "source", GLTF_IMAGES);
}

static void count_texels(ImageReader *reader, Element record, uint32_t texels) {
    reader->images[record.index].texels = texels;
    reader->texels += texels;
    element_check_limit(record, reader->texels, LIMIT_GLTF_TEXELS, "texels in its images");
}

/* Zero if it takes the looser rules of the search to find the file. */
static uint32_t texels_outside(Job *job, const char *found) {
    ArenaMark mark = arena_mark(job->scratch);
    Bytes bytes;
    bool is_read = found && file_peek(job, job->scratch, found, LIMIT_FILE_BYTES, &bytes);
    job_clear_error(job);
    uint32_t texels = is_read ? image_stated_texels(job, bytes) : 0;
    arena_rewind(job->scratch, mark);
    return texels;
}

/* Finds the image and counts what its header states, but decodes nothing. */
static SourceImage *open_image(ImageReader *reader, Element record) {
    GltfFile *file = reader->file;
    SourceImage *image = &reader->images[record.index];
    if (image->is_opened) {
        return image;
    }
    *image = (SourceImage){.is_opened = true, .texture = NONE};
    const char *uri = element_text(record, "uri", NULL);
    Element view = element_follow(record, "bufferView", GLTF_VIEWS);
    if (file->has_failed) {
        return image;
    }
    if (uri && !uri_is_data(uri)) {
        const char *found = uri_find_file(file, uri, &image->path);
        count_texels(reader, record, texels_outside(file->job, found));
    } else if (uri ? uri_read_data(record, uri, &image->bytes)
                   : view.json && gltf_view(view, &image->bytes)) {
        count_texels(reader, record, image_stated_texels(file->job, image->bytes));
    } else {
        gltf_leave_out(file, "textures that have no image");
    }
    return image;
}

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

static int32_t find_image(ImageReader *reader, Element record) {
    if (!record.json) {
        return NONE;
    }
    SourceImage *image = open_image(reader, record);
    if (image->is_read || reader->file->has_failed) {
        return image->texture;
    }
    image->is_read = true;
    if (image->path) {
        image->texture = textures_find(&reader->file->finder, image->path, GUESS_NAMESAKE);
    } else if (image->bytes.data) {
        image->texture = decode_inside(reader, record, image->bytes);
    }
    if (image->texture != NONE && image->texels == 0) {
        const Image *decoded = &reader->asset->textures[image->texture].image;
        count_texels(reader, record, decoded->width * decoded->height);
    }
    return image->texture;
}

/* A texture clamps both ways or repeats both ways, so the axes that the UVs leave decide. */
static bool is_clamped(Element sampler, const Texturing *texturing) {
    static const char *const keys[2] = {"wrapS", "wrapT"};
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
    Element first = texture_image(texturing->texture);
    if (!first.json) {
        gltf_leave_out(reader->file, "textures that have no image");
    }
    int32_t texture = find_image(reader, first);
    if (texture == NONE) {
        texture = find_image(reader, element_follow(texturing->texture, "source", GLTF_IMAGES));
    }
    if (texture == NONE) {
        return NONE;
    }
    Element sampler = element_follow(texturing->texture, "sampler", GLTF_SAMPLERS);
    if (element_whole(sampler, "magFilter", 0) == FILTER_NEAREST) {
        gltf_leave_out(reader->file, "nearest-texel filtering");
    }
    return wrap_texture(reader, texture, is_clamped(sampler, texturing));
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
    ImageReader reader = {file, asset,
                          ARENA_NEW(scratch, SourceImage, file->lists[GLTF_IMAGES].count),
                          .wrappings.arena = scratch};
    /* All are opened first, so that too many texels are refused before any is held. */
    for (uint32_t m = 0; m < asset->material_count; m++) {
        Element record = texture_image(materials->texturings[m].texture);
        if (asset->materials[m].texture == NONE && record.json) {
            open_image(&reader, record);
        }
    }
    for (uint32_t m = 0; m < asset->material_count && !file->has_failed; m++) {
        if (asset->materials[m].texture == NONE && materials->texturings[m].texture.json) {
            asset->materials[m].texture = find_texture(&reader, &materials->texturings[m]);
        }
    }
    return !file->has_failed;
}
