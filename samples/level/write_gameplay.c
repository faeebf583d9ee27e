/* Cameras, sound sources, navigation and AI objects. */
#include "sample_level/write.h"

enum { USUAL_SPEED = 655, FLYBY_TIMER = 30, AI_CODE = -2 };

static void put_cameras(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->cameras.count);
    for (uint32_t c = 0; c < plan->cameras.count; c++) {
        put_point32(out, plan->cameras.items[c].at);
        buffer_u16(out, plan->cameras.items[c].room_or_strength);
        buffer_u16(out, plan->cameras.items[c].flags_or_box);
    }
}

static void put_flyby_cameras(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->flyby_cameras.count);
    for (uint32_t c = 0; c < plan->flyby_cameras.count; c++) {
        const PlanFlyby *camera = &plan->flyby_cameras.items[c];
        put_point32(out, camera->view.at);
        put_point32(out, camera->view.target);
        buffer_u8(out, camera->sequence);
        buffer_u8(out, camera->place);
        buffer_u16(out, camera->view.fov);
        buffer_i16(out, camera->view.roll);
        buffer_u16(out, FLYBY_TIMER);
        buffer_u16(out, USUAL_SPEED);
        buffer_u16(out, camera->flags);
        buffer_u32(out, camera->room);
    }
}

static void put_sound_sources(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->sound_sources.count);
    for (uint32_t s = 0; s < plan->sound_sources.count; s++) {
        put_point32(out, plan->sound_sources.items[s].at);
        buffer_u16(out, plan->sound_sources.items[s].id);
        buffer_u16(out, plan->sound_sources.items[s].flags);
    }
}

static void put_boxes(Buffer *out, const Plan *plan, int game) {
    buffer_u32(out, plan->boxes.count);
    for (uint32_t b = 0; b < plan->boxes.count; b++) {
        const PlanBox *box = &plan->boxes.items[b];
        const uint32_t edges[] = {box->min_z, box->max_z, box->min_x, box->max_x};
        for (uint32_t e = 0; e < COUNT_OF(edges); e++) {
            if (game == 1) {
                buffer_u32(out, edges[e] * PLAN_SECTOR - e % 2);
            } else {
                buffer_u8(out, edges[e]);
            }
        }
        buffer_i16(out, box->floor);
        buffer_u16(out, box->overlap_word);
    }
}

/* The later games' third and fourth walkers get the zones of the second. */
static void put_zones(Buffer *out, const Plan *plan, int game) {
    static const int kinds[] = {0, 1, 2}, later_kinds[] = {0, 1, 1, 1, 2};
    size_t count = game == 1 ? COUNT_OF(kinds) : COUNT_OF(later_kinds);
    for (size_t array = 0; array < 2 * count; array++) {
        int kind = (game == 1 ? kinds : later_kinds)[array % count];
        for (uint32_t b = 0; b < plan->boxes.count; b++) {
            buffer_u16(out, plan->boxes.items[b].zones[array / count][kind]);
        }
    }
}

void put_navigation(Buffer *out, const Plan *plan, int game) {
    put_cameras(out, plan);
    if (game >= 4) {
        put_flyby_cameras(out, plan);
    }
    put_sound_sources(out, plan);
    put_boxes(out, plan, game);
    put_words(out, plan->overlaps.items, plan->overlaps.count);
    put_zones(out, plan, game);
}

void put_ai_objects(Buffer *out, const Plan *plan) {
    buffer_u32(out, plan->ai_objects.count);
    for (uint32_t o = 0; o < plan->ai_objects.count; o++) {
        const PlanPlace *object = &plan->ai_objects.items[o];
        buffer_u16(out, object->id);
        buffer_i16(out, object->room);
        put_point32(out, object->at);
        buffer_i16(out, AI_CODE);
        buffer_u16(out, object->flags);
        buffer_u16(out, object->yaw);
        put_filler(out, 2);
    }
}

void put_cinematic_frames(Buffer *out, const Plan *plan) {
    buffer_u16(out, plan->cinematic_frames.count);
    for (uint32_t f = 0; f < plan->cinematic_frames.count; f++) {
        const PlanView *view = &plan->cinematic_frames.items[f];
        put_point16(out, view->target);
        put_point16(out, view->at);
        buffer_u16(out, view->fov);
        buffer_i16(out, view->roll);
    }
}
