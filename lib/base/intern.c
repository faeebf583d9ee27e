#include "base/intern.h"

#include <string.h>

enum { FIRST_SLOT_COUNT = 32 };

static uint64_t stir(uint64_t hash, uint64_t word) {
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    hash = (hash ^ word) * golden_ratio;
    hash = (hash ^ hash >> 32) * golden_ratio;
    return hash ^ hash >> 29;
}

static uint64_t little_endian(const uint8_t *bytes, size_t size) {
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++) {
        word |= (uint64_t)bytes[i] << (8 * i);
    }
    return word;
}

uint64_t hash_bytes(const void *data, size_t size) {
    const uint8_t *bytes = data;
    uint64_t hash = stir(1, size);
    for (; size >= 8; size -= 8, bytes += 8) {
        hash = stir(hash, little_endian(bytes, 8));
    }
    return stir(hash, little_endian(bytes, size));
}

/* The slot that holds the key, or the empty one where it belongs. */
static uint32_t *find_slot(const Interner *table, const void *key, size_t size, uint32_t hash) {
    for (size_t probe = hash;; probe++) {
        uint32_t *slot = &table->slots[probe & (table->slot_count - 1)];
        if (*slot == 0) {
            return slot;
        }
        const Interned *entry = &table->entries[*slot - 1];
        if (entry->hash == hash && entry->key.size == size &&
            (size == 0 || memcmp(entry->key.data, key, size) == 0)) {
            return slot;
        }
    }
}

static void grow_slots(Interner *table) {
    size_t slot_count = table->slot_count ? 2 * table->slot_count : FIRST_SLOT_COUNT;
    table->slots = ARENA_NEW(table->arena, uint32_t, slot_count);
    table->slot_count = slot_count;
    for (uint32_t i = 0; i < table->count; i++) {
        const Interned *entry = &table->entries[i];
        *find_slot(table, entry->key.data, entry->key.size, entry->hash) = i + 1;
    }
}

uint32_t intern(Interner *table, const void *key, size_t size, bool *is_new) {
    if (table->count >= table->slot_count / 2) {
        grow_slots(table);
    }
    uint32_t hash = (uint32_t)hash_bytes(key, size);
    uint32_t *slot = find_slot(table, key, size, hash);
    if (is_new) {
        *is_new = *slot == 0;
    }
    if (*slot == 0) {
        Bytes copy = {arena_copy(table->arena, key, size, 1), size};
        *ARENA_PUSH(table->arena, table->entries, table->count) = (Interned){copy, hash, 0};
        *slot = table->count;
    }
    return *slot - 1;
}

Interned *intern_find(const Interner *table, const void *key, size_t size) {
    if (table->count == 0) {
        return NULL;
    }
    uint32_t slot = *find_slot(table, key, size, (uint32_t)hash_bytes(key, size));
    return slot ? &table->entries[slot - 1] : NULL;
}
