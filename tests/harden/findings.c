/* Every input that a fuzzer once broke something with. */
#include "base/path.h"
#include "harden/attempt.h"
#include "targets/targets.h"

TestSuite(findings, .init = attempt_start, .fini = attempt_finish);

Test(findings, none_comes_back) {
    FolderListing folders;
    assert_ok(folder_list(job, job->arena, FINDINGS_DIR, &folders));
    cr_assert_gt(folders.count, 0);
    for (size_t f = 0; f < folders.count; f++) {
        const Target *target = target_find(folders.names[f]);
        cr_assert_not_null(target, "%s", folders.names[f]);
        const char *folder = path_join(job->arena, FINDINGS_DIR, target->name);
        FolderListing inputs;
        assert_ok(folder_list(job, job->arena, folder, &inputs));
        for (size_t i = 0; i < inputs.count; i++) {
            cr_log_info("%s/%s", target->name, inputs.names[i]);
            target_run(target, fixture_path(""),
                       load(path_join(job->arena, folder, inputs.names[i])));
        }
    }
}
