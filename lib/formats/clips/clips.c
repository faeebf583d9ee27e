/* Fits a list to a model's timeline, and merges it with the clips that the model has. */
#include "formats/clips/clips.h"

#include "base/file.h"
#include "base/names.h"
#include "base/text.h"
#include "formats/clips/list.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int32_t first, last;         /* frames that a range may have */
    int32_t first_key, last_key; /* what a range in seconds is cut to */
    float fps;
} Extent;

static void warn_of_code_page(Job *job, const ClipList *list) {
    for (size_t i = 0; i < list->count; i++) {
        for (const char *letter = list->clips[i].name; *letter; letter++) {
            if ((uint8_t)*letter >= 0x80) {
                job_warn(job, list->source,
                         "line %zu: \"%s\" was read as Windows-1252; if it is wrong, save as UTF-8",
                         list->clips[i].line, list->clips[i].name);
                return;
            }
        }
    }
}

static bool load_list(Job *job, const char *path, ClipList *list) {
    *list = (ClipList){.source = path};
    Bytes bytes;
    if (!file_read(job, job->scratch, path, LIMIT_TEXT_BYTES, &bytes)) {
        return false;
    }
    char *text = text_decode(job->scratch, bytes);
    if (!clip_list_is_json(text)) {
        clip_list_from_text(job, text, list);
    } else if (!clip_list_from_json(job, text, list)) {
        return false;
    }
    if (!text_is_unicode(bytes)) {
        warn_of_code_page(job, list);
    }
    if (list->count > LIMIT_CLIPS) {
        return job_fail(job, path, "line %zu: more than the limit of %d clips",
                        list->clips[LIMIT_CLIPS].line, LIMIT_CLIPS);
    }
    return list->count > 0 ||
           job_fail(job, path,
                    "no line gives a clip, as \"2-14 walk\" would: first frame, last "
                    "frame and name");
}

typedef struct {
    double first, last;
} Range;

static Range range_in_frames(const ListedClip *listed, float fps) {
    double frames_per_unit = listed->is_in_seconds ? fps : 1;
    return (Range){rint(listed->first * frames_per_unit), rint(listed->last * frames_per_unit)};
}

static bool fit_clip(Job *job, const char *source, const ListedClip *listed, Extent extent,
                     Clip *clip) {
    Range range = range_in_frames(listed, extent.fps);
    double first = range.first;
    double last = range.last;
    if (first > last) {
        return job_fail(job, source,
                        "line %zu: \"%s\" ends at frame %.10g, before its start at %.10g",
                        listed->line, listed->name, last, first);
    }
    if (listed->is_in_seconds && first <= extent.last_key && last >= extent.first_key) {
        if (last > extent.last_key + 1) {
            job_warn(job, source,
                     "line %zu: \"%s\" runs outside the timeline, and is cut at frame %d",
                     listed->line, listed->name, extent.last_key);
        }
        first = fmax(first, extent.first_key);
        last = fmin(last, extent.last_key);
    }
    if (!(first >= extent.first && last <= extent.last && last - first < LIMIT_FRAMES)) {
        return job_fail(
            job, source,
            "line %zu: \"%s\" has frames %.10g to %.10g, outside the timeline's %d to %d",
            listed->line, listed->name, first, last, extent.first, extent.last);
    }
    *clip = (Clip){.name = listed->name[0] ? listed->name : "clip",
                   .first_frame = (int32_t)first,
                   .frame_count = (uint32_t)(last - first) + 1,
                   .fps = listed->fps > 0 ? listed->fps : extent.fps,
                   .loops = listed->loops};
    return true;
}

static void add_listed(Job *job, const ClipList *list, size_t index, Clip clip, Interner *names,
                       Model *model) {
    const char *unique = name_make_unique(job->arena, names, clip.name);
    if (strcmp(unique, clip.name) != 0) {
        job_warn(job, list->source, "line %zu: the name \"%s\" is taken, so this clip is \"%s\"",
                 list->clips[index].line, clip.name, unique);
    }
    clip.name = unique;
    *ARENA_PUSH(job->arena, model->clips, model->clip_count) = clip;
}

static bool have_same_frames(const Clip *a, const Clip *b) {
    return a->first_frame == b->first_frame && a->frame_count == b->frame_count;
}

static int compare_clips(const void *left, const void *right) {
    const Clip *a = left;
    const Clip *b = right;
    if (a->first_frame != b->first_frame) {
        return a->first_frame < b->first_frame ? -1 : 1;
    }
    return strcmp(a->name, b->name);
}

/* How many of the model's clips hold each frame. */
static int32_t *count_cover(Arena *arena, const Model *model) {
    int32_t *cover = ARENA_NEW(arena, int32_t, model->frame_count + 1);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        int32_t *start = &cover[model->clips[c].first_frame];
        start[0]++;
        start[model->clips[c].frame_count]--;
    }
    for (uint32_t f = 1; f < model->frame_count; f++) {
        cover[f] += cover[f - 1];
    }
    return cover;
}

static void add_uncovered(Job *job, const Clip *found, const int32_t *cover, Interner *names,
                          Model *model) {
    int32_t end = found->first_frame + (int32_t)found->frame_count;
    for (int32_t frame = found->first_frame; frame < end; frame++) {
        Clip piece = {.first_frame = frame, .fps = found->fps};
        for (; frame < end && cover[frame] == 0; frame++) {
            piece.frame_count++;
        }
        if (piece.frame_count > 0) {
            piece.name = name_make_unique(job->arena, names, found->name);
            piece.loops = found->loops && have_same_frames(&piece, found);
            *ARENA_PUSH(job->arena, model->clips, model->clip_count) = piece;
        }
    }
}

static bool redefine(Job *job, const ClipList *list, Model *model) {
    const Clip *found = model->clips;
    uint32_t found_count = model->clip_count;
    uint32_t *found_at = ARENA_NEW(job->scratch, uint32_t, model->frame_count);
    for (uint32_t c = 0; c < found_count; c++) {
        found_at[found[c].first_frame] = c;
    }
    int32_t last = (int32_t)model->frame_count - 1;
    Extent extent = {.last = last, .last_key = last, .fps = found[0].fps};
    Interner names = {.arena = job->scratch};
    model->clips = NULL;
    model->clip_count = 0;
    for (size_t i = 0; i < list->count; i++) {
        Clip clip;
        if (!fit_clip(job, list->source, &list->clips[i], extent, &clip)) {
            return false;
        }
        const Clip *renamed = &found[found_at[clip.first_frame]];
        if (!list->clips[i].gives_loop && have_same_frames(&clip, renamed)) {
            clip.loops = renamed->loops;
        }
        add_listed(job, list, i, clip, &names, model);
    }
    const int32_t *cover = count_cover(job->scratch, model);
    for (uint32_t c = 0; c < found_count; c++) {
        add_uncovered(job, &found[c], cover, &names, model);
    }
    if (model->clips) {
        qsort(model->clips, model->clip_count, sizeof *model->clips, compare_clips);
    }
    return true;
}

bool clips_redefine(Job *job, const char *path, Model *model) {
    ArenaMark mark = arena_mark(job->scratch);
    ClipList list;
    bool succeeded = load_list(job, path, &list) && redefine(job, &list, model);
    arena_rewind(job->scratch, mark);
    return succeeded;
}

static Extent extent_of_timeline(const Model *model, int32_t total_frames) {
    const Clip *all = &model->clips[0];
    int32_t last_key = all->first_frame + (int32_t)all->frame_count - 1;
    return (Extent){.first = all->first_frame < 0 ? all->first_frame : 0,
                    .last = total_frames > last_key ? total_frames : last_key,
                    .first_key = all->first_frame,
                    .last_key = last_key,
                    .fps = all->fps};
}

static bool add_to_timeline(Job *job, const ClipList *list, Extent extent, bool skips_bad,
                            Model *model) {
    const Clip all = model->clips[0];
    Interner names = {.arena = job->scratch};
    intern(&names, all.name, strlen(all.name), NULL);
    for (size_t i = 0; i < list->count && i < LIMIT_CLIPS; i++) {
        Clip clip;
        if (!fit_clip(job, list->source, &list->clips[i], extent, &clip)) {
            if (!skips_bad) {
                return false;
            }
            job_warn(job, NULL, "%s; it is skipped", job->error.text);
            job_clear_error(job);
        } else if (strcmp(clip.name, all.name) == 0 && have_same_frames(&clip, &all)) {
            model->clips[0].fps = clip.fps;
            model->clips[0].loops = clip.loops;
        } else {
            add_listed(job, list, i, clip, &names, model);
        }
    }
    return true;
}

static void read_comment(Job *job, Bytes comment, ClipList *list) {
    if (comment.size <= LIMIT_COMMENT_BYTES) {
        clip_list_from_comment(job, text_decode(job->scratch, comment), list);
    } else if (!list->is_quiet) {
        job_warn(job, list->source,
                 "not searched for clips, since it is over the limit of %d bytes",
                 LIMIT_COMMENT_BYTES);
    }
}

/* A file that only renames the comment's clips should not stop them from looping. */
static void keep_loops(Job *job, Bytes comment, float fps, ClipList *list) {
    ArenaMark mark = arena_mark(job->scratch);
    ClipList own = {.is_quiet = true};
    read_comment(job, comment, &own);
    Interner looping = {.arena = job->scratch};
    for (size_t i = 0; i < own.count; i++) {
        Range range = range_in_frames(&own.clips[i], fps);
        if (own.clips[i].loops) {
            intern(&looping, &range, sizeof range, NULL);
        }
    }
    for (size_t i = 0; i < list->count; i++) {
        ListedClip *clip = &list->clips[i];
        Range range = range_in_frames(clip, fps);
        clip->loops |= !clip->gives_loop && intern_find(&looping, &range, sizeof range);
    }
    arena_rewind(job->scratch, mark);
}

bool clips_add_from_file(Job *job, const char *path, Bytes comment, int32_t total_frames,
                         Model *model) {
    if (model->clip_count == 0) {
        return job_fail(job, path, "every range is outside the timeline: model \"%s\" has no keys",
                        model->name);
    }
    ArenaMark mark = arena_mark(job->scratch);
    Extent extent = extent_of_timeline(model, total_frames);
    ClipList list;
    bool succeeded = load_list(job, path, &list);
    if (succeeded) {
        keep_loops(job, comment, extent.fps, &list);
        succeeded = add_to_timeline(job, &list, extent, false, model);
    }
    arena_rewind(job->scratch, mark);
    return succeeded;
}

void clips_add_from_comment(Job *job, const char *model_path, Bytes comment, int32_t total_frames,
                            Model *model) {
    if (model->clip_count == 0) {
        return;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Extent extent = extent_of_timeline(model, total_frames);
    ClipList list = {.source = arena_printf(job->scratch, "%s: model comment", model_path)};
    read_comment(job, comment, &list);
    add_to_timeline(job, &list, extent, true, model);
    arena_rewind(job->scratch, mark);
}
