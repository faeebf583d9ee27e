/* Keyframes as clips. Keys stay at the source's own ticks, with nothing resampled. */
#include "formats/tr/axes.h"
#include "formats/tr/reader.h"

enum {
    KEY_BOX_WORDS = 6,
    COUNTED_KEY_HEADER_WORDS = 10, /* a box, the root's offset and a count */
};

static LevelMotion read_motion(Cursor *record) {
    int32_t speed = cursor_i32(record);
    return (LevelMotion){speed, cursor_i32(record)};
}

static LevelRange read_list(Cursor *record) {
    uint32_t count = cursor_u16(record);
    return (LevelRange){cursor_u16(record), count};
}

static int32_t opposite(int32_t value) {
    return value == INT32_MIN ? INT32_MAX : -value;
}

TrAnimation tr_animation(const TrReader *reader, uint32_t index) {
    Cursor record = tr_record(&reader->file->animations, index);
    TrAnimation animation = {.offset = cursor_u32(&record)};
    uint32_t rate = cursor_u8(&record);
    animation.rate = rate > 0 ? rate : 1;
    animation.stride = cursor_u8(&record);
    animation.state = cursor_u16(&record);
    animation.forward = read_motion(&record);
    if (reader->game->has_sideways_motion) {
        LevelMotion sideways = read_motion(&record);
        animation.sideways =
            (LevelMotion){opposite(sideways.speed), opposite(sideways.acceleration)};
    }
    animation.first_frame = cursor_u16(&record);
    int32_t span = cursor_u16(&record) - animation.first_frame;
    animation.is_cut_short = span >= LIMIT_FRAMES;
    animation.span = animation.is_cut_short ? LIMIT_FRAMES - 1 : (uint32_t)(span > 0 ? span : 0);
    animation.next = cursor_u16(&record);
    animation.next_frame = cursor_u16(&record);
    animation.changes = read_list(&record);
    animation.commands = read_list(&record);
    return animation;
}

TrHalfAngle *tr_tabulate_angles(Arena *arena) {
    TrHalfAngle *halves = ARENA_NEW(arena, TrHalfAngle, TR_TURN);
    for (int angle = 0; angle < TR_TURN; angle++) {
        double radians = PI * angle / TR_TURN;
        halves[angle] = (TrHalfAngle){(float)sin(radians), (float)cos(radians)};
    }
    return halves;
}

/* Z acts first, then X, then Y. In our axes, X and Y turn the other way. */
static Quat read_rotation(const TrReader *reader, Cursor *frames) {
    uint32_t angles[3];
    reader->game->read_angles(frames, angles);
    TrHalfAngle x = reader->half_angles[angles[0]];
    TrHalfAngle y = reader->half_angles[angles[1]];
    TrHalfAngle z = reader->half_angles[angles[2]];
    Quat about_y_and_x = quat_mul((Quat){0, -y.sine, 0, y.cosine}, (Quat){-x.sine, 0, 0, x.cosine});
    return quat_mul(about_y_and_x, (Quat){0, 0, z.sine, z.cosine});
}

/* In words, from one keyframe to the next. */
static uint32_t key_stride(const TrReader *reader, const TrAnimation *animation,
                           uint32_t joint_count) {
    return reader->game->counts_rotations ? COUNTED_KEY_HEADER_WORDS + 2 * joint_count
                                          : animation->stride;
}

/* Keyframes last until the next animation's begin, which may be too soon or later than needed. */
uint32_t tr_count_keys(TrReader *reader, uint32_t index, uint32_t joint_count) {
    const TrFile *file = reader->file;
    TrAnimation animation = tr_animation(reader, index);
    uint32_t stride = key_stride(reader, &animation, joint_count);
    uint64_t all_bytes = (uint64_t)file->frames.count * TR_WORD_BYTES;
    uint64_t end =
        index + 1 < file->animations.count ? tr_animation(reader, index + 1).offset : all_bytes;
    end = end < all_bytes ? end : all_bytes;
    uint64_t stored = stride > 0 && end > animation.offset
                          ? (end - animation.offset) / (stride * TR_WORD_BYTES)
                          : 0;
    uint32_t needed = (animation.span + animation.rate - 1) / animation.rate + 1;
    if (stored < needed) {
        tr_note_defect(reader, stored == 0 ? DEFECT_NO_KEYS : DEFECT_FEW_KEYS);
        return (uint32_t)stored;
    }
    return needed;
}

static void read_key(const TrReader *reader, const TrAnimation *animation, uint32_t key,
                     uint32_t joint_count, Track *tracks) {
    uint64_t word = animation->offset / TR_WORD_BYTES + (uint64_t)key * animation->stride;
    Cursor frames = tr_records_from(&reader->file->frames, word + KEY_BOX_WORDS);
    uint32_t tick = key * animation->rate;
    float frame = (float)(tick < animation->span ? tick : animation->span);
    tracks[0].translations[key] =
        (TranslationKey){.frame = frame, .value = tr_read_vector16(&frames)};
    uint32_t stored = reader->game->counts_rotations ? cursor_u16(&frames) : joint_count;
    for (uint32_t j = 0; j < joint_count; j++) {
        Quat rotation = j < stored ? read_rotation(reader, &frames) : QUAT_IDENTITY;
        tracks[j].rotations[key] = (RotationKey){frame, rotation};
    }
}

static void read_timeline(TrReader *reader, uint32_t index, TrAnimation animation,
                          uint32_t joint_count, Timeline *timeline) {
    Arena *arena = reader->job->arena;
    animation.stride = key_stride(reader, &animation, joint_count);
    uint32_t key_count = tr_count_keys(reader, index, joint_count);
    Track *tracks = timeline->tracks = ARENA_NEW(arena, Track, joint_count);
    RotationKey *rotations = ARENA_NEW(arena, RotationKey, (size_t)key_count * joint_count);
    for (uint32_t j = 0; j < joint_count; j++) {
        tracks[j].rotations = rotations + (size_t)j * key_count;
        tracks[j].rotation_count = key_count;
    }
    tracks[0].translations = ARENA_NEW(arena, TranslationKey, key_count);
    tracks[0].translation_count = key_count;
    for (uint32_t key = 0; key < key_count; key++) {
        read_key(reader, &animation, key, joint_count, tracks);
    }
}

void tr_read_clips(TrReader *reader, const TrObject *object, Model *model) {
    Arena *arena = reader->job->arena;
    model->clip_count = model->timeline_count = object->animations.count;
    model->clips = ARENA_NEW(arena, Clip, model->clip_count);
    model->timelines = ARENA_NEW(arena, Timeline, model->timeline_count);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        uint32_t index = object->animations.first + c;
        reader->place = (TrPlace){"animation", index};
        TrAnimation animation = tr_animation(reader, index);
        if (animation.is_cut_short) {
            tr_note_defect(reader, DEFECT_LONG_ANIMATION);
        }
        model->clips[c] = (Clip){.name = arena_printf(arena, "anim_%u", c),
                                 .timeline = c,
                                 .frame_count = animation.span + 1,
                                 .fps = LEVEL_TICKS_PER_SECOND,
                                 .loops = animation.next == index};
        read_timeline(reader, index, animation, model->joint_count, &model->timelines[c]);
    }
}
