/* The comparisons. docs/performance.md gives the method of each. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "subject.h"
#include "table.h"

enum { FOR_CHARACTERS = HOLDS_VERTEX_ANIMATION | HOLDS_WEIGHTS };

#define KIB 1024.0

typedef struct {
    Job *job;
    Subjects subjects;
    const char *plot; /* the SVG file to write, or NULL */
} Bench;

/* Fills in one row. It may leave what it likes in the scratch arena. */
typedef bool Measure(Job *job, const Subject *subject, Figures *figures);
typedef bool MeasureWith(Job *job, const Subject *subject, const void *context, Figures *figures);

/* Prints a whole table, with a row for each subject that subject_is() takes. */
bool tabulate(Job *job, Subjects subjects, unsigned capabilities, Measure *measure, Table *table);
bool tabulate_with(Job *job, Subjects subjects, unsigned capabilities, MeasureWith *measure,
                   const void *context, Table *table);

bool bench_md2(const Bench *bench);
bool bench_skinning(const Bench *bench);
bool bench_frame(const Bench *bench);
bool bench_fade(const Bench *bench);
bool bench_arm(const Bench *bench);
bool bench_lod(const Bench *bench);
bool bench_worst(const Bench *bench);
bool bench_memory(const Bench *bench);
bool bench_load(const Bench *bench);
bool bench_textures(const Bench *bench);
bool bench_files(const Bench *bench);
bool bench_cull(const Bench *bench);
bool bench_rooms(const Bench *bench);
bool bench_convert(const Bench *bench);
bool bench_scaling(const Bench *bench);
bool bench_size(const Bench *bench);
bool bench_simplify(const Bench *bench);

#endif
