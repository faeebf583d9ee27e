/* Writes bytes as the initializer of an array. */
#include "base/path.h"
#include "formats/export/scene.h"

enum { BYTES_PER_LINE = 24 };

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static bool is_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

/* ASCII words joined by single underscores, so it is not reserved. The suffix avoids keywords. */
static const char *array_name(Arena *arena, const char *stem) {
    Buffer name = {.arena = arena};
    for (const char *at = stem; *at; at++) {
        if (!is_letter(*at) && !is_digit(*at)) {
            continue;
        }
        if (name.size == 0 && is_digit(*at)) {
            buffer_printf(&name, "asset_");
        }
        buffer_printf(&name, "%c%s", *at, is_letter(at[1]) || is_digit(at[1]) ? "" : "_");
    }
    buffer_printf(&name, "%smbj", name.size == 0 ? "asset_" : "");
    return buffer_text(&name);
}

bool export_c_header(Job *job, Bytes mbj, const char *path, Outputs *output) {
    *output = (Outputs){0};
    if (mbj.size == 0) {
        return job_fail(job, path, "there are no bytes to embed");
    }
    ArenaMark mark = arena_mark(job->scratch);
    const char *name = array_name(job->scratch, path_stem(job->scratch, path));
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
