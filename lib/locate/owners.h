/* Which of a folder's images belong to which of the models in it. An image belongs to a model that
 * names it, and to one that has its stem. Files that share a stem count as one model. All stems
 * here are folded. */
#ifndef LOCATE_OWNERS_H
#define LOCATE_OWNERS_H

#include "locate/folder_index.h"

typedef struct {
    const char *name, *stem;
    const char *role; /* the word in its name that marks a mask, an icon or the like; or NULL */
    bool is_of_a_weapon, is_readable; /* going by its name */
} SpareImage;

typedef struct {
    bool has_any;
    bool has_bare; /* one that owns none of the folder's images */
} ModelGroup;

typedef struct {
    Interner models;    /* stems; each value is whether the folder has an image of that model's */
    Interner images;    /* stems; each value is the owner's number, unless there are several */
    SpareImage *spares; /* the images with no owner */
    size_t spare_count;
    size_t spare_skin_count; /* those with no role, that can be read */
    ModelGroup weapons, bodies;
    uint64_t hash; /* of all that the models name */
} Owners;

/* Reads every model in the folder, and records none as an input. `models` may be NULL. */
Owners owners_create(Job *job, Arena *arena, const FolderIndex *folder, const ModelFiles *models);

bool owners_has_other(const Owners *owners, const char *image_stem, const char *model_stem);

bool is_of_a_weapon(const char *stem);

#endif
