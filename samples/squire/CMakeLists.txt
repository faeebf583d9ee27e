mbj_layer(squire USES model image LIBRARIES PkgConfig::STB)
