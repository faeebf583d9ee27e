/* The state machine, with frame numbers turned into ticks from each animation's start. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

enum {
    COMMAND_MOVE = 1,
    COMMAND_JUMP,
    COMMAND_FREE_HANDS,
    COMMAND_DEACTIVATE,
    COMMAND_SOUND,
    COMMAND_EFFECT,
    CONDITION_SHIFT = 14,
    BOTH_CONDITIONS = 3,
};

/* A dispatch counts frames as its animation does, so no two may share one. */
typedef struct {
    TrReader *reader;
    bool *is_change_taken, *is_dispatch_taken;
} Machine;

static int32_t clamp(int32_t value, int32_t most) {
    return value < 0 ? 0 : (value > most ? most : value);
}

/* Returns the animation's number in the level. */
static int32_t link_to(TrReader *reader, uint32_t index, int32_t frame, uint32_t *tick) {
    *tick = 0;
    if (index >= reader->file->animations.count) {
        tr_note_defect(reader, DEFECT_ANIMATION_LINK);
        return NONE;
    }
    TrAnimation target = tr_animation(reader, index);
    *tick = (uint32_t)clamp(frame - target.first_frame, (int32_t)target.span);
    return reader->animation_numbers[index];
}

static bool take(TrReader *reader, const TrBlock *block, bool *is_taken, uint32_t index) {
    if (index >= block->count || is_taken[index]) {
        tr_note_defect(reader, DEFECT_CHANGE_RANGE);
        return false;
    }
    is_taken[index] = true;
    return true;
}

static LevelDispatch read_dispatch(TrReader *reader, const TrAnimation *owner, uint32_t index) {
    Cursor record = tr_record(&reader->file->dispatches, index);
    /* The tick after the last is tried too, before the next animation takes over. */
    int32_t limit = (int32_t)owner->span + 2;
    int32_t first = clamp(cursor_u16(&record) - owner->first_frame, limit);
    int32_t end = clamp(cursor_u16(&record) - owner->first_frame + 1, limit);
    LevelDispatch dispatch = {.ticks = {(uint32_t)first, (uint32_t)clamp(end - first, limit)}};
    uint32_t target = cursor_u16(&record);
    dispatch.animation = link_to(reader, target, cursor_u16(&record), &dispatch.tick);
    return dispatch;
}

static LevelStateChange read_change(Machine *machine, const TrAnimation *owner, uint32_t index) {
    TrReader *reader = machine->reader;
    Level *level = reader->level;
    Cursor record = tr_record(&reader->file->state_changes, index);
    LevelStateChange change = {cursor_u16(&record), {level->dispatch_count, 0}};
    uint32_t count = cursor_u16(&record);
    uint32_t at = cursor_u16(&record);
    while (change.dispatches.count < count &&
           take(reader, &reader->file->dispatches, machine->is_dispatch_taken, at)) {
        level->dispatches[level->dispatch_count++] = read_dispatch(reader, owner, at++);
        change.dispatches.count++;
    }
    return change;
}

static LevelRange read_changes(Machine *machine, const TrAnimation *animation) {
    TrReader *reader = machine->reader;
    Level *level = reader->level;
    LevelRange changes = {level->state_change_count, 0};
    uint32_t at = animation->changes.first;
    while (changes.count < animation->changes.count &&
           take(reader, &reader->file->state_changes, machine->is_change_taken, at)) {
        level->state_changes[level->state_change_count++] = read_change(machine, animation, at++);
        changes.count++;
    }
    return changes;
}

static LevelEvent read_timed_event(Cursor *words, LevelEventKind kind, int32_t first_frame) {
    int32_t tick = cursor_u16(words) - first_frame;
    int32_t word = cursor_u16(words);
    int32_t condition = (word >> CONDITION_SHIFT) % BOTH_CONDITIONS;
    return (LevelEvent){kind, tick, {word & ((1 << CONDITION_SHIFT) - 1), condition}};
}

/* False for a command that is unknown or cut short. */
static bool read_command(Cursor *words, int32_t first_frame, LevelEvent *event) {
    *event = (LevelEvent){.tick = NONE};
    switch (cursor_u16(words)) {
    case COMMAND_MOVE: {
        LevelPoint by = tr_point(tr_read_vector16(words));
        *event = (LevelEvent){EVENT_MOVE, NONE, {by.x, by.y, by.z}};
        break;
    }
    case COMMAND_JUMP:
        event->kind = EVENT_JUMP;
        event->values[0] = -cursor_i16(words);
        event->values[1] = cursor_i16(words);
        break;
    case COMMAND_FREE_HANDS:
        event->kind = EVENT_FREE_HANDS;
        break;
    case COMMAND_DEACTIVATE:
        event->kind = EVENT_DEACTIVATE;
        break;
    case COMMAND_SOUND:
        *event = read_timed_event(words, EVENT_SOUND, first_frame);
        break;
    case COMMAND_EFFECT:
        *event = read_timed_event(words, EVENT_EFFECT, first_frame);
        break;
    default:
        return false;
    }
    return !words->overrun;
}

uint32_t tr_count_commands(const TrReader *reader, uint32_t index) {
    LevelRange commands = tr_animation(reader, index).commands;
    Cursor words = tr_records_from(&reader->file->commands, commands.first);
    LevelEvent event;
    uint32_t count = 0;
    while (count < commands.count && read_command(&words, 0, &event)) {
        count++;
    }
    return count;
}

static LevelRange read_events(TrReader *reader, const TrAnimation *animation) {
    Level *level = reader->level;
    LevelRange events = {level->event_count, 0};
    Cursor words = tr_records_from(&reader->file->commands, animation->commands.first);
    for (uint32_t c = 0; c < animation->commands.count; c++) {
        LevelEvent event;
        if (!read_command(&words, animation->first_frame, &event)) {
            tr_note_defect(reader, DEFECT_COMMAND);
            break;
        }
        bool is_timed = event.kind == EVENT_SOUND || event.kind == EVENT_EFFECT;
        if (!is_timed || (uint32_t)event.tick <= animation->span) { /* or it could never fire */
            *ARENA_PUSH(reader->job->arena, level->events, level->event_count) = event;
            events.count++;
        }
    }
    return events;
}

static void read_animation(Machine *machine, uint32_t index, LevelAnimation *animation) {
    TrAnimation source = tr_animation(machine->reader, index);
    animation->state = source.state;
    animation->tick_count = source.span + 1;
    animation->next =
        link_to(machine->reader, source.next, source.next_frame, &animation->next_tick);
    animation->forward = source.forward;
    animation->sideways = source.sideways;
    animation->changes = read_changes(machine, &source);
    animation->events = read_events(machine->reader, &source);
}

/* Gives each animation that is kept its model and clip, if it has them. */
static void list_animations(TrReader *reader) {
    const TrFile *file = reader->file;
    Level *level = reader->level;
    level->animations = ARENA_NEW(reader->job->arena, LevelAnimation, file->animations.count);
    for (uint32_t a = 0; a < file->animations.count; a++) {
        if (reader->animation_numbers[a] != NONE) {
            level->animations[level->animation_count++] =
                (LevelAnimation){.model = NONE, .clip = NONE};
        }
    }
    for (uint32_t i = 0; i < file->moveables.count; i++) {
        const TrObject *object = &reader->objects[i];
        for (uint32_t c = 0; c < object->animations.count && object->is_kept; c++) {
            int32_t number = reader->animation_numbers[object->animations.first + c];
            level->animations[number] =
                (LevelAnimation){.model = object->model, .clip = (int32_t)c};
        }
    }
}

void tr_read_machine(TrReader *reader) {
    const TrFile *file = reader->file;
    Job *job = reader->job;
    Level *level = reader->level;
    list_animations(reader);
    level->state_changes = ARENA_NEW(job->arena, LevelStateChange, file->state_changes.count);
    level->dispatches = ARENA_NEW(job->arena, LevelDispatch, file->dispatches.count);
    Machine machine = {.reader = reader};
    machine.is_change_taken = ARENA_NEW(job->scratch, bool, file->state_changes.count);
    machine.is_dispatch_taken = ARENA_NEW(job->scratch, bool, file->dispatches.count);
    for (uint32_t a = 0; a < file->animations.count; a++) {
        reader->place = (TrPlace){"animation", a};
        if (reader->animation_numbers[a] != NONE) {
            read_animation(&machine, a, &level->animations[reader->animation_numbers[a]]);
        }
    }
    if (tr_reads_everything(reader)) { /* records that nothing names stay, inert */
        level->state_change_count = file->state_changes.count;
        while (level->dispatch_count < file->dispatches.count) {
            level->dispatches[level->dispatch_count++].animation = NONE;
        }
    }
}
