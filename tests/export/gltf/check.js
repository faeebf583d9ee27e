// node check.js WRITE-GLB-CASES [FILE...]
//
// Has the program export its figures and the files, then runs the Khronos validator on each GLB and
// plays it in three.js, comparing every corner with the exact pose at each whole and half frame.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

import { validateBytes } from "gltf-validator";
import { AnimationMixer, LoopOnce, Mesh, Texture, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** @typedef {{name: string, frames: number, fps: number}} Clip */
/** @typedef {{name: string, tolerance: number, clips: Clip[]}} Description */
/** @typedef {import("three/addons/loaders/GLTFLoader.js").GLTF} Gltf */

const WARNING = 1;
// A level's coordinates are large enough for their own rounding to count.
const FLOAT_ERROR = 2 ** -21;

/** @param {string} path */
function readBuffer(path) {
  return new Uint8Array(readFileSync(path)).buffer;
}

/** @param {ArrayBuffer} glb */
async function validate(glb) {
  const report = await validateBytes(new Uint8Array(glb), { maxIssues: 0 });
  const fault = report.issues.messages.find((message) => message.severity <= WARNING);
  if (fault) {
    throw new Error(`${fault.code} at ${fault.pointer}: ${fault.message}`);
  }
}

/**
 * Node cannot decode images, and poses do not need them.
 * @param {ArrayBuffer} glb
 */
function load(glb) {
  const loader = new GLTFLoader();
  loader.register(() => ({ name: "blank", loadTexture: () => Promise.resolve(new Texture()) }));
  return loader.parseAsync(glb, "");
}

/** Holds the expected corners, and takes them in order. */
class Poses {
  at = 0;
  worst = 0;

  /** @param {ArrayBuffer} buffer */
  constructor(buffer) {
    this.floats = new Float32Array(buffer);
  }

  /** @param {Mesh} mesh */
  compareMesh(mesh) {
    const expected = new Vector3();
    const vertices = Array.from({ length: mesh.geometry.attributes.position.count }, (_, index) =>
      mesh.getVertexPosition(index, new Vector3()).applyMatrix4(mesh.matrixWorld),
    );
    for (const index of mesh.geometry.index?.array ?? []) {
      expected.fromArray(this.floats, this.at);
      this.at += 3;
      const error = vertices[index].distanceTo(expected) - FLOAT_ERROR * expected.length();
      this.worst = Math.max(this.worst, error);
    }
  }

  /** @param {Gltf} gltf */
  compareScene(gltf) {
    gltf.scene.updateMatrixWorld(true);
    gltf.scene.traverse((node) => {
      if (node instanceof Mesh) {
        this.compareMesh(node);
      }
    });
  }
}

/**
 * @param {Gltf} gltf
 * @param {Clip} clip
 * @param {Poses} poses
 */
function play(gltf, clip, poses) {
  const animation = gltf.animations.find(({ name }) => name === clip.name);
  if (!animation || animation.duration * clip.fps < clip.frames - 1.01) {
    throw new Error(`clip "${clip.name}" is missing or too short`);
  }
  const mixer = new AnimationMixer(gltf.scene);
  const action = mixer.clipAction(animation).setLoop(LoopOnce, 1);
  action.clampWhenFinished = true;
  action.play();
  for (let frame = 0; frame <= clip.frames - 1; frame += 0.5) {
    action.time = Math.fround(frame / clip.fps);
    mixer.update(0);
    poses.compareScene(gltf);
  }
  mixer.stopAllAction();
}

/**
 * @param {string} stem
 * @param {Description} description
 */
async function check(stem, description) {
  const glb = readBuffer(`${stem}.glb`);
  await validate(glb);
  const gltf = await load(glb);
  const poses = new Poses(readBuffer(`${stem}.poses`));
  poses.compareScene(gltf);
  for (const clip of description.clips) {
    play(gltf, clip, poses);
  }
  if (poses.at !== poses.floats.length) {
    throw new Error(`${poses.at / 3} corners were drawn, not ${poses.floats.length / 3}`);
  }
  if (!(poses.worst <= description.tolerance)) {
    throw new Error(`a corner is ${poses.worst} off, beyond ${description.tolerance}`);
  }
}

/** @param {string} folder */
async function checkFolder(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".glb"));
  let failures = 0;
  for (const name of names) {
    const stem = join(folder, name.slice(0, -".glb".length));
    /** @type {Description} */
    const description = JSON.parse(readFileSync(`${stem}.json`, "utf8"));
    try {
      await check(stem, description);
    } catch (error) {
      failures++;
      process.stdout.write(`${name} (${description.name}): ${error}\n`);
    }
  }
  process.stdout.write(`${names.length - failures} passed, ${failures} failed\n`);
  return names.length > 0 && failures === 0;
}

const [program, ...files] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "mbj-gltf-"));
try {
  execFileSync(program, [folder, ...files], { stdio: "inherit" });
  process.exitCode = (await checkFolder(folder)) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
