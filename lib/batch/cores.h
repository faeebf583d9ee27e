/* How many threads the machine will really run at once. */
#ifndef BATCH_CORES_H
#define BATCH_CORES_H

/* Where a container finds its own control group. */
#define CGROUP_FOLDER "/sys/fs/cgroup"

/* The cores that this process may run on, or fewer if the control group in `cgroup_folder` has a
 * CPU quota. At least 1. */
int usable_cores(const char *cgroup_folder);

#endif
