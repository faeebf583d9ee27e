mbj_suite(report test_commands)
