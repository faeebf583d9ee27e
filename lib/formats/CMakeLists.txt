mbj_layer(formats USES model LIBRARIES PkgConfig::STB ZLIB::ZLIB)
target_link_libraries(mbj_formats PUBLIC PkgConfig::CJSON)
