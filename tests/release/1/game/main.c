/* game FILE.mbj ANIMATIONS.mbj [FACTS.txt]: compares a file's facts with a list, or prints them. */
#include <string.h>

#include "game.h"

enum { LARGEST_FILE = 65536, VERSION_AT = 4 };

static mbj_file open_file(const char *path) {
    uint8_t *data = allocate(LARGEST_FILE);
    FILE *stream = fopen(path, "rb");
    REQUIRE(stream);
    size_t size = fread(data, 1, LARGEST_FILE, stream);
    fclose(stream);

    mbj_file file;
    REQUIRE(mbj_open(&file, data, size) == MBJ_OK);
    REQUIRE(file.data == data && file.size == size);
    REQUIRE(mbj_check(&file) == MBJ_OK);
    return file;
}

static void require_refusals(const mbj_file *file) {
    uint8_t *copy = memcpy(allocate(file->size), file->data, file->size);
    mbj_file other;
    REQUIRE(mbj_open(&other, copy, file->size / 2) == MBJ_ERROR_TRUNCATED);
    copy[file->size / 2] ^= 1;
    mbj_result result = mbj_open(&other, copy, file->size);
    REQUIRE(result == MBJ_OK && mbj_check(&other) == MBJ_ERROR_DAMAGED);
    copy[VERSION_AT] = MBJ_FORMAT_VERSION + 1;
    REQUIRE(mbj_open(&other, copy, file->size) == MBJ_ERROR_NEWER);
    copy[0] = 'X';
    REQUIRE(mbj_open(&other, copy, file->size) == MBJ_ERROR_NOT_MBJ);

    const mbj_model *model;
    REQUIRE(mbj_load_model(file, 0, NULL, 0, &model) == MBJ_ERROR_MEMORY);
    REQUIRE(mbj_model_bytes(file, file->model_count) == 0);
    REQUIRE(mbj_find_model(file, "no such model") == MBJ_NONE);
    REQUIRE(*mbj_result_text(MBJ_ERROR_LEFT_OUT));
}

static void state_materials(const mbj_file *file) {
    mbj_material material;
    for (int i = 0; i < file->material_count; i++) {
        REQUIRE(mbj_get_material(file, i, &material) == MBJ_OK);
        mbj_blend_mode blend = material.blend;
        fact("material %s texture %d blend %d sphere %d shininess %d cutoff %d", material.name,
             material.texture, blend, material.is_sphere_map, material.shininess,
             material.alpha_cutoff);
        fact(" diffuse %d %d %d %d ambient %d %d %d specular %d %d %d emissive %d %d %d",
             FOUR(material.diffuse), THREE(material.ambient), THREE(material.specular),
             THREE(material.emissive));
    }
    REQUIRE(mbj_get_material(file, file->material_count, &material) == MBJ_ERROR_NOT_FOUND);
}

static void state_texture(const mbj_file *file, int index) {
    mbj_texture texture;
    REQUIRE(mbj_get_texture(file, index, 0, &texture) == MBJ_OK);
    mbj_pixel_format format = texture.format;
    fact("texture %s format %d levels %d repeats %d gl %04x %04x palette %08x", texture.name,
         format, texture.level_count, texture.repeats, texture.gl_format, texture.gl_type,
         crc_of_bytes(texture.palette, texture.palette ? 256 * 4 : 0));
    for (int level = 0; mbj_get_texture(file, index, level, &texture) == MBJ_OK; level++) {
        fact(" mip %d %d bytes %u crc %08x", texture.width, texture.height, texture.size,
             crc_of_bytes(texture.data, texture.size));
    }
}

static void state_sprites(const mbj_file *file) {
    for (int i = 0; i < file->sprite_count; i++) {
        mbj_sprite sprite;
        REQUIRE(mbj_get_sprite(file, i, &sprite) == MBJ_OK);
        fact("sprite texture %d uv %d %d %d %d edges %d %d %d %d", sprite.texture, FOUR(sprite.uv),
             FOUR(sprite.edges));
    }
}

const mbj_model *load_model(const mbj_file *file, int index) {
    size_t bytes = mbj_model_bytes(file, index);
    const mbj_model *model;
    REQUIRE(mbj_load_model(file, index, allocate(bytes), bytes, &model) == MBJ_OK);
    REQUIRE(strcmp(mbj_model_name(file, index), model->name) == 0);
    REQUIRE(mbj_find_model(file, model->name) == index);
    return model;
}

int main(int argc, char **argv) {
    REQUIRE(argc == 3 || argc == 4);
    FILE *stored = argc == 4 ? fopen(argv[3], "rb") : NULL;
    REQUIRE(argc == 3 || stored);
    begin_facts(stored);

    mbj_file file = open_file(argv[1]);
    mbj_file animations = open_file(argv[2]);
    require_refusals(&file);
    fact("file version %u models %d materials %d textures %d", file.version, file.model_count,
         file.material_count, file.texture_count);
    state_materials(&file);
    for (int i = 0; i < file.texture_count; i++) {
        state_texture(&file, i);
    }
    state_sprites(&file);
    for (int i = 0; i < file.model_count; i++) {
        const mbj_model *model = load_model(&file, i);
        state_model(model);
        if (model->vertex_count > 0) {
            state_playing(model);
        }
        if (model->kind == MBJ_SKINNED) {
            state_skeleton(model);
            state_retargeting(load_model(&animations, 0), model);
        }
    }
    state_level(&file);

    end_facts();
    if (stored) {
        fclose(stored);
    }
    return 0;
}
