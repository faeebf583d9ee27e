#include "model/asset.h"

Material material_default(const char *name) {
    return (Material){
        .name = name, .texture = NONE, .ambient = {1, 1, 1}, .diffuse = {1, 1, 1}, .opacity = 1};
}
