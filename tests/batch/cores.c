#define _GNU_SOURCE /* for sched_setaffinity() */
#include "batch/cores.h"
#include "commands/harness.h"

#include <sched.h>

TestSuite(cores, .init = harness_start, .fini = fixture_finish);

Test(cores, a_quota_of_either_version_is_rounded_up_to_whole_cores) {
    int unlimited = usable_cores("missing");
    write_text("half/cpu.max", "50000 100000\n");
    write_text("more/cpu.max", "150000 100000\n");
    write_text("old/cpu/cpu.cfs_quota_us", "100000\n");
    write_text("old/cpu/cpu.cfs_period_us", "100000\n");
    cr_assert_eq(usable_cores("half"), 1);
    cr_assert_eq(usable_cores("more"), unlimited < 2 ? 1 : 2);
    cr_assert_eq(usable_cores("old"), 1);
}

Test(cores, anything_but_a_quota_is_no_limit) {
    static const char *const settings[] = {"max 100000\n", "", "100000\n", "100000 0\n"};
    int unlimited = usable_cores("missing");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        write_text("new/cpu.max", settings[i]);
        cr_assert_eq(usable_cores("new"), unlimited, "for \"%s\"", settings[i]);
    }
    write_text("old/cpu/cpu.cfs_quota_us", "-1\n");
    write_text("old/cpu/cpu.cfs_period_us", "100000\n");
    cr_assert_eq(usable_cores("old"), unlimited);
}

#ifdef CPU_COUNT
Test(cores, a_process_that_is_bound_to_one_core_uses_one) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    cr_assert_eq(sched_setaffinity(0, sizeof one, &one), 0);
    cr_assert_eq(usable_cores("missing"), 1);
}
#endif
