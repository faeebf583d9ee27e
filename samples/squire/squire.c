/* Builds the figure once, and hands it to each writer. */
#include "squire/squire.h"

#include "image/file.h"
#include "squire/paint.h"
#include "squire/write.h"

OutputFile *squire_files(Job *job, size_t *count) {
    Arena *arena = job->arena;
    Mesh meshes[MESH_COUNT];
    figure_meshes(arena, meshes);
    Image blue = paint_body(arena, &BLUE_COLORWAY);
    Image red = paint_body(arena, &RED_COLORWAY);
    Image sword = paint_sword(arena, &BLUE_COLORWAY);

    const OutputFile files[] = {
        {"squire.md2", write_md2(arena, &meshes[BODY])},
        {"sword.md2", write_md2(arena, &meshes[SWORD])},
        {"squire.ms3d", write_ms3d(arena, meshes)},
        {"squire.glb", write_glb(arena, meshes, (const Image[]){blue, sword, red})},
        {"squire.txt", write_ms3d_text(arena, meshes)},
        {"squire-clips.txt", write_clip_list(arena)},
        {"squire.obj", write_obj(arena, meshes)},
        {"squire.mtl", write_mtl(arena, meshes)},
        {"squire.pcx", encode_pcx(arena, &blue, &BLUE_COLORWAY)},
        {"sword.pcx", encode_pcx(arena, &sword, &BLUE_COLORWAY)},
        {"squire.png", image_to_png(arena, &blue)},
        {"red.png", image_to_png(arena, &red)},
        {"sword.png", image_to_png(arena, &sword)},
    };
    *count = COUNT_OF(files);
    return ARENA_COPY(arena, OutputFile, files, *count);
}
