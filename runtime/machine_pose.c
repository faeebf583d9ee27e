/* Poses between two ticks of the state machine, by looking back to the earlier one. */
#include "mbj_level.h"

static int has_jumped(const mbj_machine *machine) {
    return machine->clip != machine->previous_clip ||
           machine->frame - machine->previous_frame != MBJ_ONE;
}

uint32_t mbj_machine_frame(const mbj_machine *machine, uint32_t fraction) {
    return has_jumped(machine) || fraction > MBJ_ONE ? machine->frame
                                                     : machine->previous_frame + fraction;
}

void mbj_sample_machine(const mbj_model *model, const mbj_machine *machine, uint32_t fraction,
                        mbj_transform *joints, mbj_transform *scratch) {
    mbj_sample_joints(model, (int)machine->clip, mbj_machine_frame(machine, fraction), joints);
    if (has_jumped(machine) && fraction < MBJ_ONE) {
        mbj_sample_joints(model, (int)machine->previous_clip, machine->previous_frame, scratch);
        mbj_mix_joints(model, joints, scratch, MBJ_ONE - fraction, MBJ_NONE);
    }
}
