/* Writes bytes as the initializer of an array. */
#include "formats/export/c_header.h"

#include "base/path.h"
#include "base/scan.h"
#include "formats/export/scene.h"

enum { BYTES_PER_LINE = 24 };

char *c_words(Arena *arena, const char *text) {
    Buffer words = {.arena = arena};
    bool is_after_gap = false;
    for (; *text; text++) {
        bool is_kept = is_letter(*text) || is_digit(*text);
        if (is_kept) {
            buffer_printf(&words, "%s%c", is_after_gap && words.size > 0 ? "_" : "", *text);
        }
        is_after_gap = !is_kept;
    }
    return arena_strdup(arena, buffer_text(&words));
}

char *c_prefix(Arena *arena, const char *path) {
    char *words = c_words(arena, path_stem(arena, path));
    return is_letter(words[0]) ? words
                               : arena_printf(arena, "asset%s%s", words[0] ? "_" : "", words);
}

bool export_c_header(Job *job, Bytes mbj, const char *path, Outputs *output) {
    *output = (Outputs){0};
    if (mbj.size == 0) {
        return job_fail(job, path, "there are no bytes to embed");
    }
    ArenaMark mark = arena_mark(job->scratch);
    const char *name = arena_printf(job->scratch, "%s_mbj", c_prefix(job->scratch, path));
    Buffer text = {.arena = job->scratch};
    buffer_printf(&text,
                  "/* An MBJ file: pass the array and its sizeof to mbj_open(). */\n"
                  "#ifndef INCLUDED_%s\n"
                  "#define INCLUDED_%s\n\n"
                  "#if defined(__GNUC__) || defined(__clang__)\n"
                  "__attribute__((aligned(8)))\n"
                  "#elif defined(_MSC_VER)\n"
                  "__declspec(align(8))\n"
                  "#elif defined(__cplusplus)\n"
                  "alignas(8)\n"
                  "#elif __STDC_VERSION__ >= 201112L\n"
                  "_Alignas(8)\n"
                  "#endif\n"
                  "static const unsigned char %s[%zu] = {",
                  name, name, name, mbj.size);
    for (size_t i = 0; i < mbj.size; i++) {
        buffer_printf(&text, "%s%u,", i % BYTES_PER_LINE ? "" : "\n    ", mbj.data[i]);
    }
    buffer_printf(&text, "\n};\n\n#endif\n");
    export_add_file(job, output, path, buffer_bytes(&text));
    arena_rewind(job->scratch, mark);
    return true;
}
