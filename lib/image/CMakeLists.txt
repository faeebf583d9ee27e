mbj_layer(image USES base LIBRARIES PkgConfig::STB ZLIB::ZLIB)
