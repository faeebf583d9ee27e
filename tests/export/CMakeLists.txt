add_subdirectory(gltf)
