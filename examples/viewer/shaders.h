/* GLSL ES 1.00. A vertex shader is VERTEX_MAIN and then one of the two ways to pose a vertex. */
#ifndef VIEWER_SHADERS_H
#define VIEWER_SHADERS_H

static const char VERTEX_MAIN[] =
    "attribute vec3 position, normal;\n"
    "attribute vec2 uv;\n"
    "attribute vec4 color;\n"
    "uniform vec4 view[3];\n"
    "uniform vec3 lens;\n" /* the scales of X and Y, and the near distance */
    "uniform vec2 uv_origin, uv_step;\n"
    "uniform vec3 tint, emissive;\n"
    "uniform vec4 diffuse;\n"
    "uniform bool is_lit, is_sphere_map, shows_normals;\n"
    "varying vec2 texel_place;\n"
    "varying vec4 light;\n"
    "void pose(out vec3 p, out vec3 n);\n"
    "vec3 apply(vec4 x, vec4 y, vec4 z, vec4 v) { return vec3(dot(x, v), dot(y, v), dot(z, v)); }\n"
    "void main() {\n"
    "    vec3 p, n;\n"
    "    pose(p, n);\n"
    "    p = apply(view[0], view[1], view[2], vec4(p, 1.0));\n"
    "    n = normalize(apply(view[0], view[1], view[2], vec4(n, 0.0)));\n"
    "    gl_Position = vec4(p.xy * lens.xy, -p.z - 2.0 * lens.z, -p.z);\n"
    "    texel_place = is_sphere_map ? 0.5 + vec2(0.5, -0.5) * n.xy : uv_origin + uv_step * uv;\n"
    "    float lamps = 0.48 + 0.12 * n.y + 0.55 * max(dot(n, vec3(-0.36, 0.48, 0.8)), 0.0);\n"
    "    vec3 lit = min(emissive + (is_lit ? lamps : 1.0) * diffuse.rgb, 1.0);\n"
    "    light = vec4(lit * tint * color.rgb / 128.0, diffuse.a * color.a / 255.0);\n"
    "    if (shows_normals) light = vec4(0.5 + 0.5 * n, 1.0);\n"
    "}\n";

static const char POSE_BY_KEYS[] =
    "attribute vec3 next_position, next_normal;\n"
    "uniform vec4 from, to;\n" /* each key's origin, and the length of one step */
    "uniform float weight;\n"
    "void pose(out vec3 p, out vec3 n) {\n"
    "    p = mix(from.xyz + from.w * position, to.xyz + to.w * next_position, weight);\n"
    "    n = mix(normal, next_normal, weight);\n"
    "}\n";

static const char POSE_BY_JOINTS[] =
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
    /* The inverse transpose suits any scale. Its products of rows must not underflow. */
    "    float unit = max(length(x.xyz) + length(y.xyz) + length(z.xyz), 1e-18);\n"
    "    vec3 a = x.xyz / unit, b = y.xyz / unit, c = z.xyz / unit;\n"
    "    n = normal * mat3(cross(b, c), cross(c, a), cross(a, b));\n"
    "    n = dot(a, cross(b, c)) < 0.0 ? -n : n;\n"
    "}\n";

static const char FRAGMENT_MAIN[] = "#ifdef GL_FRAGMENT_PRECISION_HIGH\n"
                                    "precision highp float;\n" /* for a place in a large atlas */
                                    "#else\n"
                                    "precision mediump float;\n"
                                    "#endif\n"
                                    "uniform sampler2D image;\n"
                                    "uniform float cutoff;\n"
                                    "varying vec2 texel_place;\n"
                                    "varying vec4 light;\n"
                                    "void main() {\n"
                                    "    vec4 texel = texture2D(image, texel_place);\n"
                                    "    if (texel.a <= cutoff) discard;\n"
                                    "    gl_FragColor = texel * light;\n"
                                    "}\n";

#endif
