/* Files, and their textures on the GPU. */
#include "mbj_gl_private.h"

#ifndef MBJ_GL_NO_STDLIB
#include <stdio.h>
#endif

enum { TEXTURE_MAX_LEVEL = 0x813D, LAST_MIP_OF_AN_ATLAS = 3 }; /* smaller ones mix its tiles */

GLuint mbj_gl_new_texture(int repeats, int has_mips) {
    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    has_mips ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    return name;
}

static void upload_mip(const mbj_texture *mip) {
    if (mip->gl_type) {
        glTexImage2D(GL_TEXTURE_2D, mip->level, (GLint)mip->gl_format, mip->width, mip->height, 0,
                     mip->gl_format, mip->gl_type, mip->data);
    } else {
        glCompressedTexImage2D(GL_TEXTURE_2D, mip->level, mip->gl_format, mip->width, mip->height,
                               0, (GLsizei)mip->size, mip->data);
    }
}

/* OpenGL ES 2 draws a texture whose sides are not powers of two (NPOT) in black, unless it is
 * clamped and has no mips. It does the same with mips that stop short of 1 x 1. */
static GLuint upload_mips(const mbj_gl_asset *asset, mbj_texture mip) {
    const mbj_gl *gl = asset->gl;
    int is_npot = (mip.width & (mip.width - 1)) || (mip.height & (mip.height - 1));
    int is_limited = is_npot && !gl->has_full_npot;
    int reaches_one_texel = (mip.width | mip.height) >> mip.level_count == 0;
    int has_mips = mip.level_count > 1 && reaches_one_texel && !is_limited;
    if (is_limited && mip.repeats) {
        mbj_gl_fail(gl, "this GPU cannot repeat a texture whose sides are not powers of two",
                    mip.name);
    }
    GLuint name = mbj_gl_new_texture(mip.repeats && !is_limited, has_mips);
    if (has_mips && asset->play.level.room_count > 0 && (gl->version >= 30 || !gl->is_es)) {
        glTexParameteri(GL_TEXTURE_2D, TEXTURE_MAX_LEVEL, LAST_MIP_OF_AN_ATLAS);
    }
    do {
        upload_mip(&mip);
    } while (has_mips && mbj_next_texture_level(&mip));
    return name;
}

/* 0 if it cannot be drawn. */
static GLuint upload_texture(mbj_gl_asset *asset, int index) {
    mbj_gl *gl = asset->gl;
    mbj_texture stored;
    mbj_result result = mbj_get_texture(&asset->file, index, 0, &stored);
    if (result != MBJ_OK) {
        return (GLuint)mbj_gl_fail(gl, "a texture cannot be read", mbj_result_text(result));
    }
    GLint most = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most);
    if (stored.width > most || stored.height > most) {
        return (GLuint)mbj_gl_fail(gl, "a texture is too large for this GPU", stored.name);
    }
    size_t bytes = mbj_unpack_texture_bytes(&stored, gl->formats);
    void *memory = mbj_gl_allocate(gl, bytes, 1);
    mbj_texture unpacked;
    result = mbj_unpack_texture(&stored, gl->formats, memory, bytes, &unpacked);
    GLuint name = result == MBJ_OK ? upload_mips(asset, unpacked) : 0;
    asset->textures[index].format = name ? unpacked.gl_format : 0;
    mbj_gl_release(gl, memory);
    if (result == MBJ_ERROR_NOT_FOUND) {
        mbj_gl_fail(gl, "this GPU cannot take the format of a texture", stored.name);
    } else if (result != MBJ_OK) {
        mbj_gl_fail(gl, "a texture cannot be unpacked", mbj_result_text(result));
    }
    return name;
}

void mbj_gl_restore_asset(mbj_gl_asset *asset) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int t = 0; t < asset->file.texture_count; t++) {
        asset->textures[t].own = upload_texture(asset, t);
        asset->textures[t].given = 0;
    }
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    glBindTexture(GL_TEXTURE_2D, 0);
    for (int m = 0; m < asset->file.model_count; m++) {
        asset->meshes[m].vertices = asset->meshes[m].indices = asset->meshes[m].shown_indices = 0;
        mbj_gl_forget_keys(&asset->meshes[m].shared);
    }
    mbj_gl_restore_instances(asset);
}

static void free_asset(mbj_gl_asset *asset) {
    mbj_gl_release(asset->gl, asset->meshes);
    mbj_gl_release(asset->gl, asset->textures);
    mbj_gl_release(asset->gl, asset->visible);
    mbj_gl_release(asset->gl, asset->bytes);
    mbj_gl_release(asset->gl, asset);
}

/* `name` is for reports. */
static mbj_gl_asset *load_asset(mbj_gl *gl, const void *data, size_t size, const char *name) {
    mbj_file file;
    mbj_result result = mbj_open(&file, data, size);
    if (result != MBJ_OK) {
        mbj_gl_fail(gl, mbj_result_text(result), name);
        return NULL;
    }
    mbj_gl_asset *asset = (mbj_gl_asset *)mbj_gl_allocate(gl, 1, sizeof *asset);
    if (!asset) {
        return NULL;
    }
    asset->gl = gl;
    asset->file = file;
    mbj_open_gameplay(&file, &asset->play); /* it is left empty if there is none */
    asset->meshes =
        (mbj_gl_mesh *)mbj_gl_allocate(gl, (size_t)file.model_count, sizeof(mbj_gl_mesh));
    asset->textures =
        (mbj_gl_texture *)mbj_gl_allocate(gl, (size_t)file.texture_count, sizeof(mbj_gl_texture));
    asset->visible = (mbj_visible_room *)mbj_gl_allocate(gl, (size_t)asset->play.level.room_count,
                                                         sizeof(mbj_visible_room));
    if (!asset->meshes || !asset->textures || !asset->visible) {
        free_asset(asset);
        return NULL;
    }
    mbj_gl_restore_asset(asset);
    asset->next = gl->assets;
    gl->assets = asset;
    return asset;
}

mbj_gl_asset *mbj_gl_load(mbj_gl *gl, const void *data, size_t size) {
    return gl ? load_asset(gl, data, size, NULL) : NULL;
}

#ifndef MBJ_GL_NO_STDLIB
static void *read_whole_file(mbj_gl *gl, const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    long end = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    int is_sized = end >= 0 && end <= INT32_MAX && fseek(file, 0, SEEK_SET) == 0;
    *size = is_sized ? (size_t)end : 0;
    void *bytes = is_sized ? mbj_gl_allocate(gl, *size, 1) : NULL;
    if (!bytes || fread(bytes, 1, *size, file) != *size) {
        mbj_gl_fail(gl, "cannot read the file", path);
        mbj_gl_release(gl, bytes);
        bytes = NULL;
    }
    if (file) {
        fclose(file);
    }
    return bytes;
}

mbj_gl_asset *mbj_gl_load_file(mbj_gl *gl, const char *path) {
    size_t size = 0;
    void *bytes = gl ? read_whole_file(gl, path, &size) : NULL;
    mbj_gl_asset *asset = bytes ? load_asset(gl, bytes, size, path) : NULL;
    if (asset) {
        asset->bytes = bytes;
    } else if (bytes) {
        mbj_gl_release(gl, bytes);
    }
    return asset;
}
#endif

void mbj_gl_unload(mbj_gl_asset *asset) {
    if (!asset) {
        return;
    }
    while (asset->instances) {
        mbj_gl_remove((mbj_gl_instance *)asset->instances);
    }
    for (int m = 0; m < asset->file.model_count; m++) {
        mbj_gl_free_mesh(asset->gl, &asset->meshes[m]);
    }
    for (int t = 0; t < asset->file.texture_count; t++) {
        glDeleteTextures(1, &asset->textures[t].own);
    }
    mbj_gl_asset **link = &asset->gl->assets;
    while (*link != asset) {
        link = &(*link)->next;
    }
    *link = asset->next;
    free_asset(asset);
}

const mbj_file *mbj_gl_file(const mbj_gl_asset *asset) {
    return asset ? &asset->file : NULL;
}

const mbj_model *mbj_gl_model(mbj_gl_asset *asset, int index) {
    const mbj_gl_mesh *mesh = asset ? mbj_gl_need_mesh(asset, index) : NULL;
    return mesh ? mesh->model : NULL;
}

unsigned mbj_gl_texture_format(const mbj_gl_asset *asset, int index) {
    return asset && index >= 0 && index < asset->file.texture_count ? asset->textures[index].format
                                                                    : 0;
}

void mbj_gl_set_texture(mbj_gl_asset *asset, int index, unsigned texture) {
    if (asset && index >= 0 && index < asset->file.texture_count) {
        asset->textures[index].given = texture;
    } else if (asset) {
        mbj_gl_fail(asset->gl, "the file has no texture of that number", NULL);
    }
}

GLuint mbj_gl_texture_name(const mbj_gl_asset *asset, int index) {
    if (index < 0 || index >= asset->file.texture_count) {
        return asset->gl->white;
    }
    const mbj_gl_texture *texture = &asset->textures[index];
    return texture->given ? texture->given : texture->own ? texture->own : asset->gl->white;
}

int mbj_gl_holes_are_black(const mbj_gl_asset *asset, int index) {
    enum { ETC2_PUNCH_THROUGH = 0x9276 };
    return mbj_gl_texture_format(asset, index) == ETC2_PUNCH_THROUGH &&
           !asset->textures[index].given;
}
