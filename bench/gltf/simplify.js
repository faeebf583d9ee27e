// node simplify.js FILE TRIANGLES
//
// Runs meshoptimizer's simplifier at several settings, and prints a line of indices for each
// distinct result that has at most TRIANGLES triangles. FILE has a line of "x y z u v" for each
// vertex, an empty line, and then the indices.
import { readFileSync } from "node:fs";
import process from "node:process";

import { MeshoptSimplifier } from "meshoptimizer";

/** @type {import("meshoptimizer").SimplifierFlags[][]} */
const SETTINGS = [[], ["Regularize"], ["Permissive"], ["Regularize", "Permissive"]];
const UV_WEIGHTS = [0.1, 1, 10];
const ANY_ERROR = 1e9;

/** @param {string} text */
function numbers(text) {
  return text.trim().split(/\s+/).map(Number);
}

const [vertexText, indexText] = readFileSync(process.argv[2], "utf8").split("\n\n");
const vertices = vertexText.split("\n").map(numbers);
const positions = Float32Array.from(vertices.flatMap((vertex) => vertex.slice(0, 3)));
const uvs = Float32Array.from(vertices.flatMap((vertex) => vertex.slice(3)));
const indices = Uint32Array.from(numbers(indexText));
const goal = 3 * Number(process.argv[3]);

const lines = new Set();
await MeshoptSimplifier.ready;
for (const flags of SETTINGS) {
  for (const weight of UV_WEIGHTS) {
    const [kept] = MeshoptSimplifier.simplifyWithAttributes(
      indices,
      positions,
      3,
      uvs,
      2,
      [weight, weight],
      null,
      goal,
      ANY_ERROR,
      flags,
    );
    if (kept.length > 0 && kept.length <= goal) {
      lines.add(`${kept.join(" ")}\n`);
    }
  }
}
process.stdout.write([...lines].join(""));
