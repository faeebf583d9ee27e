#include "formats/foreign.h"

#include "base/path.h"

#define EXPORT "export it as glTF or OBJ"
#define VIA_EDITOR "open it in a tool that reads it, such as Blender or Noesis, and " EXPORT
#define VIA_QUAKE_EDITOR "convert it to MD2 or glTF with a tool that reads it, such as Noesis"

/* clang-format off */
static const ForeignFormat formats[] = {
    {"a Quake III MD3 model", {"IDP3"}, {".md3"}, VIA_QUAKE_EDITOR},
    {"a Quake MDL model", {"IDPO"}, {0}, VIA_QUAKE_EDITOR},
    {"a Half-Life or Source MDL model", {"IDST", "IDSQ"}, {0}, VIA_EDITOR},
    {"an MDL model", {"MDL3", "MDL5", "MDL7"}, {".mdl"}, VIA_EDITOR},
    {"an MDX model", {"IDPX", "MDLX"}, {".mdx"}, VIA_EDITOR},
    {"a Wolfenstein MDC model", {"IDPC"}, {".mdc"}, VIA_QUAKE_EDITOR},
    {"a Doom 3 MD5 file", {"MD5Version"}, {".md5mesh", ".md5anim"}, VIA_EDITOR},
    {"an IQM model", {"INTERQUAKEMODEL", "# Inter-Quake Export"}, {".iqm", ".iqe"}, VIA_EDITOR},
    {"a Valve SMD file", {0}, {".smd"}, VIA_EDITOR},
    {"an Unreal PSK or PSA file", {"ACTRHEAD", "ANIMHEAD"}, {".psk", ".psa"}, VIA_EDITOR},
    {"an FBX file", {"Kaydara FBX", "; FBX"}, {".fbx"}, VIA_EDITOR},
    {"a COLLADA file", {0}, {".dae"}, VIA_EDITOR},
    {"a USD file", {"PXR-USDC", "#usda"}, {".usd", ".usda", ".usdz"}, VIA_EDITOR},
    {"a 3DS file", {0}, {".3ds"}, VIA_EDITOR},
    {"an ASE file", {"*3DSMAX_ASCIIEXPORT"}, {0}, VIA_EDITOR},
    {"a DirectX .x file", {"xof 03"}, {".x"}, VIA_EDITOR},
    {"a Blitz3D B3D model", {"BB3D"}, {".b3d"}, VIA_EDITOR},
    {"a LightWave object", {0}, {".lwo"}, VIA_EDITOR},
    {"an AC3D model", {"AC3Db"}, {0}, VIA_EDITOR},
    {"a VRML or X3D file", {"#VRML"}, {".wrl", ".x3d"}, VIA_EDITOR},
    {"a PLY file", {"ply\n", "ply\r"}, {".ply"}, VIA_EDITOR},
    {"an STL file", {0}, {".stl"}, VIA_EDITOR},
    {"an M3G file", {"\xABJSR184"}, {".m3g"}, "convert the model that it was made from"},
    {"a Blender file", {"BLENDER"}, {".blend"}, "open it in Blender, and " EXPORT},
    {"a 3ds Max scene", {0}, {".max"}, "open it in 3ds Max, and " EXPORT},
    {"a Maya scene", {"//Maya ASCII"}, {".ma", ".mb"}, "open it in Maya, and " EXPORT},
    {"a Cinema 4D scene", {0}, {".c4d"}, "open it in Cinema 4D, and " EXPORT},
    {"a SketchUp model", {0}, {".skp"}, "open it in SketchUp, and " EXPORT},
    {"a PAK, PK3 or ZIP archive", {0}, {".pak", ".pk3", ".zip"}, "unpack it first"},
};
/* clang-format on */

const ForeignFormat *foreign_detect(Bytes bytes, const char *path) {
    const ForeignFormat *named = NULL;
    for (const ForeignFormat *format = formats; format < formats + COUNT_OF(formats); format++) {
        for (size_t i = 0; i < MOST_FOREIGN_SIGNATURES && format->signatures[i]; i++) {
            if (bytes_start_with(bytes, format->signatures[i])) {
                return format;
            }
        }
        for (size_t i = 0; i < MOST_FOREIGN_EXTENSIONS && format->extensions[i]; i++) {
            named = path_has_extension(path, format->extensions[i]) ? format : named;
        }
    }
    return named;
}
