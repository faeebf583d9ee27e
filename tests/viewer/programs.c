#include "viewer/programs.h"

#include "base/file.h"
#include "base/limits.h"
#include "image/file.h"

#include <stdlib.h>

static Bytes read_output(const char *name) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, fixture_path(name), LIMIT_FILE_BYTES, &bytes));
    return bytes;
}

const char *run(const char *command, const char *arguments, bool should_succeed) {
    setenv("PROGRAMS", PROGRAMS_DIR, 1);
    setenv("SAMPLES", SAMPLES_DIR, 1);
    setenv("FOLDER", fixture_path(""), 1);
    setenv("SDL_VIDEODRIVER", "offscreen", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    setenv("LSAN_OPTIONS", "detect_leaks=0", 1); /* Mesa keeps memory to the end */
    const char *line = arena_printf(job->arena, "cd \"$FOLDER\" && \"$PROGRAMS\"/%s %s >said 2>&1",
                                    command, arguments);
    bool has_succeeded = system(line) == 0;
    Bytes said = read_output("said");
    const char *text = arena_strndup(job->arena, (const char *)said.data, said.size);
    cr_assert_eq(has_succeeded, should_succeed, "%s\n%s", line, text);
    return text;
}

void convert(const char *command) {
    run(command, "-o a.mbj", true);
}

void render(const char *arguments) {
    run("mbjtool render a.mbj --size 800x600 -o render.png", arguments, true);
}

const char *view(const char *arguments) {
    return run("mbj-viewer a.mbj --screenshot view.bmp", arguments, true);
}

Image read_picture(const char *name) {
    Image picture;
    assert_ok(image_decode(job, name, read_output(name), &picture));
    return picture;
}
