/* Memory that is released all at once.
 *
 * Allocation never returns NULL. When memory runs out, the arena jumps back to job_run(), which
 * reports it. So nothing but arena memory may be held across an allocation: hand whatever a
 * library allocated to arena_adopt() at once. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct ArenaBlock ArenaBlock;
typedef struct ArenaArray ArenaArray;

/* Shared by the arenas of one job. */
typedef struct {
    jmp_buf *escape;
    size_t limit;   /* bytes that may be held at once; 0 for no limit */
    size_t held;    /* bytes */
    size_t peak;    /* the most bytes held so far */
    size_t count;   /* allocations so far */
    size_t fail_at; /* tests make this allocation fail, counting from 1; 0 for none */
} ArenaBudget;

typedef struct {
    ArenaBlock *newest;
    ArenaBudget *budget;
    ArenaArray *arrays, *newest_array; /* those that arena_extend() made */
} Arena;

typedef struct {
    ArenaBlock *block;
    size_t used;
    ArenaArray *array;
} ArenaMark;

/* Zeroed memory, aligned to 16 bytes. */
__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))

__attribute__((returns_nonnull)) void *arena_copy(Arena *arena, const void *items, size_t count,
                                                  size_t size);
#define ARENA_COPY(arena, Type, items, count)                                                      \
    ((Type *)arena_copy(arena, items, count, sizeof(Type)))

/* Makes room for one more zeroed item after the `count` that any array holds, wherever it lies.
 * It grows in place only if it is as this function left it in this arena, and is copied otherwise.
 * So no item is ever overwritten, which another struct may share; and lowering a count costs one
 * copy, which makes this no way to keep a stack. */
__attribute__((returns_nonnull)) void *arena_extend(Arena *arena, void *items, size_t count,
                                                    size_t size);
/* Appends a zeroed item and yields its address. Earlier addresses into the array go stale. */
#define ARENA_PUSH(arena, items, count)                                                            \
    ((items) = arena_extend(arena, items, count, sizeof *(items)), &(items)[(count)++])

char *arena_strdup(Arena *arena, const char *text);
char *arena_strndup(Arena *arena, const char *text, size_t most);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Calls release(resource) when the arena is rewound past this point, or at once on failure. */
void arena_adopt(Arena *arena, void *resource, void (*release)(void *));

/* Gives up unless this much more could be had now. Call it before a library that would abort or
 * throw if it ran out. Another thread may still take the memory first. */
void arena_expect(Arena *arena, size_t bytes);

/* Gives up as if an allocation had failed: for when a library reports that it ran out. */
_Noreturn void arena_exhausted(Arena *arena);

ArenaMark arena_mark(const Arena *arena);
void arena_rewind(Arena *arena, ArenaMark mark);
void arena_free(Arena *arena);

#endif
