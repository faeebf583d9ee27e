/* Ogg Opus files, where the build has libopusenc and libopusfile. */
#include "sound/codec.h"
#include "sound/sound.h"

#ifdef HAS_OPUS

#include "base/integer.h"

#include <opusenc.h>
#include <opusfile.h>

enum {
    OPUS_RATE = 48000,
    MOST_CHANNEL_BITRATE = 48000, /* bits a second */
    SERIAL_NUMBER = 1,            /* libopusenc would draw one at random */
    PIECE_VALUES = 2 * 5760,      /* the longest packet, in stereo */
};

bool sound_has_opus(void) {
    return true;
}

static void free_comments(void *comments) {
    ope_comments_destroy(comments);
}

static void free_encoder(void *encoder) {
    ope_encoder_destroy(encoder);
}

static void free_decoder(void *decoder) {
    op_free(decoder);
}

/* Returns libopusenc's status. */
static int encode_pages(Arena *arena, const Pcm *pcm, Buffer *file) {
    OggOpusComments *comments = ope_comments_create();
    if (!comments) {
        return OPE_ALLOC_FAIL;
    }
    arena_adopt(arena, comments, free_comments);
    int status = OPE_ALLOC_FAIL;
    OggOpusEnc *encoder = ope_encoder_create_pull(comments, (opus_int32)pcm->rate,
                                                  (int)pcm->channel_count, 0, &status);
    if (!encoder) {
        return status;
    }
    arena_adopt(arena, encoder, free_encoder);
    /* A bit and a half to a value, which is about half of QOA's. */
    uint32_t bitrate = min_u32(pcm->rate * 3 / 2, MOST_CHANNEL_BITRATE) * pcm->channel_count;
    ope_encoder_ctl(encoder, OPUS_SET_BITRATE((opus_int32)bitrate));
    ope_encoder_ctl(encoder, OPE_SET_SERIALNO(SERIAL_NUMBER));
    ope_encoder_ctl(encoder, OPE_SET_COMMENT_PADDING(0));
    status = ope_encoder_write(encoder, pcm->values, (int)pcm->frame_count);
    status = status == OPE_OK ? ope_encoder_drain(encoder) : status;
    unsigned char *page;
    opus_int32 size;
    while (status == OPE_OK && ope_encoder_get_page(encoder, &page, &size, 1)) {
        buffer_put(file, page, (size_t)size);
    }
    return status;
}

bool ogg_opus_encode(Job *job, const char *path, const Pcm *pcm, Bytes *file) {
    Buffer pages = {.arena = job->scratch};
    int status = encode_pages(job->scratch, pcm, &pages);
    if (status == OPE_ALLOC_FAIL) {
        arena_exhausted(job->scratch);
    }
    *file = buffer_bytes(&pages);
    return status == OPE_OK || job_fail(job, path, "cannot encode Opus: %s", ope_strerror(status));
}

static uint64_t stated_values(const OggOpusFile *decoder) {
    int64_t frames = op_pcm_total(decoder, 0);
    return (uint64_t)(frames < UINT32_MAX ? frames : UINT32_MAX) *
           (uint64_t)op_channel_count(decoder, 0);
}

uint64_t ogg_opus_count_values(Bytes file) {
    OggOpusFile *decoder = op_open_memory(file.data, file.size, NULL);
    uint64_t count = decoder ? stated_values(decoder) : 0;
    op_free(decoder);
    return count;
}

bool ogg_opus_decode(Job *job, const char *path, Bytes file, Pcm *pcm) {
    (void)path;
    *pcm = (Pcm){0};
    OggOpusFile *decoder = op_open_memory(file.data, file.size, NULL);
    if (!decoder) {
        return true;
    }
    arena_adopt(job->scratch, decoder, free_decoder);
    op_set_dither_enabled(decoder, 0);
    size_t channels = (size_t)op_channel_count(decoder, 0);
    int16_t *piece = ARENA_NEW(job->scratch, int16_t, PIECE_VALUES);
    Buffer values = {.arena = job->scratch};
    for (int count = 1; count > 0;) {
        int stream = 0;
        count = op_read(decoder, piece, PIECE_VALUES, &stream);
        if (count < 0 || stream != 0 ||
            values.size / sizeof *piece + (size_t)count * channels > stated_values(decoder)) {
            return true;
        }
        buffer_put(&values, piece, (size_t)count * channels * sizeof *piece);
    }
    *pcm = (Pcm){(const void *)values.data, (uint32_t)(values.size / sizeof *piece / channels),
                 (uint32_t)channels, OPUS_RATE};
    return true;
}

#else

bool sound_has_opus(void) {
    return false;
}

static bool fail_without_opus(Job *job, const char *path) {
    return job_fail(job, path, "this build has no Opus; build it with libopusenc and libopusfile");
}

bool ogg_opus_encode(Job *job, const char *path, const Pcm *pcm, Bytes *file) {
    (void)pcm;
    *file = (Bytes){0};
    return fail_without_opus(job, path);
}

uint64_t ogg_opus_count_values(Bytes file) {
    (void)file;
    return 0;
}

bool ogg_opus_decode(Job *job, const char *path, Bytes file, Pcm *pcm) {
    (void)file;
    *pcm = (Pcm){0};
    return fail_without_opus(job, path);
}

#endif
