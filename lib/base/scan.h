/* Words and numbers from decoded text, whatever the locale. Each function first passes over spaces
 * and tabs, and moves `*text` only if it succeeds. */
#ifndef BASE_SCAN_H
#define BASE_SCAN_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static inline char lower_case(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

static inline bool is_letter(char letter) {
    return lower_case(letter) >= 'a' && lower_case(letter) <= 'z';
}

/* In place; returns the text. */
char *make_lower_case(char *text);

const char *skip_blanks(const char *text);

/* `prefix` is in lower case; the text may be in either. */
bool scan_prefix(const char **text, const char *prefix);

/* The same, if a blank or the end follows. */
bool scan_word(const char **text, const char *word);

/* Fails beyond the range of the type. */
bool scan_integer(const char **text, int32_t *value);

/* A comma before a digit is a decimal mark. Also takes NaN and infinity as C libraries print them,
 * down to "-1.#IND00", so that the caller can name them. */
bool scan_number(const char **text, double *value);

/* Up to `most` numbers, each followed by a blank or the end. Returns how many. */
int scan_floats(const char **text, float *values, int most);

#endif
