mbj_suite(lod mbj_lod)
