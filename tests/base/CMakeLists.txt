mbj_suite(base)
