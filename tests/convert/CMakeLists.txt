mbj_suite(convert test_commands)
