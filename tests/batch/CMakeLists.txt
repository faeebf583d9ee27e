mbj_suite(batch test_commands)
