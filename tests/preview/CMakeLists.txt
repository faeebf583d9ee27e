mbj_suite(preview mbj_preview mbj_pack mbj_formats mbj_texture sample_files)
