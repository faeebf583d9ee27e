/* Triggers and their actions. Neighbouring sectors repeat a trigger, so equal ones become one. */
#include "formats/tr/reader.h"

#include <string.h>

enum { END_OF_ACTIONS = 0x8000, PARAMETER_MASK = 0x3FF, ONCE = 0x100, TIMER_MASK = 0xFF };

/* By the source's number for the kind. */
static const struct {
    LevelTriggerKind kind;
    LevelMaskOperation operation;
} kinds[] = {
    {TRIGGER_OVER, MASK_SET},      {TRIGGER_PAD, MASK_SET},      {TRIGGER_SWITCH, MASK_TOGGLE},
    {TRIGGER_KEY, MASK_SET},       {TRIGGER_PICKUP, MASK_SET},   {TRIGGER_HEAVY, MASK_SET},
    {TRIGGER_PAD, MASK_CLEAR},     {TRIGGER_COMBAT, MASK_SET},   {TRIGGER_NEVER, MASK_SET},
    {TRIGGER_OVER, MASK_CLEAR},    {TRIGGER_HEAVY, MASK_TOGGLE}, {TRIGGER_HEAVY, MASK_CLEAR},
    {TRIGGER_HANGING, MASK_SET},   {TRIGGER_SKELETON, MASK_SET}, {TRIGGER_TIGHTROPE, MASK_SET},
    {TRIGGER_CROUCHING, MASK_SET}, {TRIGGER_CLIMBING, MASK_SET},
};

static uint32_t bits_9_to_13(uint32_t word) {
    return word >> 9 & LEVEL_FULL_MASK;
}

static int32_t link_to_entity(TrReader *reader, uint32_t entity) {
    if (entity >= reader->file->entities.count) {
        tr_note_defect(reader, DEFECT_TRIGGER_TARGET);
        return NONE;
    }
    return reader->entity_numbers[entity];
}

static bool has_extra_word(const TrFile *file, uint32_t number) {
    return number == ACTION_CAMERA || number == ACTION_FLYBY ||
           (file->has_long_actions && (number == ACTION_EFFECT || number == ACTION_CLEAR_BODIES));
}

/* An action's kind has the source's number. An editor that adds a word to "clear bodies" means
 * something of its own by it. */
static LevelAction raw_action(const TrFile *file, uint32_t word, uint32_t extra) {
    uint32_t number = word >> 10 & 31;
    int32_t parameter = (int32_t)(word & PARAMETER_MASK);
    if (number >= ACTION_OTHER || (number == ACTION_CLEAR_BODIES && file->has_long_actions)) {
        return (LevelAction){ACTION_OTHER, parameter, {(int32_t)number, (int32_t)extra}, 0};
    }
    return (LevelAction){.kind = (LevelActionKind)number, .target = parameter};
}

static LevelAction to_action(TrReader *reader, uint32_t word, uint32_t extra, uint32_t setup) {
    LevelAction action = raw_action(reader->file, word, extra);
    uint32_t parameter = (uint32_t)action.target;
    if (action.kind == ACTION_ENTITY || action.kind == ACTION_LOOK_AT) {
        action.target = link_to_entity(reader, parameter);
    } else if (action.kind == ACTION_CAMERA) {
        action.values[0] = (int32_t)(extra & TIMER_MASK) * LEVEL_TICKS_PER_SECOND;
        action.values[1] = (int32_t)bits_9_to_13(extra);
    }
    if (action.kind == ACTION_CAMERA || action.kind == ACTION_FLYBY) {
        action.flags = extra & ONCE ? ACTION_FLAG_ONCE : 0;
    }
    reader->game->finish_action(&action, (int32_t)(setup & TIMER_MASK));
    if (tr_is_flip(&action) && action.values[0] >= LEVEL_FLIP_GROUPS) {
        tr_note_defect(reader, DEFECT_FLIP_GROUP);
        action.values[0] = 0;
    }
    if (action.kind == ACTION_EFFECT && reader->file->has_long_actions) {
        action.values[0] = (int32_t)extra;
    }
    return action;
}

static LevelTrigger start_trigger(TrReader *reader, uint32_t number, uint32_t setup) {
    int32_t timer = (int32_t)(setup & TIMER_MASK);
    if (reader->game->has_signed_timers && timer > INT8_MAX) {
        timer -= TIMER_MASK + 1;
    }
    LevelTrigger trigger = {.kind = TRIGGER_NEVER,
                            .entity = NONE,
                            .mask = bits_9_to_13(setup),
                            .ticks = timer == 1 ? 1 : timer * LEVEL_TICKS_PER_SECOND,
                            .is_once = (setup & ONCE) != 0};
    if (number < COUNT_OF(kinds)) {
        trigger.kind = kinds[number].kind;
        bool clears = kinds[number].operation == MASK_CLEAR;
        trigger.operation = clears ? reader->game->clearing : kinds[number].operation;
    } else {
        tr_note_defect(reader, DEFECT_TRIGGER_KIND);
    }
    return trigger;
}

/* From the setup word on. False if it is cut short. */
static bool read_words(const TrFile *file, uint32_t number, Cursor *words) {
    cursor_u16(words);
    bool names_entity = number >= TRIGGER_SWITCH && number <= TRIGGER_PICKUP;
    uint32_t word = names_entity ? cursor_u16(words) : 0;
    while (!(word & END_OF_ACTIONS) && !words->overrun) {
        word = cursor_u16(words);
        word = has_extra_word(file, word >> 10 & 31) ? cursor_u16(words) : word;
    }
    return !words->overrun;
}

/* `words` holds the whole trigger from its setup word on, and no more. */
static void add_trigger(TrReader *reader, uint32_t number, Cursor words) {
    Arena *arena = reader->job->arena;
    Gameplay *play = reader->level->gameplay;
    uint32_t setup = cursor_u16(&words);
    LevelTrigger trigger = start_trigger(reader, number, setup);
    if (trigger.kind >= TRIGGER_SWITCH && trigger.kind <= TRIGGER_PICKUP) {
        trigger.entity = link_to_entity(reader, cursor_u16(&words) & PARAMETER_MASK);
    }
    trigger.actions.first = play->action_count;
    for (; cursor_left(&words) > 0; trigger.actions.count++) {
        uint32_t word = cursor_u16(&words);
        uint32_t extra = has_extra_word(reader->file, word >> 10 & 31) ? cursor_u16(&words) : 0;
        *ARENA_PUSH(arena, play->actions, play->action_count) =
            to_action(reader, word, extra & ~(uint32_t)END_OF_ACTIONS, setup);
    }
    *ARENA_PUSH(arena, play->triggers, play->trigger_count) = trigger;
}

int32_t tr_read_trigger(TrReader *reader, uint32_t head, Cursor *words) {
    uint32_t number = head >> 8 & 0x7F;
    Cursor own = *words;
    if (!read_words(reader->file, number, words)) {
        return NONE;
    }
    own.bytes.size = words->at;
    const uint8_t *start = own.bytes.data + own.at;
    int32_t *known = &reader->triggers_by_word[(start - reader->file->floor_data.data) / 2];
    Gameplay *play = reader->level->gameplay;
    if (*known == NONE && play->action_count <= LEVEL_MOST_RECORDS) {
        /* Its words, with the kind in place of the head, which also says whether a list goes on. */
        uint8_t key[TR_MOST_LIST_WORDS * TR_WORD_BYTES] = {(uint8_t)number};
        memcpy(key + 1, start, cursor_left(&own));
        bool is_new;
        *known = (int32_t)intern(&reader->trigger_words, key, 1 + cursor_left(&own), &is_new);
        if (is_new) {
            add_trigger(reader, number, own);
        }
        play->triggers[*known].copies++;
    }
    return *known;
}

void tr_start_triggers(TrReader *reader) {
    /* A sector names a word in 16 bits. */
    uint32_t reach = UINT16_MAX + TR_MOST_LIST_WORDS;
    uint32_t count =
        reader->file->floor_data.count < reach ? reader->file->floor_data.count : reach;
    reader->triggers_by_word = tr_new_numbers(reader, count);
    reader->trigger_words.arena = reader->job->arena; /* it grows while rooms rewind the scratch */
}
