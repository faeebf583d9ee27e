// node measure.js FOLDER
//
// Runs gltfpack on FOLDER/in.glb at many settings, and plays each result in three.js. Prints the
// bytes and the largest error of each that no other beats in both, in order of error.
//
// FOLDER/clips.tsv has a line for each clip: frames, frames per second and name. FOLDER/poses has
// the exact points, as floats, at each whole and half frame of those clips.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

import { pack } from "gltfpack";
import { AnimationMixer, LoopOnce, Mesh, SkinnedMesh, Vector3 } from "three";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** @typedef {{name: string, frames: number, fps: number}} Clip */
/** @typedef {import("three/addons/loaders/GLTFLoader.js").GLTF} Gltf */

// Its strongest compression. UVs are kept though no texture uses them.
const FLAGS = "-cz -kv -vt 10 -vn 6";
const POSITION_BITS = [6, 7, 8, 9, 10, 11, 12, 13];
const MORE_ROTATION_BITS = [0, 1, 3];
const MORE_TRANSLATION_BITS = [-2, 1];
const KEYS_PER_FRAME = [0, 1, 2]; // 0 leaves the keys where they are
const HIGHEST_RATE = 100;

/**
 * @param {boolean} isSkinned
 * @param {number} fps
 */
function listSettings(isSkinned, fps) {
  if (!isSkinned) {
    return POSITION_BITS.map((bits) => `${FLAGS} -vp ${bits} -af 0`);
  }
  const widths = POSITION_BITS.flatMap((bits) =>
    MORE_ROTATION_BITS.flatMap((rotation) =>
      MORE_TRANSLATION_BITS.map((more) => `-vp ${bits} -ar ${bits + rotation} -at ${bits + more}`),
    ),
  );
  const rates = KEYS_PER_FRAME.map((keys) => Math.min(Math.round(keys * fps), HIGHEST_RATE));
  return rates.flatMap((rate) => widths.map((flags) => `${FLAGS} ${flags} -af ${rate}`));
}

/**
 * @param {Uint8Array} glb
 * @param {string} flags
 */
async function compress(glb, flags) {
  let packed = new Uint8Array();
  await pack(`-i in.glb -o out.glb ${flags}`.split(" "), {
    read: () => glb,
    write: (_, data) => (packed = data.slice()),
  });
  return packed;
}

/** @param {Uint8Array} glb */
function load(glb) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
  return loader.parseAsync(new Uint8Array(glb).buffer, "");
}

/** @param {Gltf} gltf */
function capture(gltf) {
  /** @type {number[]} */
  const floats = [];
  const point = new Vector3();
  gltf.scene.updateMatrixWorld(true);
  gltf.scene.traverse((node) => {
    for (let v = 0; node instanceof Mesh && v < node.geometry.attributes.position.count; v++) {
      floats.push(...node.getVertexPosition(v, point).applyMatrix4(node.matrixWorld));
    }
  });
  return Float32Array.from(floats);
}

/**
 * @param {Gltf} gltf
 * @param {Clip} clip
 */
function play(gltf, clip) {
  const mixer = new AnimationMixer(gltf.scene);
  // gltfpack drops an animation that never leaves the rest pose.
  const animation = gltf.animations.find(({ name }) => name === clip.name);
  const action = animation && mixer.clipAction(animation).setLoop(LoopOnce, 1).play();
  const poses = Array.from({ length: 2 * clip.frames - 1 }, (_, half) => {
    if (action) {
      action.clampWhenFinished = true;
      action.time = Math.fround(half / 2 / clip.fps);
    }
    mixer.update(0);
    return capture(gltf);
  });
  mixer.stopAllAction();
  return poses;
}

/**
 * The furthest that a point and a vertex ever are apart. It stops early beyond `limit`.
 * @param {Float32Array[]} exact
 * @param {number} point
 * @param {Float32Array[]} played
 * @param {number} vertex
 * @param {number} limit
 */
function furthestApart(exact, point, played, vertex, limit) {
  let furthest = 0;
  for (let i = 0; i < exact.length && furthest < limit; i++) {
    const x = exact[i][3 * point] - played[i][3 * vertex];
    const y = exact[i][3 * point + 1] - played[i][3 * vertex + 1];
    const z = exact[i][3 * point + 2] - played[i][3 * vertex + 2];
    furthest = Math.max(furthest, Math.sqrt(x * x + y * y + z * z));
  }
  return furthest;
}

/**
 * gltfpack renumbers vertices, so each point is held against the one that follows it best.
 * @param {Float32Array[]} exact
 * @param {Float32Array[]} played
 */
function largestError(exact, played) {
  let largest = 0;
  for (let point = 0; point < exact[0].length / 3; point++) {
    let best = Infinity;
    for (let vertex = 0; vertex < played[0].length / 3 && best > largest; vertex++) {
      best = Math.min(best, furthestApart(exact, point, played, vertex, best));
    }
    largest = Math.max(largest, best);
  }
  return largest;
}

/** @param {string} folder */
function readReference(folder) {
  const lines = readFileSync(join(folder, "clips.tsv"), "utf8").split("\n").filter(Boolean);
  const clips = lines.map((line) => {
    const [frames, fps, name] = line.split("\t");
    return { name, frames: Number(frames), fps: Number(fps) };
  });
  const floats = new Float32Array(new Uint8Array(readFileSync(join(folder, "poses"))).buffer);
  const count = clips.reduce((sum, clip) => sum + 2 * clip.frames - 1, 0);
  const length = floats.length / count;
  const exact = Array.from({ length: count }, (_, i) =>
    floats.subarray(i * length, (i + 1) * length),
  );
  return { clips, exact };
}

/** @param {string} folder */
async function measure(folder) {
  const { clips, exact } = readReference(folder);
  const glb = readFileSync(join(folder, "in.glb"));
  const { scene } = await load(glb);
  const isSkinned = scene.getObjectByProperty("isSkinnedMesh", true) instanceof SkinnedMesh;
  const results = [];
  for (const flags of listSettings(isSkinned, clips[0].fps)) {
    const packed = await compress(glb, flags);
    const gltf = await load(packed);
    const played = clips.flatMap((clip) => play(gltf, clip));
    results.push({ bytes: packed.length, error: largestError(exact, played) });
  }
  return results.sort((a, b) => a.error - b.error || a.bytes - b.bytes);
}

let fewestBytes = Infinity;
for (const { bytes, error } of await measure(process.argv[2])) {
  if (bytes < fewestBytes) {
    fewestBytes = bytes;
    process.stdout.write(`${bytes} ${error}\n`);
  }
}
