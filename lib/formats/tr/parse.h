/* The steps that each game's parse() is made of. `what` names a block for the error message. */
#ifndef FORMATS_TR_PARSE_H
#define FORMATS_TR_PARSE_H

#include "formats/tr/file.h"

enum {
    TR_PALETTE_ENTRIES = 256,
    TR_LIGHT_MAP_BYTES = 8192,
    TR_SHORT_BOX_BYTES = 8,
    TR_LONG_ZONE_BYTES = 20,
    TR_ANIMATION_BYTES = 32,
    TR_MOVEABLE_BYTES = 18,
    TR_OBJECT_TEXTURE_BYTES = 20,
    TR_ENTITY_BYTES = 24,
    TR_SOUND_IDS = 370,
};

/* ---- Blocks ---- */

bool tr_has_failed(const TrParser *parser);
void tr_fail(TrParser *parser, const char *format, ...) PRINTF_LIKE(2, 3);

/* Fails if the cursor has overrun. */
void tr_check(TrParser *parser, const char *what);

TrBlock tr_block(TrParser *parser, uint32_t count, uint32_t record_bytes, const char *what);
/* These read the count first. */
TrBlock tr_block16(TrParser *parser, uint32_t record_bytes, const char *what);
TrBlock tr_block32(TrParser *parser, uint32_t record_bytes, const char *what);

void tr_expect(TrParser *parser, const char *marker, size_t size);

/* A parser for a part of the file, so that what the part leaves unread does not matter. Call
 * tr_leave() after it. */
TrParser tr_enter(const TrParser *parser, const TrBlock *part);
void tr_leave(TrParser *parser, const TrParser *inner);

/* ---- Runs of blocks that the games share ---- */

bool tr_check_page_count(TrParser *parser, uint32_t count);

/* Rooms as they are before Tomb Raider 5, with the unused word in front. */
void tr_parse_rooms(TrParser *parser);

/* From the floor data to the statics. */
void tr_parse_models(TrParser *parser, uint32_t animation_bytes, uint32_t moveable_bytes);
void tr_parse_sprites(TrParser *parser);
void tr_parse_cameras(TrParser *parser);

/* From the sound sources to the animated textures. */
void tr_parse_navigation(TrParser *parser, uint32_t box_bytes, uint32_t zone_bytes);

/* Cinematic frames and recorded input. */
void tr_parse_recordings(TrParser *parser);

/* From the sound map to the sample indices. */
void tr_parse_sounds(TrParser *parser, uint32_t id_count, bool has_waves);

/* ---- The container of Tomb Raider 4 and 5 ---- */

TrChunk tr_find_chunk(TrParser *parser, const char *what);

/* Into job->scratch. The cursor is empty after a failure. */
Cursor tr_inflate(TrParser *parser, const TrChunk *chunk);

/* The page counts and the three chunks of pages, for tr_inflate_pages(). */
void tr_find_page_chunks(TrParser *parser);

/* The samples after the body, and any trailer. */
void tr_parse_samples(TrParser *parser);

#endif
