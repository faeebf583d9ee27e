// Plays a GLB file in three.js, and holds it against the source's exact poses.
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { AnimationMixer, LoopOnce, Mesh, Vector3 } from "three";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** @typedef {{clip: string, fps: number, frame: number, points: Float32Array}} Pose */
/** @typedef {import("three/addons/loaders/GLTFLoader.js").GLTF} Gltf */

/**
 * measure.js describes the folder.
 * @param {string} folder
 * @returns {Pose[]}
 */
export function readPoses(folder) {
  const lines = readFileSync(join(folder, "clips.tsv"), "utf8").split("\n").filter(Boolean);
  const moments = lines.flatMap((line) => {
    const [frames, fps, clip] = line.split("\t");
    const length = Number(frames);
    return Array.from({ length }, (_, frame) => ({ clip, fps: Number(fps), frame }));
  });
  const floats = new Float32Array(new Uint8Array(readFileSync(join(folder, "poses"))).buffer);
  const length = floats.length / moments.length;
  return moments.map((moment, index) => ({
    ...moment,
    points: floats.subarray(index * length, (index + 1) * length),
  }));
}

/** @param {Gltf} gltf */
function capture(gltf) {
  /** @type {number[]} */
  const floats = [];
  const point = new Vector3();
  gltf.scene.updateMatrixWorld(true);
  gltf.scene.traverse((node) => {
    for (let v = 0; node instanceof Mesh && v < node.geometry.attributes.position.count; v++) {
      node.getVertexPosition(v, point).applyMatrix4(node.matrixWorld);
      floats.push(point.x, point.y, point.z);
    }
  });
  return floats;
}

/**
 * @param {Gltf} gltf
 * @param {AnimationMixer} mixer
 * @param {Pose} pose
 */
function play(gltf, mixer, pose) {
  mixer.stopAllAction();
  // gltfpack drops an animation that never leaves the rest pose.
  const animation = gltf.animations.find(({ name }) => name === pose.clip);
  if (animation) {
    const action = mixer.clipAction(animation).setLoop(LoopOnce, 1).play();
    action.time = Math.fround(pose.frame / pose.fps);
  }
  mixer.update(0);
  return capture(gltf);
}

/**
 * @param {number[]} vertices
 * @param {number[]} played
 * @param {Float32Array} point
 * @param {number} tolerance
 */
function keepNear(vertices, played, point, tolerance) {
  const near = [];
  for (const vertex of vertices) {
    const x = played[3 * vertex] - point[0];
    const y = played[3 * vertex + 1] - point[1];
    const z = played[3 * vertex + 2] - point[2];
    if (x * x + y * y + z * z <= tolerance * tolerance) {
      near.push(vertex);
    }
  }
  return near;
}

/**
 * The first pose that the file misses, if any. gltfpack renumbers vertices, so a point may have any
 * vertex that follows it within the tolerance through all the poses.
 * @param {Uint8Array} glb
 * @param {Pose[]} poses
 * @param {number} tolerance
 */
export async function findMiss(glb, poses, tolerance) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
  const gltf = await loader.parseAsync(new Uint8Array(glb).buffer, "");
  const mixer = new AnimationMixer(gltf.scene);
  const vertices = Array.from({ length: capture(gltf).length / 3 }, (_, vertex) => vertex);
  const followers = Array.from({ length: poses[0].points.length / 3 }, () => vertices);
  return poses.find((pose) => {
    const played = play(gltf, mixer, pose);
    return followers.some((candidates, index) => {
      const point = pose.points.subarray(3 * index, 3 * index + 3);
      followers[index] = keepNear(candidates, played, point, tolerance);
      return followers[index].length === 0;
    });
  });
}
