mbj_suite(formats mbj_formats ZLIB::ZLIB)
