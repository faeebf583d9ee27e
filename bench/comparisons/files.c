/* Whole files, plain and compact, beside their sources. */
#include "bench.h"
#include "whole_file.h"

static double section_kib(const WholeFile *file, const char *name) {
    return json_get_number(json_member(file->report, "sections"), name) / KIB;
}

static double gpu_kib(const WholeFile *file) {
    const cJSON *memory = json_member(json_member(file->report, "texture_memory"), "etc2");
    return json_get_number(memory, "gpu_bytes") / KIB;
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    WholeFile plain = {subject->source.path, OPTION_TARGET, .value = "gles2"};
    WholeFile compact = {subject->source.path, OPTION_COMPACT, .value = ""};
    if (!whole_file_convert(job, &plain) || !whole_file_convert(job, &compact)) {
        return false;
    }
    double source = json_get_number(compact.report, "source_total_bytes") / KIB;
    double without = json_get_number(plain.report, "bytes") / KIB;
    double with = json_get_number(compact.report, "bytes") / KIB;
    *figures = (Figures){{source, without, with, section_kib(&compact, "geometry"),
                          section_kib(&compact, "animation"), section_kib(&compact, "textures"),
                          section_kib(&compact, "sounds"), without / source, with / source,
                          gpu_kib(&plain), gpu_kib(&compact)}};
    return true;
}

bool bench_files(const Bench *bench) {
    Table table = {.heading = "files: KiB of whole files, of the compact one's sections, and of "
                              "textures on a GPU with ETC2",
                   .columns = {{"source", .decimals = 1},
                               {"plain", .decimals = 1},
                               {"compact", .decimals = 1},
                               {"geometry", .decimals = 1},
                               {"animation", .decimals = 1},
                               {"textures", .decimals = 1},
                               {"sounds", .decimals = 1},
                               {"plain/source", .decimals = 3},
                               {"compact/source", .decimals = 3},
                               {"plain GPU", .decimals = 1},
                               {"compact GPU", .decimals = 1}}};
    return tabulate(bench->job, bench->subjects, FOR_CHARACTERS | HOLDS_LEVEL, measure, &table);
}
