#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define BLOCK_PER_ALLOCATION
#endif
#endif

enum { ALIGNMENT = 16, FIRST_CAPACITY = 8 };

#if defined(BLOCK_PER_ALLOCATION) || defined(__SANITIZE_ADDRESS__)
enum { BLOCK_BYTES = 0 }; /* so that AddressSanitizer sees the end of every allocation */
#else
enum { BLOCK_BYTES = 64 * 1024 };
#endif

struct ArenaBlock {
    ArenaBlock *older;
    size_t capacity;
    size_t used;
    void *resource;
    void (*release)(void *);
    _Alignas(ALIGNMENT) unsigned char bytes[];
};

enum { BRANCH_BITS = 2, HASH_BITS = 64 };

/* An array with room to grow. Nothing may be read before an address of unknown origin, so the
 * arena finds these in a digital search tree, which branches on a hash of the items' address. */
struct ArenaArray {
    ArenaArray *older;
    ArenaArray *branches[1 << BRANCH_BITS];
    size_t capacity, used; /* bytes */
    _Alignas(ALIGNMENT) unsigned char items[];
};

_Noreturn void arena_exhausted(Arena *arena) {
    if (!arena->budget->escape) {
        abort();
    }
    longjmp(*arena->budget->escape, 1);
}

static ArenaBlock *add_block(Arena *arena, size_t capacity) {
    ArenaBudget *budget = arena->budget;
    if (budget->limit && capacity > budget->limit - budget->held) {
        return NULL;
    }
    ArenaBlock *block = malloc(sizeof(ArenaBlock) + capacity);
    if (block) {
        *block = (ArenaBlock){.older = arena->newest, .capacity = capacity};
        arena->newest = block;
        budget->held += capacity;
        budget->peak = budget->held > budget->peak ? budget->held : budget->peak;
    }
    return block;
}

static int is_made_to_fail(Arena *arena) {
    return ++arena->budget->count == arena->budget->fail_at;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    if (is_made_to_fail(arena) || (size && count > SIZE_MAX / 2 / size)) {
        arena_exhausted(arena);
    }
    size_t bytes = count * size;
    ArenaBlock *block = arena->newest;
    size_t start = block ? (block->used + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : 0;
    if (!block || start + bytes > block->capacity) {
        block = add_block(arena, bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES);
        start = 0;
    }
    if (!block) {
        arena_exhausted(arena);
    }
    block->used = start + bytes;
    return memset(block->bytes + start, 0, bytes);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

/* The link that leads to the array, or the empty one where it belongs. */
static ArenaArray **find_array(Arena *arena, const void *items) {
    uint64_t hash = (uintptr_t)items * UINT64_C(0x9E3779B97F4A7C15); /* Fibonacci hashing */
    ArenaArray **link = &arena->arrays;
    for (; *link && (*link)->items != items; hash <<= BRANCH_BITS) {
        link = &(*link)->branches[hash >> (HASH_BITS - BRANCH_BITS)];
    }
    return link;
}

static ArenaArray *add_array(Arena *arena, size_t count, size_t size) {
    size_t capacity = count > FIRST_CAPACITY / 2 ? 2 * count : FIRST_CAPACITY;
    if (size && count > SIZE_MAX / 4 / size) {
        arena_exhausted(arena);
    }
    ArenaArray *array = arena_alloc(arena, sizeof(ArenaArray) + capacity * size, 1);
    array->capacity = capacity * size;
    array->older = arena->newest_array;
    arena->newest_array = array;
    *find_array(arena, array->items) = array;
    return array;
}

void *arena_extend(Arena *arena, void *items, size_t count, size_t size) {
    size_t used = count * size;
    ArenaArray *array = *find_array(arena, items);
    if (!array || array->used != used || array->capacity - used < size) {
        array = add_array(arena, count, size);
        if (items) {
            memcpy(array->items, items, used);
        }
    }
    array->used = used + size;
    return array->items;
}

char *arena_strndup(Arena *arena, const char *text, size_t most) {
    size_t length = strnlen(text, most);
    return memcpy(arena_alloc(arena, length + 1, 1), text, length);
}

char *arena_strdup(Arena *arena, const char *text) {
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t bytes = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_alloc(arena, bytes, 1);
    vsnprintf(text, bytes, format, arguments);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_adopt(Arena *arena, void *resource, void (*release)(void *)) {
    ArenaBlock *block = is_made_to_fail(arena) ? NULL : add_block(arena, 0);
    if (!block) {
        release(resource);
        arena_exhausted(arena);
    }
    block->resource = resource;
    block->release = release;
}

void arena_expect(Arena *arena, size_t bytes) {
    ArenaMark mark = arena_mark(arena);
    size_t peak = arena->budget->peak;
    if (is_made_to_fail(arena) || !add_block(arena, bytes)) {
        arena_exhausted(arena);
    }
    arena_rewind(arena, mark);
    arena->budget->peak = peak;
}

ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->newest, arena->newest ? arena->newest->used : 0, arena->newest_array};
}

void arena_rewind(Arena *arena, ArenaMark mark) {
    /* The newest array is always a leaf of the tree. */
    while (arena->newest_array && arena->newest_array != mark.array) {
        *find_array(arena, arena->newest_array->items) = NULL;
        arena->newest_array = arena->newest_array->older;
    }
    while (arena->newest && arena->newest != mark.block) {
        ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        arena->budget->held -= block->capacity;
        if (block->release) {
            block->release(block->resource);
        }
        free(block);
    }
    if (arena->newest) {
        arena->newest->used = mark.used;
    }
}

void arena_free(Arena *arena) {
    arena_rewind(arena, (ArenaMark){0});
}
