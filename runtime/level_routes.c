/* Finds a way through the navigation boxes by a breadth-first search. */
#include "mbj_gameplay_format.h"
#include "mbj_private.h"

/* Boxes that share their links must not multiply the work without bound. */
enum { READS_PER_LINK = 4 };

typedef struct route_search {
    const mbj_gameplay *play;
    const mbj_mover *mover;
    mbj_route_step *steps;
    int zone;
    int last; /* in the queue, which runs through the steps */
    uint64_t links_left;
} route_search;

int mbj_nav_box_at(const mbj_gameplay *play, int room, int32_t x, int32_t z) {
    return mbj_cell_value(play, mbj_floor_cell(&play->level, room, x, z), MBJ_PLAY_BOX_RUNS);
}

int mbj_zone_of(const mbj_gameplay *play, const mbj_nav_box *box, int kind) {
    mbj_zones_row row;
    if (!mbj_is_index(kind, MBJ_ZONE_KINDS) ||
        mbj_read_play_row(play, (int)box->private_zones, &row, MBJ_PLAY_ZONES) != MBJ_OK) {
        return MBJ_NONE;
    }
    return (int)row.zones[play->level.flips != 0][kind];
}

static int may_enter(const route_search *search, const mbj_nav_box *from, int index) {
    const mbj_mover *mover = search->mover;
    mbj_nav_box box;
    mbj_get_nav_box(search->play, index, &box);
    int64_t rise = (int64_t)box.floor - from->floor;
    int is_closed = mover->closed ? mover->closed[index] : (box.flags & MBJ_NAV_BOX_CLOSED) != 0;
    return !is_closed && rise <= mover->step_up && -rise <= mover->step_down &&
           mbj_zone_of(search->play, &box, mover->zone_kind) == search->zone;
}

static void queue_neighbors(route_search *search, int index) {
    mbj_route_step *steps = search->steps;
    mbj_nav_box box;
    mbj_get_nav_box(search->play, index, &box);
    for (uint32_t l = 0; l < box.links.count && search->links_left > 0; l++, search->links_left--) {
        mbj_nav_link link;
        mbj_get_nav_link(search->play, (int)(box.links.first + l), &link);
        if (link.box != MBJ_NONE && steps[link.box].previous == MBJ_NONE &&
            (link.flags & ~search->mover->link_flags) == 0 &&
            may_enter(search, &box, (int)link.box)) {
            steps[link.box].previous = index;
            steps[search->last].private_queued = link.box;
            search->last = (int)link.box;
        }
    }
}

int mbj_next_nav_box(const mbj_gameplay *play, const mbj_mover *mover, int from, int goal,
                     mbj_route_step *steps) {
    for (int b = 0; b < play->nav_box_count; b++) {
        steps[b].previous = steps[b].private_queued = MBJ_NONE;
    }
    mbj_nav_box start, end;
    if (mbj_get_nav_box(play, from, &start) != MBJ_OK ||
        mbj_get_nav_box(play, goal, &end) != MBJ_OK) {
        return MBJ_NONE;
    }
    route_search search;
    search.play = play;
    search.mover = mover;
    search.steps = steps;
    search.zone = mbj_zone_of(play, &start, mover->zone_kind);
    search.last = from;
    search.links_left = (uint64_t)play->nav_link_count * READS_PER_LINK;
    if (mbj_zone_of(play, &end, mover->zone_kind) != search.zone) {
        return MBJ_NONE;
    }
    steps[from].previous = from;
    for (int box = from; steps[goal].previous == MBJ_NONE; box = (int)steps[box].private_queued) {
        if (box == MBJ_NONE) {
            return MBJ_NONE;
        }
        queue_neighbors(&search, box);
    }
    int next = goal;
    while (steps[next].previous != from) {
        next = (int)steps[next].previous;
    }
    return next;
}
