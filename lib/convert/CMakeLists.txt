mbj_layer(convert USES formats lod texture sound pack preview)
target_compile_definitions(mbj_convert PUBLIC MBJ_TOOLS_VERSION="${PROJECT_VERSION}")
