#include "base/scan.h"

#include <math.h>

/* Far beyond a double's range, and small enough that sums of such exponents cannot overflow. */
enum { LARGEST_EXPONENT = 1 << 20 };

char *make_lower_case(char *text) {
    for (char *letter = text; *letter; letter++) {
        *letter = lower_case(*letter);
    }
    return text;
}

const char *skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t') {
        text++;
    }
    return text;
}

static bool ends_word(char letter) {
    return letter == '\0' || letter == ' ' || letter == '\t';
}

bool scan_prefix(const char **text, const char *prefix) {
    const char *at = skip_blanks(*text);
    for (; *prefix; prefix++, at++) {
        if (lower_case(*at) != *prefix) {
            return false;
        }
    }
    *text = at;
    return true;
}

bool scan_word(const char **text, const char *word) {
    const char *at = *text;
    if (!scan_prefix(&at, word) || !ends_word(*at)) {
        return false;
    }
    *text = at;
    return true;
}

static int take_sign(const char **text) {
    char sign = **text;
    *text += sign == '-' || sign == '+';
    return sign == '-' ? -1 : 1;
}

/* Stops counting just above `most`. */
static int64_t take_digits(const char **text, int64_t most) {
    int64_t value = 0;
    for (; is_digit(**text); ++*text) {
        value = value > most ? value : 10 * value + (**text - '0');
    }
    return value;
}

bool scan_integer(const char **text, int32_t *value) {
    const char *at = skip_blanks(*text);
    int sign = take_sign(&at);
    const char *digits = at;
    int64_t magnitude = take_digits(&at, INT32_MAX);
    if (at == digits || magnitude > INT32_MAX) {
        return false;
    }
    *value = sign * (int32_t)magnitude;
    *text = at;
    return true;
}

static bool take_not_finite(const char **text, double *value) {
    if (ends_word(**text)) {
        return false;
    }
    if (scan_prefix(text, "inf") || scan_prefix(text, "1.#inf")) {
        *value = INFINITY;
    } else if (scan_prefix(text, "nan") || scan_prefix(text, "1.#")) {
        *value = NAN;
    } else {
        return false;
    }
    while (is_letter(**text) || is_digit(**text) || **text == '(' || **text == ')') {
        ++*text;
    }
    return true;
}

static int64_t take_exponent(const char **text) {
    if (lower_case(**text) != 'e') {
        return 0;
    }
    const char *at = *text + 1;
    int sign = take_sign(&at);
    if (!is_digit(*at)) {
        return 0;
    }
    *text = at;
    return sign * take_digits(text, LARGEST_EXPONENT);
}

/* Those up to 1e22 are exact, so everyday numbers are rounded only once. */
static double power_of_ten(double exponent) {
    static const double everyday[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    return exponent <= 9 ? everyday[(int)exponent] : pow(10, exponent);
}

static bool take_decimal(const char **text, double *value) {
    uint64_t mantissa = 0;
    int64_t exponent = 0;
    bool has_digits = false;
    bool is_fraction = false;
    const char *at = *text;
    for (;; at++) {
        if (is_digit(*at)) {
            bool fits = mantissa < UINT64_MAX / 10 - 1;
            mantissa = fits ? 10 * mantissa + (uint64_t)(*at - '0') : mantissa;
            exponent += (fits ? 0 : 1) - (is_fraction ? 1 : 0);
            has_digits = true;
        } else if (!is_fraction && (*at == '.' || (*at == ',' && has_digits && is_digit(at[1])))) {
            is_fraction = true;
        } else {
            break;
        }
    }
    exponent += take_exponent(&at);
    double power = mantissa ? power_of_ten(fabs((double)exponent)) : 1;
    *value = exponent < 0 ? (double)mantissa / power : (double)mantissa * power;
    *text = at;
    return has_digits;
}

bool scan_number(const char **text, double *value) {
    const char *at = skip_blanks(*text);
    int sign = take_sign(&at);
    double magnitude;
    if (!take_not_finite(&at, &magnitude) && !take_decimal(&at, &magnitude)) {
        return false;
    }
    *value = sign * magnitude;
    *text = at;
    return true;
}

int scan_floats(const char **text, float *values, int most) {
    int count = 0;
    double value;
    for (const char *at = *text; count < most && scan_number(&at, &value) && ends_word(*at);) {
        values[count++] = (float)value;
        *text = at;
    }
    return count;
}
