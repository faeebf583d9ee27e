/* First fit, from a list of free blocks that is in order of address so that neighbours merge. */
#include "heap.h"

#include "linkage.h"

#include <stdint.h>

enum { HEADER_BYTES = 16, PAGE_BYTES = 65536 };

/* JavaScript sees a pointer as a signed number. The linker's --max-memory agrees. */
static const size_t MOST_BYTES = INT32_MAX;

typedef struct Block {
    size_t bytes;       /* with this header */
    struct Block *next; /* while it is free */
} Block;

static Block *free_blocks;

static Block *block_at(void *base, size_t offset) {
    return (Block *)((char *)base + offset);
}

static void merge_with_next(Block *block) {
    if (block->next && block->next == block_at(block, block->bytes)) {
        block->bytes += block->next->bytes;
        block->next = block->next->next;
    }
}

static void add_free_block(Block *block) {
    Block *before = NULL;
    Block **link = &free_blocks;
    while (*link && *link < block) {
        before = *link;
        link = &before->next;
    }
    block->next = *link;
    *link = block;
    merge_with_next(block);
    if (before) {
        merge_with_next(before);
    }
}

static void *take_first_fit(size_t bytes) {
    for (Block **link = &free_blocks; *link; link = &(*link)->next) {
        Block *block = *link;
        if (block->bytes < bytes) {
            continue;
        }
        *link = block->next;
        if (block->bytes > bytes) {
            *link = block_at(block, bytes);
            **link = (Block){block->bytes - bytes, block->next};
            block->bytes = bytes;
        }
        return block_at(block, HEADER_BYTES);
    }
    return NULL;
}

static void grow(size_t bytes) {
    size_t pages = (bytes + PAGE_BYTES - 1) / PAGE_BYTES;
    size_t first_page = __builtin_wasm_memory_grow(0, pages);
    if (first_page != SIZE_MAX) {
        Block *block = (Block *)(first_page * PAGE_BYTES); /* NOLINT(performance-no-int-to-ptr) */
        block->bytes = pages * PAGE_BYTES;
        add_free_block(block);
    }
}

EXPORTED void *web_allocate(size_t bytes) {
    if (bytes > MOST_BYTES) {
        return NULL;
    }
    size_t whole = HEADER_BYTES + (bytes + HEADER_BYTES - 1) / HEADER_BYTES * HEADER_BYTES;
    void *memory = take_first_fit(whole);
    if (!memory) {
        grow(whole);
        memory = take_first_fit(whole);
    }
    return memory;
}

EXPORTED void web_release(void *memory) {
    if (memory) {
        add_free_block((Block *)((char *)memory - HEADER_BYTES));
    }
}
