mbj_layer(formats USES model image locate LIBRARIES ZLIB::ZLIB meshoptimizer::meshoptimizer)
