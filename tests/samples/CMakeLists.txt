mbj_suite(samples mbj_formats sample_files)
