/* mbj-bench: measures the runtime and the converter against their baselines. */
#include "bench.h"

#include <stdio.h>
#include <string.h>

enum { EXIT_FAILED = 1, EXIT_USAGE = 2 };

typedef struct {
    const char *name;
    unsigned capabilities; /* of the files that it uses */
    bool is_slow;          /* it takes many seconds for each file, so it runs only if named */
    bool (*run)(const Bench *bench);
    const char *help;
} Comparison;

static const Comparison comparisons[] = {
    {"md2", HOLDS_VERTEX_ANIMATION, false, bench_md2,
     "100 characters, against a float player of the raw MD2"},
    {"skin", HOLDS_WEIGHTS, false, bench_skinning,
     "skinning alone, against float and early JSR-184 skinning"},
    {"frame", HOLDS_WEIGHTS, false, bench_frame, "100 skinned characters, against a float player"},
    {"fade", HOLDS_WEIGHTS, false, bench_fade, "the same, each cross-fading two clips"},
    {"arm", FOR_CHARACTERS, true, bench_arm, "AArch64 instructions for a frame"},
    {"lod", HOLDS_VERTEX_ANIMATION, false, bench_lod,
     "100 characters at a quarter of their triangles, against all"},
    {"worst", FOR_CHARACTERS, false, bench_worst, "the worst frame of 100 characters, and a seek"},
    {"memory", FOR_CHARACTERS, false, bench_memory,
     "each side's memory per model and per instance"},
    {"load", FOR_CHARACTERS, false, bench_load, "from bytes to the first pose, against assimp"},
    {"textures", FOR_CHARACTERS, false, bench_textures,
     "unpacking, against libjpeg-turbo and libwebp"},
    {"files", FOR_CHARACTERS | HOLDS_LEVEL, false, bench_files,
     "whole files, against their sources"},
    {"cull", HOLDS_LEVEL, false, bench_cull, "portal culling"},
    {"rooms", HOLDS_LEVEL, false, bench_rooms,
     "loading a compact level's rooms, against plain ones"},
    {"convert", FOR_CHARACTERS, false, bench_convert,
     "converting, against the gltfpack on the PATH"},
    {"scaling", 0, false, bench_scaling, "converting ten times the vertices, or the frames"},
    {"size", FOR_CHARACTERS, true, bench_size, "file sizes, against gltfpack's at the same error"},
    {"simplify", FOR_CHARACTERS, true, bench_simplify,
     "levels of detail in pictures, against meshoptimizer's"},
};

typedef struct {
    char **words;
    int word_count;
    unsigned chosen; /* a bit for each comparison; 0 for the usual ones */
    const char *plot;
    bool wants_help;
    const char **paths;
    size_t path_count;
} Request;

static void print_help(void) {
    puts("usage: mbj-bench [--only NAME,...] [--plot FILE.svg] [FILE|FOLDER...]\n\n"
         "With no files it takes the samples. --plot runs `size` at several tolerances, and draws "
         "it.\n"
         "The names are:");
    for (size_t c = 0; c < COUNT_OF(comparisons); c++) {
        printf("  %-9s%s%s\n", comparisons[c].name, comparisons[c].help,
               comparisons[c].is_slow ? "; only if named" : "");
    }
}

static bool choose(Job *job, const char *list, Request *request) {
    char *rest = NULL;
    for (const char *name = strtok_r(arena_strdup(job->arena, list), ",", &rest); name;
         name = strtok_r(NULL, ",", &rest)) {
        size_t c = 0;
        while (c < COUNT_OF(comparisons) && strcmp(comparisons[c].name, name) != 0) {
            c++;
        }
        if (c == COUNT_OF(comparisons)) {
            return job_fail_usage(job, "--only: there is no \"%s\"; see --help", name);
        }
        request->chosen |= 1U << c;
    }
    return true;
}

static bool parse(Job *job, Request *request) {
    for (int i = 0; i < request->word_count; i++) {
        const char *word = request->words[i];
        bool has_value = i + 1 < request->word_count;
        if (word[0] != '-') {
            *ARENA_PUSH(job->arena, request->paths, request->path_count) = word;
        } else if (strcmp(word, "--help") == 0) {
            request->wants_help = true;
        } else if (strcmp(word, "--plot") == 0 && has_value) {
            request->plot = request->words[++i];
        } else if (strcmp(word, "--only") == 0 && has_value) {
            if (!choose(job, request->words[++i], request)) {
                return false;
            }
        } else {
            return job_fail_usage(job, "%s is not an option, or lacks its value; see --help", word);
        }
    }
    return true;
}

static bool is_chosen(const Request *request, size_t comparison) {
    if (comparisons[comparison].run == bench_size && request->plot) {
        return true;
    }
    return request->chosen ? request->chosen >> comparison & 1 : !comparisons[comparison].is_slow;
}

static bool run(Job *job, void *context) {
    Request *request = context;
    if (!parse(job, request)) {
        return false;
    }
    if (request->wants_help) {
        print_help();
        return true;
    }
    unsigned capabilities = 0;
    for (size_t c = 0; c < COUNT_OF(comparisons); c++) {
        capabilities |= is_chosen(request, c) ? comparisons[c].capabilities : 0;
    }
    if (request->path_count == 0) {
        request->paths = ARENA_NEW(job->arena, const char *, 1);
        request->paths[request->path_count++] = SAMPLES_DIR;
    }
    Bench bench = {.job = job, .plot = request->plot};
    for (size_t p = 0; p < request->path_count; p++) {
        if (!subjects_add(job, request->paths[p], capabilities, &bench.subjects)) {
            return false;
        }
    }
    for (size_t c = 0; c < COUNT_OF(comparisons); c++) {
        if (is_chosen(request, c) && !comparisons[c].run(&bench)) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    Request request = {.words = argv + 1, .word_count = argc - 1};
    Job job;
    job_init(&job);
    int status = 0;
    if (!job_run(&job, run, &request)) {
        fprintf(stderr, "mbj-bench: %s\n", job.error.text);
        status = job.error.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILED;
    }
    job_free(&job);
    return status;
}
