/* Writes a page that plays the file. adapters/web/page/main.js reads what this lays out. */
#include "base/html.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/export/scene.h"
#include "web_player.h"

#include <zlib.h>

static const char PAGE_HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
    "script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'\">\n"
    "<style>html, body { height: 100%; margin: 0 }</style>\n";

static bool put_packed(Job *job, Buffer *page, const char *id, Bytes bytes) {
    uLongf size = compressBound(bytes.size);
    Buffer packed = {.arena = job->scratch};
    uint8_t *data = buffer_grow(&packed, size);
    if (compress2(data, &size, bytes.data, bytes.size, Z_BEST_COMPRESSION) != Z_OK) {
        return false;
    }
    buffer_printf(page, "<script id=\"%s\" type=\"text/plain\">", id);
    html_put_base64(page, (Bytes){data, size});
    buffer_printf(page, "</script>\n");
    return true;
}

bool export_page(Job *job, Bytes mbj, const char *path, Outputs *output) {
    *output = (Outputs){0};
    if (web_player_wasm_size == 0) {
        return job_fail(job, path,
                        "this build has no web player: install clang and lld, and run CMake again");
    }
    ArenaMark mark = arena_mark(job->scratch);
    Buffer page = {.arena = job->scratch};
    buffer_printf(&page, "%s", PAGE_HEAD);
    html_put_text(&page, "<title>", text_printable(job->scratch, path_stem(job->scratch, path)),
                  "</title>\n</head>\n<body>\n<noscript>The player needs JavaScript.</noscript>\n");
    bool is_packed =
        put_packed(job, &page, "wasm", (Bytes){web_player_wasm, web_player_wasm_size}) &&
        put_packed(job, &page, "file", mbj);
    if (is_packed) {
        buffer_printf(&page, "<script type=\"module\">");
        buffer_put(&page, web_player_script, web_player_script_size);
        buffer_printf(&page, "</script>\n</body>\n</html>\n");
        export_add_file(job, output, path, buffer_bytes(&page));
    }
    arena_rewind(job->scratch, mark);
    return is_packed || job_fail(job, path, "there is no memory to compress the page");
}
