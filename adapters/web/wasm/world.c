/* What src/world needs beside the runtime's own functions. It reads these structs as 32-bit words.
 */
#include "linkage.h"
#include "mbj_gl_private.h"

#define WORD_AT(type, field, word)                                                                 \
    _Static_assert(offsetof(type, field) == (word) * sizeof(int32_t), "src/world reads it there")

WORD_AT(mbj_gameplay, level, 0);
WORD_AT(mbj_entity, room, 4);
WORD_AT(mbj_entity, flags, 12);
WORD_AT(mbj_entity, code, 13);
WORD_AT(mbj_machine, forward, 6);
WORD_AT(mbj_machine, previous_frame, 9);
WORD_AT(mbj_behavior, mask, 1);
WORD_AT(mbj_heights, flags, 2);
WORD_AT(mbj_trigger, actions, 6);
WORD_AT(mbj_action, values, 2);
WORD_AT(mbj_sound, flags, 6);
WORD_AT(mbj_audio, frame_count, 5);
_Static_assert(sizeof(mbj_platform) == 3 * sizeof(int32_t), "src/world steps through these");
_Static_assert(sizeof(mbj_event) == 4 * sizeof(int32_t), "src/world steps through these");

EXPORTED mbj_gameplay *web_gameplay(mbj_gl_asset *asset, uint32_t flips) {
    asset->play.level.flips = flips;
    return &asset->play;
}

EXPORTED int web_entity_count(const mbj_level *level) {
    return level->entity_count;
}

/* It lasts until the next call. */
EXPORTED mbj_audio *web_open_audio(const mbj_level *level, int sample) {
    static mbj_audio audio;
    mbj_open_audio(level, sample, &audio);
    return &audio;
}

/* It lasts until the next call. */
EXPORTED mbj_gl_actor *web_actor(const mbj_entity *entity, const mbj_machine *machine,
                                 const mbj_gl_mesh_swap *swaps, int swap_count) {
    static mbj_gl_actor actor;
    actor = (mbj_gl_actor){*entity, *machine, swaps, swap_count};
    return &actor;
}
