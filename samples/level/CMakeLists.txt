mbj_layer(sample_level USES base LIBRARIES ZLIB::ZLIB)
