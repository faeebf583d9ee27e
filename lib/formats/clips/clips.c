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

static void warn_of_code_page(const ClipList *list) {
    for (size_t i = 0; i < list->count; i++) {
        const ListedClip *clip = &list->clips[i];
        for (const char *letter = clip->name; *letter; letter++) {
            if ((uint8_t)*letter >= 0x80) {
                clip_list_warn(list, clip->line,
                               "\"%s\" was read as Windows-1252; if it is wrong, save as UTF-8",
                               clip->name);
                return;
            }
        }
    }
}

static bool load_list(ClipList *list) {
    Job *job = list->job;
    const char *path = list->source;
    Bytes bytes;
    if (!file_read(job, job->scratch, path, LIMIT_TEXT_BYTES, &bytes) ||
        !clip_list_read(list, text_decode(job->scratch, bytes))) {
        return false;
    }
    if (!text_is_unicode(bytes)) {
        warn_of_code_page(list);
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

/* Sets the clip's frames, or returns what is wrong with them. */
static const char *fit_frames(const ClipList *list, const ListedClip *listed, Extent extent,
                              Clip *clip) {
    Arena *scratch = list->job->scratch;
    double frames_per_unit = listed->is_in_seconds ? extent.fps : 1;
    double first = rint(listed->first * frames_per_unit);
    double last = rint(listed->last * frames_per_unit);
    if (first > last) {
        return arena_printf(scratch, "ends at frame %.10g, before its start at %.10g", last, first);
    }
    if (listed->is_in_seconds && first <= extent.last_key && last >= extent.first_key) {
        if (last > extent.last_key + 1) {
            clip_list_warn(list, listed->line,
                           "\"%s\" runs outside the timeline, and is cut at frame %d", listed->name,
                           extent.last_key);
        }
        first = fmax(first, extent.first_key);
        last = fmin(last, extent.last_key);
    }
    if (!(first >= extent.first && last <= extent.last && last - first < LIMIT_FRAMES)) {
        return arena_printf(scratch, "has frames %.10g to %.10g, outside the timeline's %d to %d",
                            first, last, extent.first, extent.last);
    }
    clip->first_frame = (int32_t)first;
    clip->frame_count = (uint32_t)(last - first) + 1;
    return NULL;
}

static uint64_t frames_of(const Clip *clip) {
    return (uint64_t)(uint32_t)clip->first_frame << 32 | clip->frame_count;
}

static void add_clip(const ClipList *list, size_t line, Clip clip, Interner *names, Model *model) {
    Clip *all = model->kind == MODEL_SKINNED ? &model->clips[0] : NULL;
    if (all && strcmp(clip.name, all->name) == 0 && frames_of(&clip) == frames_of(all)) {
        all->fps = clip.fps;
        all->loops = clip.loops;
        return;
    }
    const char *wanted = clip.name;
    clip.name = name_make_unique(list->job->arena, names, wanted);
    if (strcmp(clip.name, wanted) != 0) {
        clip_list_warn(list, line, "the name \"%s\" is taken, so this clip is \"%s\"", wanted,
                       clip.name);
    }
    *ARENA_PUSH(list->job->arena, model->clips, model->clip_count) = clip;
}

/* A list that only renames the clips of `own` should not stop them from looping. */
static bool add_list(const ClipList *list, Extent extent, const Model *own, Interner *names,
                     Model *model) {
    Interner looping = {.arena = list->job->scratch};
    for (uint32_t c = 0; c < own->clip_count; c++) {
        if (own->clips[c].loops) {
            intern(&looping, &(uint64_t){frames_of(&own->clips[c])}, sizeof(uint64_t), NULL);
        }
    }
    for (size_t i = 0; i < list->count && i < LIMIT_CLIPS; i++) {
        const ListedClip *listed = &list->clips[i];
        Clip clip = {.name = listed->name[0] ? listed->name : "clip",
                     .fps = listed->fps > 0 ? listed->fps : extent.fps,
                     .loops = listed->loops};
        const char *fault = fit_frames(list, listed, extent, &clip);
        if (!fault) {
            uint64_t frames = frames_of(&clip);
            clip.loops |= !listed->gives_loop && intern_find(&looping, &frames, sizeof frames);
            add_clip(list, listed->line, clip, names, model);
        } else if (list->is_comment || listed->may_be_prose) {
            clip_list_warn(list, listed->line, "\"%s\" %s; it is skipped", listed->name, fault);
        } else {
            return job_fail(list->job, list->source, "line %zu: \"%s\" %s", listed->line,
                            listed->name, fault);
        }
    }
    return true;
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
            piece.loops = found->loops && piece.frame_count == found->frame_count;
            *ARENA_PUSH(job->arena, model->clips, model->clip_count) = piece;
        }
    }
}

bool clips_redefine(Job *job, const char *path, Model *model) {
    ArenaMark mark = arena_mark(job->scratch);
    const Model own = *model;
    int32_t last = (int32_t)model->frame_count - 1;
    Extent extent = {.last = last, .last_key = last, .fps = own.clips[0].fps};
    Interner names = {.arena = job->scratch};
    ClipList list = {.job = job, .source = path};
    model->clips = NULL;
    model->clip_count = 0;
    bool succeeded = load_list(&list) && add_list(&list, extent, &own, &names, model);
    const int32_t *cover = count_cover(job->scratch, model);
    for (uint32_t c = 0; c < own.clip_count; c++) {
        add_uncovered(job, &own.clips[c], cover, &names, model);
    }
    if (model->clips) {
        qsort(model->clips, model->clip_count, sizeof *model->clips, compare_clips);
    }
    arena_rewind(job->scratch, mark);
    return succeeded;
}

static bool add_to_timeline(const ClipList *list, int32_t total_frames, const Model *own,
                            Model *model) {
    const Clip *all = &model->clips[0];
    int32_t last_key = all->first_frame + (int32_t)all->frame_count - 1;
    Extent extent = {.first = all->first_frame < 0 ? all->first_frame : 0,
                     .last = total_frames > last_key ? total_frames : last_key,
                     .first_key = all->first_frame,
                     .last_key = last_key,
                     .fps = all->fps};
    Interner names = {.arena = list->job->scratch};
    intern(&names, all->name, strlen(all->name), NULL);
    return add_list(list, extent, own, &names, model);
}

static void add_comment(ClipList *list, Bytes comment, int32_t total_frames, Model *model) {
    if (comment.size <= LIMIT_COMMENT_BYTES) {
        clip_list_read(list, text_decode(list->job->scratch, comment));
        add_to_timeline(list, total_frames, model, model);
    } else if (!list->is_quiet) {
        job_warn(list->job, list->source,
                 "not searched for clips, since it is over the limit of %d bytes",
                 LIMIT_COMMENT_BYTES);
    }
}

bool clips_add(Job *job, const char *model_path, Bytes comment, const char *list_path,
               int32_t total_frames, Model *model) {
    if (model->clip_count == 0) {
        return !list_path ||
               job_fail(job, list_path,
                        "every range is outside the timeline: model \"%s\" has no keys",
                        model->name);
    }
    ArenaMark mark = arena_mark(job->scratch);
    ClipList commented = {.job = job,
                          .source = arena_printf(job->scratch, "%s: model comment", model_path),
                          .is_quiet = list_path != NULL,
                          .is_comment = true};
    ClipList list = {.job = job, .source = list_path};
    Model own = *model;
    own.clips = ARENA_COPY(job->arena, Clip, model->clips, 1);
    add_comment(&commented, comment, total_frames, list_path ? &own : model);
    bool succeeded =
        !list_path || (load_list(&list) && add_to_timeline(&list, total_frames, &own, model));
    arena_rewind(job->scratch, mark);
    return succeeded;
}
