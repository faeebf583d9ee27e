mbj_layer(squire USES model LIBRARIES PkgConfig::STB)
