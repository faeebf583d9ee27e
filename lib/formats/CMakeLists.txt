mbj_layer(formats USES model image locate
          LIBRARIES mbj_web_player ZLIB::ZLIB meshoptimizer::meshoptimizer)
