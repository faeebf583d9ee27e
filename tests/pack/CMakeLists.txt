mbj_suite(pack test_packed)
