mbj_suite(texture mbj_texture)
