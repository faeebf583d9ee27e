/* The boxes that creatures find their way by, with their links and zones. A selection keeps the
 * boxes that its sectors name. */
#include "formats/tr/reader.h"

enum { FIRST_LINK_MASK = 0x3FFF, STARTS_CLOSED = 0x4000, CAN_CLOSE = 0x8000, LAST_LINK = 0x8000 };

/* The original editor's mark for a box without links, from the third game on. */
enum { LINKLESS = 2047 };
enum { MOST_TRIED_LINKS = 64 }; /* bounds the time to tell that mark from a list */

int32_t tr_kept_box(TrReader *reader, uint32_t box) {
    if (box >= reader->file->boxes.count) {
        tr_note_defect(reader, DEFECT_BOX);
        return NONE;
    }
    return reader->box_numbers[box];
}

/* Until here, a sector has the file's number for its box. */
static void number_boxes(TrReader *reader) {
    Level *level = reader->level;
    uint32_t count = reader->file->boxes.count;
    bool *is_used = ARENA_NEW(reader->job->scratch, bool, count);
    for (uint32_t s = 0; s < level->sector_count; s++) {
        if ((uint32_t)level->sectors[s].box < count) {
            is_used[level->sectors[s].box] = true;
        }
    }
    reader->box_numbers = tr_new_numbers(reader, count);
    int32_t kept_count = 0;
    for (uint32_t b = 0; b < count; b++) {
        reader->box_numbers[b] = is_used[b] || tr_reads_everything(reader) ? kept_count++ : NONE;
    }
    for (uint32_t r = 0; r < level->room_count; r++) {
        reader->place = (TrPlace){"room", r};
        for (uint32_t s = 0; s < level->rooms[r].sectors.count; s++) {
            int32_t *box = &level->sectors[level->rooms[r].sectors.first + s].box;
            *box = *box == NONE ? NONE : tr_kept_box(reader, (uint32_t)*box);
        }
    }
}

static uint32_t link_word(const TrFile *file, uint32_t index) {
    Cursor record = tr_record(&file->overlaps, index);
    return cursor_u16(&record);
}

/* Returns, for each link in the file, the kept ones from there to the end of its list. */
static LevelRange *read_links(TrReader *reader) {
    const TrFile *file = reader->file;
    Gameplay *play = reader->level->gameplay;
    LevelRange *lists = ARENA_NEW(reader->job->scratch, LevelRange, file->overlaps.count);
    play->nav_links = ARENA_NEW(reader->job->arena, LevelNavLink, file->overlaps.count);
    for (uint32_t l = 0; l < file->overlaps.count; l++) {
        LevelNavLink link = reader->game->read_link(link_word(file, l));
        reader->place = (TrPlace){"overlap", l};
        link.box = tr_kept_box(reader, (uint32_t)link.box);
        lists[l] = (LevelRange){play->nav_link_count, 0};
        if (link.box != NONE || tr_reads_everything(reader)) {
            play->nav_links[play->nav_link_count++] = link;
            lists[l].count = 1;
        }
    }
    for (uint32_t l = file->overlaps.count; l-- > 1;) {
        lists[l - 1].count += link_word(file, l - 1) & LAST_LINK ? 0 : lists[l].count;
    }
    return lists;
}

static bool touches(const LevelNavBox *a, const LevelNavBox *b) {
    return a->x <= (int64_t)b->x + b->width && b->x <= (int64_t)a->x + a->width &&
           a->z <= (int64_t)b->z + b->depth && b->z <= (int64_t)a->z + a->depth;
}

/* LINKLESS may also be where a box's list starts. Then a list ends just before it, and it names a
 * box that touches this one, though jumps to others may come first. */
static bool owns_list_at_mark(const TrReader *reader, const LevelNavBox *box) {
    const TrFile *file = reader->file;
    if (!(link_word(file, LINKLESS - 1) & LAST_LINK)) {
        return false;
    }
    for (uint32_t l = LINKLESS; l < file->overlaps.count && l < LINKLESS + MOST_TRIED_LINKS; l++) {
        uint32_t word = link_word(file, l);
        Cursor record = tr_record(&file->boxes, (uint32_t)reader->game->read_link(word).box);
        LevelNavBox other = reader->game->read_box(&record);
        if (touches(box, &other)) {
            return true;
        }
        if (word & LAST_LINK) {
            break;
        }
    }
    return false;
}

static bool has_links(TrReader *reader, const LevelNavBox *box, uint32_t first) {
    if (first == FIRST_LINK_MASK) {
        return false;
    }
    if (first == LINKLESS && reader->game->has_linkless_mark) {
        return owns_list_at_mark(reader, box);
    }
    if (first >= reader->file->overlaps.count) {
        tr_note_defect(reader, DEFECT_BOX_LINKS);
        return false;
    }
    return true;
}

/* Zones are only compared, so each array's are numbered afresh, as they come. The first game has
 * fewer arrays for walkers, and its last serves the more agile too. */
static int32_t read_zones(TrReader *reader, uint32_t box, Interner *numbers, Interner *sets) {
    const TrFile *file = reader->file;
    uint32_t arrays = file->zones.count / file->boxes.count / 2;
    LevelZones zones;
    for (uint32_t column = 0; column < 2 * ZONE_KINDS; column++) {
        uint32_t state = column / ZONE_KINDS, kind = column % ZONE_KINDS;
        uint32_t last = kind == ZONE_FLYER ? arrays - 1 : arrays - 2;
        uint32_t array = state * arrays + (kind < last ? kind : last);
        Cursor record = tr_record(&file->zones, (uint64_t)array * file->boxes.count + box);
        uint32_t zone = cursor_u16(&record);
        zones.zones[state][kind] = (int32_t)intern(&numbers[column], &zone, sizeof zone, NULL);
    }
    Gameplay *play = reader->level->gameplay;
    bool is_new;
    uint32_t index = intern(sets, &zones, sizeof zones, &is_new);
    if (is_new) {
        *ARENA_PUSH(reader->job->arena, play->zones, play->zones_count) = zones;
    }
    return (int32_t)index;
}

void tr_read_navigation(TrReader *reader) {
    const TrFile *file = reader->file;
    Gameplay *play = reader->level->gameplay;
    number_boxes(reader);
    const LevelRange *lists = read_links(reader);
    Interner zone_sets = {.arena = reader->job->scratch};
    Interner zone_numbers[2 * ZONE_KINDS];
    for (size_t column = 0; column < COUNT_OF(zone_numbers); column++) {
        zone_numbers[column] = zone_sets;
    }
    for (uint32_t b = 0; b < file->boxes.count; b++) {
        if (reader->box_numbers[b] == NONE) {
            continue;
        }
        Cursor record = tr_record(&file->boxes, b);
        LevelNavBox box = reader->game->read_box(&record);
        box.floor = -cursor_i16(&record);
        uint32_t word = cursor_u16(&record);
        box.flags |= word & CAN_CLOSE ? NAV_BOX_CLOSABLE : 0;
        box.flags |= word & STARTS_CLOSED ? NAV_BOX_CLOSED : 0;
        reader->place = (TrPlace){"box", b};
        if (has_links(reader, &box, word & FIRST_LINK_MASK)) {
            box.links = lists[word & FIRST_LINK_MASK];
        }
        box.zones = read_zones(reader, b, zone_numbers, &zone_sets);
        *ARENA_PUSH(reader->job->arena, play->nav_boxes, play->nav_box_count) = box;
    }
}
