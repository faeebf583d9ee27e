mbj_suite(locate test_sources)
