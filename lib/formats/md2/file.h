/* An MD2 file's sections, checked against its size, and the steps that make a model of them. */
#ifndef FORMATS_MD2_FILE_H
#define FORMATS_MD2_FILE_H

#include "base/bytes.h"
#include "formats/md2/md2.h"

enum {
    MD2_SKIN_BYTES = 64,
    MD2_TEXCOORD_BYTES = 4,
    MD2_TRIANGLE_BYTES = 12,
    MD2_FRAME_NAME_AT = 24,
    MD2_FRAME_NAME_BYTES = 16,
    MD2_FRAME_HEADER_BYTES = 40,
    MD2_VERTEX_BYTES = 4,
    MD2_FPS = 10,
};

typedef struct {
    Bytes bytes;
    uint32_t count;
    size_t record_bytes;
} Md2Section;

typedef struct {
    const char *path;
    uint32_t skin_width, skin_height; /* at least 1 */
    uint32_t vertex_count;
    Md2Section skins, texcoords, triangles, frames; /* there is at least one frame */
} Md2File;

static inline Bytes md2_record(const Md2Section *section, uint32_t index) {
    return (Bytes){section->bytes.data + index * section->record_bytes, section->record_bytes};
}

/* The file points into `bytes`. */
bool md2_open(Job *job, const char *path, Bytes bytes, Md2File *file);

/* These leave their temporaries in the scratch arena, for md2_read() to release. */

/* Sets the model's points and triangles. */
bool md2_build_mesh(Job *job, const Md2File *file, Model *model);

/* Sets the model's clips, which hold every frame once. */
void md2_find_clips(Job *job, const Md2File *file, Model *model);

/* Gives a model the options' skins, or else those that a search finds. `other` is the body or the
 * weapon that goes with it, or NULL. */
bool md2_add_skins(Job *job, const Md2File *file, const Md2File *other, const ReadOptions *options,
                   Asset *asset, Model *model);

#endif
