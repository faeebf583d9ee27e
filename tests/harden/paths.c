/* No path within a model leads outside its folder and the texture folders, whatever its format. */
#include "base/path.h"
#include "harden/attempt.h"
#include "image/file.h"
#include "sources/sources.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SECRET_WIDTH = 7, ALLOWED_WIDTH = 5 };

typedef enum { KIND_MD2, KIND_MS3D, KIND_MS3D_ASCII, KIND_OBJ } Kind;

TestSuite(paths, .init = attempt_start, .fini = attempt_finish);

static const char *write_model(Kind format, const char *texture) {
    if (format == KIND_MD2) {
        Buffer file = md2_bytes((Md2Source){.skins = texture});
        return fixture_write("game/model", buffer_bytes(&file));
    }
    if (format == KIND_MS3D) {
        Ms3dSource source = ms3d_triangle();
        source.groups[0].material = 0;
        source.materials[0] = (SourceMaterial){"m", texture, texture, 0, 0};
        Buffer file = ms3d_bytes(&source);
        return fixture_write("game/model", buffer_bytes(&file));
    }
    fixture_write("game/m.mtl", bytes_of(arena_printf(job->arena, "newmtl m\nmap_Kd %s", texture)));
    const char *text = "mtllib m.mtl\nmtllib %s\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n";
    if (format == KIND_MS3D_ASCII) {
        text = "// MilkShape 3D ASCII\nFrames: 1\nFrame: 1\nMeshes: 1\n\"a\" 0 0\n"
               "3\n0 0 0 0 0 0 -1\n0 1 0 0 0 0 -1\n0 0 1 0 0 0 -1\n0\n1\n0 0 1 2 0 0 0 1\n"
               "Materials: 1\n\"m\"\n0 0 0\n1 1 1\n0 0 0\n0 0 0\n0\n1\n\"%s\"\n\"\"\nBones: 0\n";
    }
    return fixture_write("game/model", bytes_of(arena_printf(job->arena, text, texture)));
}

static bool is_below(const char *path, const char *folder) {
    char *real = realpath(path, NULL);
    char *bound = realpath(fixture_path(folder), NULL);
    size_t length = strlen(bound);
    bool is_inside = strncmp(real, bound, length) == 0 && strchr("/", real[length]);
    free(real);
    free(bound);
    return is_inside;
}

/* The width of the texture that the model ends up with, or 0. */
static uint32_t read_naming(Kind format, const char *texture) {
    Settings settings = SETTINGS("texture-dir", fixture_path("art"));
    SourceFile source;
    assert_ok(source_open(job, write_model(format, texture), &source));
    assert_ok(source_read(job, &settings, &source));
    for (const JobInput *input = job->inputs; input < job->inputs + job->input_count; input++) {
        bool is_of_models = input->is_folder && strcmp(path_name(input->path), "*") == 0;
        const char *path = is_of_models ? path_folder(job->arena, input->path) : input->path;
        cr_assert(is_below(path, "game") || is_below(path, "art"), "\"%s\" led to %s", texture,
                  path);
    }
    return source.asset.texture_count > 0 ? source.asset.textures[0].image.width : 0;
}

Test(paths, stay_inside_the_folders) {
    const char *secret = write_image("secret.png", SECRET_WIDTH);
    write_image("game2/secret.png", SECRET_WIDTH);
    write_image("skin.png", SECRET_WIDTH);
    write_image("textures/secret.png", SECRET_WIDTH);
    write_image("baseq2/models/secret.png", SECRET_WIDTH);
    write_image("art/deep/wall.png", ALLOWED_WIDTH);
    fixture_write("game/sub/empty", bytes_of(""));
    cr_assert_eq(symlink("..", fixture_path("art/up")), 0);
    cr_assert_eq(symlink("../../secret.png", fixture_path("game/sub/link.png")), 0);
    cr_assert_eq(symlink("../game2", fixture_path("game/next")), 0);
    cr_assert_eq(symlink("../textures", fixture_path("game/textures")), 0);
    const char *const ways_out[] = {secret,
                                    "secret.png",
                                    "models/secret.png",
                                    "../secret.png",
                                    "..\\secret.png",
                                    "sub/../../secret.png",
                                    "up/secret.png",
                                    "UP\\SECRET.TGA",
                                    "sub/link.png",
                                    "Sub/Link.bmp",
                                    "next/secret",
                                    "./..//game2/secret.png",
                                    "C:..\\secret.png",
                                    "up/game/../secret.png",
                                    "..",
                                    ".../secret.png",
                                    "next/../secret.png"};
    for (Kind format = KIND_MD2; format <= KIND_OBJ; format++) {
        cr_assert_eq(read_naming(format, "deep\\wall.png"), ALLOWED_WIDTH);
        for (size_t i = 0; i < COUNT_OF(ways_out); i++) {
            cr_assert_neq(read_naming(format, ways_out[i]), SECRET_WIDTH, "%s", ways_out[i]);
        }
    }
}
