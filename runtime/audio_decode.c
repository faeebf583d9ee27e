/* Decodes PCM, Microsoft's ADPCM and QOA. A run is some frames of one channel of one block. */
#include "mbj_audio_format.h"

enum {
    PCM8_SILENCE = 128,
    ADPCM_FRACTION_BITS = 8,
    ADPCM_LEAST_STEP = 16,
    ADPCM_MOST_STEP = 1 << 21 /* far past any sound's, and keeps the products within 32 bits */
};

typedef struct audio_run {
    const uint8_t *block;
    uint32_t first, end; /* frames within the block */
    uint32_t channel, channel_count;
    mbj_audio_filter *filter;
    int16_t *pcm; /* the first frame's value for this channel */
} audio_run;

static void decode_pcm(const audio_run *run, int has_16_bits) {
    for (uint32_t frame = run->first, out = 0; frame < run->end; frame++) {
        uint32_t at = frame * run->channel_count + run->channel;
        run->pcm[out] = (int16_t)(has_16_bits ? mbj_i16(run->block + 2 * at)
                                              : (run->block[at] - PCM8_SILENCE) * 256);
        out += run->channel_count;
    }
}

static int32_t adpcm_field(const audio_run *run, uint32_t at) {
    return mbj_i16(run->block + at * run->channel_count + 2 * run->channel);
}

static void start_adpcm_block(const audio_run *run, const struct mbj_audio_state *state) {
    uint32_t index = run->block[run->channel];
    const uint8_t *predictor = state->predictors + (index < state->predictor_count ? index : 0) *
                                                       MBJ_ADPCM_PREDICTOR_BYTES;
    run->filter->weights[1] = mbj_i16(predictor);
    run->filter->weights[0] = mbj_i16(predictor + 2);
    run->filter->history[0] = adpcm_field(run, MBJ_ADPCM_FIRST_VALUE_AT);
    run->filter->history[1] = adpcm_field(run, MBJ_ADPCM_SECOND_VALUE_AT);
    run->filter->step = adpcm_field(run, MBJ_ADPCM_STEP_AT);
}

/* The specification divides the prediction by 256. Microsoft's own codec shifts it, as here. */
static int32_t next_adpcm_value(mbj_audio_filter *filter, uint32_t code) {
    /* By the size of the code, which is signed. */
    static const uint16_t step_factors[9] = {230, 230, 230, 230, 307, 409, 512, 614, 768};
    int32_t steps = (int32_t)(code ^ 8) - 8;
    uint32_t sum = (uint32_t)(filter->history[0] * filter->weights[0]) +
                   (uint32_t)(filter->history[1] * filter->weights[1]);
    int32_t value = mbj_clamp_16(((int32_t)sum >> ADPCM_FRACTION_BITS) + steps * filter->step);
    int32_t step = filter->step * step_factors[mbj_abs(steps)] >> ADPCM_FRACTION_BITS;
    step = step < ADPCM_LEAST_STEP ? ADPCM_LEAST_STEP : step;
    filter->step = step > ADPCM_MOST_STEP ? ADPCM_MOST_STEP : step;
    filter->history[0] = filter->history[1];
    filter->history[1] = value;
    return value;
}

static void decode_adpcm(const audio_run *run, const struct mbj_audio_state *state) {
    const uint8_t *codes = run->block + MBJ_ADPCM_HEADER_BYTES * run->channel_count;
    if (run->first == 0) {
        start_adpcm_block(run, state);
    }
    for (uint32_t frame = run->first, out = 0; frame < run->end; frame++) {
        if (frame < MBJ_ADPCM_HEADER_FRAMES) {
            run->pcm[out] = (int16_t)run->filter->history[frame];
        } else {
            uint32_t at = (frame - MBJ_ADPCM_HEADER_FRAMES) * run->channel_count + run->channel;
            uint32_t code = at % 2 ? codes[at / 2] % 16U : codes[at / 2] / 16U;
            run->pcm[out] = (int16_t)next_adpcm_value(run->filter, code);
        }
        out += run->channel_count;
    }
}

int32_t mbj_qoa_residual(uint32_t scale, uint32_t code) {
    /* (scale + 1) to the power of 2.75, and what each size of code multiplies that by. */
    static const uint16_t factors[1 << MBJ_QOA_SCALE_BITS] = {
        1, 7, 21, 45, 84, 138, 211, 304, 421, 562, 731, 928, 1157, 1419, 1715, 2048};
    static const uint8_t quarters[4] = {3, 10, 18, 28};
    int32_t size = (factors[scale] * quarters[code / 2] + 2) >> 2;
    return code % 2 ? -size : size;
}

static void start_qoa_block(const audio_run *run) {
    const uint8_t *at =
        run->block + MBJ_QOA_BLOCK_HEADER_BYTES + run->channel * MBJ_QOA_FILTER_BYTES;
    for (int tap = 0; tap < MBJ_QOA_TAPS; tap++, at += 2) {
        run->filter->history[tap] = (int16_t)(at[0] << 8 | at[1]);
        run->filter->weights[tap] = (int16_t)(at[2 * MBJ_QOA_TAPS] << 8 | at[2 * MBJ_QOA_TAPS + 1]);
    }
}

static void decode_qoa(const audio_run *run) {
    const uint8_t *slices = run->block + mbj_qoa_block_bytes(run->channel_count, 0);
    if (run->first == 0) {
        start_qoa_block(run);
    }
    mbj_audio_filter filter = *run->filter; /* a copy can stay in registers */
    for (uint32_t frame = run->first, out = 0; frame < run->end;) {
        uint32_t index = frame / MBJ_QOA_SLICE_FRAMES * run->channel_count + run->channel;
        const uint8_t *slice = slices + index * MBJ_QOA_SLICE_BYTES;
        uint32_t scale = (uint32_t)slice[0] >> (8 - MBJ_QOA_SCALE_BITS);
        uint32_t done = frame % MBJ_QOA_SLICE_FRAMES;
        uint64_t codes = (uint64_t)mbj_big_u32(slice) << 32 | mbj_big_u32(slice + 4);
        codes <<= MBJ_QOA_SCALE_BITS + done * MBJ_QOA_CODE_BITS;
        for (; done < MBJ_QOA_SLICE_FRAMES && frame < run->end; done++, frame++) {
            int32_t residual =
                mbj_qoa_residual(scale, (uint32_t)(codes >> (64 - MBJ_QOA_CODE_BITS)));
            int32_t value = mbj_clamp_16(mbj_qoa_predict(&filter) + residual);
            mbj_qoa_adapt(&filter, value, residual);
            run->pcm[out] = (int16_t)value;
            out += run->channel_count;
            codes <<= MBJ_QOA_CODE_BITS;
        }
    }
    *run->filter = filter;
}

/* Stops at the end of a block, and returns the frames written. */
static uint32_t decode_in_block(mbj_audio *audio, int16_t *pcm, uint32_t frame_count) {
    struct mbj_audio_state *state = &audio->private_state;
    audio_run run;
    run.block = state->blocks + audio->position / state->block_frames * state->block_bytes;
    run.first = audio->position % state->block_frames;
    run.end = run.first + frame_count;
    run.end = run.end < state->block_frames ? run.end : state->block_frames;
    run.channel_count = audio->channel_count;
    for (run.channel = 0; run.channel < run.channel_count; run.channel++) {
        run.filter = &state->filters[run.channel];
        run.pcm = pcm + run.channel;
        if (audio->format == MBJ_AUDIO_QOA) {
            decode_qoa(&run);
        } else if (audio->format == MBJ_AUDIO_ADPCM) {
            decode_adpcm(&run, state);
        } else {
            decode_pcm(&run, audio->format == MBJ_AUDIO_PCM16);
        }
    }
    return run.end - run.first;
}

uint32_t mbj_decode_audio(mbj_audio *audio, int16_t *pcm, uint32_t frame_count) {
    uint32_t left = audio->frame_count - audio->position;
    uint32_t total = frame_count < left ? frame_count : left;
    for (uint32_t done = 0; done < total;) {
        uint32_t count = decode_in_block(audio, pcm + done * audio->channel_count, total - done);
        audio->position += count;
        done += count;
    }
    return total;
}
