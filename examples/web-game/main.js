// Loads a level, ticks the game 30 times a second, and draws between the ticks.
import { createRenderer, openWorld } from "mbj";

import { FollowingCamera } from "./camera.js";
import { Controls } from "./controls.js";
import { Lara } from "./lara.js";
import { Mechanisms } from "./mechanisms.js";

const TICK_MILLISECONDS = 1000 / 30;
const MOST_TICKS_A_FRAME = 5;
const MOST_PIXEL_RATIO = 2;

/** @type {(canvas: HTMLCanvasElement, source: string) => Promise<void>} */
async function play(canvas, source) {
  const settings = { alpha: false };
  const gl = /** @type {WebGLRenderingContext} */ (
    canvas.getContext("webgl2", settings) ?? canvas.getContext("webgl", settings)
  );
  if (!gl) {
    throw new Error("this browser has no WebGL");
  }
  const renderer = await createRenderer(gl);
  const world = openWorld(await renderer.load(source));
  const { level } = world;
  level.skipsEntities = true;

  /** @type {AudioContext | undefined} */
  let audio; // a browser stays silent until the first key or touch
  for (const type of ["keydown", "pointerdown", "pointerup"]) {
    addEventListener(type, () => (audio ??= new AudioContext()).resume());
  }
  /** @type {(sound: number, volume?: number) => void} */
  function playSound(sound, volume) {
    if (audio) {
      world.playSound(audio.destination, sound, volume);
    }
  }

  const controls = new Controls();
  const lara = new Lara(world, playSound);
  const mechanisms = new Mechanisms(world, lara, playSound);
  const camera = new FollowingCamera(world, lara.entity);

  function tick() {
    lara.tick(controls.read());
    mechanisms.tick();
    level.seconds += TICK_MILLISECONDS / 1000;
  }

  /** @type {(fraction: number, seconds: number) => void} */
  function draw(fraction, seconds) {
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const [width, height] = [innerWidth, innerHeight].map((side) => Math.ceil(side * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const viewpoint = camera.follow(fraction, seconds);
    const { view, projection } = renderer.cameraMatrices(viewpoint, width / height);
    renderer.begin(view, projection);
    level.draw();
    world.entities.forEach((entity) => entity.draw(fraction));
    renderer.end();
  }

  Object.assign(globalThis, { game: { world, lara, camera } }); // for the browser's console
  let ticksDue = 0;
  for (let before = await new Promise(requestAnimationFrame); ; ) {
    const now = await new Promise(requestAnimationFrame);
    ticksDue += Math.min((now - before) / TICK_MILLISECONDS, MOST_TICKS_A_FRAME);
    for (; ticksDue >= 1; ticksDue--) {
      tick();
    }
    draw(ticksDue, (now - before) / 1000);
    before = now;
  }
}

const [canvas] = document.getElementsByTagName("canvas");
const [output] = document.getElementsByTagName("output");
const source = new URLSearchParams(location.search).get("level") ?? "../../build/level.mbj";
play(canvas, source).catch((error) => (output.textContent = `The game has stopped. ${error}`));
