/* Resolves each sector's list of floor data into planes, links, flags and a trigger.
 * Until to_plane(), everything is in the file's axes, with heights in clicks. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

enum { CLICK = 256, WALL_CLICKS = -127, NO_ROOM = 255 };
enum { FLOOR, CEILING };

enum {
    FUNCTION_DOORWAY = 1,
    FUNCTION_FLOOR_SLANT = 2,
    FUNCTION_CEILING_SLANT = 3,
    FUNCTION_TRIGGER = 4,
    FUNCTION_DEATH = 5,
    FUNCTION_CLIMB = 6,
    FUNCTION_FIRST_SPLIT = 7,
    FUNCTION_LAST_SPLIT = 18,
    FUNCTION_MONKEY_BARS = 19,
    FUNCTION_HOLD_TRIGGER = 20,
    FUNCTION_LAST = 21,
    FUNCTION_MASK = 31,
    END_OF_LIST = 0x8000,
};

/* The functions from FUNCTION_FIRST_SPLIT on. */
static const struct {
    int side;
    bool is_along_sum; /* the diagonal is dx + dz = 1024, not dx = dz */
    int solid_half;    /* where only the other one is open; else NONE */
} splits[] = {
    {FLOOR, true, NONE}, {FLOOR, false, NONE}, {CEILING, true, NONE}, {CEILING, false, NONE},
    {FLOOR, true, 1},    {FLOOR, true, 0},     {FLOOR, false, 1},     {FLOOR, false, 0},
    {CEILING, true, 1},  {CEILING, true, 0},   {CEILING, false, 1},   {CEILING, false, 0},
};

typedef struct {
    int32_t offset, slant_x, slant_z;
} Slope;

typedef struct {
    int32_t clicks;
    uint32_t beyond; /* a room, or NO_ROOM */
    Slope halves[2];
    bool is_along_sum;
    int solid_half;
} SectorSurface;

static int32_t signed_bits(uint32_t word, int shift, int width) {
    int32_t sign = 1 << (width - 1);
    return ((int32_t)(word >> shift & ((1U << width) - 1)) ^ sign) - sign;
}

static void read_slant(Cursor *words, SectorSurface *surface) {
    uint32_t word = cursor_u16(words);
    surface->halves[0] = surface->halves[1] =
        (Slope){0, signed_bits(word, 0, 8), signed_bits(word, 8, 8)};
}

static void read_split(uint32_t head, Cursor *words, SectorSurface surfaces[2]) {
    uint32_t kind = (head & FUNCTION_MASK) - FUNCTION_FIRST_SPLIT;
    int32_t word = cursor_u16(words);
    int32_t a = word & 15, b = word >> 4 & 15, c = word >> 8 & 15, d = word >> 12;
    bool is_floor = splits[kind].side == FLOOR;
    SectorSurface *surface = &surfaces[splits[kind].side];
    surface->is_along_sum = splits[kind].is_along_sum;
    surface->solid_half = splits[kind].solid_half;

    /* The slants along the edges at the lower and the higher Z. */
    int32_t near_x = is_floor ? a - b : c - d;
    int32_t far_x = is_floor ? d - c : b - a;
    surface->halves[0] = (Slope){signed_bits(head, 10, 5), surface->is_along_sum ? near_x : far_x,
                                 is_floor ? c - b : b - c};
    surface->halves[1] = (Slope){signed_bits(head, 5, 5), surface->is_along_sum ? far_x : near_x,
                                 is_floor ? d - a : a - d};
}

static uint32_t climb_flags(uint32_t head) {
    static const uint32_t sides[] = {SECTOR_CLIMB_POSITIVE_Z, SECTOR_CLIMB_NEGATIVE_X,
                                     SECTOR_CLIMB_NEGATIVE_Z, SECTOR_CLIMB_POSITIVE_X};
    uint32_t flags = 0;
    for (size_t s = 0; s < COUNT_OF(sides); s++) {
        flags |= head >> (8 + s) & 1 ? sides[s] : 0;
    }
    return flags;
}

static void set_trigger(TrReader *reader, int32_t trigger, LevelSector *sector) {
    if (sector->trigger == NONE) {
        sector->trigger = trigger;
    } else if (trigger != NONE) {
        tr_note_defect(reader, DEFECT_SECOND_TRIGGER);
    }
}

/* False for a function that is unknown or cut short. */
static bool read_function(TrReader *reader, uint32_t head, Cursor *words, SectorSurface surfaces[2],
                          LevelSector *sector) {
    uint32_t function = head & FUNCTION_MASK;
    if (function == FUNCTION_DOORWAY) {
        uint32_t room = cursor_u16(words);
        sector->doorway = words->overrun ? NONE : tr_link_to_room(reader, room);
        sector->flags |= SECTOR_WALL; /* as which it serves if the link is dropped */
    } else if (function == FUNCTION_FLOOR_SLANT || function == FUNCTION_CEILING_SLANT) {
        read_slant(words, &surfaces[function == FUNCTION_FLOOR_SLANT ? FLOOR : CEILING]);
    } else if (function >= FUNCTION_FIRST_SPLIT && function <= FUNCTION_LAST_SPLIT) {
        read_split(head, words, surfaces);
    } else if (function == FUNCTION_TRIGGER) {
        set_trigger(reader, tr_read_trigger(reader, head, words), sector);
    } else if (function == FUNCTION_DEATH) {
        sector->flags |= SECTOR_DEADLY;
    } else if (function == FUNCTION_CLIMB) {
        sector->flags |= climb_flags(head);
    } else if (function == FUNCTION_MONKEY_BARS) {
        sector->flags |= SECTOR_CLIMB_CEILING;
    } else if (function == FUNCTION_HOLD_TRIGGER && reader->game->has_held_triggers) {
        sector->flags |= SECTOR_TRIGGER_HELD;
    }
    return function > 0 && function <= FUNCTION_LAST && !words->overrun;
}

static void read_floor_data(TrReader *reader, uint32_t index, SectorSurface surfaces[2],
                            LevelSector *sector) {
    Cursor words = tr_records_from(&reader->file->floor_data, index);
    if (words.bytes.size > TR_MOST_LIST_WORDS * TR_WORD_BYTES) {
        words.bytes.size = TR_MOST_LIST_WORDS * TR_WORD_BYTES;
    }
    uint32_t head;
    do {
        head = cursor_u16(&words);
        if (!read_function(reader, head, &words, surfaces, sector)) {
            tr_note_defect(reader, DEFECT_FLOOR_DATA);
            return;
        }
    } while (!(head & END_OF_LIST));
}

/* A slant only ever lowers a floor and raises a ceiling. Our lowest corner is the file's at the
 * higher X and the lower Z. */
static LevelPlane to_plane(int side, int32_t clicks, Slope slope) {
    int32_t x = slope.slant_x, z = slope.slant_z;
    int32_t at_corner =
        side == FLOOR ? (x < 0 ? -x : 0) + (z > 0 ? z : 0) : (x > 0 ? -x : 0) + (z > 0 ? -z : 0);
    return (LevelPlane){.height = -(clicks + slope.offset + at_corner) * CLICK,
                        .rise_x = -x * CLICK,
                        .rise_z = (side == FLOOR ? z : -z) * CLICK,
                        .room = NONE};
}

/* Mirroring X swaps the two diagonals, and the two halves of each. */
static LevelSurface to_surface(TrReader *reader, int side, const SectorSurface *source) {
    int32_t beyond = source->beyond == NO_ROOM ? NONE : tr_link_to_room(reader, source->beyond);
    bool is_all_open = beyond != NONE && source->solid_half == NONE;
    LevelSurface surface = {.split = source->is_along_sum ? SPLIT_DIFFERENCE : SPLIT_SUM};
    for (int half = 0; half < 2; half++) {
        LevelPlane *plane = &surface.halves[1 - half];
        *plane = to_plane(side, source->clicks, is_all_open ? (Slope){0} : source->halves[half]);
        plane->room = half == source->solid_half ? NONE : beyond;
    }
    return surface;
}

static LevelSector read_sector(TrReader *reader, Cursor record) {
    uint32_t floor_data = cursor_u16(&record);
    int32_t box = reader->game->sector_box(cursor_u16(&record));
    SectorSurface surfaces[2] = {{.solid_half = NONE}, {.solid_half = NONE}};
    for (int side = FLOOR; side <= CEILING; side++) {
        surfaces[side].beyond = cursor_u8(&record);
        surfaces[side].clicks = cursor_i8(&record);
    }
    LevelSector sector = {.doorway = NONE, .trigger = NONE};
    if (floor_data > 0) {
        read_floor_data(reader, floor_data, surfaces, &sector);
    }
    if (surfaces[FLOOR].clicks == WALL_CLICKS && surfaces[CEILING].clicks == WALL_CLICKS) {
        sector.flags |= SECTOR_WALL;
    }
    if (sector.flags & SECTOR_WALL) { /* one shape serves them all */
        surfaces[FLOOR] = surfaces[CEILING] =
            (SectorSurface){.beyond = NO_ROOM, .solid_half = NONE};
    }
    sector.box = sector.flags & SECTOR_WALL ? NONE : box;
    sector.floor = to_surface(reader, FLOOR, &surfaces[FLOOR]);
    sector.ceiling = to_surface(reader, CEILING, &surfaces[CEILING]);
    return sector;
}

void tr_read_sectors(TrReader *reader, const TrRoom *source, LevelRoom *room) {
    Level *level = reader->level;
    uint32_t columns = source->rows > 0 ? source->sectors.count / source->rows : 0;
    room->grid_x = tr_whole(-((double)source->x + (double)columns * LEVEL_SECTOR_SIZE));
    room->grid_z = tr_whole(source->z);
    room->grid_rows = source->rows;
    room->sectors = (LevelRange){level->sector_count, source->sectors.count};
    for (uint32_t column = columns; column-- > 0;) {
        for (uint32_t row = 0; row < source->rows; row++) {
            Cursor record = tr_record(&source->sectors, column * source->rows + row);
            level->sectors[level->sector_count++] = read_sector(reader, record);
        }
    }
}
