/* An OBJ file's statements and its materials. All of it, and every step's temporaries, are in the
 * scratch arena, for obj_read() to release. */
#ifndef FORMATS_OBJ_FILE_H
#define FORMATS_OBJ_FILE_H

#include "base/intern.h"
#include "formats/obj/obj.h"

typedef struct {
    Vec3 position;
    float color[4];
    bool has_color;
    uint32_t bad_line; /* its own, if a value is NaN or infinite; no face may use it then */
} ObjVertex;

/* Counted from 1, with 0 for none. They may be out of range. */
typedef struct {
    uint32_t vertex, uv, normal;
} ObjCorner;

typedef struct {
    uint32_t first_corner, corner_count; /* at least 3 */
    uint32_t part;
    uint32_t smoothing_group; /* 0 for flat */
    uint32_t line;
} ObjFace;

typedef struct {
    const char *name;
    uint32_t material; /* a number in `material_names` */
} ObjPart;

typedef struct {
    const char *path;
    ObjVertex *vertices;
    uint32_t vertex_count;
    Uv *uvs; /* V up */
    uint32_t uv_count;
    Vec3 *normals;
    uint32_t normal_count;
    ObjCorner *corners;
    uint32_t corner_count;
    ObjFace *faces;
    uint32_t face_count;
    uint32_t triangle_count; /* that the faces make */
    ObjPart *parts;
    uint32_t part_count;
    Interner material_names; /* those that faces use; each key ends in its NUL, and may be "" */
    const char **libraries;  /* what follows each "mtllib" */
    uint32_t library_count;
} ObjFile;

/* Fills a file that has only its path. */
bool obj_parse(Job *job, Bytes bytes, ObjFile *file);

typedef struct {
    Material look;
    const char *texture_path; /* or "" */
    Uv scale, offset;         /* of the texture, with V up */
    bool is_defined;
} ObjMaterial;

typedef struct {
    ObjMaterial *materials; /* one for each of the file's material names */
    const char **folders;   /* where the libraries were found */
    size_t folder_count;
} ObjMaterials;

bool obj_load_materials(Job *job, const ObjFile *file, const ReadOptions *options,
                        ObjMaterials *loaded);

#endif
