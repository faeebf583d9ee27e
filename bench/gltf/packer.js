// Runs gltfpack on a glTF file, without what an MBJ file with no textures would not hold either.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

import { pack } from "gltfpack";

const LEFT_OUT = /^(extras|images|textures|\w+Texture|TANGENT|(TEXCOORD|COLOR)_[1-9])$/;
const GLB_JSON_LENGTH_AT = 12;
const GLB_JSON_AT = 20;
const GLB_CHUNK_HEADER_BYTES = 8;
const JSON_NAME = "mbj-bench.gltf";
const BINARY_NAME = "mbj-bench.bin";

/** @param {Buffer} bytes */
function splitGlb(bytes) {
  if (bytes.toString("latin1", 0, 4) !== "glTF") {
    return { text: bytes.toString() };
  }
  const end = GLB_JSON_AT + bytes.readUInt32LE(GLB_JSON_LENGTH_AT);
  return {
    text: bytes.toString("utf8", GLB_JSON_AT, end),
    binary: bytes.subarray(end + GLB_CHUNK_HEADER_BYTES),
  };
}

/**
 * As the converter names its clips.
 * @param {{name?: string}[]} animations
 */
function nameAnimations(animations) {
  const taken = new Set();
  animations.forEach((animation, index) => {
    if (!animation.name || taken.has(animation.name)) {
      animation.name = `anim_${index}`;
    }
    taken.add(animation.name);
  });
}

/**
 * Returns a function from gltfpack's flags to a GLB file, which remembers its results.
 * @param {string} path
 */
export function openModel(path) {
  const { text, binary } = splitGlb(readFileSync(path));
  const json = JSON.parse(text, (key, value) => (LEFT_OUT.test(key) ? undefined : value));
  nameAnimations(json.animations ?? []);
  if (binary) {
    json.buffers[0].uri ??= BINARY_NAME;
  }
  const inputs = new Map([
    [JSON_NAME, Buffer.from(JSON.stringify(json))],
    [BINARY_NAME, binary],
  ]);
  const results = new Map();
  return async (/** @type {string} */ flags) => {
    if (!results.has(flags)) {
      await pack(`-i ${JSON_NAME} -o out.glb ${flags}`.split(" "), {
        read: (name) => inputs.get(name) ?? readFileSync(resolve(dirname(path), name)),
        write: (_, data) => results.set(flags, data.slice()),
      });
    }
    return results.get(flags);
  };
}
