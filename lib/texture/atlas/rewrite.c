/* Moves each face to its place in an atlas, and gives each model one part per new material. */
#include "model/edit.h"
#include "texture/atlas/atlas.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Packing *packing;
    Asset *packed;
    Arena *arena;
    uint32_t first_atlas; /* among the textures */
    SheetFace *moved;     /* for each face; its `sheet` is the atlas */
    Interner cycles;      /* the texture, then the UVs */
    Interner materials;   /* the new ones, which follow the old */
} Rewriter;

static float move_coordinate(float coordinate, uint32_t sheet_side, uint32_t start, uint32_t length,
                             uint32_t new_start, uint32_t atlas_side) {
    float within = clamp_float(coordinate * (float)sheet_side - (float)start, 0, (float)length);
    return (within + (float)new_start) / (float)atlas_side;
}

static Uv move_uv(const Packing *packing, uint32_t region_number, Uv uv) {
    const Region *region = packing_region(packing, region_number);
    const Image *sheet = &packing->asset->textures[region->sheet].image;
    const Placement *placement = &packing->placements[region_number];
    const Tile *tile = &packing->tiles[placement->tile];
    Extent atlas = packing->extents[tile->atlas];
    return (Uv){move_coordinate(uv.u, sheet->width, region->x, region->width,
                                tile->x + placement->x, atlas.width),
                move_coordinate(uv.v, sheet->height, region->y, region->height,
                                tile->y + placement->y, atlas.height)};
}

/* Returns a number for Corner.uv_cycle. Equal cycles get the same one. */
static uint32_t add_cycle(Rewriter *rewriter, int32_t texture, const Uv *uvs, uint32_t count) {
    size_t size = count * sizeof *uvs;
    uint8_t *key = arena_alloc(rewriter->cycles.arena, sizeof texture + size, 1);
    memcpy(key, &texture, sizeof texture);
    memcpy(key + sizeof texture, uvs, size);
    bool is_new;
    uint32_t number = intern(&rewriter->cycles, key, sizeof texture + size, &is_new);
    if (is_new) {
        Arena *arena = rewriter->arena;
        UvCycle cycle = {ARENA_COPY(arena, Uv, uvs, count), ARENA_NEW(arena, int32_t, count),
                         count};
        for (uint32_t step = 0; step < count; step++) {
            cycle.textures[step] = texture;
        }
        *ARENA_PUSH(arena, rewriter->packed->uv_cycles, rewriter->packed->uv_cycle_count) = cycle;
    }
    return number + 1;
}

static SheetFace move_face(Rewriter *rewriter, uint32_t number) {
    const Packing *packing = rewriter->packing;
    const SheetFace *face = packing_face(packing, number);
    const FaceSteps *steps = &packing->face_steps[number];
    SheetFace moved = {.sheet = rewriter->first_atlas + face_tile(packing, number)->atlas};
    Uv *uvs = ARENA_NEW(packing->job->scratch, Uv, steps->count);
    for (int c = 0; c < 3; c++) {
        for (uint32_t step = 0; step < steps->count; step++) {
            uvs[step] =
                move_uv(packing, steps->regions[step], face_uv(packing->asset, face, c, step));
        }
        moved.uvs[c] = uvs[0];
        if (steps->count > 1) {
            moved.cycles[c] = add_cycle(rewriter, (int32_t)moved.sheet, uvs, steps->count);
        }
    }
    return moved;
}

static const SheetFace *find_moved(const Rewriter *rewriter, const SheetFace *face) {
    return &rewriter->moved[face_number(rewriter->packing, face)];
}

/* The material that is like `source`, but on an atlas. */
static int32_t atlas_material(Rewriter *rewriter, const Material *source, uint32_t texture) {
    static const char *const blend_names[] = {"opaque", "cutout", "alpha", "additive"};
    struct {
        uint32_t texture, blend;
        float scalars[3], colors[4][3];
    } key = {
        texture, source->blend, {source->opacity, source->shininess, source->alpha_cutoff}, {{0}}};
    memcpy(key.colors[0], source->ambient, sizeof source->ambient);
    memcpy(key.colors[1], source->diffuse, sizeof source->diffuse);
    memcpy(key.colors[2], source->specular, sizeof source->specular);
    memcpy(key.colors[3], source->emissive, sizeof source->emissive);
    bool is_new;
    uint32_t number = intern(&rewriter->materials, &key, sizeof key, &is_new);
    Asset *packed = rewriter->packed;
    if (is_new) {
        Material material = *source;
        material.texture = (int32_t)texture;
        material.name = arena_printf(rewriter->arena, "%s_%s", packed->textures[texture].name,
                                     blend_names[source->blend]);
        *ARENA_PUSH(rewriter->arena, packed->materials, packed->material_count) = material;
    }
    return (int32_t)(rewriter->packing->asset->material_count + number);
}

/* A part of the new model: an old one as it was, or all triangles with an atlas's material. */
typedef struct {
    int32_t material;
    int32_t old_part; /* or NONE */
    int32_t is_unlit; /* not a bool, since keys are hashed with any padding */
} PartKey;

static PartKey rewrite_triangle(Rewriter *rewriter, const Model *model, Triangle *triangle) {
    const Asset *asset = rewriter->packing->asset;
    int32_t material_number = model->parts[triangle->part].material;
    const Material *material = &asset->materials[material_number];
    bool is_unlit = model->parts[triangle->part].is_unlit;
    SheetFace face;
    if (face_of_triangle(rewriter->packing, model, triangle, &face)) {
        const SheetFace *moved = find_moved(rewriter, &face);
        for (int c = 0; c < 3; c++) {
            triangle->corners[c].uv = moved->uvs[c];
            triangle->corners[c].uv_cycle = moved->cycles[c];
        }
        return (PartKey){atlas_material(rewriter, material, moved->sheet), NONE, is_unlit};
    }
    for (Corner *corner = triangle->corners; corner < triangle->corners + 3; corner++) {
        if (corner->uv_cycle) {
            const UvCycle *cycle = &asset->uv_cycles[corner->uv_cycle - 1];
            corner->uv_cycle =
                add_cycle(rewriter, material->texture, cycle->uvs, cycle->step_count);
        }
    }
    return (PartKey){material_number, (int32_t)triangle->part, is_unlit};
}

typedef struct {
    Part part;
    BlendMode blend;
    uint32_t number; /* in the order first drawn */
} NewPart;

/* Drawing the parts in this order puts what blends over what does not. */
static int compare_parts(const void *left, const void *right) {
    const NewPart *a = left;
    const NewPart *b = right;
    if (a->blend != b->blend) {
        return a->blend < b->blend ? -1 : 1;
    }
    return (a->number > b->number) - (a->number < b->number);
}

/* Gives the model the parts in `keys`, by whose numbers its triangles name them so far. */
static void replace_parts(const Rewriter *rewriter, const Interner *keys, Model *model) {
    NewPart *parts = ARENA_NEW(keys->arena, NewPart, keys->count);
    for (uint32_t p = 0; p < keys->count; p++) {
        const PartKey *key = (const void *)keys->entries[p].key.data;
        const Material *material = &rewriter->packed->materials[key->material];
        const char *name =
            key->old_part == NONE ? material->name : model->parts[key->old_part].name;
        parts[p] = (NewPart){{name, key->material, key->is_unlit}, material->blend, p};
    }
    qsort(parts, keys->count, sizeof *parts, compare_parts);
    model->parts = ARENA_NEW(rewriter->arena, Part, keys->count);
    model->part_count = keys->count;
    for (uint32_t p = 0; p < keys->count; p++) {
        model->parts[p] = parts[p].part;
        keys->entries[parts[p].number].value = p;
    }
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            lod->triangles[t].part = keys->entries[lod->triangles[t].part].value;
        }
    }
}

static void rewrite_model(Rewriter *rewriter, Model *model) {
    Interner keys = {.arena = rewriter->packing->job->scratch};
    for (Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        lod->triangles = ARENA_COPY(rewriter->arena, Triangle, lod->triangles, lod->triangle_count);
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            PartKey key = rewrite_triangle(rewriter, model, &lod->triangles[t]);
            lod->triangles[t].part = intern(&keys, &key, sizeof key, NULL);
        }
    }
    replace_parts(rewriter, &keys, model);
    model->skins = ARENA_COPY(rewriter->arena, Skin, model->skins, model->skin_count);
}

static void rewrite_sprite(const Rewriter *rewriter, Sprite *sprite) {
    SheetFace face;
    if (face_of_sprite(rewriter->packing, sprite, &face)) {
        const SheetFace *moved = find_moved(rewriter, &face);
        sprite->texture = (int32_t)moved->sheet;
        sprite->top_left = moved->uvs[0];
        sprite->bottom_right = moved->uvs[1];
    }
}

/* The atlases and their materials follow the old ones, until those that are left over are dropped.
 */
static Asset copy_tables(Arena *arena, const Asset *asset, const Texture *atlases, uint32_t count) {
    Asset copy = {.source = asset->source, .level = asset->level};
    copy.models = ARENA_COPY(arena, Model, asset->models, asset->model_count);
    copy.model_count = asset->model_count;
    copy.sprites = ARENA_COPY(arena, Sprite, asset->sprites, asset->sprite_count);
    copy.sprite_count = asset->sprite_count;
    copy.materials = ARENA_COPY(arena, Material, asset->materials, asset->material_count);
    copy.material_count = asset->material_count;
    copy.texture_count = asset->texture_count + count;
    copy.textures = ARENA_NEW(arena, Texture, copy.texture_count);
    memcpy(copy.textures, asset->textures, asset->texture_count * sizeof(Texture));
    memcpy(copy.textures + asset->texture_count, atlases, count * sizeof(Texture));
    return copy;
}

void atlas_rewrite(const Packing *packing, const Texture *atlases, Asset *packed) {
    Job *job = packing->job;
    *packed = copy_tables(job->arena, packing->asset, atlases, packing->atlas_count);
    Rewriter rewriter = {.packing = packing,
                         .packed = packed,
                         .arena = job->arena,
                         .first_atlas = packing->asset->texture_count,
                         .moved = ARENA_NEW(job->scratch, SheetFace, packing->faces.count),
                         .cycles = {.arena = job->scratch},
                         .materials = {.arena = job->scratch}};
    for (uint32_t f = 0; f < packing->faces.count; f++) {
        rewriter.moved[f] = move_face(&rewriter, f);
    }
    for (uint32_t m = 0; m < packed->model_count; m++) {
        rewrite_model(&rewriter, &packed->models[m]);
    }
    for (uint32_t s = 0; s < packed->sprite_count; s++) {
        rewrite_sprite(&rewriter, &packed->sprites[s]);
    }
    asset_drop_unused(job, packed);
}
