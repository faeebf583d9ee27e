/* Blends two poses. */
#include "mbj_kernels.h"

void mbj_mix_poses(const mbj_pose *a, const mbj_pose *b, uint32_t weight, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(pose->model);
    weight = mbj_start_mix(&a, &b, weight, pose);

    /* A vector kernel runs on into the next run. Those vertices must not be mixed again, as the
     * pose may be one of the inputs. */
    uint32_t done = 0;
    for (uint32_t r = 0; r < loaded->run_count && !pose->is_hidden; r++) {
        const mbj_run *run = &loaded->runs[r];
        uint32_t first = MBJ_OVERRUN > 0 && done > run->first ? done : run->first;
        uint32_t end = run->first + run->count;
        if (run->coarsest_lod < pose->lod || first >= end) {
            continue;
        }
        uint32_t at = MBJ_LANES * first;
        uint32_t count = (end - first + MBJ_OVERRUN) & ~(uint32_t)MBJ_OVERRUN;
        mbj_mix_positions(a->positions + at, b->positions + at, weight, count,
                          pose->positions + at);
        if (pose->normals) {
            mbj_mix_normals(a->normals + at, b->normals + at, weight, count, pose->normals + at);
        }
        done = first + count;
    }
}
