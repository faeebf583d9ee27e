mbj_suite(level mbj_formats mbj_pack mbj_sample_level)
