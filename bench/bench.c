#include "bench.h"

bool tabulate(Job *job, Subjects subjects, unsigned capabilities, Measure *measure, Table *table) {
    table->arena = job->arena;
    for (size_t i = 0; i < subjects.count; i++) {
        const Subject *subject = &subjects.items[i];
        if (!subject_is(subject, capabilities)) {
            continue;
        }
        ArenaMark mark = arena_mark(job->scratch);
        Figures figures;
        bool is_measured = measure(job, subject, &figures);
        arena_rewind(job->scratch, mark);
        if (!is_measured) {
            return false;
        }
        table_add(table, subject->name, figures);
    }
    table_finish(table);
    return true;
}
