// Packs the module, installs the tarball as a game would, and draws with it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { assertPicture, build, cameraFlags, mbjtool, openPage, sample, work } from "./support.js";

/** @import { Asset, Renderer } from "../../adapters/web/src/index.js" */

// The page's globals, for the functions that run there.
const { renderer, asset } = /** @type {{renderer: Renderer, asset: Asset}} */ (
  /** @type {unknown} */ (globalThis)
);

/** @type {(program: string, ...words: string[]) => string} */
const run = (program, ...words) => execFileSync(program, words, { cwd: work, encoding: "utf8" });

writeFileSync(join(work, "package.json"), '{"type": "module"}');
const tarball = run("npm", "pack", "--silent", join(build, "web")).trim();
run("npm", "install", "--offline", "--silent", "--no-audit", `./${tarball}`);
mbjtool("convert", sample("squire.ms3d"), "--compact", "-o", "squire.mbj");
copyFileSync(new URL("../release/2/web.js", import.meta.url), join(work, "release-2.js"));

const GAME = `
import { createRenderer } from "mbj";
const gl = document.querySelector("canvas")?.getContext("webgl2", { preserveDrawingBuffer: true });
if (!gl) throw new Error("no WebGL");
const renderer = await createRenderer(gl);
const asset = await renderer.load("squire.mbj");
const squire = asset.spawn();
squire.play("all");
squire.advance(0.5);
const camera = squire.cameraAround();
const { view, projection } = renderer.cameraMatrices(camera, 1);
gl.clearColor(0.35, 0.39, 0.49, 1);
gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
renderer.begin(view, projection);
squire.draw();
renderer.end();
Object.assign(globalThis, { renderer, asset, camera });`;

/** @param {import("node:test").TestContext} t */
async function openGame(t) {
  writeFileSync(
    join(work, "game.html"),
    `<meta name="viewport" content="width=device-width"><canvas width="320" height="320"></canvas>
     <script type="importmap">{"imports": {"mbj": "./node_modules/mbj/src/index.js"}}</script>
     <script type="module">${GAME}</script>`,
  );
  const page = await openPage(t, "game.html");
  await page.waitForFunction(() => "camera" in globalThis);
  return page;
}

test("a game draws with it", async (t) => {
  const page = await openGame(t);
  const { fps } = JSON.parse(`${mbjtool("info", "squire.mbj", "--json")}`).models[0].clips[0];
  const flags = ["squire.mbj", ...cameraFlags(await page.evaluate("camera"))];
  await assertPicture(t, page, flags, ["--clip=all", `--frame=${fps / 2}`], ["--shading=flat"]);
});

test("a program that was written for release 2 runs", async (t) => {
  const skins = ["--skin", sample("squire.png"), "--skin", sample("red.png")];
  mbjtool("convert", sample("squire.ms3d"), ...skins, "--max-texture=16", "-o", "skins.mbj");
  mbjtool("convert", sample("level5.trc"), "-o", "level.mbj");
  const page = await openGame(t);
  const inputs = {
    wasm: "node_modules/mbj/mbj.wasm",
    character: "skins.mbj",
    part: "cape",
    level: "level.mbj",
  };
  const call = `({ useEverything }) => useEverything(${JSON.stringify(inputs)})`;
  await page.evaluate(`import("./release-2.js").then(${call})`);
});

test("a file that arrives while the context is lost is loaded once that is back", async (t) => {
  const page = await openGame(t); // which fails on a warning
  const models = await page.evaluate(async () => {
    const [canvas] = document.getElementsByTagName("canvas");
    const control = canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context");
    const bytes = await (await fetch("squire.mbj")).arrayBuffer();
    canvas.addEventListener("webglcontextlost", () => setTimeout(() => control?.restoreContext()));
    control?.loseContext();
    return (await renderer.load(bytes)).models;
  });
  assert.deepEqual(models, ["squire"]);
});

test("a sample at 4 kHz keeps its length, and one that cannot be decoded is silent", async (t) => {
  // The level's WAV files state their rate and then their bytes a second, which are as many.
  const source = readFileSync(sample("level1.phd"), "hex");
  const slowed = source.replaceAll("112b0000112b0000", "a00f0000a00f0000"); // 11025 to 4000
  writeFileSync(join(work, "slow.phd"), slowed, "hex");
  mbjtool("convert", "slow.phd", "-o", "slow.mbj");
  mbjtool("convert", sample("level1.phd"), "--sound-format=opus", "-o", "opus.mbj");
  const page = await openGame(t);
  const { rate, seconds, silence, warnings } = await page.evaluate(async (name) => {
    const { createRenderer, openWorld } = await import(name);
    /** @type {string[]} */
    const warnings = [];
    const gl = document.createElement("canvas").getContext("webgl");
    const own = await createRenderer(gl, { warn: (/** @type {string} */ w) => warnings.push(w) });
    const context = new OfflineAudioContext(1, 1, 48000);
    context.decodeAudioData = () => Promise.reject(new Error("no such codec"));
    Math.random = () => 0.5; // which leaves the pitch as it is
    const play = async (/** @type {string} */ file) =>
      openWorld(await own.load(file)).playSound(context.destination, 5);
    const { buffer, playbackRate } = await play("slow.mbj");
    const seconds = buffer.duration / playbackRate.value;
    return { rate: buffer.sampleRate, seconds, silence: await play("opus.mbj"), warnings };
  }, "mbj");
  assert.ok(rate >= 8000 && Math.abs(seconds - 400 / 4000) < 0.001, `${rate} Hz, ${seconds} s`);
  assert.equal(silence, null);
  assert.match(`${warnings}`, /cannot decode sample/);
});

test("its declarations accept both programs, and refuse a wrong call", () => {
  writeFileSync(join(work, "game.ts"), `${GAME}\n// @ts-expect-error\nsquire.play(3);`);
  const tsc = fileURLToPath(new URL("node_modules/typescript/bin/tsc", import.meta.url));
  run(
    process.execPath,
    tsc,
    "--noEmit",
    "--strict",
    "--checkJs",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "game.ts",
    "release-2.js",
  );
});

test("mistakes throw, and say why", async (t) => {
  const page = await openGame(t);
  await assert.rejects(
    page.evaluate(() => asset.spawn().play("moonwalk")),
    /moonwalk/,
  );
  await assert.rejects(
    page.evaluate(() => asset.spawn("dragon")),
    /dragon/,
  );
  const swapWithNothing = () => {
    const instance = asset.spawn();
    instance.swapMesh(instance.joints[0], "griffin");
  };
  await assert.rejects(page.evaluate(swapWithNothing), /griffin/);
  await assert.rejects(
    page.evaluate(() => renderer.load(new Uint8Array(99))),
    /not an MBJ file/,
  );
  const useAfterUnload = () => {
    const instance = asset.spawn();
    asset.unload();
    instance.advance(1);
  };
  await assert.rejects(page.evaluate(useAfterUnload), /the asset has been freed/);
});

test("an instance attaches to a joint, which moves within the bounds", async (t) => {
  const page = await openGame(t);
  const { before, after, box } = await page.evaluate(() => {
    const [body, prop] = [asset.spawn(), asset.spawn()];
    const joint = body.joints[body.joints.length - 1];
    const place = () => [...body.jointMatrix(joint).subarray(12, 15)];
    const before = place();
    prop.attachTo(body, joint);
    prop.play("all");
    body.play("all");
    body.advance(1.3);
    if (prop.seconds !== body.seconds) {
      throw new Error("the prop does not keep time");
    }
    return { before, after: place(), box: body.bounds() };
  });
  assert.notDeepEqual(after, before);
  assert.ok(after.every((value, axis) => value >= box.min[axis] && value <= box.max[axis]));
});

test("the heap's blocks never overlap, and freed ones merge", () => {
  const code = new WebAssembly.Module(readFileSync(join(work, "node_modules/mbj/mbj.wasm")));
  const stubs = new Proxy({}, { get: () => () => 0 });
  const instance = new WebAssembly.Instance(code, { gl: stubs, Math: stubs, host: stubs });
  const { memory, web_allocate, web_release } = /** @type {any} */ (instance.exports);
  const WHOLE = 1 << 20;
  web_release(web_allocate(WHOLE));
  const { byteLength } = memory.buffer;
  /** @type {Uint8Array[]} */
  const blocks = [];
  for (let step = 0, seed = 1; step < 5000; step++) {
    seed = (seed * 48271) % 2147483647;
    const [place, size] = [seed % 64, seed % 4001];
    assert.ok(blocks[place]?.every((byte) => byte === place) ?? true);
    web_release(blocks[place]?.byteOffset ?? 0);
    blocks[place] = new Uint8Array(memory.buffer, web_allocate(size), size).fill(place);
    assert.equal(blocks[place].byteOffset % 8, 0);
  }
  blocks.forEach((block) => web_release(block.byteOffset));
  assert.notEqual(web_allocate(WHOLE), 0);
  assert.equal(memory.buffer.byteLength, byteLength);
  assert.equal(web_allocate(2 ** 31 - 1), 0);
});
