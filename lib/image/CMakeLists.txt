mbj_layer(image USES base LIBRARIES PkgConfig::STB PkgConfig::WEBP ZLIB::ZLIB)

if(MBJ_HAS_STB_RESIZE_1)
    target_compile_definitions(mbj_image PRIVATE HAS_STB_RESIZE_1)
endif()
