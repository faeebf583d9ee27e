#include "bench.h"

bool tabulate_with(Job *job, Subjects subjects, unsigned capabilities, MeasureWith *measure,
                   const void *context, Table *table) {
    table->arena = job->arena;
    for (size_t i = 0; i < subjects.count; i++) {
        const Subject *subject = &subjects.items[i];
        if (!subject_is(subject, capabilities)) {
            continue;
        }
        ArenaMark mark = arena_mark(job->scratch);
        Figures figures;
        bool is_measured = measure(job, subject, context, &figures);
        arena_rewind(job->scratch, mark);
        if (!is_measured) {
            return false;
        }
        table_add(table, subject->name, figures);
    }
    table_finish(table);
    return true;
}

static bool measure_alone(Job *job, const Subject *subject, const void *context, Figures *figures) {
    Measure *const *measure = context;
    return (*measure)(job, subject, figures);
}

bool tabulate(Job *job, Subjects subjects, unsigned capabilities, Measure *measure, Table *table) {
    return tabulate_with(job, subjects, capabilities, measure_alone, (const void *)&measure, table);
}
