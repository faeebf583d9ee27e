#include "scene.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/table.h"
#include "pack/pack.h"
#include "texture/texture.h"

#include <stdlib.h>
#include <string.h>

Asset scene = {.source = "scene"};

Material glowing(Vec3 color) {
    return (Material){
        .name = "glowing", .texture = NONE, .emissive = {color.x, color.y, color.z}, .opacity = 1};
}

Model *add_model(const char *name) {
    Model *model = ARENA_PUSH(job->arena, scene.models, scene.model_count);
    *model = (Model){.name = name, .has_normals = true, .frame_count = 1, .lod_count = 1};
    return model;
}

int32_t add_texture(uint32_t width, uint32_t height, const uint8_t *rgba) {
    Image image = {width, height, ARENA_COPY(job->arena, uint8_t, rgba, 4 * width * height)};
    *ARENA_PUSH(job->arena, scene.textures, scene.texture_count) =
        (Texture){.name = "texture", .image = image};
    return (int32_t)scene.texture_count - 1;
}

void add_quad(Model *model, Material material, Vec3 middle, Vec3 right, Vec3 up) {
    static const Uv UVS[4] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}};
    Corner corners[4];
    for (int c = 0; c < 4; c++) {
        corners[c] = (Corner){.point = model->point_count,
                              .uv = UVS[c],
                              .normal = vec3_normalize(vec3_cross(right, up)),
                              .color = {NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR, 255}};
        Vec3 offset =
            vec3_add(vec3_scale(right, 2 * UVS[c].u - 1), vec3_scale(up, 1 - 2 * UVS[c].v));
        *ARENA_PUSH(job->arena, model->points, model->point_count) = vec3_add(middle, offset);
    }
    Lod *lod = &model->lods[0];
    for (int half = 0; half < 2; half++) {
        *ARENA_PUSH(job->arena, lod->triangles, lod->triangle_count) =
            (Triangle){{corners[0], corners[1 + half], corners[2 + half]}, model->part_count, 0};
    }
    *ARENA_PUSH(job->arena, model->parts, model->part_count) =
        (Part){.name = "quad", .material = (int32_t)scene.material_count};
    *ARENA_PUSH(job->arena, scene.materials, scene.material_count) = material;
}

void add_square(Model *model, Material material, Vec3 middle, float radius) {
    add_quad(model, material, middle, (Vec3){radius, 0, 0}, (Vec3){0, radius, 0});
}

void read_sample(const char *name) {
    const char *path = path_join(job->arena, SAMPLES_DIR, name);
    Bytes bytes;
    assert_ok(file_read(job, job->arena, path, LIMIT_FILE_BYTES, &bytes));
    ReadOptions options = {.weapon = SAMPLES_DIR "/sword.md2"};
    assert_ok(format_detect(bytes, path)->read(job, path, bytes, &options, &scene));
}

Bytes pack_scene(void) {
    Packed packed;
    assert_ok(asset_check(job, &scene));
    TextureOptions options = {.format = TEXTURE_FORMAT_RGBA8};
    assert_ok(textures_pack_sheets(job, &scene, &options));
    assert_ok(textures_encode(job, &scene, &options));
    assert_ok(pack_asset(job, &scene, &(PackOptions){0}, &packed));
    return packed.file;
}

bool try_drawing(Bytes bytes, PreviewOptions options, Image *picture) {
    mbj_file file;
    mbj_open(&file, bytes.data, bytes.size);
    Image *textures = ARENA_NEW(job->arena, Image, file.texture_count);
    for (int t = 0; t < file.texture_count; t++) {
        mbj_texture texture;
        if (mbj_get_texture(&file, t, 0, &texture) == MBJ_OK &&
            texture.format == MBJ_PIXELS_RGBA8) {
            textures[t] = (Image){texture.width, texture.height, (uint8_t *)texture.data};
        }
    }
    return preview_render(job, "scene.mbj", &file, textures, &options, picture);
}

Image draw(Bytes bytes, PreviewOptions options) {
    Image picture;
    assert_ok(try_drawing(bytes, options, &picture));
    return picture;
}

Vec3 color_at(Image picture, uint32_t x, uint32_t y) {
    cr_assert(x < picture.width && y < picture.height);
    const uint8_t *pixel = &picture.rgba[4 * (y * picture.width + x)];
    return vec3_scale((Vec3){pixel[0], pixel[1], pixel[2]}, 1.0F / 255);
}

bool is_near(Vec3 color, Vec3 expected) {
    return vec3_distance(color, expected) < 0.03F;
}

/* A slate blue, in or out of shadow. */
bool is_background(Vec3 color) {
    return color.x > 0.1F && color.y > 1.05F * color.x && color.z > 1.15F * color.y &&
           color.z < 1.6F * color.x;
}

size_t count_color(Image picture, Vec3 color) {
    size_t count = 0;
    for (size_t p = 0; p < picture.width * picture.height; p++) {
        const uint8_t *pixel = &picture.rgba[4 * p];
        count += is_near(vec3_scale((Vec3){pixel[0], pixel[1], pixel[2]}, 1.0F / 255), color);
    }
    return count;
}

size_t count_differences(Image a, Image b, int allowed) {
    cr_assert(a.width == b.width && a.height == b.height);
    size_t count = 0;
    for (size_t p = 0; p < a.width * a.height; p++) {
        bool differs = false;
        for (size_t i = 4 * p; i < 4 * p + 4; i++) {
            differs |= abs(a.rgba[i] - b.rgba[i]) > allowed;
        }
        count += differs;
    }
    return count;
}
