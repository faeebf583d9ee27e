/* Joins what the packer measured to what the runtime says of the file. */
#include "report/report.h"

#include "report/describe.h"
#include "report/samples.h"
#include "report/texture_memory.h"

static double share_of(float length, float size) {
    return size > 0 ? (double)length / size : 0;
}

static void add_warnings(Json report, const Job *job) {
    Json warnings = json_add_array(report, "warnings");
    for (size_t i = 0; i < job->warning_count; i++) {
        json_add_text(warnings, NULL, job->warnings[i]);
    }
}

static void add_totals(Json report, const Conversion *conversion) {
    const Asset *asset = &conversion->source.asset;
    double triangles = 0;
    double work_bytes = 0;
    double max_error = 0;
    double p99_error = 0;
    double any_time_error = 0;
    double simplify_error = 0;
    double influence_error = 0;
    for (uint32_t m = 0; m < asset->model_count; m++) {
        const PackedModel *packed = &conversion->packed.models[m];
        const Lod *finest = &asset->models[m].lods[0];
        float moved = conversion->source.models[m].influence_error;
        triangles += finest->triangle_count;
        work_bytes += (double)packed->work_bytes;
        max_error = fmax(max_error, share_of(packed->max_error, packed->size));
        p99_error = fmax(p99_error, share_of(packed->p99_error, packed->size));
        any_time_error = fmax(any_time_error, share_of(packed->any_time_error, packed->size));
        simplify_error = fmax(simplify_error, share_of(finest->error, packed->size));
        influence_error = fmax(influence_error, share_of(moved, packed->size));
    }
    json_add_number(report, "triangles", triangles);
    json_add_number(report, "work_bytes", work_bytes);
    json_add_real(report, "max_error", max_error);
    json_add_real(report, "p99_error", p99_error);
    json_add_real(report, "any_time_error", any_time_error);
    json_add_real(report, "simplify_error", simplify_error);
    json_add_real(report, "influence_error", influence_error);
}

static double bytes_read(const Job *job) {
    double bytes = 0;
    for (size_t i = 0; i < job->input_count; i++) {
        bytes += (double)job->inputs[i].size;
    }
    return bytes;
}

Json report_brief(Job *job, const Conversion *conversion) {
    Json report = json_create(job->arena);
    json_add_text(report, "source_format", conversion->source.format->name);
    json_add_number(report, "source_bytes", (double)conversion->source.bytes.size);
    json_add_number(report, "source_total_bytes", bytes_read(job));
    describe_sizes(report, &conversion->file);
    texture_memory_describe(report, &conversion->file);
    samples_describe_formats(report, &conversion->file, conversion->samples);
    add_totals(report, conversion);
    if (conversion->budget_flags) {
        json_add_text(report, "budget_flags", conversion->budget_flags);
    }
    add_warnings(report, job);
    return report;
}

static void add_picture_errors(Json described, const Model *model) {
    Json item = {described.arena, json_member(described.node, "lods")->child};
    for (uint32_t lod = 0; lod < model->lod_count; lod++, item.node = item.node->next) {
        json_add_real(item, "outline_error", model->lods[lod].picture.outline);
        json_add_real(item, "color_error", model->lods[lod].picture.color);
    }
}

static void add_measurements(Json report, const Conversion *conversion) {
    const SourceFile *source = &conversion->source;
    Json item = {report.arena, json_member(report.node, "models")->child};
    for (uint32_t m = 0; m < source->asset.model_count; m++, item.node = item.node->next) {
        const PackedModel *packed = &conversion->packed.models[m];
        json_add_number(item, "source_triangles", source->models[m].triangle_count);
        json_add_real(item, "max_error", share_of(packed->max_error, packed->size));
        json_add_real(item, "p99_error", share_of(packed->p99_error, packed->size));
        json_add_real(item, "any_time_error", share_of(packed->any_time_error, packed->size));
        add_picture_errors(item, &source->asset.models[m]);
    }
    item.node = json_member(report.node, "textures")->child;
    for (uint32_t t = 0; t < source->asset.texture_count; t++, item.node = item.node->next) {
        json_add_real(item, "psnr", round(source->asset.textures[t].stored.psnr * 100.0) / 100);
    }
}

bool report_full(Job *job, const Conversion *conversion, Json *report) {
    *report = json_create(job->arena);
    report_add_paths(*report, conversion->source.path, conversion->output);
    json_add_members(*report, report_brief(job, conversion).node);
    if (!describe_contents(job, *report, conversion->source.path, &conversion->file)) {
        return false;
    }
    add_measurements(*report, conversion);
    samples_describe_each(*report, &conversion->file, conversion->samples);
    return true;
}

void report_add_paths(Json report, const char *input, const char *output) {
    json_add_text(report, "input", input);
    json_add_text(report, "output", output);
}

void report_add_failure(Json report, const Job *job) {
    json_add_text(report, "failure", job->error.text);
    add_warnings(report, job);
}
