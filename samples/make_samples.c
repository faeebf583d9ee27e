/* make-samples DIR: writes the project's sample files into a folder. */
#include "base/path.h"
#include "sample_level/plan.h"
#include "squire/squire.h"
#include "walls.h"

#include <stdio.h>

static bool write_into(Job *job, const char *folder, OutputFile *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        files[i].path = path_join(job->arena, folder, files[i].path);
    }
    return files_write(job, files, count);
}

static bool write_samples(Job *job, void *folder) {
    size_t squire_count = 0;
    OutputFile *squire = squire_files(job, &squire_count);
    size_t level_count = 0;
    OutputFile *levels = sample_level_files(job, &level_count);
    Outputs walls = wall_files(job);
    return folder_create(job, folder) && write_into(job, folder, levels, level_count) &&
           write_into(job, folder, squire, squire_count) &&
           write_into(job, folder, walls.files, walls.count);
}

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '-') {
        fputs("usage: make-samples DIR\n", stderr);
        return 2;
    }
    Job job;
    job_init(&job);
    bool is_written = job_run(&job, write_samples, argv[1]);
    if (!is_written) {
        fprintf(stderr, "make-samples: %s\n", job.error.text);
    }
    job_free(&job);
    return is_written ? 0 : 1;
}
