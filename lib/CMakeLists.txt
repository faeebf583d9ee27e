foreach(layer base image model locate formats lod texture sound pack preview convert report batch cli)
    add_subdirectory(${layer})
endforeach()
