/* game FILE.mbj [FACTS.txt]: compares a file's facts with a list, or prints them. */
#include "game.h"

enum { LARGEST_FILE = 65536 };

static mbj_file open_file(const char *path) {
    uint8_t *data = allocate(LARGEST_FILE);
    FILE *stream = fopen(path, "rb");
    REQUIRE(stream);
    size_t size = fread(data, 1, LARGEST_FILE, stream);
    fclose(stream);

    mbj_file file;
    REQUIRE(mbj_open(&file, data, size) == MBJ_OK && mbj_check(&file) == MBJ_OK);
    return file;
}

const mbj_model *load_model(const mbj_file *file, int index) {
    size_t bytes = mbj_model_bytes(file, index);
    size_t work_bytes = mbj_unpack_model_work_bytes(file, index);
    void *memory = allocate(bytes);
    void *work = work_bytes > 0 ? allocate(work_bytes) : NULL;
    const mbj_model *model;
    REQUIRE(mbj_load_model(file, index, memory, bytes, &model) ==
            (work ? MBJ_ERROR_PACKED : MBJ_OK));
    REQUIRE(mbj_unpack_model(file, index, memory, bytes, work, work_bytes, &model) == MBJ_OK);
    return model;
}

static void state_materials(const mbj_file *file) {
    mbj_material material;
    for (int i = 0; mbj_get_material(file, i, &material) == MBJ_OK; i++) {
        fact("material %s texture %d blend %d double-sided %d diffuse %d %d %d %d", material.name,
             material.texture, (int)material.blend, material.is_double_sided,
             FOUR(material.diffuse));
    }
}

static void state_whole_level(const mbj_file *file) {
    mbj_gameplay play;
    mbj_result result = mbj_open_gameplay(file, &play);
    if (result == MBJ_ERROR_NOT_FOUND) {
        return;
    }
    REQUIRE(result == MBJ_OK);
    state_level(file);
    state_samples(&play.level);
    state_records(&play);
    state_queries(file, &play);
    state_scene(file, &play);
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2 || argc == 3);
    FILE *stored = argc == 3 ? fopen(argv[2], "rb") : NULL;
    REQUIRE(argc == 2 || stored);
    begin_facts(stored);

    mbj_file file = open_file(argv[1]);
    fact("file version %u models %d materials %d textures %d", file.version, file.model_count,
         file.material_count, file.texture_count);
    state_materials(&file);
    for (int i = 0; i < file.texture_count; i++) {
        state_unpacked_texture(&file, i);
    }
    for (int i = 0; i < file.model_count; i++) {
        const mbj_model *model = load_model(&file, i);
        state_model(model);
        if (model->vertex_count > 0) {
            state_playing(model);
            state_additions(model);
        }
    }
    state_whole_level(&file);

    end_facts();
    if (stored) {
        fclose(stored);
    }
    return 0;
}
