mbj_suite(tr mbj_formats mbj_sample_level)
