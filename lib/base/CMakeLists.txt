mbj_layer(base)
target_link_libraries(mbj_base PUBLIC m PkgConfig::CJSON)
