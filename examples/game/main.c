/* game FILE.mbj CLIP: plays a clip of the file's first model, and prints how high it reaches. Then
 * unpacks the textures, as for a GPU with ETC2. */
#include <mbj.h>

#include <stdio.h>
#include <stdlib.h>

enum { MOST_FILE_BYTES = 1 << 20, STEP_MILLISECONDS = 100, STEPS = 10 };

static uint8_t file_bytes[MOST_FILE_BYTES];

static void check(int succeeded, const char *problem) {
    if (!succeeded) {
        fprintf(stderr, "game: %s\n", problem);
        exit(EXIT_FAILURE);
    }
}

static size_t read_file(const char *path) {
    FILE *stream = fopen(path, "rb");
    check(stream != NULL, "cannot open the file");
    size_t size = fread(file_bytes, 1, sizeof file_bytes, stream);
    fclose(stream);
    return size;
}

/* In model units. A renderer would draw the same vertices. */
static int32_t top_of(const mbj_pose *pose) {
    int32_t top = INT16_MIN;
    for (uint32_t v = 0; v < pose->model->vertex_count; v++) {
        top = pose->positions[4 * v + 1] > top ? pose->positions[4 * v + 1] : top;
    }
    return pose->origin[1] + top * (1 << pose->shift);
}

static void play(const mbj_model *model, int clip) {
    void *player_memory = malloc(mbj_player_bytes(model));
    void *pose_memory = malloc(mbj_pose_bytes(model));
    mbj_player *player = mbj_init_player(model, player_memory, mbj_player_bytes(model));
    mbj_pose *pose = mbj_init_pose(model, pose_memory, mbj_pose_bytes(model));
    check(player && pose, "out of memory");

    for (uint32_t time = 0; time < STEPS * STEP_MILLISECONDS; time += STEP_MILLISECONDS) {
        mbj_play(player, clip, mbj_clip_frame(model, clip, time, MBJ_AS_STORED), 0, pose);
        printf("%4u ms: the top is at %ld\n", (unsigned)time, (long)top_of(pose));
    }
    free(pose_memory);
    free(player_memory);
}

/* A renderer would pass each level to glCompressedTexImage2D() or glTexImage2D(). */
static void unpack_texture(const mbj_file *file, int index, uint32_t formats) {
    mbj_texture stored, level;
    mbj_result result = mbj_get_texture(file, index, 0, &stored);
    check(result == MBJ_OK, mbj_result_text(result));
    size_t bytes = mbj_unpack_texture_bytes(&stored, formats);
    void *memory = malloc(bytes);
    result = mbj_unpack_texture(&stored, formats, memory, bytes, &level);
    check(result == MBJ_OK, mbj_result_text(result));
    do {
        printf("%s, level %d: %u bytes in format 0x%04X\n", level.name, level.level,
               (unsigned)level.size, (unsigned)level.gl_format);
    } while (mbj_next_texture_level(&level));
    free(memory);
}

int main(int argc, char **argv) {
    check(argc == 3, "usage: game FILE.mbj CLIP");
    mbj_file file;
    mbj_result result = mbj_open(&file, file_bytes, read_file(argv[1]));
    check(result == MBJ_OK, mbj_result_text(result));

    size_t bytes = mbj_model_bytes(&file, 0);
    void *memory = malloc(bytes);
    const mbj_model *model = NULL;
    result = mbj_load_model(&file, 0, memory, bytes, &model);
    check(result == MBJ_OK, mbj_result_text(result));
    printf("%s: %u triangles, %d skins\n", model->name, (unsigned)model->lods[0].triangle_count,
           model->skin_count);

    int clip = mbj_find_clip(model, argv[2]);
    check(clip != MBJ_NONE, "there is no such clip");
    play(model, clip);
    free(memory);

    /* From GL_COMPRESSED_TEXTURE_FORMATS. */
    const int32_t compressed_formats[] = {0x9274, 0x9276, 0x9278};
    uint32_t formats = mbj_formats_from_gl(compressed_formats, 3);
    for (int index = 0; index < file.texture_count; index++) {
        unpack_texture(&file, index, formats);
    }
    return EXIT_SUCCESS;
}
