mbj_suite(image test_sources ZLIB::ZLIB)
