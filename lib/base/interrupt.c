/* The handler notes the signal, and the last thread to finish writing raises it again. Signals
 * belong to the process, so this is the one place with global state. */
#include "base/interrupt.h"

#include "base/arena.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 3 }; /* a pipe that nobody reads would hold a writer for ever */

static atomic_int writer_count;
static atomic_int pending_signal;

static void end_by_signal(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number) {
    atomic_store(&pending_signal, number);
    if (atomic_load(&writer_count) == 0) {
        end_by_signal(number);
    } else {
        alarm(PATIENCE_SECONDS);
    }
}

void interrupt_prepare(void) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action.sa_handler = on_signal;
            action.sa_flags = SA_RESTART;
            sigaction(endings[i], &action, NULL);
        }
    }
}

void interrupt_hold(void) {
    atomic_fetch_add(&writer_count, 1);
    if (atomic_load(&pending_signal)) {
        interrupt_release();
        for (;;) {
            pause();
        }
    }
}

void interrupt_release(void) {
    if (atomic_fetch_sub(&writer_count, 1) == 1 && atomic_load(&pending_signal)) {
        end_by_signal(atomic_load(&pending_signal));
    }
}
