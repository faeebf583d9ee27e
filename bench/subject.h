/* What the benchmark runs on: files that were given, and models that it generates. */
#ifndef BENCH_SUBJECT_H
#define BENCH_SUBJECT_H

#include "convert/pipeline.h"
#include "pack/unpack.h"

typedef struct {
    const char *name;
    SourceFile source; /* a generated model has only the asset */
    Packed packed;
    mbj_file file;
    LoadedModel loaded; /* the first model, unless it is a level */
} Subject;

typedef struct {
    Subject *items;
    size_t count;
} Subjects;

/* Converts, without textures or sounds, each file at or below `path` whose format has any of the
 * capabilities. A file that does not convert, or has nothing to play, is left out with a note. */
bool subjects_add(Job *job, const char *path, unsigned capabilities, Subjects *subjects);

/* Converts a subject's source file anew, without sounds. It has textures only if the settings give
 * their format. `converted` may be `subject`. */
bool subject_convert(Job *job, const Subject *subject, Settings settings, Subject *converted);

/* Packs a subject's asset, and loads its first model. */
bool subject_pack(Job *job, const PackOptions *options, Subject *subject);

enum { GENERATED = 0 };

/* Whether its format has any of the capabilities. HOLDS_WEIGHTS alone asks for a skinned model,
 * which a glTF file with morph targets does not give. */
bool subject_is(const Subject *subject, unsigned capabilities);

static inline const Model *subject_model(const Subject *subject) {
    return &subject->source.asset.models[0];
}

#endif
