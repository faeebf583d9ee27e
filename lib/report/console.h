/* Messages and the progress bar on standard error. No control codes but "\r" and "\n" are used. */
#ifndef REPORT_CONSOLE_H
#define REPORT_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>

enum { CONSOLE_LINE_BYTES = 72 };

typedef struct {
    const char *program;
    bool has_bar;                 /* standard error is a terminal, and progress is wanted */
    char bar[CONSOLE_LINE_BYTES]; /* what the terminal's last line shows */
} Console;

void console_enable_bar(Console *console);

/* Fits Job.on_progress, with the console as its context. */
void console_progress(void *context, const char *stage, size_t done, size_t total);

/* Call before anything else reaches the terminal. */
void console_clear_bar(Console *console);

/* The text must be printable. */
void console_warning(Console *console, const char *text);
void console_error(Console *console, const char *text);

#endif
