/* The state machine. A tick moves on by a frame, takes a dispatch toward the goal if one is open
 * there, or else the next animation if this one has run out, and then fires the frame's events. */
#include "mbj_level_format.h"

enum { FRAME_SHIFT = 16 };

typedef struct ticker {
    const mbj_level *level;
    mbj_machine *machine;
    mbj_animation_row row; /* of the machine's animation */
    uint32_t tick;
    mbj_event *events;
    int event_count, capacity;
} ticker;

static void jump(ticker *state, int32_t animation, uint32_t tick) {
    mbj_machine *machine = state->machine;
    int exists =
        mbj_read_row(state->level, (int)animation, &state->row, MBJ_TABLE_ANIMATIONS) == MBJ_OK;
    machine->animation = exists ? animation : MBJ_NONE;
    machine->model = state->row.model;
    machine->clip = exists ? state->row.clip : MBJ_NONE;
    machine->state = state->row.state;
    state->tick = tick < state->row.last_tick ? tick : state->row.last_tick;
}

static void take_dispatch(ticker *state) {
    /* Changes that share their dispatches must not multiply the work. */
    int dispatches_left = state->level->dispatch_count;
    for (uint32_t c = 0; c < state->row.changes.count; c++) {
        mbj_change_row change;
        mbj_read_row(state->level, (int)(state->row.changes.first + c), &change, MBJ_TABLE_CHANGES);
        if (change.goal != state->machine->goal) {
            continue;
        }
        for (uint32_t d = 0; d < change.dispatches.count && dispatches_left > 0;
             d++, dispatches_left--) {
            mbj_dispatch_row dispatch;
            mbj_read_row(state->level, (int)(change.dispatches.first + d), &dispatch,
                         MBJ_TABLE_DISPATCHES);
            if (state->tick - dispatch.ticks.first < dispatch.ticks.count &&
                dispatch.animation != MBJ_NONE) {
                jump(state, dispatch.animation, dispatch.tick);
                return;
            }
        }
    }
}

static void fire_events(ticker *state, int32_t tick) {
    for (uint32_t e = 0; e < state->row.events.count; e++) {
        mbj_event_row row;
        mbj_read_row(state->level, (int)(state->row.events.first + e), &row, MBJ_TABLE_EVENTS);
        if (row.tick == tick && state->event_count < state->capacity) {
            state->events[state->event_count++] = row.event;
        }
    }
}

static int32_t travel(const mbj_motion *motion, uint32_t tick) {
    return (int32_t)((uint32_t)motion->speed + (uint32_t)motion->acceleration * tick);
}

int mbj_find_animation(const mbj_level *level, int model, int clip) {
    mbj_animation_row start; /* only as far as the clip */
    uint32_t bytes = offsetof(mbj_animation_row, state);
    for (int a = 0; mbj_read_row_start(level, a, &start, MBJ_TABLE_ANIMATIONS, bytes) == MBJ_OK;
         a++) {
        if (model != MBJ_NONE && start.model == model && start.clip == clip) {
            return a;
        }
    }
    return MBJ_NONE;
}

void mbj_start_machine(const mbj_level *level, int animation, mbj_machine *machine) {
    ticker state;
    state.level = level;
    state.machine = machine;
    jump(&state, animation, 0);
    machine->goal = machine->state;
    machine->previous_clip = machine->clip;
    machine->frame = machine->previous_frame = 0;
    machine->forward = machine->sideways = 0;
}

int mbj_tick_machine(const mbj_level *level, mbj_machine *machine, mbj_event *events,
                     int capacity) {
    ticker state;
    state.level = level;
    state.machine = machine;
    state.events = events;
    state.event_count = 0;
    state.capacity = capacity;
    jump(&state, machine->animation, machine->frame >> FRAME_SHIFT);
    int32_t previous_model = machine->model;
    machine->previous_clip = machine->clip;
    machine->previous_frame = machine->frame;
    machine->forward = machine->sideways = 0;

    state.tick++;
    if (machine->goal != machine->state) {
        take_dispatch(&state);
    }
    if (state.tick > state.row.last_tick) {
        if (state.row.next == MBJ_NONE) {
            return 0; /* it holds its last frame */
        }
        fire_events(&state, MBJ_NONE);
        jump(&state, state.row.next, state.row.next_tick);
    }
    fire_events(&state, (int32_t)state.tick);

    machine->frame = state.tick << FRAME_SHIFT;
    mbj_motion_row motion;
    mbj_read_row(level, (int)state.row.motion, &motion, MBJ_TABLE_MOTIONS);
    machine->forward = travel(&motion.forward, state.tick);
    machine->sideways = travel(&motion.sideways, state.tick);
    if (machine->model != previous_model) { /* another model's clip is nothing to blend from */
        machine->previous_clip = machine->clip;
        machine->previous_frame = machine->frame;
    }
    return state.event_count;
}
