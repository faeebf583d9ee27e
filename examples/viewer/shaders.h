/* GLSL ES 1.00. The vertex shader is compiled twice: with MOST_JOINTS defined it skins, and
 * without, it blends two key frames. The lighting is that of `mbjtool render`. */
#ifndef VIEWER_SHADERS_H
#define VIEWER_SHADERS_H

static const char VERTEX_SHADER[] =
    "attribute vec3 position, normal;\n"
    "attribute vec2 uv;\n"
    "attribute vec4 color;\n"
    "uniform vec4 view[3];\n"
    "uniform vec4 lens;\n"      /* the scales of X and Y, and the near distance */
    "uniform vec4 uv_map;\n"    /* two offsets, and two scales */
    "uniform vec4 colors[4];\n" /* diffuse, ambient, specular and shininess, emissive */
    "uniform vec4 switches;\n"  /* lit, sphere map, show normals */
    "uniform vec4 tint;\n"
    "varying vec2 texel_place;\n"
    "varying vec4 light;\n"
    "vec3 apply(vec4 x, vec4 y, vec4 z, vec4 v) { return vec3(dot(x, v), dot(y, v), dot(z, v)); }\n"

    "#ifdef MOST_JOINTS\n"
    "attribute vec4 joints, weights;\n"
    "uniform vec4 palette[3 * MOST_JOINTS];\n"
    "void pose(out vec3 p, out vec3 n) {\n"
    "    vec4 x = vec4(0.0), y = x, z = x;\n"
    "    for (int i = 0; i < 4; i++) {\n"
    "        int row = 3 * int(joints[i]);\n"
    "        float weight = weights[i] / 16384.0;\n" /* MBJ_WEIGHT_ONE */
    "        x += weight * palette[row];\n"
    "        y += weight * palette[row + 1];\n"
    "        z += weight * palette[row + 2];\n"
    "    }\n"
    "    p = apply(x, y, z, vec4(position, 1.0));\n"
    "    n = apply(x, y, z, vec4(normal, 0.0));\n"
    "}\n"
    "#else\n"
    "attribute vec3 next_position, next_normal;\n"
    "uniform vec4 keys[3];\n" /* the origin and step of each key, and the weight of the second */
    "void pose(out vec3 p, out vec3 n) {\n"
    "    p = mix(keys[0].xyz + keys[0].w * position,\n"
    "            keys[1].xyz + keys[1].w * next_position, keys[2].x);\n"
    "    n = mix(normal, next_normal, keys[2].x);\n"
    "}\n"
    "#endif\n"

    "vec3 shade(vec3 n) {\n"
    "    vec3 key = vec3(-0.36, 0.48, 0.8);\n"
    "    float diffuse = 0.48 + 0.12 * n.y + 0.55 * max(dot(n, key), 0.0);\n"
    "    float facing = max(dot(n, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0);\n"
    "    float specular = colors[2].a > 0.0 ? 0.4 * pow(facing, colors[2].a) : 0.0;\n"
    "    return diffuse * colors[0].rgb + 0.06 * colors[1].rgb + specular * colors[2].rgb;\n"
    "}\n"
    "void main() {\n"
    "    vec3 p, n;\n"
    "    pose(p, n);\n"
    "    p = apply(view[0], view[1], view[2], vec4(p, 1.0));\n"
    "    n = normalize(apply(view[0], view[1], view[2], vec4(n, 0.0)));\n"
    "    gl_Position = vec4(p.xy * lens.xy, -p.z - 2.0 * lens.z, -p.z);\n"
    "    texel_place = switches.y > 0.0 ? 0.5 + vec2(0.5, -0.5) * n.xy\n"
    "                                   : uv_map.xy + uv_map.zw * uv;\n"
    "    vec3 lit = min(colors[3].rgb + (switches.x > 0.0 ? shade(n) : colors[0].rgb), 1.0);\n"
    "    light = vec4(lit * tint.rgb / 128.0, colors[0].a / 255.0) * color;\n"
    "    if (switches.z > 0.0) light = vec4(0.5 + 0.5 * n, 1.0);\n"
    "}\n";

static const char FRAGMENT_SHADER[] = "precision mediump float;\n"
                                      "uniform sampler2D image;\n"
                                      "uniform vec4 cutoff;\n"
                                      "#ifdef GL_FRAGMENT_PRECISION_HIGH\n"
                                      "varying highp vec2 texel_place;\n" /* atlases need it */
                                      "#else\n"
                                      "varying vec2 texel_place;\n"
                                      "#endif\n"
                                      "varying vec4 light;\n"
                                      "void main() {\n"
                                      "    vec4 texel = texture2D(image, texel_place);\n"
                                      "    if (texel.a <= cutoff.x) discard;\n"
                                      "    gl_FragColor = texel * light;\n"
                                      "}\n";

#endif
