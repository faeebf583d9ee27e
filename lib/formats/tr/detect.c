/* Tells the game from the first bytes, and the demo layouts by trying both. */
#include "formats/tr/games.h"
#include "formats/tr/parse.h"
#include "formats/tr/tr.h"

#include <string.h>

enum { MAGIC_BYTES = 4, FIRST_CHUNK_AT = 10, PAGE_CHUNKS = 3, TR5_ROOM_MARKER_AT = 48 };

typedef struct {
    const char *bytes;
    size_t at, size;
    const TrGame *game;
    const char *refusal; /* what it is, if there is no game to read it */
} Signature;

#define BYTES_AT(at, text) text, at, sizeof(text) - 1

static const Signature signatures[] = {
    {BYTES_AT(4, "pBAV"), NULL, "a PlayStation level"},
    {BYTES_AT(0, "\x20\0\0\0"), &tr1_game, NULL},
    {BYTES_AT(0, "\x2D\0\0\0"), &tr2_game, NULL},
    {BYTES_AT(0, "\x38\0\x08\xFF"), &tr3_game, NULL},
    {BYTES_AT(0, "\x38\0\x18\xFF"), &tr3_game, NULL},
    {BYTES_AT(0, "TR4\0"), &tr4_game, NULL},
    {BYTES_AT(0, "TR4c"), NULL, "an encrypted Tomb Raider 4 level"},
    {BYTES_AT(0, "TRX4"), NULL, "a remastered Tomb Raider 4 level"},
    {BYTES_AT(0, "TRX5"), NULL, "a remastered Tomb Raider 5 level"},
    {BYTES_AT(0, "ROOMFILE"), NULL, "a Saturn level"},
    {BYTES_AT(0, "pBAV"), NULL, "a PlayStation level"},
    {BYTES_AT(0, "\xC8\xFF\xFF\xFF"), NULL, "a PlayStation level"},
    {BYTES_AT(0, "\xC9\xFF\xFF\xFF"), NULL, "a PlayStation level"},
    {BYTES_AT(0, "\xCB\xFF\xFF\xFF"), NULL, "a PlayStation level"},
    {BYTES_AT(0, "\x09\0\0\0"), NULL, "a pre-release level"},
    {BYTES_AT(0, "\x0B\0\0\0"), NULL, "a pre-release level"},
    {BYTES_AT(0, "\x15\0\0\0"), NULL, "a pre-release level"},
    {BYTES_AT(0, "\x26\0\0\0"), NULL, "a pre-release level"},
    {BYTES_AT(0, "\x34\0\x18\xFF"), NULL, "a Tomb Raider 3 picture file"},
};

static const Signature *find_signature(Bytes bytes) {
    for (const Signature *s = signatures; s < signatures + COUNT_OF(signatures); s++) {
        if (bytes.size >= s->at + s->size && memcmp(bytes.data + s->at, s->bytes, s->size) == 0) {
            return s;
        }
    }
    return NULL;
}

bool tr_detect(Bytes bytes, const char *path) {
    (void)path;
    return find_signature(bytes) != NULL;
}

/* After the pages, the fourth game has its body's chunk. The fifth has the marker of its first
 * room further on or, if it has no rooms, zeros where a chunk's size and zlib header would be. */
static bool is_fifth_game(Bytes bytes) {
    Cursor cursor = cursor_over(bytes);
    cursor_seek(&cursor, FIRST_CHUNK_AT);
    for (int chunk = 0; chunk < PAGE_CHUNKS; chunk++) {
        cursor_u32(&cursor);
        cursor_skip(&cursor, cursor_u32(&cursor));
    }
    Bytes start = cursor_take(&cursor, TR5_ROOM_MARKER_AT);
    Bytes marker = cursor_take(&cursor, MAGIC_BYTES);
    return !cursor.overrun && (memcmp(marker.data, "XELA", MAGIC_BYTES) == 0 ||
                               memcmp(start.data + sizeof(uint32_t), "\0\0\0\0\0", 6) == 0);
}

/* What one way of reading the file came to. */
typedef struct {
    TrFile file;
    Error error;
    size_t reach;
} Attempt;

static Attempt attempt(Job *job, const char *path, Bytes bytes, const TrGame *game, bool is_demo) {
    Attempt result = {.file = {.game = game}};
    TrParser parser = {job, path, "", cursor_over(bytes), is_demo, &result.file};
    cursor_skip(&parser.cursor, MAGIC_BYTES);
    game->parse(&parser);
    result.error = job->error;
    result.reach = parser.cursor.at;
    job_clear_error(job);
    return result;
}

static bool is_whole(const Attempt *attempt) {
    return attempt->error.code == ERROR_NONE && !attempt->file.has_lost_sounds;
}

static bool is_better(const Attempt *a, const Attempt *b) {
    return is_whole(a) != is_whole(b) ? is_whole(a) : a->reach > b->reach;
}

bool tr_parse(Job *job, const char *path, Bytes bytes, TrFile *file) {
    const Signature *signature = find_signature(bytes);
    if (!signature) {
        Cursor cursor = cursor_over(bytes);
        uint32_t magic = cursor_u32(&cursor);
        return cursor.overrun
                   ? job_fail(job, path, "byte 0: too short to be a Tomb Raider level")
                   : job_fail(job, path, "byte 0: not a Tomb Raider level: unknown magic 0x%08X",
                              magic);
    }
    if (!signature->game) {
        return job_fail(job, path,
                        "byte %zu: this is %s; only plain PC levels of Tomb Raider 1 to 5 are read",
                        signature->at, signature->refusal);
    }
    const TrGame *game = signature->game;
    if (game == &tr4_game && is_fifth_game(bytes)) {
        game = &tr5_game;
    }
    Attempt best = attempt(job, path, bytes, game, false);
    if (game->has_demo_layout) {
        Attempt demo = attempt(job, path, bytes, game, true);
        best = is_better(&demo, &best) ? demo : best;
    }
    *file = best.file;
    job->error = best.error;
    return best.error.code == ERROR_NONE;
}
