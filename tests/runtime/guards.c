/* The poisoned gaps between the arrays of one block. Only sanitized builds have them. */
#include "packed/packed.h"

TestSuite(guards, .init = fixture_start, .fini = fixture_finish);

#ifdef MBJ_GUARD_ARRAYS
#include <criterion/redirect.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <unistd.h>

enum { OVERRUN_SEEN = 42, ROOM = 4096 };

static void exit_as_seen(void) {
    _exit(OVERRUN_SEEN);
}

Test(guards, a_read_past_the_indices_is_reported, .exit_code = OVERRUN_SEEN) {
    const mbj_model *model = play_model(sheet_model(1)).model;
    const volatile uint16_t *indices = model->indices;
    cr_assert_lt(indices[model->index_count - 1], model->vertex_count);
    cr_redirect_stderr();
    __sanitizer_set_death_callback(exit_as_seen);
    cr_assert_fail("it read %d", indices[model->index_count]);
}

Test(guards, heap_memory_can_take_another_layout) {
    const mbj_model *small = play_model(sheet_model(1)).model;
    const mbj_model *large = play_model(sheet_model(5)).model;
    void *memory = malloc(ROOM);
    const mbj_pose *pose = mbj_init_pose(small, memory, ROOM);
    size_t bytes = large->vertex_count * sizeof(int16_t[4]);
    cr_assert_not_null(__asan_region_is_poisoned(pose->positions, bytes));
    pose = mbj_init_pose(large, memory, ROOM);
    cr_assert_null(__asan_region_is_poisoned(pose->positions, bytes));
    free(memory);
}

Test(guards, stack_and_static_memory_is_never_poisoned) {
    static _Alignas(MBJ_ALIGNMENT) uint8_t in_data[ROOM];
    _Alignas(MBJ_ALIGNMENT) uint8_t on_stack[ROOM];
    const mbj_model *model = play_model(sheet_model(1)).model;
    cr_assert(mbj_init_pose(model, in_data, ROOM) && mbj_init_pose(model, on_stack, ROOM));
    cr_assert_null(__asan_region_is_poisoned(in_data, ROOM));
    cr_assert_null(__asan_region_is_poisoned(on_stack, ROOM));
}
#endif
