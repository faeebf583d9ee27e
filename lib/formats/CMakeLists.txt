mbj_layer(formats USES model LIBRARIES PkgConfig::STB PkgConfig::CJSON ZLIB::ZLIB)
