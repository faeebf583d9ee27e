// node measure.js FOLDER MODEL TOLERANCE
//
// Finds the smallest file that gltfpack makes of the glTF file MODEL, without its textures, and
// that keeps the tolerance when three.js plays it. Prints that file's bytes, and its bytes after
// deflate; or NaN twice if there is none.
//
// FOLDER/clips.tsv has a line for each clip: frames, frames per second and name. FOLDER/poses has
// the exact points, as floats, at each frame of those clips.
import process from "node:process";
import { deflateSync } from "node:zlib";

import { openModel } from "./packer.js";
import { findMiss, readPoses } from "./poses.js";

/** @typedef {import("./poses.js").Pose} Pose */
/** @typedef {(flags: string) => Promise<Uint8Array>} Packer */
/** @typedef {{flags: string, file: Uint8Array}} Result */
/** @typedef {(bits: number[]) => Promise<Result | undefined>} Trial gives nothing if it misses */

// Its strongest compression. UVs are kept though no texture uses them.
const FLAGS = "-cz -kv -vt 10 -vn 6";
// Positions, rotations, translations and scales.
const WIDTHS = [
  { flag: "-vp", least: 1, most: 16 },
  { flag: "-ar", least: 4, most: 16 },
  { flag: "-at", least: 1, most: 24 },
  { flag: "-as", least: 1, most: 24 },
];
const MOST_BITS = 20;
const KEYS_PER_FRAME = [0, 0.5, 1]; // 0 leaves the keys where they are
const HIGHEST_RATE = 100;
const SAMPLE_COUNT = 24;

/** @param {(Result | undefined)[]} results */
function smallest(results) {
  const kept = results.filter((result) => result !== undefined);
  return kept.sort((a, b) => a.file.length - b.file.length).at(0);
}

/** @param {number} bits */
function evenWidths(bits) {
  return WIDTHS.map(({ least, most }) => Math.min(Math.max(bits, least), most));
}

/**
 * Takes a bit from each width in turn, for as long as that keeps the tolerance and saves bytes.
 * @param {Trial} trial
 * @param {number[]} bits
 */
async function descend(trial, bits) {
  let best = await trial(bits);
  const turns = [...WIDTHS.keys()];
  for (let turn = turns.shift(); best && turn !== undefined; turn = turns.shift()) {
    const fewer = bits.map((count, width) => (width === turn ? count - 1 : count));
    const result = fewer[turn] < WIDTHS[turn].least ? undefined : await trial(fewer);
    if (result && result.file.length < best.file.length) {
      [best, bits] = [result, fewer];
      turns.push(turn);
    }
  }
  return best;
}

/**
 * Bisects for the fewest bits that do for all widths alike, and descends from there. It descends
 * from one bit more too, since a finer width may leave room for the others to be coarser.
 * @param {Trial} trial
 */
async function searchWidths(trial) {
  let [tooFew, enough] = [0, MOST_BITS];
  if (!(await trial(evenWidths(enough)))) {
    return undefined;
  }
  while (tooFew + 1 < enough) {
    const bits = (tooFew + enough) >> 1;
    [tooFew, enough] = (await trial(evenWidths(bits))) ? [tooFew, bits] : [bits, enough];
  }
  return smallest([
    await descend(trial, evenWidths(enough)),
    await descend(trial, evenWidths(enough + 1)),
  ]);
}

/**
 * Playing every pose is slow, so the search tries a sample of them, and only its result is played
 * in full. A pose that this misses joins the sample, and the search runs again.
 * @param {Packer} pack
 * @param {Pose[]} poses
 * @param {number} tolerance
 */
async function search(pack, poses, tolerance) {
  const sample = poses.filter((_, index) => index % Math.ceil(poses.length / SAMPLE_COUNT) === 0);
  const rates = KEYS_PER_FRAME.map((keys) =>
    Math.min(Math.round(keys * poses[0].fps), HIGHEST_RATE),
  );
  const missed = new Set();
  /** @type {(rate: number) => Trial} */
  const trialAt = (rate) => async (bits) => {
    const widths = WIDTHS.map(({ flag }, width) => `${flag} ${bits[width]}`);
    const flags = [FLAGS, ...widths, "-af", rate].join(" ");
    const file = await pack(flags);
    if (missed.has(flags) || (await findMiss(file, sample, tolerance))) {
      missed.add(flags);
      return undefined;
    }
    return { flags, file };
  };
  for (;;) {
    let best;
    for (const rate of new Set(rates)) {
      best = smallest([best, await searchWidths(trialAt(rate))]);
    }
    const miss = best && (await findMiss(best.file, poses, tolerance));
    if (!best || !miss) {
      return best;
    }
    missed.add(best.flags);
    sample.unshift(miss);
  }
}

const [folder, model, tolerance] = process.argv.slice(2);
const file = (await search(openModel(model), readPoses(folder), Number(tolerance)))?.file;
const sizes = file ? [file.length, deflateSync(file, { level: 9 }).length] : [NaN, NaN];
process.stdout.write(`${sizes.join(" ")}\n`);
