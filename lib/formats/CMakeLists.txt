mbj_layer(formats USES model image locate LIBRARIES PkgConfig::STB ZLIB::ZLIB)
