// Plays the example game on the sample level, with keys and fingers, on a clock that the test winds.
// The robot starts at Z 2560, facing a pad from 4096 to 5120 that opens a door at 6656 for 5 s.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { assertPicture, build, cameraFlags, mbjtool, openPage, sample, work } from "./support.js";

/** @import { TestContext } from "node:test" */
/** @import { Page } from "playwright-core" */
/** @import { Entity, Vector, World } from "../../adapters/web/src/index.js" */

// The page's globals, for the functions that run there.
const { game, played, contexts, wind } = /** @type {Globals} */ (
  /** @type {unknown} */ (globalThis)
);
/**
 * @typedef {object} Globals
 * @property {{world: World, lara: {entity: Entity}, camera: {eye: Vector, follow: Function}}} game
 * @property {AudioBuffer[]} played
 * @property {AudioContext[]} contexts
 * @property {(ticks: number) => Promise<void>} wind
 */

const [RAMP, DOOR, DOOR_Z] = [1, 2, 6656];

const example = fileURLToPath(new URL("../../examples/web-game", import.meta.url));
cpSync(example, join(work, "examples/web-game"), { recursive: true });
mkdirSync(join(work, "build"));
symlinkSync(join(build, "web"), join(work, "build/web"));

/** Runs in the page first. A frame comes only when the clock is wound, and has up to 5 ticks. */
function takeOverClockAndSpeaker() {
  /** @type {FrameRequestCallback[]} */
  const waiting = [];
  let now = 0;
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  async function wind(/** @type {number} */ ticks) {
    for (; ticks > 0; ticks -= 5) {
      now += (Math.min(ticks, 5) * 1000) / 30 + 1e-6;
      waiting.splice(0).forEach((callback) => callback(now));
      await Promise.resolve();
    }
  }
  /** @type {(AudioBuffer | null)[]} */
  const played = [];
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function () {
    played.push(this.buffer);
    start.call(this);
  };
  /** @type {AudioContext[]} */
  const contexts = [];
  const { resume } = AudioContext.prototype;
  AudioContext.prototype.resume = function () {
    contexts.push(this);
    return resume.call(this);
  };
  Object.assign(globalThis, { wind, played, contexts });
}

/** @type {(t: TestContext, source: string, ...flags: string[]) => Promise<Page>} */
async function openGame(t, source, ...flags) {
  mbjtool("convert", sample(source), ...flags, "-o", "build/level.mbj");
  const page = await openPage(t, "examples/web-game/index.html", undefined, takeOverClockAndSpeaker);
  const hasStarted = () => "game" in globalThis || document.querySelector("output")?.textContent;
  await page.waitForFunction(hasStarted, null, { polling: 50 });
  assert.equal(await page.locator("output").textContent(), "");
  await pass(page, 10);
  return page;
}

/**
 * Lets time pass, and checks that the camera is then in the open.
 * @type {(page: Page, ticks: number) => Promise<{x: number, y: number, z: number, door: number}>}
 */
async function pass(page, ticks) {
  await page.evaluate((ticks) => wind(ticks), ticks);
  const { position, door, eye, space } = await page.evaluate((index) => {
    const { world, lara, camera } = game;
    const { eye } = camera;
    const space = world.heights(world.level.room, eye[0], eye[2]);
    return { position: lara.entity.position, door: world.entities[index].state, eye, space };
  }, DOOR);
  assert.ok(space && eye[1] > space.floor && eye[1] < space.ceiling, `the eye is at ${eye}`);
  const [x, y, z] = position;
  return { x, y, z, door };
}

/** @type {(page: Page, key: string, ticks: number) => ReturnType<typeof pass>} */
async function hold(page, key, ticks) {
  await page.keyboard.down(key);
  const result = await pass(page, ticks);
  await page.keyboard.up(key);
  return result;
}

/** @type {(page: Page, position: Vector, room: number) => Promise<unknown>} */
const carry = (page, position, room) =>
  page.evaluate((place) => void Object.assign(game.lara.entity, place), { position, room });

test("a pad opens a door for a while, and the closed door stops her", async (t) => {
  const page = await openGame(t, "level1.phd");
  assert.equal((await hold(page, "ArrowUp", 30)).door, 0);
  assert.equal((await hold(page, "ArrowUp", 40)).door, 1);
  assert.equal((await pass(page, 160)).door, 0);
  const stopped = await hold(page, "ArrowUp", 40);
  assert.ok(stopped.z > DOOR_Z - 250 && stopped.z < DOOR_Z - 100, `she is at ${stopped.z}`);

  await carry(page, [-4608, 0, 4608], 0);
  const onTop = await hold(page, "KeyW", 160);
  assert.ok(onTop.y === 512 && onTop.z > 10_000 && onTop.z < 10_240, `she is at ${onTop.z}`);
  await hold(page, "ArrowLeft", 35); // the camera swings into the wall
});

test("two fingers make her run and jump, with footsteps", async (t) => {
  const page = await openGame(t, "level1.phd", "--compact");
  const session = await page.context().newCDPSession(page);
  const fingers = [];
  for (const name of ["ahead", "jump"]) {
    const box = await page.locator(`[name=${name}]`).boundingBox();
    fingers.push({ x: (box?.x ?? 0) + 9, y: (box?.y ?? 0) + 9, id: fingers.length });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [fingers[0]] });
  await page.waitForFunction(() => contexts[0]?.state === "running", null, { polling: 20 });
  const running = await pass(page, 15);
  assert.deepEqual([running.y, running.z], [0, 2560 + 15 * 40]);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers });
  await pass(page, 5);
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.ok((await pass(page, 20)).y > 700);
  const landed = await pass(page, 25);
  assert.deepEqual([landed.y, landed.z], [0, (await pass(page, 20)).z]);

  // Each sample is a square wave of 400 frames, which starts at -100 of 128.
  const steps = await page.evaluate(() =>
    played.map((buffer) => [buffer.length, buffer.sampleRate, buffer.getChannelData(0)[10]]),
  );
  assert.equal(steps.length, 2);
  for (const [length, rate, value] of steps) {
    assert.ok(length === 400 && rate === 11025 && Math.abs(value + 0.76) < 0.1, `${steps}`);
  }

  const isSilent = await page.evaluate(async () => {
    await contexts[0].suspend();
    return (await game.world.playSound(contexts[0].destination, 5)) === null;
  });
  assert.ok(isSilent, "a sound is kept for when the context runs again");
});

test("a bridge holds her, and the picture is that of mbjtool render", async (t) => {
  const page = await openGame(t, "level5.trc", "--sound-format=opus");
  await carry(page, [-5632, 1000, 7680], RAMP);
  assert.equal((await pass(page, 30)).y, 384);

  const seconds = await page.evaluate(async () => {
    const context = new OfflineAudioContext(1, 1, 48000);
    return (await game.world.playSound(context.destination, 5))?.buffer?.duration;
  });
  assert.ok(Math.abs((seconds ?? 0) - 400 / 11025) < 0.002, `the sample lasts ${seconds} s`);

  // From the hall, where she started.
  await page.addStyleTag({ content: "button { display: none }" });
  const view = { target: [-4608, 900, 5900], distance: 0, yaw: 180, pitch: -10, nearPlane: 16 };
  const camera = { ...view, target: /** @type {Vector} */ (view.target), fieldOfView: 60 };
  await carry(page, [-4608, 0, 2560], 0);
  await page.evaluate((camera) => {
    game.camera.follow = () => Object.assign(game.world.level, { room: 0, seconds: 0 }) && camera;
    const turn = () => wind(1).then(() => setTimeout(turn, 100));
    turn();
  }, camera);
  const flags = ["build/level.mbj", "--room=0", ...cameraFlags(camera)];
  await assertPicture(t, page, flags, [], ["--pitch=0"]);
});

test("a trigger flips the rooms", async (t) => {
  const page = await openGame(t, "overlap.phd");
  const topOfRamp = () => page.evaluate(() => game.world.heights(1, -4608, 9728)?.floor);
  assert.equal(await topOfRamp(), 512);
  await hold(page, "ArrowRight", 20);
  await hold(page, "ArrowUp", 20);
  assert.equal(await topOfRamp(), 0);
});

test("an entity draws another model's mesh, and then its own again", async (t) => {
  const page = await openGame(t, "level1.phd");
  /** @type {(model: string | null) => Promise<string>} */
  const pictureWith = (model) =>
    page.evaluate(async (model) => {
      game.lara.entity.swapMesh(0, model);
      await wind(1e-9);
      return document.getElementsByTagName("canvas")[0].toDataURL();
    }, model);
  const own = await pictureWith(null);
  assert.ok((await pictureWith("object_57")) !== own);
  assert.ok((await pictureWith(null)) === own);
  await assert.rejects(pictureWith("dragon"), /no such model: dragon/);
});
