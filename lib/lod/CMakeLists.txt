mbj_layer(lod USES model LIBRARIES meshoptimizer::meshoptimizer)
