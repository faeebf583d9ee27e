mbj_layer(pack USES model runtime LIBRARIES meshoptimizer::meshoptimizer)
