mbj_suite(model)
