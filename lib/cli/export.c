/* mbjtool export. A source file goes straight to the writer, so it loses nothing to packing. */
#include "cli/command.h"

#include "base/outputs.h"
#include "base/text.h"
#include "cli/extract.h"
#include "convert/pipeline.h"
#include "convert/stages.h"
#include "pack/level.h"
#include "pack/unpack.h"
#include "report/depfile.h"
#include "report/report.h"

static bool check_export(Job *job, const Settings *settings, const char *output,
                         const ExportFormat *format) {
    if (!format) {
        return job_fail_usage(job, "%s: the output must end in %s", output,
                              export_list_extensions(job->arena));
    }
    if (is_given(settings, OPTION_FRAME) &&
        (!format->is_one_pose || !is_given(settings, OPTION_CLIP))) {
        return job_fail_usage(job, "--frame needs --clip, and an output of one pose, such as .obj");
    }
    if (is_given(settings, OPTION_COMPACT) && !format->embed) {
        return job_fail_usage(job, "--compact needs an output that holds an MBJ file: .h or .html");
    }
    bool selects = is_given(settings, OPTION_MODEL) || is_given(settings, OPTION_LOD) ||
                   is_given(settings, OPTION_CLIP);
    return format->write || !selects ||
           job_fail_usage(job, "%s holds the whole file: drop --model, --lod and --clip",
                          format->description);
}

static bool is_packed(const SourceFile *source) {
    return source->format && !format_can(source->format, IS_SOURCE);
}

static bool unpack_source(Job *job, SourceFile *source) {
    mbj_file file;
    Asset *asset = &source->asset;
    if (!unpack_open(job, source->path, source->bytes, &file) ||
        !unpack_asset(job, source->path, &file, asset)) {
        return false;
    }
    for (uint32_t i = 0; i < asset->texture_count; i++) {
        Texture *t = &asset->textures[i];
        if (!texture_decode(job, job->arena, source->path, &t->stored, 0, &t->image)) {
            return false;
        }
    }
    return asset_check(job, asset);
}

static bool read_source(Job *job, const Settings *given, const ExportFormat *format,
                        SourceFile *source) {
    Settings settings = *given;
    settings_set(job->arena, &settings, OPTION_NO_SOUNDS, ""); /* no such format holds any */
    TextureOptions textures = {.target = TARGET_SOFTWARE};     /* which allows any size */
    if (format->max_texture_side) {
        /* Atlases that need no resizing, with or without alpha. */
        textures =
            (TextureOptions){.format = TEXTURE_FORMAT_RGBA8, .max_side = format->max_texture_side};
    }
    return source_read(job, &settings, source) && stage_reduce(job, &settings, &source->asset) &&
           textures_pack_sheets(job, &source->asset, &textures);
}

static bool export_asset(Job *job, const Settings *settings, const ExportFormat *format,
                         Conversion *conversion, Outputs *files) {
    SourceFile *source = &conversion->source;
    bool is_loaded =
        is_packed(source) ? unpack_source(job, source) : read_source(job, settings, format, source);
    Selection selection = settings_selection(settings);
    return is_loaded && format->write(job, &source->asset, conversion->output, &selection, files);
}

static bool embed(Job *job, const Settings *settings, const ExportFormat *format,
                  Conversion *conversion, Outputs *files) {
    SourceFile *source = &conversion->source;
    mbj_file *file = &conversion->file;
    bool is_open = is_packed(source) ? unpack_open(job, source->path, source->bytes, file)
                                     : source_read(job, settings, source) &&
                                           conversion_pack(job, settings, conversion);
    return is_open &&
           format->embed(job, (Bytes){file->data, file->size}, conversion->output, files);
}

static bool add_export(Job *job, const Settings *settings, const ExportFormat *format,
                       Conversion *conversion, Outputs *outputs, Buffer *summary) {
    bool is_made = format->write ? export_asset(job, settings, format, conversion, outputs)
                                 : embed(job, settings, format, conversion, outputs);
    if (!is_made) {
        return false;
    }
    for (const OutputFile *file = outputs->files; file < outputs->files + outputs->count; file++) {
        buffer_printf(summary, "%s (%s)\n", text_printable(job->arena, file->path),
                      report_bytes(job->arena, (double)file->bytes.size));
    }
    if (outputs->remark) {
        buffer_printf(summary, "%s\n", outputs->remark);
    }
    return true;
}

/* Gives the asset its level, with the samples as an MBJ file stores them. */
static bool load_samples(Job *job, const Settings *settings, SourceFile *source) {
    mbj_file file;
    SampleOutcome *outcomes;
    source->asset.source = source->path;
    return is_packed(source) ? unpack_open(job, source->path, source->bytes, &file) &&
                                   unpack_level(job, source->path, &file, &source->asset)
                             : source_read(job, settings, source) &&
                                   stage_encode_sounds(job, settings, &source->asset, &outcomes);
}

/* `source` has only been opened. */
static bool add_sounds(Job *job, const Settings *settings, SourceFile source, Outputs *outputs,
                       Buffer *summary) {
    const char *folder = settings->of[OPTION_DECODE_SOUNDS].text;
    if (!load_samples(job, settings, &source)) {
        return false;
    }
    if (!source.asset.level) {
        return job_fail(job, source.path, "it is not a level, so it has no sounds to write");
    }
    if (!sounds_decode(job, source.path, source.asset.level)) {
        return false;
    }
    buffer_printf(summary, "WAV files: %u\n", extract_sounds(job, outputs, folder, &source.asset));
    return folder_create(job, folder);
}

bool run_export(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    const char *depfile = settings->of[OPTION_DEPFILE].text;
    bool wants_sounds = is_given(settings, OPTION_DECODE_SOUNDS);
    Conversion conversion = {0};
    const ExportFormat *format = NULL;
    if (!wants_sounds || depfile || is_given(settings, OPTION_OUTPUT)) {
        if (!require_output(job, settings, "OUT.glb", &conversion.output)) {
            return false;
        }
        format = export_from_extension(conversion.output);
        if (!check_export(job, settings, conversion.output, format)) {
            return false;
        }
    }
    SourceFile source;
    if (!source_open(job, invocation->operands[0], &source) ||
        !settings_check_format(job, settings, source.path, source.format)) {
        return false;
    }
    source_assume_format(&source, NULL);
    conversion.source = source;
    Outputs outputs = {0};
    Buffer summary = {.arena = job->arena};
    if ((format && !add_export(job, settings, format, &conversion, &outputs, &summary)) ||
        (wants_sounds && !add_sounds(job, settings, source, &outputs, &summary)) ||
        (depfile && !depfile_add_output(job, &outputs, depfile, conversion.output))) {
        return false;
    }
    if (!is_given(settings, OPTION_QUIET)) {
        outputs_add_message(job, &outputs, buffer_text(&summary));
    }
    console_clear_bar(&invocation->console);
    return outputs_write(job, &outputs);
}
