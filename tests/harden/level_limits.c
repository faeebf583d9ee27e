/* A level with too many gameplay records, or too much sound, is refused by name within 256 MB. */
#include "base/buffer.h"
#include "harden/attempt.h"
#include "model/level.h"
#include "sound/sound.h"

#include <zlib.h>

TestSuite(level_limits, .init = attempt_start, .fini = attempt_finish);

/* Of a Tomb Raider 4 level. The records are all zeros. */
typedef struct {
    uint32_t cameras, flyby_cameras, sound_sources, boxes, overlaps, ai_objects;
    uint32_t trigger_runs;
} Counts;

enum { RUN_TRIGGERS = 500, RUN_WORDS = 2 * RUN_TRIGGERS + 1 };

static void put_block(Buffer *data, uint32_t count, size_t record_bytes) {
    buffer_u32(data, count);
    buffer_grow(data, count * record_bytes);
}

/* A column of sectors for each run of floor data, each starting two words further into it. */
static void put_room(Buffer *data, uint32_t runs) {
    enum { PLACE_BYTES = 16, EMPTY_MESH_WORDS = 4, NO_ROOM = 255, NO_BOX = 0xFFFF };
    buffer_u16(data, 1);
    buffer_grow(data, PLACE_BYTES);
    put_block(data, EMPTY_MESH_WORDS, sizeof(uint16_t));
    buffer_u16(data, 0); /* no portals */
    buffer_u16(data, RUN_TRIGGERS);
    buffer_u16(data, runs);
    for (uint32_t s = 0; s < runs * RUN_TRIGGERS; s++) {
        buffer_u16(data, 1 + s / RUN_TRIGGERS * RUN_WORDS + s % RUN_TRIGGERS * 2);
        buffer_u16(data, NO_BOX);
        buffer_put(data, (uint8_t[]){NO_ROOM, 0, NO_ROOM, 0}, 4);
    }
    buffer_grow(data, 8);     /* black, with no lights or statics */
    buffer_u16(data, 0xFFFF); /* no alternate */
    buffer_grow(data, 5);
}

/* The words that start each trigger are also actions of those before it. */
static void put_floor_data(Buffer *data, uint32_t runs) {
    enum { TRIGGER = 4, SECRET = 0x2800, END = 0x8000 };
    buffer_u32(data, 1 + runs * RUN_WORDS);
    buffer_u16(data, 0);
    for (uint32_t run = 0; run < runs; run++) {
        for (uint32_t t = 0; t < RUN_TRIGGERS; t++) {
            buffer_u16(data, TRIGGER);
            buffer_u16(data, SECRET + run);
        }
        buffer_u16(data, END | SECRET);
    }
}

static Bytes level_data(Counts counts) {
    enum { ZONE_BYTES = 20, SOUND_MAP_BYTES = 740 };
    Buffer data = {.arena = job->arena};
    buffer_u32(&data, 0);
    put_room(&data, counts.trigger_runs);
    put_floor_data(&data, counts.trigger_runs);
    buffer_grow(&data, 10 * sizeof(uint32_t)); /* no meshes, animations, objects or statics */
    buffer_put(&data, "SPR", 3);
    buffer_grow(&data, 2 * sizeof(uint32_t));
    put_block(&data, counts.cameras, 16);
    put_block(&data, counts.flyby_cameras, 40);
    put_block(&data, counts.sound_sources, 16);
    put_block(&data, counts.boxes, 8);
    put_block(&data, counts.overlaps, 2);
    buffer_grow(&data, (size_t)counts.boxes * ZONE_BYTES + 5); /* and no animated textures */
    buffer_put(&data, "TEX", 3);
    buffer_grow(&data, 2 * sizeof(uint32_t)); /* no textures or entities */
    put_block(&data, counts.ai_objects, 24);
    buffer_grow(&data, sizeof(uint16_t) + SOUND_MAP_BYTES + 2 * sizeof(uint32_t));
    return buffer_bytes(&data);
}

static void put_chunk(Buffer *file, Bytes content) {
    uLongf size = compressBound(content.size);
    uint8_t *stream = ARENA_NEW(job->arena, uint8_t, size);
    cr_assert_eq(compress2(stream, &size, content.data, content.size, Z_BEST_SPEED), Z_OK);
    buffer_u32(file, content.size);
    buffer_u32(file, size);
    buffer_put(file, stream, size);
}

static void assert_refused(Counts counts, const char *cause) {
    Buffer file = {.arena = job->arena};
    buffer_put(&file, "TR4", 4);
    buffer_grow(&file, 3 * sizeof(uint16_t)); /* no pages */
    for (int chunk = 0; chunk < 3; chunk++) {
        put_chunk(&file, bytes_of(""));
    }
    put_chunk(&file, level_data(counts));
    buffer_u32(&file, 0); /* no samples */
    Reading reading = {.path = fixture_write("level.tr4", buffer_bytes(&file))};
    assert_refused_under_cap(read_request, &reading, cause);
}

Test(level_limits, gameplay_records) {
    assert_refused((Counts){.cameras = 65536}, "65536 cameras; the limit is 65535");
    assert_refused((Counts){.flyby_cameras = 65536}, "65536 flyby cameras; the limit is 65535");
    assert_refused((Counts){.sound_sources = 65536}, "65536 sound sources; the limit is 65535");
    assert_refused((Counts){.boxes = 65536}, "65536 boxes; the limit is 65535");
    assert_refused((Counts){.ai_objects = 65536}, "65536 AI objects; the limit is 65535");
    assert_refused((Counts){.overlaps = 524289}, "524289 overlaps; the limit is 524288");
}

Test(level_limits, triggers_that_share_their_actions) {
    assert_refused((Counts){.trigger_runs = 3},
                   "room 0: the level has more than 524288 trigger actions");
}

static bool decode_sounds(Job *own, void *level) {
    return sounds_decode(own, "/level.mbj", level);
}

Test(level_limits, samples_that_share_their_bytes) {
    enum { SECONDS = 2, RATE = 48000, COPIES = 1400 }; /* each has 192,000 bytes of PCM */
    Buffer wav = {.arena = job->arena};
    buffer_put(&wav, "RIFF\0\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0", 24);
    buffer_u32(&wav, RATE);
    buffer_u32(&wav, RATE);
    buffer_put(&wav, "\1\0\x08\0data", 8);
    put_block(&wav, SECONDS * RATE, 1);
    buffer_patch_u32(&wav, 4, wav.size - 8);
    const SoundFormat formats[] = {SOUND_FORMAT_QOA, SOUND_FORMAT_OPUS};
    for (size_t f = 0; f < (sound_has_opus() ? 2 : 1); f++) {
        Level level = {.samples = ARENA_NEW(job->arena, Bytes, COPIES), .sample_count = 1};
        level.samples[0] = buffer_bytes(&wav);
        SampleOutcome *outcomes;
        assert_ok(sounds_encode(job, "level.phd", &level, formats[f], &outcomes));
        while (level.sample_count < COPIES) {
            level.samples[level.sample_count++] = level.samples[0];
        }
        assert_refused_under_cap(decode_sounds, &level, "more than the limit of 268435456 bytes");
    }
}
