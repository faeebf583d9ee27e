mbj_suite(formats test_sources ZLIB::ZLIB)
