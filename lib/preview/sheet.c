/* Lays cells out in strips that share a camera, and shrinks them until the sheet fits. */
#include "preview/sheet.h"

#include "base/text.h"
#include "preview/label.h"

enum {
    CLIP_CELL_SIDE = 160,
    LOD_CELL_SIDE = 384,
    LARGE_LABEL_WIDTH = 320, /* the least that has room for text at twice the size */
    LOD_FRAMES = 4,
    ONE_CLIP_COLUMNS = 8,
    ONE_CLIP_FRAMES = 48,
    ONE_COLUMN_CLIPS = 12, /* more clips than these stand in several columns */
    MOST_CLIPS = 1600,
    MOST_STRIP_FRAMES = 6,
};

typedef struct {
    const ModelGroup *group;
    Image *picture;
    uint32_t columns;
    uint32_t cell_width, cell_height, label_height;
} Sheet;

static uint32_t least_of(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* A label spans `label_cells` cells. */
static Sheet sheet_create(const ModelGroup *group, Image *picture, uint32_t cells, uint32_t columns,
                          uint32_t label_cells, uint32_t default_side) {
    const PreviewOptions *options = group->renderer->options;
    uint32_t rows = (cells + columns - 1) / columns;
    uint32_t width = options->width ? options->width : default_side;
    uint32_t height = options->height ? options->height : default_side;
    bool has_large_labels = width * label_cells >= LARGE_LABEL_WIDTH && rows <= ONE_COLUMN_CLIPS;
    uint32_t label_height = has_large_labels ? 2 * LABEL_HEIGHT : LABEL_HEIGHT;
    uint32_t most_width = PREVIEW_MOST_SIDE / columns;
    uint32_t most_height = PREVIEW_MOST_SIDE / rows - label_height;
    double scale = fmin(1, fmin((double)most_width / width, (double)most_height / height));
    Sheet sheet = {.group = group,
                   .picture = picture,
                   .columns = columns,
                   .cell_width = (uint32_t)fmax(width * scale, 1),
                   .cell_height = (uint32_t)fmax(height * scale, 1),
                   .label_height = label_height};
    uint32_t sheet_height = rows * (sheet.cell_height + label_height);
    renderer_set_size(group->renderer, picture, columns * sheet.cell_width, sheet_height,
                      sheet.cell_width, sheet.cell_height);
    label_clear(picture, (Rectangle){0, 0, (int)picture->width, (int)picture->height});
    return sheet;
}

/* The band over some cells of one row. Cells are numbered as text is read. */
static Rectangle label_band(const Sheet *sheet, uint32_t cell, uint32_t count) {
    uint32_t left = cell % sheet->columns * sheet->cell_width;
    uint32_t top = cell / sheet->columns * (sheet->cell_height + sheet->label_height);
    return (Rectangle){(int)left, (int)top, (int)(left + count * sheet->cell_width),
                       (int)(top + sheet->label_height)};
}

static void draw_label(const Sheet *sheet, uint32_t cell, uint32_t count, const char *text) {
    label_draw(sheet->picture, label_band(sheet, cell, count),
               (int)sheet->label_height / LABEL_HEIGHT, text);
}

static void draw_strip(const Sheet *sheet, uint32_t first_cell, const GroupPose *poses,
                       uint32_t count) {
    Box box = group_aim(sheet->group, poses, count);
    for (uint32_t s = 0; s < count; s++) {
        Rectangle band = label_band(sheet, first_cell + s, 1);
        group_draw(sheet->group, poses[s], box);
        canvas_resolve(&sheet->group->renderer->canvas, sheet->picture, (uint32_t)band.left,
                       (uint32_t)band.bottom);
    }
    if (first_cell % sheet->columns > 0) {
        Rectangle band = label_band(sheet, first_cell, 1);
        Rectangle gutter = {band.left, band.bottom, band.left + (int)sheet->cell_width / 24,
                            band.bottom + (int)sheet->cell_height};
        label_clear(sheet->picture, gutter);
    }
}

static mbj_clip describe_clip(const ModelGroup *group, int index) {
    mbj_clip clip;
    if (!group->clip_owner || mbj_get_clip(group->clip_owner, index, &clip) != MBJ_OK ||
        clip.frame_count == 0) {
        return (mbj_clip){.name = "rest", .frame_count = 1};
    }
    return clip;
}

/* One of `count` whole frames that are spread over a clip, in 16.16. A loop's end is left out, as
 * it looks like its start, and a single frame comes from the middle. */
static uint32_t spread_frame(const mbj_clip *clip, uint32_t index, uint32_t count) {
    uint32_t frames = least_of(clip->frame_count, UINT16_MAX);
    if (count == 1) {
        return frames / 2 * MBJ_ONE;
    }
    return (clip->loops ? index * frames / count : index * (frames - 1) / (count - 1)) * MBJ_ONE;
}

static void sheet_of_one_clip(const ModelGroup *group, GroupPose pose, Image *picture) {
    mbj_clip clip = describe_clip(group, pose.clip);
    uint32_t count = least_of(clip.frame_count, ONE_CLIP_FRAMES);
    Sheet sheet = sheet_create(group, picture, count, least_of(count, ONE_CLIP_COLUMNS), 1,
                               CLIP_CELL_SIDE * 3 / 2);
    GroupPose poses[ONE_CLIP_FRAMES];
    for (uint32_t s = 0; s < count; s++) {
        poses[s] = (GroupPose){pose.clip, spread_frame(&clip, s, count), pose.lod};
        draw_label(&sheet, s, 1,
                   arena_printf(group->renderer->job->scratch, "frame %u of %.64s",
                                poses[s].frame / MBJ_ONE, clip.name));
    }
    draw_strip(&sheet, 0, poses, count);
}

static uint32_t frames_per_strip(uint32_t clip_count) {
    if (clip_count <= 64) {
        return MOST_STRIP_FRAMES;
    }
    return clip_count <= 512 ? MOST_STRIP_FRAMES / 2 : 1;
}

void sheet_of_clips(const ModelGroup *group, GroupPose pose, Image *picture) {
    Renderer *renderer = group->renderer;
    if (pose.clip != MBJ_NONE || !group->clip_owner) {
        sheet_of_one_clip(group, pose, picture);
        return;
    }
    uint32_t clip_count = least_of((uint32_t)group->clip_owner->clip_count, MOST_CLIPS);
    if (group->clip_owner->clip_count > MOST_CLIPS) {
        job_warn(renderer->job, renderer->path, "the sheet shows the first %d of %d clips",
                 MOST_CLIPS, group->clip_owner->clip_count);
    }
    uint32_t length = frames_per_strip(clip_count);
    uint32_t strips_across =
        clip_count <= ONE_COLUMN_CLIPS ? 1 : (uint32_t)ceil(sqrt((double)clip_count / length));
    Sheet sheet = sheet_create(group, picture, clip_count * length, strips_across * length, length,
                               CLIP_CELL_SIDE);
    for (uint32_t c = 0; c < clip_count && !renderer->has_failed; c++) {
        mbj_clip clip = describe_clip(group, (int)c);
        uint32_t count = least_of(clip.frame_count, length);
        GroupPose poses[MOST_STRIP_FRAMES];
        for (uint32_t s = 0; s < count; s++) {
            poses[s] = (GroupPose){(int)c, spread_frame(&clip, s, count), pose.lod};
        }
        draw_strip(&sheet, c * length, poses, count);
        draw_label(&sheet, c * length, length,
                   arena_printf(renderer->job->scratch, "%.64s: %u frame%s", clip.name,
                                clip.frame_count, clip.frame_count == 1 ? "" : "s"));
        job_progress(renderer->job, "drawing clips", c + 1, clip_count);
    }
}

static const char *describe_lod(const ModelGroup *group, uint32_t lod) {
    uint64_t triangles = 0;
    for (int a = 0; a < group->instance_count; a++) {
        const mbj_model *model = group->instances[a].model;
        triangles += model->lods[least_of(lod, (uint32_t)model->lod_count - 1)].triangle_count;
    }
    return arena_printf(group->renderer->job->scratch, "level %u: %llu triangles", lod,
                        (unsigned long long)triangles);
}

/* Running bends the most joints. */
static int run_or_first_clip(const ModelGroup *group) {
    for (int c = 0; c < group->clip_owner->clip_count; c++) {
        if (text_equal_fold(describe_clip(group, c).name, "run")) {
            return c;
        }
    }
    return 0;
}

void sheet_of_lods(const ModelGroup *group, GroupPose pose, Image *picture) {
    if (pose.clip == MBJ_NONE && group->clip_owner) {
        pose.clip = run_or_first_clip(group);
    }
    mbj_clip clip = describe_clip(group, pose.clip);
    uint32_t rows = least_of(clip.frame_count, LOD_FRAMES);
    uint32_t columns = least_of(group->lod_count, MBJ_MAX_LODS);
    Sheet sheet = sheet_create(group, picture, rows * columns, columns, 1, LOD_CELL_SIDE);
    for (uint32_t row = 0; row < rows; row++) {
        GroupPose poses[MBJ_MAX_LODS];
        for (uint32_t lod = 0; lod < columns; lod++) {
            poses[lod] = (GroupPose){pose.clip, spread_frame(&clip, row, rows), lod};
            draw_label(&sheet, row * columns + lod, 1, describe_lod(group, lod));
        }
        draw_strip(&sheet, row * columns, poses, columns);
    }
}
