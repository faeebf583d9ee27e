mbj_layer(preview USES model runtime LIBRARIES PkgConfig::STB)
