/* Compares each fact with the next stored line, and stops at the first that differs. */
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "game.h"

enum { LONGEST_LINE = 512, MOST_BLOCKS = 1024 };

static FILE *expected;
static int line_number;
static void *blocks[MOST_BLOCKS];
static int block_count;

_Noreturn void fail(const char *text, const char *file, int line) {
    fprintf(stderr, "%s:%d: not true after %d facts: %s\n", file, line, line_number, text);
    exit(1);
}

void *allocate(size_t bytes) {
    REQUIRE(block_count < MOST_BLOCKS);
    void *block = calloc(bytes ? bytes : 1, 1);
    blocks[block_count++] = block;
    REQUIRE(block && (uintptr_t)block % MBJ_ALIGNMENT == 0);
    return block;
}

void begin_facts(FILE *stored) {
    expected = stored;
}

void end_facts(void) {
    REQUIRE(!expected || fgetc(expected) == EOF);
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
}

static void read_line(char *line) {
    REQUIRE(fgets(line, LONGEST_LINE, expected));
    line[strcspn(line, "\n")] = 0;
    line_number++;
}

static _Noreturn void differ(const char *stored, const char *found) {
    fprintf(stderr, "line %d\n  stored: %s\n  found:  %s\n", line_number, stored, found);
    exit(1);
}

void fact(const char *format, ...) {
    char found[LONGEST_LINE], stored[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found, sizeof found, format, arguments);
    va_end(arguments);
    if (!expected) {
        puts(found);
        return;
    }
    read_line(stored);
    if (strcmp(stored, found) != 0) {
        differ(stored, found);
    }
}

void fact_near(const char *label, const double *values, int count, double tolerance) {
    char found[LONGEST_LINE], stored[LONGEST_LINE];
    size_t length = (size_t)snprintf(found, sizeof found, "%s", label);
    for (int i = 0; i < count; i++) {
        length += (size_t)snprintf(found + length, sizeof found - length, " %.10g", values[i]);
    }
    if (!expected) {
        puts(found);
        return;
    }
    read_line(stored);
    if (strncmp(stored, label, strlen(label)) != 0) {
        differ(stored, found);
    }
    char *at = stored + strlen(label);
    for (int i = 0; i < count; i++) {
        if (!*at || !(fabs(strtod(at, &at) - values[i]) <= tolerance)) {
            differ(stored, found);
        }
    }
    REQUIRE(!*at);
}

static uint32_t add_to_crc(uint32_t crc, uint32_t value, int bits) {
    crc ^= value;
    for (int i = 0; i < bits; i++) {
        crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320u : 0);
    }
    return crc;
}

uint32_t crc_of_bytes(const uint8_t *bytes, size_t count) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc = add_to_crc(crc, bytes[i], 8);
    }
    return ~crc;
}

uint32_t crc_of_shorts(const uint16_t *values, size_t count) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc = add_to_crc(crc, values[i], 16);
    }
    return ~crc;
}
