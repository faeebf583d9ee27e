/* What the benchmark runs on: files that were given, and models that it generates. */
#ifndef BENCH_SUBJECT_H
#define BENCH_SUBJECT_H

#include "convert/pipeline.h"
#include "pack/unpack.h"

typedef struct {
    const char *name;
    const char *lods;           /* a value for --lods, or NULL */
    const char *texture_format; /* NULL for no textures */
    SourceFile source;          /* a generated model has only the asset */
    Packed packed;
    mbj_file file;
    LoadedModel loaded; /* the first model, unless it is a level */
} Subject;

typedef struct {
    Subject *items;
    size_t count;
} Subjects;

/* Converts, without textures or sounds, each file that subject_is() takes, at or
 * below `path`. A file that does not convert, or has nothing to play, is left out with a note. */
bool subjects_add(Job *job, const char *path, unsigned capabilities, Subjects *subjects);

/* Converts a subject that has only its source's path, bytes and format. */
bool subject_convert(Job *job, Subject *subject);

/* Packs a subject's asset, and loads its first model. */
bool subject_pack(Job *job, const PackOptions *options, Subject *subject);

/* Opens the packed file, and loads its first model. */
bool subject_load(Job *job, Subject *subject);

enum { GENERATED = 0 };

/* Whether its format has any of the capabilities. */
static inline bool subject_is(const Subject *subject, unsigned capabilities) {
    const InputFormat *format = subject->source.format;
    return format ? (format->capabilities & capabilities) != 0 : capabilities == GENERATED;
}

static inline const Model *subject_model(const Subject *subject) {
    return &subject->source.asset.models[0];
}

#endif
