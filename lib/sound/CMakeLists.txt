mbj_layer(sound USES model runtime)

if(MBJ_USE_OPUS AND OPUS_FOUND)
    target_compile_definitions(mbj_sound PRIVATE HAS_OPUS)
    target_link_libraries(mbj_sound PRIVATE PkgConfig::OPUS)
endif()
