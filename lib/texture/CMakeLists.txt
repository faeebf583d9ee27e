mbj_layer(texture USES model image runtime LIBRARIES PkgConfig::STB)

if(MBJ_USE_ASTCENC AND astcenc_FOUND)
    target_sources(mbj_texture PRIVATE astc_library.cpp)
    target_compile_definitions(mbj_texture PRIVATE HAS_ASTCENC)
    target_link_libraries(mbj_texture PRIVATE astcenc::astcenc)
endif()
