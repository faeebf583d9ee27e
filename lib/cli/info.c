/* mbjtool info. The readable form is made from the JSON, so the two agree. */
#include "cli/command.h"

#include "base/text.h"
#include "cli/list.h"
#include "pack/unpack.h"
#include "report/describe.h"
#include "report/report.h"
#include "report/samples.h"
#include "report/texture_memory.h"

enum { PERCENT = 100 };

bool open_mbj(Job *job, const char *path, mbj_file *file) {
    SourceFile source;
    if (!source_open(job, path, &source)) {
        return false;
    }
    if (format_can(source.format, IS_SOURCE)) {
        return job_fail(job, path, "it is %s; make an MBJ file of it first, with %s",
                        source.format->description, source.format->tool);
    }
    return unpack_open(job, path, source.bytes, file);
}

static void print_counts(Buffer *out, const char *label, const cJSON *counts) {
    buffer_printf(out, "%s", label);
    const cJSON *count;
    cJSON_ArrayForEach(count, counts) {
        buffer_printf(out, " %s %.0f%s", count->string, count->valuedouble,
                      count->next ? "," : "\n");
    }
}

static void print_clips(Buffer *out, const cJSON *clips) {
    const cJSON *clip;
    cJSON_ArrayForEach(clip, clips) {
        list_clip(out, &(Clip){.name = json_get_text(clip, "name"),
                               .first_frame = (int32_t)json_get_number(clip, "first_frame"),
                               .frame_count = (uint32_t)json_get_number(clip, "frames"),
                               .fps = (float)json_get_number(clip, "fps"),
                               .loops = cJSON_IsTrue(json_member(clip, "loop"))});
    }
}

static void print_details(Buffer *out, const cJSON *model) {
    const cJSON *item;
    int number = 0;
    cJSON_ArrayForEach(item, json_member(model, "lods")) {
        buffer_printf(out, "  lod %d   %.0f triangles, %.0f vertices, error %.3g%%\n", number++,
                      json_get_number(item, "triangles"), json_get_number(item, "vertices"),
                      PERCENT * json_get_number(item, "error"));
    }
    print_clips(out, json_member(model, "clips"));
    cJSON_ArrayForEach(item, json_member(model, "parts")) {
        buffer_printf(out, "  part    %-20s %5.0f triangles, material \"%s\"\n",
                      json_get_text(item, "name"), json_get_number(item, "triangles"),
                      json_get_text(item, "material"));
    }
    cJSON_ArrayForEach(item, json_member(model, "skins")) {
        buffer_printf(out, "  skin    %s\n", item->valuestring);
    }
    number = 0;
    cJSON_ArrayForEach(item, json_member(model, "skeleton")) {
        buffer_printf(out, "  joint   %-4d %s", number++, json_get_text(item, "name"));
        double parent = json_get_number(item, "parent");
        if (parent != MBJ_NONE) {
            buffer_printf(out, ", under %.0f", parent);
        }
        buffer_printf(out, "\n");
    }
}

/* A level has hundreds of models, so each gets one line. */
static void print_model(Buffer *out, const cJSON *model, bool is_brief) {
    if (is_brief) {
        buffer_printf(out, "  %-12s %-8s %6.0f triangles %4.0f joints %4d clips\n",
                      json_get_text(model, "name"), json_get_text(model, "kind"),
                      json_get_number(json_member(model, "lods")->child, "triangles"),
                      json_get_number(model, "joints"),
                      cJSON_GetArraySize(json_member(model, "clips")));
        return;
    }
    buffer_printf(out, "%s: %s model, size %.4g, tolerance %.3g%%, %s of work memory\n",
                  json_get_text(model, "name"), json_get_text(model, "kind"),
                  json_get_number(model, "size"), PERCENT * json_get_number(model, "tolerance"),
                  report_bytes(out->arena, json_get_number(model, "work_bytes")));
    print_details(out, model);
}

static void print_info(Buffer *out, const char *path, const cJSON *info, bool is_quiet) {
    buffer_printf(out, "%s: MBJ format %.0f, %.0f bytes\n", text_printable(out->arena, path),
                  json_get_number(info, "format_version"), json_get_number(info, "bytes"));
    print_counts(out, " ", json_member(info, "sections"));
    const cJSON *level = json_member(info, "level");
    if (level) {
        print_counts(out, "level:", level);
    }
    const cJSON *item;
    cJSON_ArrayForEach(item, json_member(info, "models")) {
        print_model(out, item, is_quiet || level != NULL);
    }
    cJSON_ArrayForEach(item, json_member(info, "textures")) {
        buffer_printf(out, "texture %s: %s, %s\n", json_get_text(item, "name"),
                      report_texture_form(out->arena, item),
                      report_bytes(out->arena, json_get_number(item, "bytes")));
    }
    const char *texture_memory = report_texture_memory(out->arena, info);
    if (texture_memory) {
        buffer_printf(out, "texture memory: %s\n", texture_memory);
    }
    const char *view = report_busiest_view(out->arena, info);
    if (view) {
        buffer_printf(out, "busiest view: %s\n", view);
    }
    const char *samples = samples_summarize(out->arena, info);
    if (samples) {
        buffer_printf(out, "samples: %s\n", samples);
    }
}

bool run_info(Job *job, Invocation *invocation) {
    const char *path = invocation->operands[0];
    mbj_file file;
    if (!open_mbj(job, path, &file)) {
        return false;
    }
    Json info = json_create(job->arena);
    describe_sizes(info, &file);
    texture_memory_describe(info, &file);
    if (!describe_contents(job, info, path, &file)) {
        return false;
    }
    samples_describe_formats(info, &file, NULL);
    samples_describe_each(info, &file, NULL);
    Buffer text = {.arena = job->arena};
    if (is_given(&invocation->settings, OPTION_JSON)) {
        buffer_printf(&text, "%s", json_print(job->arena, info.node, true));
    } else {
        print_info(&text, path, info.node, is_given(&invocation->settings, OPTION_QUIET));
    }
    return file_write(job, "-", buffer_bytes(&text));
}
