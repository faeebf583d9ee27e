#include "scene.h"

uint32_t texel_at(const Image *image, uint32_t x, uint32_t y) {
    cr_assert(x < image->width && y < image->height);
    const uint8_t *texel = image_texel(image, x, y);
    return (uint32_t)texel[0] << 24 | texel[1] << 16 | texel[2] << 8 | texel[3];
}

void fill(Image *image, uint32_t x, uint32_t y, uint32_t width, uint32_t height, uint32_t color) {
    for (uint32_t i = 0; i < width * height; i++) {
        for (int c = 0; c < TEXEL_BYTES; c++) {
            image_texel(image, x + i % width, y + i / width)[c] = color >> (24 - 8 * c);
        }
    }
}

Image plain_image(uint32_t width, uint32_t height, uint32_t color) {
    Image image = image_blank(job->arena, width, height);
    fill(&image, 0, 0, width, height, color);
    return image;
}

Image noise_image(uint32_t width, uint32_t height) {
    Image image = image_blank(job->arena, width, height);
    for (uint32_t i = 0; i < width * height; i++) {
        fill(&image, i % width, i / width, 1, 1, random_below(1 << 24) << 8 | SOLID);
    }
    return image;
}

Image smooth_image(uint32_t width, uint32_t height) {
    Image image = image_blank(job->arena, width, height);
    for (uint32_t i = 0; i < width * height; i++) {
        uint32_t across = i % width * 100 / width;
        uint32_t down = i / width * 100 / height;
        uint32_t color = (40 + across + down) << 24 | (20 + across) << 16 | (90 + down) << 8;
        fill(&image, i % width, i / width, 1, 1, color | SOLID);
    }
    return image;
}

Image painted_image(uint32_t width, uint32_t height) {
    Image image = image_blank(job->arena, width, height);
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            double light = 120 + 50 * sin(x * 0.31 + 2 * sin(y * 0.2)) + random_between(-6, 6);
            uint32_t red = (uint32_t)(light + 40 * sin(y * 0.05));
            uint32_t blue = (uint32_t)(light - 30 * cos(x * 0.04));
            fill(&image, x, y, 1, 1, red << 24 | (uint32_t)light << 16 | blue << 8 | SOLID);
        }
    }
    return image;
}

Asset empty_asset(void) {
    Model *model = ARENA_NEW(job->arena, Model, 1);
    *model = (Model){.name = "model", .point_count = 3, .frame_count = 1, .lod_count = 1};
    model->points = ARENA_NEW(job->arena, Vec3, 3);
    return (Asset){.source = "source", .models = model, .model_count = 1};
}

int32_t add_texture(Asset *asset, Image image, bool is_sheet) {
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) =
        (Texture){.name = "picture", .image = image, .is_sheet = is_sheet};
    return (int32_t)asset->texture_count - 1;
}

uint32_t add_part(Asset *asset, int32_t texture, BlendMode blend) {
    Material material = material_default("paint");
    material.texture = texture;
    material.blend = blend;
    material.alpha_cutoff = blend == BLEND_CUTOUT ? 0.5F : 0;
    *ARENA_PUSH(job->arena, asset->materials, asset->material_count) = material;
    Model *model = asset->models;
    *ARENA_PUSH(job->arena, model->parts, model->part_count) =
        (Part){.name = "part", .material = (int32_t)asset->material_count - 1};
    return model->part_count - 1;
}

Triangle *add_triangle(Asset *asset, uint32_t part, Uv low, Uv high) {
    Lod *lod = &asset->models->lods[asset->models->lod_count - 1];
    Triangle *triangle = ARENA_PUSH(job->arena, lod->triangles, lod->triangle_count);
    *triangle = (Triangle){
        .corners = {{.uv = low}, {.point = 1, .uv = {high.u, low.v}}, {.point = 2, .uv = high}},
        .part = part,
        .piece = lod->triangle_count};
    return triangle;
}

Asset textured_asset(Image image, BlendMode blend) {
    Asset asset = empty_asset();
    uint32_t part = add_part(&asset, add_texture(&asset, image, false), blend);
    add_triangle(&asset, part, (Uv){0, 0}, (Uv){1, 1});
    return asset;
}

void add_quad(Asset *asset, uint32_t part, Uv low, Uv high) {
    add_triangle(asset, part, low, high);
    add_triangle(asset, part, high, low);
}

Asset quad_asset(Image image, BlendMode blend) {
    Asset asset = textured_asset(image, blend);
    add_triangle(&asset, 0, (Uv){1, 1}, (Uv){0, 0});
    return asset;
}

bool pack_and_encode(Job *own, Asset *asset, const TextureOptions *options) {
    return textures_pack_sheets(own, asset, options) && textures_encode(own, asset, options);
}

StoredImage encode(Asset asset, TextureOptions options) {
    assert_ok(pack_and_encode(job, &asset, &options));
    return asset.textures[0].stored;
}

Image decode(StoredImage stored, uint32_t mip) {
    Image image;
    assert_ok(texture_decode(job, job->arena, "file", &stored, mip, &image));
    return image;
}
