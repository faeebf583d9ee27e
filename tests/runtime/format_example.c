/* Opens the file that docs/format-example.md spells out. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "packed/packed.h"

#include <stdlib.h>
#include <string.h>

TestSuite(format_example, .init = fixture_start, .fini = fixture_finish);

/* A line is an offset, two spaces, and bytes with one space between. A wider gap ends them. */
static void read_line(const char *line, Buffer *bytes) {
    char *at;
    cr_assert_eq(strtoul(line, &at, 10), bytes->size, "%s", line);
    for (at++; at[0] == ' ' && at[1] != ' ';) {
        *buffer_grow(bytes, 1) = (uint8_t)strtoul(at, &at, 16);
    }
}

static Buffer read_listing(void) {
    Bytes page;
    assert_ok(file_read(job, job->arena, DOCS_DIR "/format-example.md", LIMIT_TEXT_BYTES, &page));
    char *listing = strstr(arena_strndup(job->arena, (const char *)page.data, page.size), "```hex");
    cr_assert_not_null(listing);
    Buffer bytes = {.arena = job->arena};
    strtok(listing, "\n");
    for (char *line = strtok(NULL, "\n"); line[0] != '`'; line = strtok(NULL, "\n")) {
        read_line(line, &bytes);
    }
    return bytes;
}

Test(format_example, the_bytes_hold_the_triangle_that_the_page_says) {
    Buffer bytes = read_listing();
    mbj_file file;
    cr_assert_eq(mbj_open(&file, bytes.data, bytes.size), MBJ_OK);
    cr_assert_eq(mbj_check(&file), MBJ_OK);
    const mbj_model *model;
    size_t size = mbj_model_bytes(&file, 0);
    cr_assert_eq(mbj_load_model(&file, 0, arena_alloc(job->arena, size, 1), size, &model), MBJ_OK);
    cr_assert_str_eq(model->name, "tri");
    cr_assert_eq(model->lods[0].error, 12310);
    const int16_t positions[] = {-16350, -16350, 0, 0, 16350, -16350, 0, 0, -16350, 16350, 0, 0};
    cr_assert_arr_eq(model->rest->positions, positions, sizeof positions);
    assert_near(unpack_position(model->rest, 1), (Vec3){0.99896F, 0.00104F, 0}, 1e-5F);
}
