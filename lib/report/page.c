/* One card for each asset, failures first. All text from outside goes through html_put_text(). */
#include "report/page.h"

#include "base/html.h"
#include "base/path.h"
#include "report/report.h"

#include <string.h>

enum { LARGE_SIDE = 192, SMALL_SIDE = 48, MOST_LARGE_PICTURES = 400, PERCENT = 100 };

static const char page_head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<title>MBJ report</title>\n<style>\n"
    ":root { color-scheme: light dark; font: 14px/1.4 system-ui, sans-serif }\n"
    "body { margin: 1.5em; overflow-wrap: anywhere }\n"
    "main { display: grid; gap: 1em; "
    "grid-template-columns: repeat(auto-fill, minmax(min(100%, 33em), 1fr)) }\n"
    "section { display: flex; flex-wrap: wrap; gap: 1em; align-items: start; padding: 1em; "
    "border: 1px solid #8886; border-radius: 6px }\n"
    "section > div { flex: 1 1 16em }\n"
    "h2 { margin: 0 0 .5em; font-size: 1.05em }\n"
    "img { border-radius: 4px }\n"
    "dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1em; margin: 0 }\n"
    "dt { opacity: .7 } dd { margin: 0 }\n"
    "section p { margin: .5em 0 0; padding-left: .6em; border-left: 3px solid #d90 }\n"
    "section.failed, .failed p.cause { border-color: #d33 }\n"
    "</style>\n</head>\n<body>\n<h1>MBJ report</h1>\n";

bool page_is_wanted(const char *path) {
    return path && (path_has_extension(path, ".html") || path_has_extension(path, ".htm"));
}

uint32_t page_picture_side(size_t entry_count) {
    return entry_count <= MOST_LARGE_PICTURES ? LARGE_SIDE : SMALL_SIDE;
}

static void put_bytes_row(Buffer *out, const char *label, double bytes) {
    if (bytes > 0) {
        buffer_printf(out, "<dt>%s</dt><dd>%s</dd>\n", label, report_bytes(out->arena, bytes));
    }
}

static void put_share_row(Buffer *out, const char *label, double share) {
    if (share > 0) {
        buffer_printf(out, "<dt>%s</dt><dd>%.3g%%</dd>\n", label, PERCENT * share);
    }
}

static void put_figures(Buffer *out, const cJSON *report) {
    static const char *const sections[] = {"geometry", "animation", "textures", "sounds"};
    buffer_printf(out, "<dl>\n<dt>size</dt><dd>%s &rarr; <b>%s</b></dd>\n",
                  report_bytes(out->arena, json_get_number(report, "source_total_bytes")),
                  report_bytes(out->arena, json_get_number(report, "bytes")));
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        put_bytes_row(out, sections[i],
                      json_get_number(json_member(report, "sections"), sections[i]));
    }
    put_bytes_row(out, "work memory", json_get_number(report, "work_bytes"));
    const char *texture_memory = report_texture_memory(out->arena, report);
    if (texture_memory) {
        buffer_printf(out, "<dt>texture memory</dt><dd>%s</dd>\n", texture_memory);
    }
    buffer_printf(out, "<dt>triangles</dt><dd>%.0f</dd>\n", json_get_number(report, "triangles"));
    buffer_printf(out, "<dt>error</dt><dd>%.3g%%; 99%% within %.3g%%</dd>\n",
                  PERCENT * json_get_number(report, "max_error"),
                  PERCENT * json_get_number(report, "p99_error"));
    put_share_row(out, "between frames", json_get_number(report, "any_time_error"));
    put_share_row(out, "simplifying", json_get_number(report, "simplify_error"));
    put_share_row(out, "fewer influences", json_get_number(report, "influence_error"));
    if (json_get_text(report, "budget_flags")[0]) {
        html_put_text(out, "<dt>budget</dt><dd>", json_get_text(report, "budget_flags"), "</dd>\n");
    }
    buffer_printf(out, "</dl>\n");
}

/* It has a "failure" too, but one that does not fail the batch. */
static bool is_skipped(const PageEntry *entry) {
    return strcmp(json_get_text(entry->report, "status"), "skipped") == 0;
}

static bool has_failed(const PageEntry *entry) {
    return json_member(entry->report, "failure") && !is_skipped(entry);
}

static void put_card(Buffer *out, const PageEntry *entry) {
    const cJSON *report = entry->report;
    buffer_printf(out, "<section%s>\n", has_failed(entry) ? " class=\"failed\"" : "");
    if (entry->picture.size > 0) {
        buffer_printf(out, "<img alt=\"The rest pose\" src=\"data:image/png;base64,");
        html_put_base64(out, entry->picture);
        buffer_printf(out, "\">\n");
    }
    html_put_text(out, "<div>\n<h2>", json_get_text(report, "input"), "</h2>\n");
    if (has_failed(entry)) {
        html_put_text(out, "<p class=\"cause\">Failed: ", json_get_text(report, "failure"),
                      "</p>\n");
    } else if (is_skipped(entry)) {
        html_put_text(out, "<p>Skipped: ", json_get_text(report, "failure"), "</p>\n");
    } else {
        put_figures(out, report);
    }
    const cJSON *warning;
    cJSON_ArrayForEach(warning, json_member(report, "warnings")) {
        if (cJSON_IsString(warning)) {
            html_put_text(out, "<p>Warning: ", warning->valuestring, "</p>\n");
        }
    }
    buffer_printf(out, "</div>\n</section>\n");
}

void page_write(Buffer *out, const PageEntry *entries, size_t count) {
    size_t failures = 0;
    size_t skipped = 0;
    double before = 0;
    double after = 0;
    for (size_t i = 0; i < count; i++) {
        failures += has_failed(&entries[i]);
        skipped += is_skipped(&entries[i]);
        before += json_get_number(entries[i].report, "source_total_bytes");
        after += json_get_number(entries[i].report, "bytes");
    }
    buffer_printf(out,
                  "%s<p>%zu converted, %zu failed: %s &rarr; <b>%s</b>. A source counts with its "
                  "images. Errors are shares of a model's size.</p>\n<main>\n",
                  page_head, count - failures - skipped, failures, report_bytes(out->arena, before),
                  report_bytes(out->arena, after));
    for (int wants_failed = 1; wants_failed >= 0; wants_failed--) {
        for (size_t i = 0; i < count; i++) {
            if (has_failed(&entries[i]) == wants_failed) {
                put_card(out, &entries[i]);
            }
        }
    }
    buffer_printf(out, "</main>\n</body>\n</html>\n");
}
