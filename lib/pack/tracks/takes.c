/* Makes one take of each span of frames that the clips cover, cut into segments. */
#include "pack/tracks/tracks.h"

/* Longer segments repeat fewer keys at their joins; shorter ones are quicker to sample. This length
 * has many divisors, so evenly spaced source keys stay even in every segment. */
enum { SEGMENT_TICKS = 120, LONGEST_WHOLE_TAKE = 160 };

#define REFIT_SHARE 0.9F /* of the aim that failed */

static void put_segments(Segment segment, uint32_t last_tick, BitWriter *bits) {
    Arena *arena = segment.encoded->arena;
    uint32_t count = (last_tick + SEGMENT_TICKS - 1) / SEGMENT_TICKS;
    uint32_t *offsets = ARENA_NEW(arena, uint32_t, count);
    BitWriter segments = {.bytes = {.arena = arena}};
    for (uint32_t s = 0; s < count; s++) {
        offsets[s] = (uint32_t)segments.count;
        segment.last_tick = s + 1 < count ? SEGMENT_TICKS : last_tick - s * SEGMENT_TICKS;
        encode_segment(&segment, &segments);
        segment.first_frame += (float)SEGMENT_TICKS / (float)segment.frame_ticks;
    }
    uint32_t width = mbj_bit_length(offsets[count - 1]);
    bits_put(bits, width, MBJ_START_WIDTH_BITS);
    for (uint32_t s = 1; s < count; s++) {
        bits_put(bits, offsets[s], width);
    }
    bits_append(bits, &segments);
}

static void encode_take(const Encoded *encoded, const JointShape *shapes, EncodedTake *take) {
    FrameSpan span = take->span;
    uint32_t frame_ticks = encoded->model->precision.whole_frames_only ? 1 : 2;
    uint32_t last_tick = (uint32_t)(span.last - span.first) * frame_ticks;
    Segment segment = {encoded,     shapes,    span.timeline, (float)span.first,
                       frame_ticks, last_tick, take->aim};
    bool is_whole = last_tick <= LONGEST_WHOLE_TAKE;
    BitWriter bits = {.bytes = {.arena = encoded->arena}};
    bits_put(&bits, frame_ticks - 1, 1);
    bits_put_number(&bits, last_tick);
    bits_put_number(&bits, is_whole ? 0 : SEGMENT_TICKS);
    if (is_whole) {
        encode_segment(&segment, &bits);
    } else {
        put_segments(segment, last_tick, &bits);
    }
    take->stream = buffer_bytes(&bits.bytes);
}

/* The last span that does not start after the clip. */
static uint32_t find_span(const FrameSpan *spans, uint32_t count, const Clip *clip) {
    uint32_t low = 0;
    for (uint32_t end = count; end - low > 1;) {
        uint32_t middle = low + (end - low) / 2;
        const FrameSpan *span = &spans[middle];
        bool is_after = span->timeline == clip->timeline ? span->first > clip->first_frame
                                                         : span->timeline > clip->timeline;
        end = is_after ? middle : end;
        low = is_after ? low : middle;
    }
    return low;
}

void encode_takes(Encoded *encoded) {
    const Model *model = encoded->model;
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    const JointShape *shapes = measure_joint_shapes(encoded, scratch);
    uint32_t span_count;
    const FrameSpan *spans = model_spans(scratch, model, &span_count);
    const SpanPlace *places = share_poses(encoded, shapes, spans, span_count);
    uint32_t *span_takes = ARENA_NEW(scratch, uint32_t, span_count);
    encoded->takes = ARENA_NEW(encoded->arena, EncodedTake, span_count);
    for (uint32_t s = 0; s < span_count; s++) {
        if (places[s].span == s) {
            job_progress(encoded->job, "packing", s, span_count);
            span_takes[s] = encoded->take_count++;
            encoded->takes[span_takes[s]] = (EncodedTake){.span = spans[s], .aim = encoded->aim};
            encode_take(encoded, shapes, &encoded->takes[span_takes[s]]);
        }
    }
    for (uint32_t c = 0; c < model->clip_count; c++) {
        uint32_t s = find_span(spans, span_count, &model->clips[c]);
        encoded->clips[c].take = span_takes[places[s].span];
        encoded->clips[c].start =
            places[s].start + (uint32_t)(model->clips[c].first_frame - spans[s].first);
    }
    arena_rewind(scratch, mark);
}

bool refit_takes(Encoded *encoded, float bound) {
    Arena *scratch = encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    bool *is_over = ARENA_NEW(scratch, bool, encoded->take_count);
    uint32_t over_count = 0;
    for (uint32_t c = 0; c < encoded->model->clip_count && encoded->take_count > 0; c++) {
        const EncodedClip *clip = &encoded->clips[c];
        if (clip->error > bound && !is_over[clip->take]) {
            is_over[clip->take] = true;
            over_count++;
        }
    }
    bool is_worthwhile = over_count > 0 && 2 * over_count < encoded->take_count;
    const JointShape *shapes = is_worthwhile ? measure_joint_shapes(encoded, scratch) : NULL;
    for (uint32_t t = 0; t < encoded->take_count && is_worthwhile; t++) {
        if (is_over[t]) {
            encoded->takes[t].aim *= REFIT_SHARE;
            encode_take(encoded, shapes, &encoded->takes[t]);
        }
    }
    arena_rewind(scratch, mark);
    return is_worthwhile;
}
