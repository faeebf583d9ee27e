#include "support/fixture.h"

#include <string.h>

TestSuite(arena, .init = fixture_start, .fini = fixture_finish);

Test(arena, memory_is_aligned_and_zeroed_even_when_reused) {
    arena_alloc(job->arena, 1, 1);
    ArenaMark mark = arena_mark(job->arena);
    size_t held = job->budget.held;
    const size_t sizes[] = {1, 17, 0, 70000, 3};
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            uint8_t *bytes = arena_alloc(job->arena, sizes[i], 1);
            cr_assert_eq((uintptr_t)bytes % 16, 0);
            cr_assert_null(memchr(bytes, 0xAB, sizes[i]));
            memset(bytes, 0xAB, sizes[i]);
        }
        arena_rewind(job->arena, mark);
        cr_assert_eq(job->budget.held, held);
    }
}

Test(arena, an_array_grows_by_zeroed_items_in_few_steps) {
    int *items = NULL;
    size_t count = 0;
    for (int i = 0; i < 1000; i++) {
        int *item = ARENA_PUSH(job->arena, items, count);
        cr_assert_eq(*item, 0);
        *item = i + 1;
    }
    for (int i = 0; i < 1000; i++) {
        cr_assert_eq(items[i], i + 1);
    }
    cr_assert_eq(job->budget.count, 8); /* 8, 16, ... 1024 */
    count--;
    cr_assert_eq(*ARENA_PUSH(job->arena, items, count), 0);
}

static void assert_counts_up(const int *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        cr_assert_eq(items[i], (int)i);
    }
}

static void push_up_to(Arena *arena, int **items, size_t count, size_t goal) {
    while (count < goal) {
        int *item = ARENA_PUSH(arena, *items, count);
        cr_assert_eq(*item, 0);
        *item = (int)count - 1;
    }
}

Test(arena, pushing_onto_an_array_of_exact_size_spares_its_neighbour) {
    static const int source[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    for (size_t count = 0; count <= COUNT_OF(source); count++) {
        int *items = ARENA_COPY(job->arena, int, source, count);
        const int *neighbour = ARENA_COPY(job->arena, int, source, COUNT_OF(source));
        push_up_to(job->arena, &items, count, 40);
        assert_counts_up(items, 40);
        assert_counts_up(neighbour, COUNT_OF(source));
    }
}

Test(arena, an_array_may_come_from_anywhere) {
    int local[] = {0, 1, 2, -1};
    int *items = local;
    push_up_to(job->scratch, &items, 3, 5);
    push_up_to(job->arena, &items, 5, 6);
    arena_free(job->scratch);
    assert_counts_up(items, 6);
    cr_assert_eq(local[3], -1);
}

Test(arena, copies_that_share_an_array_each_keep_what_they_push) {
    for (size_t shared = 1; shared < 20; shared++) {
        int *first = NULL;
        push_up_to(job->arena, &first, 0, shared);
        int *second = first;
        size_t second_count = shared;
        push_up_to(job->arena, &first, shared, shared + 1);
        *ARENA_PUSH(job->arena, second, second_count) = -1;
        assert_counts_up(first, shared + 1);
        assert_counts_up(second, shared);
        cr_assert_eq(second[shared], -1);
    }
}

Test(arena, room_is_forgotten_when_its_memory_is_reused) {
    arena_alloc(job->arena, 1, 1);
    ArenaMark mark = arena_mark(job->arena);
    int *items = NULL;
    push_up_to(job->arena, &items, 0, 1);
    arena_rewind(job->arena, mark);
    int *reused = ARENA_NEW(job->arena, int, 64);
    for (size_t i = 0; i < 64; i++) {
        size_t count = 1;
        items = &reused[i];
        *ARENA_PUSH(job->arena, items, count) = -1;
    }
    cr_assert_arr_eq(reused, (int[64]){0}, sizeof(int[64]));
}

Test(arena, many_arrays_grow_side_by_side_in_few_steps_across_rewinds) {
    enum { ARRAYS = 300, ITEMS = 16 };
    int *arrays[ARRAYS] = {0};
    for (size_t count = 0; count < ITEMS; count++) {
        for (size_t a = 0; a < ARRAYS; a++) {
            push_up_to(job->arena, &arrays[a], count, count + 1);
        }
        ArenaMark mark = arena_mark(job->arena);
        push_up_to(job->arena, &(int *){NULL}, 0, 1);
        arena_rewind(job->arena, mark);
    }
    cr_assert_eq(job->budget.count, 2 * ARRAYS + ITEMS); /* room for 8, then for 16 */
    for (size_t a = 0; a < ARRAYS; a++) {
        assert_counts_up(arrays[a], ITEMS);
    }
}

Test(arena, copies_strings_and_arrays) {
    cr_assert_str_eq(arena_strdup(job->arena, "knight"), "knight");
    cr_assert_str_eq(arena_strndup(job->arena, "knight", 2), "kn");
    cr_assert_str_eq(arena_strndup(job->arena, "kn", 9), "kn");
    cr_assert_str_eq(arena_printf(job->arena, "%s-%03d", "run", 7), "run-007");
    cr_assert_str_eq(arena_printf(job->arena, "%s", ""), "");
    cr_assert_not_null(arena_copy(job->arena, NULL, 0, 4));
}

static char released[8];

static void release(void *letter) {
    released[strlen(released)] = *(const char *)letter;
}

Test(arena, resources_are_released_newest_first) {
    arena_adopt(job->arena, "a", release);
    ArenaMark mark = arena_mark(job->arena);
    arena_adopt(job->arena, "b", release);
    arena_adopt(job->arena, "c", release);
    arena_rewind(job->arena, mark);
    cr_assert_str_eq(released, "cb");
    arena_free(job->arena);
    cr_assert_str_eq(released, "cba");
}

static bool adopt(Job *own, void *letter) {
    arena_adopt(own->arena, letter, release);
    return true;
}

Test(arena, a_resource_that_cannot_be_adopted_is_released_at_once) {
    job->budget.fail_at = 1;
    cr_assert_not(job_run(job, adopt, "x"));
    cr_assert_str_eq(released, "x");
}

static bool allocate_words(Job *own, void *count) {
    arena_alloc(own->scratch, *(const size_t *)count, 4);
    return true;
}

Test(arena, running_out_is_an_error_that_names_the_subject) {
    job->subject = "big.md2";
    cr_assert_not(job_run(job, allocate_words, &(size_t){SIZE_MAX / 4 + 2}));
    cr_assert_eq(job->error.code, ERROR_MEMORY);
    assert_error("big.md2: out of memory");
    job->budget.limit = 1000000;
    assert_ok(job_run(job, allocate_words, &(size_t){150000}));
    cr_assert_not(job_run(job, allocate_words, &(size_t){150000}));
    assert_error("out of memory");
}

static bool fail_within_then_without(Job *own, void *inner_failed) {
    *(bool *)inner_failed = !job_run(own, allocate_words, &(size_t){SIZE_MAX});
    arena_exhausted(own->arena);
}

Test(arena, runs_may_nest) {
    bool inner_failed = false;
    cr_assert_not(job_run(job, fail_within_then_without, &inner_failed));
    cr_assert(inner_failed && !job->budget.escape);
}
