/* Collects the distinct faces, and the box of whole texels around each one's UVs. */
#include "texture/atlas/atlas.h"

/* Texels. A UV this near to a texel's edge is on it, and does not claim the texel beyond. */
static const float EDGE_SLACK = 1.0F / 1024;
/* Texels. Level editors put a texel's middle at 127 / 256. */
static const float LEAST_INSET = 0.49F;

bool face_of_triangle(const Packing *packing, const Model *model, const Triangle *triangle,
                      SheetFace *face) {
    const Material *material = &packing->asset->materials[model->parts[triangle->part].material];
    if (material->texture == NONE || !packing->is_cut[material->texture]) {
        return false;
    }
    *face = (SheetFace){.sheet = (uint32_t)material->texture,
                        .ignores_alpha = material->blend == BLEND_OPAQUE};
    for (int c = 0; c < 3; c++) {
        face->uvs[c] = triangle->corners[c].uv;
        face->cycles[c] = triangle->corners[c].uv_cycle;
    }
    return true;
}

bool face_of_sprite(const Packing *packing, const Sprite *sprite, SheetFace *face) {
    uint32_t sheet = (uint32_t)sprite->texture;
    *face = (SheetFace){.sheet = sheet,
                        .uvs = {sprite->top_left, sprite->bottom_right, sprite->top_left}};
    return sheet < packing->asset->texture_count && packing->is_cut[sheet];
}

/* NULL for a corner that stays still. */
static const UvCycle *corner_cycle(const Asset *asset, const SheetFace *face, int corner) {
    const UvCycle *cycle =
        face->cycles[corner] ? &asset->uv_cycles[face->cycles[corner] - 1] : NULL;
    return cycle && cycle->step_count > 1 ? cycle : NULL;
}

Uv face_uv(const Asset *asset, const SheetFace *face, int corner, uint32_t step) {
    const UvCycle *cycle = corner_cycle(asset, face, corner);
    return cycle && step > 0 ? cycle->uvs[step] : face->uvs[corner];
}

/* Returns whether both ends are inset. */
static bool cover(float low, float high, uint32_t side, uint32_t *start, uint32_t *length) {
    float last = (float)(side - 1);
    float first = clamp_float(floorf(low * (float)side + EDGE_SLACK), 0, last);
    float end = clamp_float(ceilf(high * (float)side - EDGE_SLACK), first + 1, last + 1);
    *start = (uint32_t)first;
    *length = (uint32_t)(end - first);
    return min_float(low * (float)side - first, end - high * (float)side) >= LEAST_INSET;
}

static Region step_region(const Asset *asset, const SheetFace *face, uint32_t sheet,
                          uint32_t step) {
    Box box = BOX_EMPTY;
    for (int c = 0; c < 3; c++) {
        Uv uv = face_uv(asset, face, c, step);
        box = box_add(box, (Vec3){uv.u, uv.v, 0});
    }
    const Image *image = &asset->textures[sheet].image;
    Region region = {.sheet = sheet, .ignores_alpha = face->ignores_alpha};
    region.is_inset = cover(box.min.x, box.max.x, image->width, &region.x, &region.width);
    region.is_inset &= cover(box.min.y, box.max.y, image->height, &region.y, &region.height);
    return region;
}

static bool overlap(const Region *a, const Region *b) {
    return a->sheet == b->sheet && a->x < b->x + b->width && b->x < a->x + a->width &&
           a->y < b->y + b->height && b->y < a->y + a->height;
}

/* Steps that slide over one picture would otherwise store most of it again for each step. */
static void join_sliding_steps(Region *regions, uint32_t count) {
    Region all = regions[0];
    for (uint32_t step = 1; step < count; step++) {
        const Region *next = &regions[step];
        if (!overlap(&regions[step - 1], next)) {
            return;
        }
        uint32_t right = max_u32(all.x + all.width, next->x + next->width);
        uint32_t bottom = max_u32(all.y + all.height, next->y + next->height);
        all.x = min_u32(all.x, next->x);
        all.y = min_u32(all.y, next->y);
        all.width = right - all.x;
        all.height = bottom - all.y;
        all.is_inset &= next->is_inset;
    }
    for (uint32_t step = 0; step < count; step++) {
        regions[step] = all;
    }
}

/* Finds a cycle that stands for the whole face, or NULL if it stays still. */
static bool find_lead_cycle(const Packing *packing, const SheetFace *face, const UvCycle **lead) {
    const Asset *asset = packing->asset;
    *lead = NULL;
    for (int c = 0; c < 3; c++) {
        const UvCycle *cycle = corner_cycle(asset, face, c);
        if (!cycle) {
            continue;
        }
        *lead = *lead ? *lead : cycle;
        bool agrees = cycle->step_count == (*lead)->step_count;
        for (uint32_t step = 1; step < cycle->step_count && agrees; step++) {
            agrees = cycle->textures[step] == (*lead)->textures[step] &&
                     (uint32_t)cycle->textures[step] < asset->texture_count;
        }
        if (!agrees) {
            return job_fail(packing->job, asset->source,
                            "UV cycle %u: its steps or textures do not match its triangle's",
                            face->cycles[c] - 1);
        }
    }
    return true;
}

static bool find_face_steps(Packing *packing, const SheetFace *face, FaceSteps *steps) {
    const UvCycle *lead;
    if (!find_lead_cycle(packing, face, &lead)) {
        return false;
    }
    Arena *scratch = packing->job->scratch;
    steps->count = lead ? lead->step_count : 1;
    steps->regions = ARENA_NEW(scratch, uint32_t, steps->count);
    Region *regions = ARENA_NEW(scratch, Region, steps->count);
    for (uint32_t step = 0; step < steps->count; step++) {
        uint32_t sheet = lead && step > 0 ? (uint32_t)lead->textures[step] : face->sheet;
        regions[step] = step_region(packing->asset, face, sheet, step);
    }
    join_sliding_steps(regions, steps->count);
    for (uint32_t step = 0; step < steps->count; step++) {
        steps->regions[step] = intern(&packing->regions, &regions[step], sizeof(Region), NULL);
    }
    return true;
}

static void collect_faces(Packing *packing) {
    const Asset *asset = packing->asset;
    SheetFace face;
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const Model *model = &asset->models[m];
        for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
            for (uint32_t t = 0; t < lod->triangle_count; t++) {
                if (face_of_triangle(packing, model, &lod->triangles[t], &face)) {
                    intern(&packing->faces, &face, sizeof face, NULL);
                }
            }
        }
    }
    for (uint32_t s = 0; s < asset->sprite_count; s++) {
        if (face_of_sprite(packing, &asset->sprites[s], &face)) {
            intern(&packing->faces, &face, sizeof face, NULL);
        }
    }
}

bool atlas_find_regions(Packing *packing) {
    Arena *scratch = packing->job->scratch;
    packing->faces = (Interner){.arena = scratch};
    packing->regions = (Interner){.arena = scratch};
    collect_faces(packing);
    packing->face_steps = ARENA_NEW(scratch, FaceSteps, packing->faces.count);
    for (uint32_t f = 0; f < packing->faces.count; f++) {
        if (!find_face_steps(packing, packing_face(packing, f), &packing->face_steps[f])) {
            return false;
        }
    }
    return true;
}
