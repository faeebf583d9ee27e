/* Orders the tiles so that a cut anywhere in the order parts few models from their tiles. Models
 * take turns: next is the one with the greatest share of its tiles in the order already. Rooms that
 * have the same walls so come together, and before the objects. */
#include "texture/atlas/atlas.h"

static void add_model_uses(Packing *packing, uint32_t number, uint32_t *last_users) {
    const Model *model = &packing->asset->models[number];
    for (const Lod *lod = model->lods; lod < model->lods + model->lod_count; lod++) {
        for (uint32_t t = 0; t < lod->triangle_count; t++) {
            SheetFace face;
            if (!face_of_triangle(packing, model, &lod->triangles[t], &face)) {
                continue;
            }
            uint32_t group = face_tile(packing, face_number(packing, &face))->group;
            if (last_users[group] != number + 1) {
                last_users[group] = number + 1;
                *ARENA_PUSH(packing->job->scratch, packing->uses, packing->use_count) =
                    (Use){number, group};
            }
        }
    }
}

void atlas_find_uses(Packing *packing) {
    packing->uses = ARENA_NEW(packing->job->scratch, Use, 0);
    uint32_t *last_users = ARENA_NEW(packing->job->scratch, uint32_t, packing->tile_count);
    for (uint32_t m = 0; m < packing->asset->model_count; m++) {
        add_model_uses(packing, m, last_users);
    }
}

typedef struct {
    uint32_t first_use, use_count;
    double texels, ordered_texels;
} User;

typedef struct {
    double texels;
    uint32_t *users;
    uint32_t user_count;
    bool is_ordered;
} Group;

/* By the share that is in order, and then by size. */
static bool comes_before(const User *a, const User *b) {
    double lead = a->ordered_texels * b->texels - b->ordered_texels * a->texels;
    return lead > 0 || (lead == 0 && a->texels > b->texels);
}

/* NULL when all have had their turn. */
static const User *next_user(const User *users, uint32_t count) {
    const User *best = NULL;
    for (const User *user = users; user < users + count; user++) {
        if (user->ordered_texels < user->texels && (!best || comes_before(user, best))) {
            best = user;
        }
    }
    return best;
}

/* Gives a turn to each group of one kind that a model uses. Returns the next free turn. */
static uint32_t take_turns(Packing *packing, Group *groups, AtlasKind kind, uint32_t turn) {
    Arena *scratch = packing->job->scratch;
    uint32_t user_count = packing->asset->model_count;
    User *users = ARENA_NEW(scratch, User, user_count);
    Use *uses = ARENA_NEW(scratch, Use, packing->use_count);
    uint32_t use_count = 0;
    for (const Use *use = packing->uses; use < packing->uses + packing->use_count; use++) {
        if (packing->tiles[use->group].kind == kind) {
            Group *group = &groups[use->group];
            User *user = &users[use->model];
            *ARENA_PUSH(scratch, group->users, group->user_count) = use->model;
            user->texels += group->texels;
            user->first_use = use_count - user->use_count++;
            uses[use_count++] = *use;
        }
    }
    for (const User *user; (user = next_user(users, user_count)); turn++) {
        for (uint32_t u = user->first_use; u < user->first_use + user->use_count; u++) {
            Group *group = &groups[uses[u].group];
            if (group->is_ordered) {
                continue;
            }
            group->is_ordered = true;
            packing->tiles[uses[u].group].turn = turn;
            for (uint32_t other = 0; other < group->user_count; other++) {
                users[group->users[other]].ordered_texels += group->texels;
            }
        }
    }
    return turn;
}

void atlas_order_tiles(Packing *packing, bool separates_alpha) {
    Arena *scratch = packing->job->scratch;
    Tile *tiles = packing->tiles;
    Group *groups = ARENA_NEW(scratch, Group, packing->tile_count);
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &tiles[t];
        groups[tile->group].texels += (double)image_texel_count(&tile->image);
        if (separates_alpha && !tile->is_solid && tiles[tile->group].kind == ATLAS_USUAL) {
            tiles[tile->group].kind = ATLAS_ALPHA;
        }
    }
    uint32_t turn = 0;
    for (AtlasKind kind = 0; kind < ATLAS_KINDS; kind++) {
        turn = take_turns(packing, groups, kind, turn);
    }

    /* Sprites are drawn one at a time, so their tiles may go anywhere. */
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *first = &tiles[tiles[t].group];
        bool is_left_over = first == &tiles[t] && !groups[t].is_ordered;
        tiles[t].turn = is_left_over ? turn++ : first->turn;
        tiles[t].kind = first->kind;
    }
}
