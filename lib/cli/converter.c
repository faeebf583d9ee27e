/* One source to one MBJ file: md2conv, ms3dconv, trextract, and mbjtool convert of one file. */
#include "cli/command.h"

#include "base/outputs.h"
#include "cli/extract.h"
#include "cli/list.h"
#include "convert/stages.h"
#include "report/depfile.h"
#include "report/names.h"
#include "report/page.h"
#include "report/picture.h"
#include "report/report.h"

static bool check_outputs(Job *job, const Settings *settings) {
    const char *output;
    bool has_other_work = is_given(settings, OPTION_LIST) ||
                          is_given(settings, OPTION_EXTRACT_TEXTURES) ||
                          is_given(settings, OPTION_EXTRACT_SOUNDS);
    bool describes_output = is_given(settings, OPTION_NAMES) || is_given(settings, OPTION_REPORT) ||
                            is_given(settings, OPTION_DEPFILE);
    return (has_other_work && !describes_output) ||
           require_output(job, settings, "OUT.mbj", &output);
}

static bool read_source(Job *job, const Invocation *invocation, SourceFile *source) {
    const InputFormat *expected = command_format(invocation->command);
    if (!source_open(job, invocation->operands[0], source)) {
        return false;
    }
    const InputFormat *format = source->format;
    if (format && (expected ? format->read != expected->read : !format_can(format, IS_SOURCE))) {
        return job_fail(job, source->path, "it is %s; use %s", format->description, format->tool);
    }
    if (!settings_check_format(job, &invocation->settings, source->path, source->format)) {
        return false;
    }
    source_assume_format(source, expected);
    return source_read(job, &invocation->settings, source);
}

static void add_report(Job *job, Outputs *outputs, const char *path, const Conversion *conversion,
                       Json report) {
    if (page_is_wanted(path)) {
        PageEntry entry = {report.node, picture_thumbnail(job, conversion->source.path,
                                                          &conversion->file, page_picture_side(1))};
        Buffer page = {.arena = job->arena};
        page_write(&page, &entry, 1);
        outputs_add(job, outputs, path, buffer_bytes(&page));
    } else {
        outputs_add_text(job, outputs, path, json_print(job->arena, report.node, true));
    }
}

static bool add_conversion(Job *job, Outputs *outputs, const Settings *settings,
                           Conversion *conversion, Buffer *summary) {
    const char *names_path = settings->of[OPTION_NAMES].text;
    const char *report_path = settings->of[OPTION_REPORT].text;
    const char *depfile = settings->of[OPTION_DEPFILE].text;
    OutputFile file;
    Bytes names = {0};
    Json report;
    if (!conversion_pack(job, settings, conversion) ||
        !conversion_output(job, conversion->packed.file, conversion->output, &file) ||
        (names_path && !names_write(job, conversion, names_path, &names)) ||
        !report_full(job, conversion, &report)) {
        return false;
    }
    outputs_add(job, outputs, file.path, file.bytes);
    if (names_path) {
        outputs_add(job, outputs, names_path, names);
    }
    if (report_path) {
        add_report(job, outputs, report_path, conversion, report);
    }
    report_summarize(summary, report.node);
    return !depfile || depfile_add_output(job, outputs, depfile, conversion->output);
}

static bool gather_outputs(Job *job, Outputs *outputs, const Settings *settings,
                           Conversion *conversion, Buffer *summary) {
    Asset *asset = &conversion->source.asset;
    const char *textures = settings->of[OPTION_EXTRACT_TEXTURES].text;
    const char *sounds = settings->of[OPTION_EXTRACT_SOUNDS].text;
    /* The sounds come first, so that the report has their warning. */
    uint32_t sound_count = sounds ? extract_sounds(job, outputs, sounds, asset) : 0;
    TextureOptions options = stage_texture_options(settings);
    bool is_ready = conversion->output ? add_conversion(job, outputs, settings, conversion, summary)
                                       : !textures || textures_pack_sheets(job, asset, &options);
    if (!is_ready || (textures && !extract_textures(job, outputs, textures, asset, summary))) {
        return false;
    }
    if (sounds) {
        buffer_printf(summary, "WAV files: %u\n", sound_count);
    }
    return !sounds || folder_create(job, sounds);
}

bool run_converter(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    Conversion conversion = {.output = settings->of[OPTION_OUTPUT].text};
    if (!check_outputs(job, settings) || !read_source(job, invocation, &conversion.source)) {
        return false;
    }
    Buffer message = {.arena = job->arena};
    if (is_given(settings, OPTION_LIST)) {
        list_source(&message, job->scratch, &conversion.source);
    }
    Buffer unheard = {.arena = job->arena};
    Outputs outputs = {0};
    if (!gather_outputs(job, &outputs, settings, &conversion,
                        is_given(settings, OPTION_QUIET) ? &unheard : &message)) {
        return false;
    }
    if (message.size > 0) {
        outputs_add_message(job, &outputs, buffer_text(&message));
    }
    console_clear_bar(&invocation->console);
    return outputs_write(job, &outputs);
}
