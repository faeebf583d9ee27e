/* The bar is redrawn over itself after a carriage return, and only when it changes. */
#include "report/console.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

void console_enable_bar(Console *console) {
    console->has_bar = isatty(STDERR_FILENO);
}

void console_progress(void *context, const char *stage, size_t done, size_t total) {
    static const char filled[] = "########################";
    const size_t width = sizeof filled - 1;
    Console *console = context;
    if (!console->has_bar || total == 0 || done > total) {
        return;
    }
    char bar[CONSOLE_LINE_BYTES];
    snprintf(bar, sizeof bar, "[%-*.*s] %3zu%% %s", (int)width, (int)(width * done / total), filled,
             100 * done / total, stage);
    if (strcmp(bar, console->bar) != 0) {
        fprintf(stderr, "\r%-*s", (int)strlen(console->bar), bar);
        memcpy(console->bar, bar, sizeof bar);
    }
}

void console_clear_bar(Console *console) {
    if (console->bar[0]) {
        fprintf(stderr, "\r%*s\r", (int)strlen(console->bar), "");
        console->bar[0] = '\0';
    }
}

void console_warning(Console *console, const char *text) {
    console_clear_bar(console);
    fprintf(stderr, "%s: warning: %s\n", console->program, text);
}

void console_error(Console *console, const char *text) {
    console_clear_bar(console);
    fprintf(stderr, "%s: %s\n", console->program, text);
}
