/* The materials that primitives name, and their images. */
#ifndef FORMATS_GLTF_READ_MATERIALS_H
#define FORMATS_GLTF_READ_MATERIALS_H

#include "formats/gltf/read/file.h"

/* What a primitive needs to know of one of the asset's materials. */
typedef struct {
    Element texture; /* of the base colour */
    bool is_unlit;
    uint32_t uv_set;
    float uv_matrix[2][3]; /* a row for U and one for V, each ending in its offset */
    bool uvs_leave[2];     /* some U, or some V, lies outside the image */
} Texturing;

typedef struct {
    GltfFile *file;
    Asset *asset;
    Texturing *texturings; /* as many as the asset has materials */
    Interner numbers;      /* of the asset's materials, by what they are made from */
    Elements variants;     /* none if the options rule them out */
} Materials;

Materials materials_begin(GltfFile *file, const ReadOptions *options, Asset *asset);

/* The asset's material for a primitive, which is added the first time. */
uint32_t materials_add(Materials *materials, Element primitive);

/* Gives each material that a variant changes its `variants`: itself, and then one for each of the
 * file's. Call it last, as an MBJ file's table is smallest if the materials that vary come first.
 */
bool materials_add_variants(Materials *materials);

/* Transforms a UV of its set, and notes whether it leaves the image. */
Uv texturing_place_uv(Texturing *texturing, Uv uv);

/* The record of the image that a texture prefers. Its `json` is NULL if it has none. */
Element texture_image(Element texture);

/* Gives each material its texture. Call it once every UV is placed. */
bool materials_attach_images(Materials *materials, const ReadOptions *options);

/* variants.c: makes the variants the model's skins. Call it once the images are attached. */
void materials_make_skins(Materials *materials);

/* glTF's colours are in linear light. The result is from 0 to 1. */
float linear_to_srgb(float value);

#endif
