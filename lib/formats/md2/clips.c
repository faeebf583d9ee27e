/* A clip is a run of frames whose names share a stem, as "run1" to "run6" do. The game plays a
 * player's frames by number, so its table wins wherever the names do not contradict it. */
#include "formats/md2/file.h"

#include "base/names.h"
#include "base/scan.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { PLAYER_FRAMES = 198, PLAYER_STAND_FRAMES = 40 };

static const struct {
    const char *name;
    uint32_t first_frame;
} player_clips[] = {
    {"stand", 0},    {"run", 40},      {"attack", 46},  {"pain1", 54},   {"pain2", 58},
    {"pain3", 62},   {"jump", 66},     {"flip", 72},    {"salute", 84},  {"taunt", 95},
    {"wave", 112},   {"point", 123},   {"crstnd", 135}, {"crwalk", 154}, {"crattak", 160},
    {"crpain", 169}, {"crdeath", 173}, {"death1", 178}, {"death2", 184}, {"death3", 190},
};

typedef struct {
    const char *stem;
    const char *digits;
    const char *clip; /* the name of the clip that starts here, or NULL */
} FrameName;

/* Splits the first `length` bytes into a trailing number and the stem before it. */
static FrameName split_name(Arena *arena, const char *whole, size_t length) {
    const char *name = arena_strndup(arena, whole, length);
    while (length > 0 && is_digit(name[length - 1])) {
        length--;
    }
    const char *digits = name + length;
    while (length > 0 && strchr(" _-.", name[length - 1])) {
        length--;
    }
    return (FrameName){.stem = arena_strndup(arena, name, length), .digits = digits};
}

/* The same, if need be without what follows its last number. */
static FrameName split_at_last_number(Arena *arena, const char *name) {
    size_t length = strlen(name);
    while (length > 0 && !is_digit(name[length - 1])) {
        length--;
    }
    return split_name(arena, name, length > 0 ? length : strlen(name));
}

/* The "F" of "walk02F" marks a frame of "walk", if a neighbour is one too. A name that is simply
 * repeated, as "walk2b" may be, is its clip's whole name. */
static FrameName *split_names(Arena *arena, const Md2Section *section) {
    uint32_t count = section->count;
    const char **names = ARENA_NEW(arena, const char *, count);
    FrameName *numbered = ARENA_NEW(arena, FrameName, count);
    for (uint32_t f = 0; f < count; f++) {
        Bytes field = {md2_record(section, f).data + MD2_FRAME_NAME_AT, MD2_FRAME_NAME_BYTES};
        names[f] = text_trim(text_from_field(arena, field));
        numbered[f] = split_at_last_number(arena, names[f]);
    }
    FrameName *frames = ARENA_NEW(arena, FrameName, count);
    for (uint32_t f = 0; f < count; f++) {
        bool shares_stem = false, is_repeated = false;
        for (uint32_t other = f > 0 ? f - 1 : 1; other <= f + 1 && other < count; other += 2) {
            shares_stem |= strcmp(numbered[f].stem, numbered[other].stem) == 0;
            is_repeated |= strcmp(names[f], names[other]) == 0;
        }
        frames[f] = shares_stem && !is_repeated ? numbered[f]
                                                : split_name(arena, names[f], strlen(names[f]));
    }
    return frames;
}

/* As from "pain104" to "pain201", where the first digit numbers the clip; not "run19", "run20". */
static bool first_digit_steps(const FrameName *a, const FrameName *b) {
    size_t length = strlen(a->digits);
    return strcmp(a->stem, b->stem) == 0 && length >= 2 && length == strlen(b->digits) &&
           a->digits[0] != b->digits[0] && a->digits[0] != '0' && b->digits[0] != '0' &&
           llabs(strtoll(a->digits, NULL, 10) - strtoll(b->digits, NULL, 10)) > 1;
}

static void mark_by_names(Arena *arena, FrameName *frames, uint32_t count) {
    bool began_with_step = false;
    for (uint32_t first = 0, f = 1; f <= count; f++) {
        bool steps = f < count && first_digit_steps(&frames[f - 1], &frames[f]);
        if (f < count && !steps && strcmp(frames[f - 1].stem, frames[f].stem) == 0) {
            continue;
        }
        FrameName *start = &frames[first];
        start->clip = arena_printf(arena, "%s%.*s", start->stem[0] ? start->stem : "clip",
                                   steps || began_with_step ? 1 : 0, start->digits);
        began_with_step = steps;
        first = f;
    }
}

static uint32_t clip_end(const FrameName *frames, uint32_t count, uint32_t first) {
    uint32_t end = first + 1;
    while (end < count && !frames[end].clip) {
        end++;
    }
    return end;
}

/* Editors leave their own name on the first frame. It shows by that name, or by the frame that
 * the standing clip after it lacks. */
static void adopt_stray_first_frame(FrameName *frames, uint32_t count) {
    if (count > 1 && frames[1].clip &&
        (text_equal_fold(frames[0].stem, "frame") ||
         clip_end(frames, count, 1) == PLAYER_STAND_FRAMES)) {
        frames[0].clip = frames[1].clip;
        frames[1].clip = NULL;
    }
}

static bool fits_player_table(const FrameName *frames, uint32_t count) {
    if (count != PLAYER_FRAMES && count != PLAYER_FRAMES + 1) {
        return false;
    }
    bool may_start[PLAYER_FRAMES] = {[1] = true};
    for (size_t i = 0; i < COUNT_OF(player_clips); i++) {
        may_start[player_clips[i].first_frame] = true;
    }
    for (uint32_t f = 0; f < PLAYER_FRAMES; f++) {
        if (frames[f].clip && !may_start[f]) {
            return false;
        }
    }
    return true;
}

static void mark_by_player_table(FrameName *frames, uint32_t count) {
    frames[1].clip = NULL;
    for (size_t i = 0; i < COUNT_OF(player_clips); i++) {
        frames[player_clips[i].first_frame].clip = player_clips[i].name;
    }
    if (count > PLAYER_FRAMES && !frames[PLAYER_FRAMES].clip) {
        frames[PLAYER_FRAMES].clip = "extra";
    }
}

/* The file has no flag for it, so this goes by the usual words: "run", "crwalk", "idle2". */
static bool sounds_like_a_loop(const char *name) {
    static const char *const endings[] = {"stand", "stnd", "idle", "run", "walk", "swim", "fly"};
    size_t length = strlen(name);
    while (length > 0 && !is_letter(name[length - 1])) {
        length--;
    }
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t ending_length = strlen(endings[i]);
        const char *tail = name + (length > ending_length ? length - ending_length : 0);
        if (scan_prefix(&tail, endings[i])) {
            return true;
        }
    }
    return false;
}

void md2_find_clips(Job *job, const Md2File *file, Model *model) {
    uint32_t count = file->frames.count;
    FrameName *frames = split_names(job->scratch, &file->frames);
    mark_by_names(job->scratch, frames, count);
    if (fits_player_table(frames, count)) {
        mark_by_player_table(frames, count);
    } else {
        adopt_stray_first_frame(frames, count);
    }
    Interner names = {.arena = job->scratch};
    for (uint32_t first = 0, end; first < count; first = end) {
        end = clip_end(frames, count, first);
        Clip clip = {.name = name_make_unique(job->arena, &names, frames[first].clip),
                     .first_frame = (int32_t)first,
                     .frame_count = end - first,
                     .fps = MD2_FPS,
                     .loops = sounds_like_a_loop(frames[first].clip)};
        *ARENA_PUSH(job->arena, model->clips, model->clip_count) = clip;
    }
}
