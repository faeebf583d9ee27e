/* A build container often has a small share of a large machine. A thread for each of the machine's
 * cores would finish no sooner there, and would hold that many models in memory. */
#define _GNU_SOURCE /* for sched_getaffinity() */
#include "batch/cores.h"

#include "base/scan.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_SETTING = 64 };

static int allowed_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

/* Reads up to `most` whole numbers from the start of a file, and returns how many. */
static int read_setting(const char *folder, const char *name, int32_t *values, int most) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return 0;
    }
    char text[LONGEST_SETTING + 1];
    ssize_t length = read(descriptor, text, LONGEST_SETTING);
    close(descriptor);
    text[length > 0 ? length : 0] = '\0';

    int count = 0;
    const char *next = text;
    while (count < most && scan_integer(&next, &values[count])) {
        count++;
    }
    return count;
}

/* In cores, rounded up; INT_MAX if there is none. Version 2 of control groups then says "max", and
 * version 1 says -1. */
static int quota_cores(const char *folder) {
    enum { QUOTA, PERIOD };
    int32_t microseconds[2];
    bool is_known = read_setting(folder, "cpu.max", microseconds, 2) == 2 ||
                    (read_setting(folder, "cpu/cpu.cfs_quota_us", &microseconds[QUOTA], 1) &&
                     read_setting(folder, "cpu/cpu.cfs_period_us", &microseconds[PERIOD], 1));
    if (!is_known || microseconds[QUOTA] <= 0 || microseconds[PERIOD] <= 0) {
        return INT_MAX;
    }
    return (microseconds[QUOTA] - 1) / microseconds[PERIOD] + 1;
}

int usable_cores(const char *cgroup_folder) {
    int allowed = allowed_cores();
    int quota = quota_cores(cgroup_folder);
    return quota < allowed ? quota : allowed;
}
