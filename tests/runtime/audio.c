/* The sound decoders. The values for ADPCM are what SoX 14.4 makes of the same bytes, and those for
 * QOA are FFmpeg's. */
#include "mbj_audio_format.h"
#include "support/fixture.h"
#include "support/wav.h"

TestSuite(audio, .init = fixture_start, .fini = fixture_finish);

static const uint8_t mono_blocks[] = {5, 20,  0,  212, 254, 156, 255, 0x01, 0x23, 0x45, 0x67,
                                      1, 184, 11, 48,  117, 32,  78,  0x89, 0xAB, 0xCD, 0xEF};
static const int16_t mono_values[] = {-100,   -300,   -458,   -563,   -608,   -588,  -499,
                                      -324,   3,      688,    20000,  30000,  16000, -32768,
                                      -32768, -32768, -32768, -32768, -32768, -32768};
static const WavHeader mono_adpcm = {.block_bytes = 11, .block_frames = 10};

static mbj_audio audio;

/* From a copy of the exact size, so that AddressSanitizer sees a read past the end. */
static mbj_result open_file(Buffer file) {
    const uint8_t *copy = arena_copy(job->arena, file.data, file.size, 1);
    return mbj_open_audio_file(copy, (uint32_t)file.size, &audio);
}

/* In pieces of every size. */
static void assert_decodes(Buffer file, mbj_audio_format format, uint32_t channels,
                           const int16_t *expected, uint32_t frame_count) {
    cr_assert_eq(open_file(file), MBJ_OK);
    cr_assert(audio.format == format && audio.channel_count == channels && audio.rate == 22050);
    cr_assert_eq(audio.frame_count, frame_count);
    for (uint32_t piece = 1; piece <= frame_count + 1; piece++) {
        mbj_audio voice = audio;
        int16_t *pcm = ARENA_NEW(job->arena, int16_t, frame_count * channels);
        while (mbj_decode_audio(&voice, pcm + voice.position * channels, piece) == piece) {
        }
        cr_assert_eq(voice.position, frame_count);
        cr_assert_arr_eq(pcm, expected, frame_count * channels * sizeof *pcm);
    }
}

static void assert_is_other_wav(Buffer file) {
    cr_assert(open_file(file) == MBJ_OK && audio.format == MBJ_AUDIO_OTHER_WAV);
    cr_assert(audio.size == file.size && audio.rate == 0 && audio.channel_count == 0);
    cr_assert_eq(mbj_decode_audio(&audio, NULL, 1), 0);
}

static void put_big(Buffer *file, uint64_t value, int bytes) {
    while (bytes-- > 0) {
        buffer_u8(file, (uint8_t)(value >> 8 * bytes));
    }
}

static void put_qoa_block(Buffer *file, uint32_t channels, uint32_t frames, const int16_t *filters,
                          const uint64_t *slices) {
    uint32_t slice_count = (frames + 19) / 20 * channels;
    put_big(file, channels << 24 | 22050, 4);
    put_big(file, frames, 2);
    put_big(file, 8 + 16 * channels + 8 * slice_count, 2);
    for (uint32_t i = 0; i < 8 * channels; i++) {
        put_big(file, (uint16_t)filters[i], 2);
    }
    for (uint32_t i = 0; i < slice_count; i++) {
        put_big(file, slices[i], 8);
    }
}

static Buffer start_qoa(uint32_t frames) {
    Buffer file = {.arena = job->arena};
    buffer_printf(&file, "qoaf");
    put_big(&file, frames, 4);
    return file;
}

static Buffer stereo_qoa(void) {
    static const int16_t filters[] = {10, -20, 300,   400,   100, -2000, -3000, 12000,
                                      0,  0,   -5000, -9000, 0,   0,     -8192, 16384};
    static const uint64_t slices[] = {0x2053977053977053, 0xF123456789ABCDEF, 0x9FAC000000000000,
                                      0x0688000000000000};
    Buffer file = start_qoa(23);
    put_qoa_block(&file, 2, 23, filters, slices);
    return file;
}

Test(audio, pcm_of_8_and_16_bits) {
    const uint8_t data[] = {0, 128, 255, 127, 1};
    assert_decodes(wav_bytes((WavHeader){.bits = 8}, data, 5), MBJ_AUDIO_PCM8, 1,
                   (int16_t[]){-32768, 0, 32512, -256, -32512}, 5);
    assert_decodes(wav_bytes((WavHeader){.bits = 8, .channels = 2}, data, 5), MBJ_AUDIO_PCM8, 2,
                   (int16_t[]){-32768, 0, 32512, -256}, 2);
    assert_decodes(wav_bytes((WavHeader){0}, data, 5), MBJ_AUDIO_PCM16, 1,
                   (int16_t[]){-32768, 32767}, 2);
}

Test(audio, other_chunks_and_an_extensible_header_are_passed_over) {
    static const char bytes[] = "RIFF\0\0\0\0WAVELIST\3\0\0\0odd\0fmt \x28\0\0\0\xFE\xFF\1\0"
                                "\x22\x56\0\0\0\0\0\0\2\0\x10\0\x16\0\x10\0\4\0\0\0"
                                "\1\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"
                                "data\2\0\0\0\x34\x12junk\0\0\0\0";
    Buffer file = {.arena = job->arena};
    buffer_put(&file, bytes, sizeof bytes - 1);
    assert_decodes(file, MBJ_AUDIO_PCM16, 1, (int16_t[]){0x1234}, 1);
}

Test(audio, adpcm_in_mono_and_stereo) {
    static const uint8_t block[] = {3,   6,   16,  0,   200, 0,    10,   0,    24,
                                    252, 236, 255, 124, 252, 0x7F, 0x18, 0xE3, 0x05};
    assert_decodes(wav_bytes(mono_adpcm, mono_blocks, 22), MBJ_AUDIO_ADPCM, 1, mono_values, 20);
    WavHeader stereo = {.channels = 2, .block_bytes = 18, .block_frames = 6};
    assert_decodes(wav_bytes(stereo, block, 18), MBJ_AUDIO_ADPCM, 2,
                   (int16_t[]){-20, -900, 10, -1000, 114, -916, 126, -1929, 55, -513, 72, 3372}, 6);
}

Test(audio, adpcm_ends_where_its_bytes_do_or_as_stated_within_the_last_block) {
    assert_decodes(wav_bytes(mono_adpcm, mono_blocks, 19), MBJ_AUDIO_ADPCM, 1, mono_values, 14);
    assert_decodes(wav_bytes(mono_adpcm, mono_blocks, 17), MBJ_AUDIO_ADPCM, 1, mono_values, 10);
    const uint32_t stated_and_real[][2] = {{13, 13}, {10, 20}, {44, 20}};
    for (size_t i = 0; i < COUNT_OF(stated_and_real); i++) {
        WavHeader header = mono_adpcm;
        header.stated_frames = stated_and_real[i][0];
        assert_decodes(wav_bytes(header, mono_blocks, 22), MBJ_AUDIO_ADPCM, 1, mono_values,
                       stated_and_real[i][1]);
    }
}

Test(audio, qoa_in_stereo) {
    static const int16_t values[] = {
        497,  -11464, 492,  -4531, 497,   13047,  379,   25579,  353,   32767, 168,  29793,
        177,  20943,  -30,  20685, -130,  22157,  -237,  32767,  -237,  32767, -282, 32767,
        -175, 32767,  -193, 32767, -6,    27902,  -46,   27921,  -5,    32767, -8,   32767,
        54,   27256,  29,   2769,  -3910, -32768, -1697, -32768, -3486, -22382};
    assert_decodes(stereo_qoa(), MBJ_AUDIO_QOA, 2, values, 23);
}

Test(audio, each_qoa_block_starts_afresh_and_every_scale_is_right) {
    static const int16_t largest[16] = {7,    49,   147,  315,  588,  966,  1477,  2128,
                                        2947, 3934, 5117, 6496, 8099, 9933, 12005, 14336};
    Buffer file = start_qoa(16 * 5120);
    for (uint64_t scale = 0; scale < 16; scale++) {
        const uint64_t slices[256] = {scale << 60 | 6ULL << 57};
        put_qoa_block(&file, 1, 5120, (int16_t[8]){0}, slices);
    }
    cr_assert_eq(open_file(file), MBJ_OK);
    int16_t *pcm = ARENA_NEW(job->arena, int16_t, 16 * 5120);
    cr_assert_eq(mbj_decode_audio(&audio, pcm, UINT32_MAX), 16 * 5120);
    for (int scale = 0; scale < 16; scale++) {
        cr_assert_eq(pcm[scale * 5120], largest[scale]);
    }
}

Test(audio, what_it_does_not_decode_is_handed_over) {
    const WavHeader headers[] = {{.bits = 24},
                                 {.channels = 3},
                                 {.coding = 3, .bits = 32},
                                 {.coding = 2},
                                 {.coding = 0xFFFE},
                                 {.block_bytes = 11},
                                 {.block_bytes = 11, .block_frames = 11}};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        assert_is_other_wav(wav_bytes(headers[i], mono_blocks, 22));
    }
    Buffer file = wav_bytes((WavHeader){0}, mono_blocks, 22);
    buffer_patch_u32(&file, WAV_RATE_AT, 0);
    assert_is_other_wav(file);
    memcpy(file.data, "OggS", 4);
    cr_assert(open_file(file) == MBJ_OK && audio.format == MBJ_AUDIO_OPUS);
    cr_assert(audio.size == file.size && mbj_decode_audio(&audio, NULL, 1) == 0);
}

Test(audio, a_qoa_file_that_is_cut_short_is_refused) {
    Buffer file = stereo_qoa();
    while (--file.size > 0) {
        cr_assert_eq(open_file(file), MBJ_ERROR_DAMAGED);
        cr_assert(audio.size == 0 && mbj_decode_audio(&audio, NULL, 1) == 0);
    }
    cr_assert_eq(open_file(file), MBJ_ERROR_NOT_FOUND);
}

Test(audio, no_damage_gives_more_frames_than_the_bytes_can_hold) {
    const Buffer files[] = {stereo_qoa(), wav_bytes(mono_adpcm, mono_blocks, 22),
                            wav_bytes((WavHeader){.channels = 2}, mono_blocks, 22)};
    for (int round = 0; round < 6000; round++) {
        Buffer file = files[round % 3];
        file.data = arena_copy(job->arena, file.data, file.size, 1);
        file.size -= round % 4 ? 0 : random_below((uint32_t)file.size);
        for (int i = 0; i < 3; i++) {
            file.data[random_below((uint32_t)file.size)] =
                (uint8_t)random_below(round % 2 ? 3 : 256);
        }
        open_file(file);
        uint32_t count = audio.frame_count * audio.channel_count;
        cr_assert_leq(count, file.size * 5 / 2);
        int16_t *pcm = ARENA_NEW(job->arena, int16_t, count);
        cr_assert_eq(mbj_decode_audio(&audio, pcm, UINT32_MAX), audio.frame_count);
    }
}
