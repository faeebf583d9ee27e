/* Runs the stages in order. A budget only chooses settings, and the ordinary stages then apply
 * them, which is why the flags that it prints give the same bytes. */
#include "convert/pipeline.h"

#include "base/limits.h"
#include "base/path.h"
#include "convert/budget/budget.h"
#include "convert/stages.h"
#include "formats/export.h"
#include "pack/unpack.h"

static bool meet_budget(Job *job, const Settings *given, Settings *chosen, Conversion *conversion) {
    Asset *asset = &conversion->source.asset;
    if (!budget_choose(job, asset, chosen)) {
        return false;
    }
    conversion->budget_flags = settings_print_added(job->arena, given, chosen);
    bool adds_reduction = is_given(chosen, OPTION_SIMPLIFY) && !is_given(given, OPTION_SIMPLIFY);
    return !adds_reduction || stage_reduce(job, chosen, asset);
}

bool conversion_pack(Job *job, const Settings *settings, Conversion *conversion) {
    Asset *asset = &conversion->source.asset;
    const Value *budget = &settings->of[OPTION_BUDGET];
    Settings chosen = *settings;
    TextureOptions textures = stage_texture_options(settings);
    if (!stage_encode_sounds(job, settings, asset, &conversion->samples) ||
        !stage_reduce(job, settings, asset) || !textures_pack_sheets(job, asset, &textures) ||
        (budget->text && !meet_budget(job, settings, &chosen, conversion))) {
        return false;
    }
    textures = stage_texture_options(&chosen);
    PackOptions packing = stage_pack_options(&chosen);
    if (!textures_encode(job, asset, &textures) ||
        !pack_asset(job, asset, &packing, &conversion->packed)) {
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
