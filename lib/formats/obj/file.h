/* An OBJ file's statements and its materials. All of it, and every step's temporaries, are in the
 * scratch arena, for obj_read() to release. */
#ifndef FORMATS_OBJ_FILE_H
#define FORMATS_OBJ_FILE_H

#include "base/intern.h"
#include "formats/obj/obj.h"
#include "formats/obj/text.h"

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
    const char *path; /* or "" */
    Uv scale, offset; /* with V up */
} ObjMap;

typedef struct {
    Material material;
    ObjMap texture;
    const char *mask_path; /* or "" */
    const char *library;   /* that defines it, or NULL */
    uint32_t line;
} ObjMaterial;

/* Grey, as a material is that no library defines. */
ObjMaterial obj_plain_material(const char *name);

/* Fills a plain material from the statements that follow its "newmtl", and sets `next` to the next
 * "newmtl" statement, or NULL. */
bool obj_parse_material(ObjText *text, ObjMaterial *definition, const char **next);

/* Of one that a library defines. */
void obj_warn_of_material(Job *job, const ObjMaterial *definition, const char *predicate);

typedef struct {
    ObjMaterial *materials; /* one for each of the file's material names */
    const char **folders;   /* where the libraries were found */
    size_t folder_count;
} ObjMaterials;

bool obj_load_materials(Job *job, const ObjFile *file, const ReadOptions *options,
                        ObjMaterials *loaded);

/* Once the asset's materials have their textures: puts each separate "map_d" mask into the alpha of
 * its material's texture, and warns of alpha that no material asks for. */
void obj_apply_masks(Job *job, const ObjMaterial *materials, const SearchOptions *search,
                     Asset *asset);

#endif
