/* A report as a few labelled lines. */
#include "report/report.h"

#include "report/samples.h"

#include <string.h>

enum { KIBI = 1024, PERCENT = 100, MOST_TEXTURES_LISTED = 4, MOST_MODELS_LISTED = 2 };

const char *report_bytes(Arena *arena, double bytes) {
    if (bytes < KIBI) {
        return arena_printf(arena, "%.0f bytes", bytes);
    }
    return bytes < KIBI * KIBI ? arena_printf(arena, "%.1f KB", bytes / KIBI)
                               : arena_printf(arena, "%.2f MB", bytes / (KIBI * KIBI));
}

const char *report_headline(Arena *arena, const cJSON *report) {
    double before = json_get_number(report, "source_total_bytes");
    double after = json_get_number(report, "bytes");
    bool has_others = before > json_get_number(report, "source_bytes");
    return arena_printf(arena, "%s (%s%s) -> %s (%s, %.1f%%)", json_get_text(report, "input"),
                        report_bytes(arena, before), has_others ? " with its files" : "",
                        json_get_text(report, "output"), report_bytes(arena, after),
                        PERCENT * after / fmax(before, 1));
}

static const char *memory_on_gpu(Arena *arena, const cJSON *memory) {
    const char *held = report_bytes(arena, json_get_number(memory, "gpu_bytes"));
    double unpack = json_get_number(memory, "unpack_bytes");
    return unpack > 0 ? arena_printf(arena, "%s (%s to unpack)", held, report_bytes(arena, unpack))
                      : held;
}

const char *report_texture_memory(Arena *arena, const cJSON *report) {
    const cJSON *memory = json_member(report, "texture_memory");
    if (json_get_number(json_member(memory, "etc2"), "gpu_bytes") == 0) {
        return NULL;
    }
    const char *with = memory_on_gpu(arena, json_member(memory, "etc2"));
    const char *without = memory_on_gpu(arena, json_member(memory, "no_etc"));
    return strcmp(with, without) == 0
               ? arena_printf(arena, "%s on the GPU", with)
               : arena_printf(arena, "%s on a GPU with ETC2, or else %s as RGBA8", with, without);
}

const char *report_busiest_view(Arena *arena, const cJSON *report) {
    const cJSON *view = json_member(report, "busiest_view");
    if (!view) {
        return NULL;
    }
    double rooms = json_get_number(view, "rooms"), unpack = json_get_number(view, "unpack_bytes");
    double textures =
        json_get_number(json_member(json_member(report, "texture_memory"), "etc2"), "gpu_bytes");
    Buffer text = {.arena = arena};
    buffer_printf(&text, "%s for %.0f room%s with statics, seen from room %.0f",
                  report_bytes(arena, json_get_number(view, "model_bytes")), rooms,
                  rooms == 1 ? "" : "s", json_get_number(view, "from_room"));
    if (unpack > 0) {
        buffer_printf(&text, " (%s to unpack)", report_bytes(arena, unpack));
    }
    if (textures > 0) {
        buffer_printf(&text, "; textures add %s", report_bytes(arena, textures));
    }
    return buffer_text(&text);
}

const char *report_texture_form(Arena *arena, const cJSON *texture) {
    const char *coding = json_get_text(texture, "coding");
    return arena_printf(arena, "%.0fx%.0f %s%s%s", json_get_number(texture, "width"),
                        json_get_number(texture, "height"), json_get_text(texture, "format"),
                        coding[0] ? arena_printf(arena, " (%s)", coding) : "",
                        json_get_number(texture, "mip_levels") > 1 ? " with mipmaps" : "");
}

static void summarize_sizes(Buffer *out, const cJSON *report) {
    buffer_printf(out, "%s\n", report_headline(out->arena, report));
    const char *lead = "  holds    ";
    const cJSON *section;
    cJSON_ArrayForEach(section, json_member(report, "sections")) {
        if (section->valuedouble > 0) {
            buffer_printf(out, "%s%s %s", lead, section->string,
                          report_bytes(out->arena, section->valuedouble));
            lead = ", ";
        }
    }
    double work = json_get_number(report, "work_bytes");
    buffer_printf(out, "\n  memory   %s to play: the file, and %s of work memory\n",
                  report_bytes(out->arena, json_get_number(report, "bytes") + work),
                  report_bytes(out->arena, work));
    const char *textures = report_texture_memory(out->arena, report);
    if (textures) {
        buffer_printf(out, "           and for textures %s\n", textures);
    }
    const char *view = report_busiest_view(out->arena, report);
    if (view) {
        buffer_printf(out, "  view     the busiest takes %s\n", view);
    }
}

static void summarize_errors(Buffer *out, const cJSON *report) {
    const cJSON *models = json_member(report, "models");
    buffer_printf(out, "  error    at most %.3g%% of %s size, 99%% within %.3g%%",
                  PERCENT * json_get_number(report, "max_error"),
                  cJSON_GetArraySize(models) == 1 ? "the" : "a model's",
                  PERCENT * json_get_number(report, "p99_error"));
    if (models->child && !json_member(report, "level")) {
        buffer_printf(out, " (tolerance %.3g%%)",
                      PERCENT * json_get_number(models->child, "tolerance"));
    }
    double any_time_error = json_get_number(report, "any_time_error");
    if (any_time_error > json_get_number(report, "max_error")) {
        buffer_printf(out, "; %.3g%% between frames", PERCENT * any_time_error);
    }
    buffer_printf(out, "\n");
    double moved = json_get_number(report, "influence_error");
    if (moved > 0) {
        buffer_printf(out, "  weights  fewer influences move a vertex by up to %.3g%% more\n",
                      PERCENT * moved);
    }
}

static void summarize_lods(Buffer *out, const cJSON *model) {
    buffer_printf(out, "  detail   %s: of %.0f triangles", json_get_text(model, "name"),
                  json_get_number(model, "source_triangles"));
    const cJSON *lod;
    cJSON_ArrayForEach(lod, json_member(model, "lods")) {
        buffer_printf(out, ", %.0f within %.3g%%", json_get_number(lod, "triangles"),
                      PERCENT * json_get_number(lod, "error"));
    }
    buffer_printf(out, "\n");
    cJSON_ArrayForEach(lod, json_member(model, "lods")) {
        double outline = json_get_number(lod, "outline_error");
        double color = json_get_number(lod, "color_error");
        if (outline > 0 || color > 0) {
            buffer_printf(
                out,
                "           in pictures, %.0f are off by %.1f%% in outline and %.1f%% in colour\n",
                json_get_number(lod, "triangles"), PERCENT * outline, PERCENT * color);
        }
    }
}

static void summarize_reductions(Buffer *out, const cJSON *report) {
    const cJSON *models = json_member(report, "models");
    double simplified = json_get_number(report, "simplify_error");
    if (cJSON_GetArraySize(models) > MOST_MODELS_LISTED) {
        buffer_printf(out, "  models   %d, with %.0f triangles", cJSON_GetArraySize(models),
                      json_get_number(report, "triangles"));
        if (simplified > 0) {
            buffer_printf(out, "; simplifying moves a surface by up to %.3g%%",
                          PERCENT * simplified);
        }
        buffer_printf(out, "\n");
        return;
    }
    const cJSON *model;
    cJSON_ArrayForEach(model, models) {
        if (simplified > 0 || cJSON_GetArraySize(json_member(model, "lods")) > 1) {
            summarize_lods(out, model);
        }
    }
}

static void summarize_textures(Buffer *out, const cJSON *textures) {
    bool lists_each = cJSON_GetArraySize(textures) <= MOST_TEXTURES_LISTED;
    double worst = INFINITY;
    const cJSON *texture;
    cJSON_ArrayForEach(texture, textures) {
        double psnr = json_get_number(texture, "psnr");
        worst = fmin(worst, psnr);
        if (lists_each) {
            buffer_printf(out, "  texture  %s: %s, %.1f dB\n", json_get_text(texture, "name"),
                          report_texture_form(out->arena, texture), psnr);
        }
    }
    if (!lists_each) {
        buffer_printf(out, "  textures %d, the worst at %.1f dB\n", cJSON_GetArraySize(textures),
                      worst);
    }
}

void report_summarize(Buffer *out, const cJSON *report) {
    summarize_sizes(out, report);
    summarize_errors(out, report);
    summarize_reductions(out, report);
    summarize_textures(out, json_member(report, "textures"));
    const char *samples = samples_summarize(out->arena, report);
    if (samples) {
        buffer_printf(out, "  samples  %s\n", samples);
    }
    if (json_member(report, "budget_flags")) {
        const char *flags = json_get_text(report, "budget_flags");
        buffer_printf(out, "  budget   %s%s\n", flags[0] ? "met with " : "met as it is", flags);
    }
}
