/* Runs the stages in order. A budget only chooses settings, and the ordinary stages then apply
 * them, which is why the flags that it prints give the same bytes. */
#include "convert/pipeline.h"

#include "base/limits.h"
#include "base/path.h"
#include "base/progress.h"
#include "convert/budget/budget.h"
#include "convert/stages.h"
#include "convert/work.h"
#include "formats/export.h"
#include "pack/unpack.h"

static bool meet_budget(Job *job, const Settings *given, Settings *chosen, TextureMemo **memo,
                        Conversion *conversion) {
    Asset *asset = &conversion->source.asset;
    *memo = texture_memo_create(job);
    if (!budget_choose(job, asset, *memo, chosen)) {
        return false;
    }
    conversion->budget_flags = settings_print_added(job->arena, given, chosen);
    bool adds_reduction = is_given(chosen, OPTION_SIMPLIFY) && !is_given(given, OPTION_SIMPLIFY);
    *memo = adds_reduction ? NULL : *memo; /* other triangles show other texels */
    return !adds_reduction || stage_reduce(job, chosen, asset);
}

/* Leaves the later stages their stretch of the bar. */
static bool reduce_and_lay_out(Job *job, const Settings *settings, Asset *asset) {
    StageWork work = work_of_stages(settings, asset);
    Progress progress = progress_begin(job, work.reducing + work_after_reducing(work));
    progress_step(&progress, "reducing", work.reducing);
    if (!stage_reduce(job, settings, asset)) {
        return false;
    }
    progress_step(&progress, "laying out textures", work_after_reducing(work));
    TextureOptions textures = stage_texture_options(settings);
    return textures_pack_sheets(job, asset, &textures);
}

static bool encode_and_pack(Job *job, const Settings *settings, Conversion *conversion) {
    Asset *asset = &conversion->source.asset;
    StageWork work = work_of_stages(settings, asset);
    Progress progress = progress_begin(job, work_after_reducing(work));
    progress_step(&progress, "encoding sounds", work.sounds);
    if (!stage_encode_sounds(job, settings, asset, &conversion->samples)) {
        return false;
    }
    Settings chosen = *settings;
    TextureMemo *memo = NULL;
    progress_step(&progress, "meeting the budget", work.budget);
    if (is_given(settings, OPTION_BUDGET) &&
        !meet_budget(job, settings, &chosen, &memo, conversion)) {
        return false;
    }
    TextureOptions textures = stage_texture_options(&chosen);
    textures.memo = memo;
    progress_step(&progress, "encoding textures", work.textures);
    if (!textures_encode(job, asset, &textures)) {
        return false;
    }
    PackOptions packing = stage_pack_options(&chosen);
    progress_step(&progress, "packing", work.packing);
    return pack_asset(job, asset, &packing, &conversion->packed);
}

bool conversion_pack(Job *job, const Settings *settings, Conversion *conversion) {
    Asset *asset = &conversion->source.asset;
    const Value *budget = &settings->of[OPTION_BUDGET];
    if (!reduce_and_lay_out(job, settings, asset) || !encode_and_pack(job, settings, conversion)) {
        return false;
    }
    Bytes bytes = conversion->packed.file;
    if (budget->text && (double)bytes.size > budget->number) {
        return job_fail(job, asset->source, "the result has %zu bytes, which is over --budget %s",
                        bytes.size, budget->text);
    }
    if (bytes.size > LIMIT_FILE_BYTES) { /* the tools could not read it back */
        return job_fail(job, asset->source, "the result has %zu bytes; the limit is %d", bytes.size,
                        LIMIT_FILE_BYTES);
    }
    return unpack_open(job, asset->source, bytes, &conversion->file);
}

bool conversion_output(Job *job, Bytes mbj, const char *path, OutputFile *file) {
    *file = (OutputFile){path, mbj};
    if (!path_has_extension(path, ".h")) {
        return true;
    }
    Outputs header;
    if (!export_c_header(job, mbj, path, &header)) {
        return false;
    }
    *file = header.files[0];
    return true;
}
