/* The three things that a budget trades, and what a choice of them costs in bytes and in harm. */
#ifndef CONVERT_BUDGET_CHOICES_H
#define CONVERT_BUDGET_CHOICES_H

#include "base/progress.h"
#include "convert/options.h"
#include "lod/lod.h"
#include "texture/texture.h"

enum {
    ALL_TRIANGLES = 100, /* percent */
    MOST_DROPPED = 95,
    STEPS_PER_DOUBLING = 32,
    PICTURED_TOLERANCES = 6,
    TIGHTEST_STEP = -8 * STEPS_PER_DOUBLING,
};

/* Zeros change nothing. The file shrinks as `dropped` or `step` grows. */
typedef struct {
    uint32_t textures; /* an index into ChoiceSpace.textures */
    int dropped;       /* percent of each model's triangles */
    int step;          /* the tolerance, on a logarithmic scale */
} Choice;

/* One way to store one texture. */
typedef struct {
    uint32_t max_texels;
    double psnr;            /* to ask of a compact texture; 0 leaves it as it was given */
    const Texture *encoded; /* NULL for a compact one, whose bytes are an estimate */
    size_t bytes;
    double harm;
} Rung;

typedef struct {
    Rung *rungs;        /* for each texture */
    const char *format; /* NULL and false leave an option as it was given */
    bool adds_mipmaps;
    size_t bytes;
    double harm;
    Texture *textures;   /* NULL until choice_encode() */
    int encoded_dropped; /* a compact texture codes only what the remaining triangles show */
} TextureChoice;

typedef struct CompactCurves CompactCurves;

typedef struct {
    Job *job;
    const Asset *asset;
    const Settings *given;
    size_t limit;      /* bytes */
    TextureMemo *memo; /* for the asset with all its triangles */
    Progress *progress;

    const double *texture_weights; /* for each of the asset's textures */
    TextureChoice *textures;
    uint32_t texture_choice_count;
    uint32_t first_offered; /* those before it came from an outdated model */
    uint32_t smallest_textures;
    CompactCurves *compact; /* for each texture; NULL unless they are compact */

    int most_dropped;        /* 0 if the triangles are fixed */
    LodSequence **sequences; /* for each model */
    Model *cuts[MOST_DROPPED + 1];
    double cut_harms[MOST_DROPPED + 1];

    int loosest_step; /* 0 if the tolerance is fixed */
    double default_tolerance;
    double tolerance_harms[PICTURED_TOLERANCES]; /* of the default, and of each doubling */
} ChoiceSpace;

/* Prepares the choice of zeros. */
bool choices_begin(Job *job, const Asset *asset, const Settings *given, TextureMemo *memo,
                   ChoiceSpace *space);

/* Prepares all the others. */
bool choices_open(ChoiceSpace *space);

/* Encodes the choice's textures, unless that has been done. Their `bytes` are then exact. */
bool choice_encode(ChoiceSpace *space, Choice choice);

/* Packs the asset with the textures as they were last encoded, and keeps only the file's size. */
bool choice_measure(ChoiceSpace *space, Choice choice, size_t *bytes);

double choice_harm(const ChoiceSpace *space, Choice choice);

/* The given settings, and the options that make the choice. */
Settings choice_settings(const ChoiceSpace *space, Choice choice);

/* ---- texture_choices.c ---- */

bool texture_choices_begin(ChoiceSpace *space);
bool texture_choices_open(ChoiceSpace *space);
void texture_choice_apply(const ChoiceSpace *space, const TextureChoice *choice,
                          Settings *settings);

/* textures_encode(), through the memo and as a step of the search. */
bool texture_trial_encode(const ChoiceSpace *space, Asset *trial, TextureOptions options);

/* `trial` is the asset with the choice's triangles. */
bool texture_choice_encode(ChoiceSpace *space, Choice choice, Asset trial);

#endif
