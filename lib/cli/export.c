/* mbjtool export. A source file goes straight to the writer, so it loses nothing to packing. */
#include "cli/command.h"

#include "base/outputs.h"
#include "base/path.h"
#include "base/text.h"
#include "convert/pipeline.h"
#include "convert/stages.h"
#include "formats/export.h"
#include "pack/unpack.h"
#include "report/depfile.h"
#include "report/report.h"

typedef bool Exporter(Job *job, const Asset *asset, const char *path, const ExportOptions *options,
                      Outputs *output);

/* Leaves NULL for a C header, which holds an MBJ file and not an asset. */
static bool choose_exporter(Job *job, const Settings *settings, const char *output,
                            Exporter **exporter) {
    static const struct {
        const char *extension;
        Exporter *write;
    } exporters[] = {
        {".glb", export_glb}, {".obj", export_obj}, {".m3g", export_m3g}, {".h", NULL}};
    size_t i = 0;
    while (i < COUNT_OF(exporters) && !path_has_extension(output, exporters[i].extension)) {
        i++;
    }
    if (i == COUNT_OF(exporters)) {
        return job_fail_usage(job, "%s: the output must end in .glb, .obj, .m3g or .h", output);
    }
    *exporter = exporters[i].write;
    if (is_given(settings, OPTION_FRAME) &&
        (*exporter != export_obj || !is_given(settings, OPTION_CLIP))) {
        return job_fail_usage(job, "--frame needs --clip, and an output that ends in .obj");
    }
    bool selects = is_given(settings, OPTION_MODEL) || is_given(settings, OPTION_LOD) ||
                   is_given(settings, OPTION_CLIP);
    return *exporter || !selects ||
           job_fail_usage(job, "a C header holds the whole file: drop --model, --lod and --clip");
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

static bool read_source(Job *job, const Settings *given, Exporter *exporter, SourceFile *source) {
    Settings settings = *given;
    settings_set(job->arena, &settings, OPTION_NO_SOUNDS, ""); /* no such format holds any */
    TextureOptions textures = {.target = TARGET_SOFTWARE};     /* which allows any size */
    if (exporter == export_m3g) {
        /* Atlases that need no resizing, with or without alpha. */
        textures =
            (TextureOptions){.format = TEXTURE_FORMAT_RGBA8, .max_side = M3G_MAX_TEXTURE_SIDE};
    }
    return source_read(job, &settings, source) && stage_reduce(job, &settings, &source->asset) &&
           textures_pack_sheets(job, &source->asset, &textures);
}

static bool export_asset(Job *job, const Settings *settings, Exporter *exporter,
                         Conversion *conversion, Outputs *files) {
    SourceFile *source = &conversion->source;
    bool is_loaded = source->format == FORMAT_MBJ ? unpack_source(job, source)
                                                  : read_source(job, settings, exporter, source);
    ExportOptions options = {.model = settings->of[OPTION_MODEL].text,
                             .lod = (uint32_t)settings->of[OPTION_LOD].number,
                             .clip = settings->of[OPTION_CLIP].text,
                             .frame = (float)settings->of[OPTION_FRAME].number};
    return is_loaded && exporter(job, &source->asset, conversion->output, &options, files);
}

static bool embed(Job *job, const Settings *settings, Conversion *conversion, Outputs *files) {
    SourceFile *source = &conversion->source;
    mbj_file *file = &conversion->file;
    bool is_open =
        source->format == FORMAT_MBJ
            ? unpack_open(job, source->path, source->bytes, file)
            : source_read(job, settings, source) && conversion_pack(job, settings, conversion);
    return is_open &&
           export_c_header(job, (Bytes){file->data, file->size}, conversion->output, files);
}

bool run_export(Job *job, Invocation *invocation) {
    const Settings *settings = &invocation->settings;
    const char *depfile = settings->of[OPTION_DEPFILE].text;
    Conversion conversion = {0};
    SourceFile *source = &conversion.source;
    Exporter *exporter;
    Outputs files;
    if (!require_output(job, settings, "OUT.glb", &conversion.output) ||
        !choose_exporter(job, settings, conversion.output, &exporter) ||
        !source_open(job, invocation->operands[0], source) ||
        !settings_check_format(job, settings, source->path, source->format)) {
        return false;
    }
    source_assume_format(source, FOR_SOURCES);
    bool is_made = exporter ? export_asset(job, settings, exporter, &conversion, &files)
                            : embed(job, settings, &conversion, &files);
    if (!is_made) {
        return false;
    }
    Outputs outputs = {0};
    Buffer summary = {.arena = job->arena};
    for (const OutputFile *file = files.files; file < files.files + files.count; file++) {
        outputs_add(job, &outputs, file->path, file->bytes);
        buffer_printf(&summary, "%s (%s)\n", text_printable(job->arena, file->path),
                      report_bytes(job->arena, (double)file->bytes.size));
    }
    if (depfile && !depfile_add_output(job, &outputs, depfile, conversion.output)) {
        return false;
    }
    if (!is_given(settings, OPTION_QUIET)) {
        outputs_add_message(job, &outputs, buffer_text(&summary));
    }
    return outputs_write(job, &outputs);
}
