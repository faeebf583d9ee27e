/* Resizes each texture, builds its mips, encodes them, and measures the result. */
#include "base/progress.h"
#include "image/file.h"
#include "texture/codec.h"
#include "texture/compact/zones.h"
#include "texture/memo.h"
#include "texture/shown.h"
#include "texture/target.h"
#include "texture/usage.h"

/* Texels. A block codec also spends bits on the clear texels that share a block with an edge. */
enum { FILTER_REACH = 1, BLOCK_REACH = 4 };

typedef struct {
    PixelFormat format;
    Extent extent;
    AlphaKind alpha;
    uint8_t cutoff;
    Filter filter;
} Plan;

static AlphaKind alpha_in_use(const Image *image, TextureUsage usage) {
    if (!usage.is_cut_out && !usage.is_blended) {
        return ALPHA_NONE;
    }
    AlphaKind kind = alpha_kind(image);
    return kind == ALPHA_GRADED && !usage.is_blended ? ALPHA_BINARY : kind;
}

static Plan make_plan(Job *job, const char *path, const Texture *texture, TextureUsage usage,
                      const TextureOptions *options) {
    Plan plan = {.extent = target_extent(options, texture), .cutoff = usage.cutoff};
    plan.alpha = alpha_in_use(&texture->image, usage);
    plan.format = target_is_compact(options) ? PIXELS_COMPACT : target_format(options, plan.alpha);
    if (plan.alpha != ALPHA_NONE && (plan.format == PIXELS_ETC1 || plan.format == PIXELS_RGB565)) {
        job_warn(job, path, "texture \"%s\" loses its transparency: the format has no alpha",
                 texture->name);
        plan.alpha = ALPHA_NONE;
    }
    /* An atlas gives opaque materials solid copies of their tiles. */
    bool shows_clear = usage.is_drawn_opaque && !texture->is_sheet;
    plan.filter = (Filter){.wraps_u = usage.wraps_u,
                           .wraps_v = usage.wraps_v,
                           .weighs_alpha = plan.alpha != ALPHA_NONE && !shows_clear,
                           .kernel = texture->is_sheet ? KERNEL_BOX : KERNEL_SHARP};
    return plan;
}

static void finish_alpha(Arena *scratch, const Plan *plan, double coverage, bool is_resized,
                         Image *image) {
    bool is_cut_out = plan->alpha == ALPHA_BINARY;
    bool has_every_alpha = plan->format == PIXELS_PALETTE8 || plan->format == PIXELS_COMPACT;
    bool is_hard = plan->format == PIXELS_RGBA5551 || (has_every_alpha && is_cut_out);
    if (is_hard || (is_cut_out && is_resized)) {
        alpha_restore_coverage(image, coverage, plan->cutoff, is_hard);
    }
    if (plan->filter.weighs_alpha && plan->format != PIXELS_COMPACT) { /* which has its own way */
        uint32_t reach = format_is_astc(plan->format) ? BLOCK_REACH : FILTER_REACH;
        alpha_bleed(scratch, image, reach, plan->filter);
    }
}

static Mips make_mips(Arena *scratch, const Plan *plan, const Image *source, bool mipmaps) {
    Mips mips = {.count = 1};
    Extent extent = plan->extent;
    mips.images[0] = image_resize(scratch, source, extent.width, extent.height, plan->filter);
    if (plan->alpha == ALPHA_NONE) {
        alpha_make_solid(&mips.images[0]);
    }
    Filter box = plan->filter;
    box.kernel = KERNEL_BOX;
    for (; mipmaps && max_u32(extent.width, extent.height) >> mips.count; mips.count++) {
        mips.images[mips.count] =
            image_resize(scratch, &mips.images[mips.count - 1], mip_side(extent.width, mips.count),
                         mip_side(extent.height, mips.count), box);
    }
    /* Last, so that each mip is filtered from true alpha. */
    if (plan->alpha != ALPHA_NONE) {
        double coverage = alpha_coverage(source, plan->cutoff);
        for (Image *image = mips.images; image < mips.images + mips.count; image++) {
            bool is_resized = image->width != source->width || image->height != source->height;
            finish_alpha(scratch, plan, coverage, is_resized, image);
        }
    }
    return mips;
}

static bool store_mips(Job *job, const char *path, const Plan *plan, const Mips *mips,
                       StoredImage *stored) {
    PixelFormat format = plan->format;
    *stored = (StoredImage){.format = format,
                            .width = plan->extent.width,
                            .height = plan->extent.height,
                            .mip_count = mips->count};
    if (format == PIXELS_PNG) {
        stored->bytes = plan->alpha == ALPHA_NONE ? image_to_opaque_png(job->arena, mips->images)
                                                  : image_to_png(job->arena, mips->images);
        return true;
    }
    size_t size = stored_size(format, stored->width, stored->height, mips->count);
    uint8_t *bytes = ARENA_NEW(job->arena, uint8_t, size);
    stored->bytes = (Bytes){bytes, size};
    if (format_is_astc(format)) {
        return astc_encode(job, path, format, mips, bytes);
    }
    if (format == PIXELS_ETC1) {
        etc_encode(mips, bytes);
    } else if (format == PIXELS_PALETTE8) {
        palette_encode(job->scratch, mips, plan->filter.weighs_alpha, bytes);
    } else {
        direct_encode(format, mips, bytes);
    }
    return true;
}

/* Compares at the source's size, so that shrinking counts as a loss. */
static bool measure(Job *job, const char *path, const Plan *plan, Texture *texture) {
    const Image *source = &texture->image;
    Image shown;
    if (!texture_decode(job, job->scratch, path, &texture->stored, 0, &shown)) {
        return false;
    }
    if (shown.width != source->width || shown.height != source->height) {
        shown = image_resize(job->scratch, &shown, source->width, source->height, plan->filter);
    }
    texture->stored.psnr = image_psnr(source, &shown, plan->alpha != ALPHA_NONE, texture->is_sheet);
    return true;
}

/* The texture's zones at this size. If it is no atlas, it is all one. */
static Zones zones_at(Arena *arena, const Texture *texture, Extent extent) {
    static const float usual = USUAL_ALLOWANCE;
    uint32_t columns = (extent.width + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE;
    uint32_t rows = (extent.height + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE;
    uint32_t *of_blocks = ARENA_NEW(arena, uint32_t, (size_t)columns * rows);
    const Zones *own = &texture->zones;
    if (own->count == 0) {
        return (Zones){of_blocks, &usual, 1, false};
    }
    uint32_t own_columns = texture->image.width / MBJ_BLOCK_SIDE;
    uint32_t own_rows = texture->image.height / MBJ_BLOCK_SIDE;
    for (uint32_t b = 0; b < columns * rows; b++) {
        uint32_t row = b / columns * own_rows / rows;
        of_blocks[b] = own->of_blocks[row * own_columns + b % columns * own_columns / columns];
    }
    return (Zones){of_blocks, own->allowances, own->count, own->wants_palette};
}

static void store_compact(Job *job, Asset *asset, uint32_t index, const Plan *plan,
                          const TextureOptions *options) {
    Texture *texture = &asset->textures[index];
    Extent extent = plan->extent;
    ArenaMark mark = arena_mark(job->scratch);
    CompactSource source = {
        .image = make_mips(job->scratch, plan, &texture->image, false).images[0],
        .is_shown = shown_texels(job->scratch, asset, index, extent, SHOWN_OR_NEARLY),
        .is_shown_exactly = shown_texels(job->scratch, asset, index, extent, SHOWN_EXACTLY),
        .alpha = plan->alpha,
        .hides_clear = plan->filter.weighs_alpha};
    if (options->psnr == 0 && (texture->zones.count > 0 || asset->level)) {
        source.zones = zones_at(job->scratch, texture, extent);
    }
    CompactResult result = compact_encode(job, &source, options->psnr);
    arena_rewind(job->scratch, mark);
    if (!result.is_reached && options->psnr > 0) {
        job_warn(job, asset->source,
                 "texture \"%s\" cannot reach %g dB; it has the best there is, %.1f dB",
                 texture->name, (double)options->psnr, (double)result.psnr);
    }
    uint32_t mip_count =
        options->mipmaps ? mbj_bit_length(max_u32(extent.width, extent.height)) : 1;
    texture->stored = (StoredImage){PIXELS_COMPACT, extent.width, extent.height,
                                    mip_count,      result.bytes, result.psnr};
}

/* A texture that falls short is encoded each time, so that it gets its warning. */
static void store_compact_once(Job *job, Asset *asset, uint32_t index, const Plan *plan,
                               const TextureOptions *options) {
    StoredImage *stored = &asset->textures[index].stored;
    MemoKey key = {index, plan->extent.width, plan->extent.height, options->psnr};
    const StoredImage *known = memo_find(options->memo, key);
    if (known) {
        *stored = *known;
        return;
    }
    store_compact(job, asset, index, plan, options);
    if (stored->psnr >= options->psnr) {
        memo_keep(options->memo, key, *stored);
    }
}

static bool encode_texture(Job *job, Asset *asset, uint32_t index, TextureUsage usage,
                           const TextureOptions *options) {
    const char *path = asset->source;
    Texture *texture = &asset->textures[index];
    if (!texture_check_image(job, path, texture)) {
        return false;
    }
    Plan plan = make_plan(job, path, texture, usage, options);
    if (plan.format == PIXELS_COMPACT) {
        store_compact_once(job, asset, index, &plan, options);
        return true;
    }
    bool mipmaps = options->mipmaps && plan.format != PIXELS_PNG;
    ArenaMark mark = arena_mark(job->scratch);
    Mips mips = make_mips(job->scratch, &plan, &texture->image, mipmaps);
    bool is_done = store_mips(job, path, &plan, &mips, &texture->stored);
    arena_rewind(job->scratch, mark);
    is_done = is_done && measure(job, path, &plan, texture);
    arena_rewind(job->scratch, mark);
    return is_done;
}

static TextureOptions options_of(const TextureOptions *options, uint32_t texture) {
    TextureOptions own = *options;
    if (own.each_count > 0) {
        own.max_texels = own.each_max_texels[min_u32(texture, own.each_count - 1)];
    }
    if (own.psnr_count > 0) {
        own.psnr = (float)own.each_psnr[min_u32(texture, own.psnr_count - 1)];
    }
    return own;
}

static double stored_texels(const TextureOptions *options, const Asset *asset, uint32_t texture) {
    if (image_texel_count(&asset->textures[texture].image) == 0) {
        return 0;
    }
    TextureOptions own = options_of(options, texture);
    Extent extent = target_extent(&own, &asset->textures[texture]);
    return (double)extent.width * extent.height;
}

double textures_count_texels(const Asset *asset, const TextureOptions *options) {
    double count = 0;
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        count += stored_texels(options, asset, t);
    }
    return count;
}

bool textures_encode(Job *job, Asset *asset, const TextureOptions *options) {
    ArenaMark mark = arena_mark(job->scratch);
    const TextureUsage *usages = textures_usage(job->scratch, asset);
    asset->textures = ARENA_COPY(job->arena, Texture, asset->textures, asset->texture_count);
    Progress progress = progress_begin(job, textures_count_texels(asset, options));
    bool is_done = true;
    for (uint32_t t = 0; t < asset->texture_count && is_done; t++) {
        progress_step(&progress, "encoding textures", stored_texels(options, asset, t));
        TextureOptions own = options_of(options, t);
        is_done = encode_texture(job, asset, t, usages[t], &own);
    }
    arena_rewind(job->scratch, mark);
    return is_done;
}
