// The two things that the player shows: a model to circle, and a level to walk through.
import { listOf } from "./lists.js";
import { addElement, addMenu } from "./panel.js";

/** @import { Asset, Camera, Instance, Level } from "./index.js" */
/**
 * @typedef {object} View
 * @property {Camera} camera
 * @property {Instance | null} instance
 * @property {string} [model]
 * @property {string} [skin]
 * @property {(right: number, down: number) => void} drag
 * @property {(growth: number) => void} pinch
 * @property {(seconds: number, isPaused: boolean) => void} advance
 * @property {() => void} draw
 * @property {() => void} close
 */

const ORBIT_DEGREES_PER_PIXEL = 0.5;
const LOOK_DEGREES_PER_PIXEL = 0.25;
const FADE_SECONDS = 0.15;
const MOST_ZOOM = 16;
const WALK_UNITS_PER_SECOND = 2048; // two sectors
const PINCH_UNITS = 1024; // walked as the fingers' gap doubles

const STEPS = [
  { name: "Left", sign: "←", keys: ["KeyA", "ArrowLeft"], ahead: 0, right: -1 },
  { name: "Ahead", sign: "↑", keys: ["KeyW", "ArrowUp"], ahead: 1, right: 0 },
  { name: "Back", sign: "↓", keys: ["KeyS", "ArrowDown"], ahead: -1, right: 0 },
  { name: "Right", sign: "→", keys: ["KeyD", "ArrowRight"], ahead: 0, right: 1 },
];

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(camera: Camera, right: number, down: number) => void} */
function turnCamera(camera, right, down) {
  camera.yaw -= right;
  camera.pitch = clamp(camera.pitch + down, -89, 89);
}

/** @type {(asset: Asset, model: string | undefined, bar: HTMLElement) => View} */
export function viewModel(asset, model, bar) {
  const instance = asset.spawn(model);
  const { clips, skins, triangleCounts } = instance;
  instance.repeat = "loop";
  instance.play(clips[0] ?? null);
  const camera = instance.cameraAround();
  const { distance } = camera;

  addMenu(bar, "Clip", ["(rest pose)", ...clips], 1, (index) => {
    instance.play(clips[index - 1] ?? null, FADE_SECONDS);
  });
  addMenu(bar, "Skin", skins, 0, (index) => instance.setSkin((view.skin = skins[index])));
  if (triangleCounts.length > 1) {
    const lods = ["automatic", ...triangleCounts.map((count) => `${count} triangles`)];
    addMenu(bar, "Detail", lods, 0, (index) => (instance.lod = index > 0 ? index - 1 : "auto"));
  }

  /** @type {View} */
  const view = {
    camera,
    instance,
    model,
    drag(right, down) {
      turnCamera(view.camera, right * ORBIT_DEGREES_PER_PIXEL, down * ORBIT_DEGREES_PER_PIXEL);
    },
    pinch(growth) {
      const wanted = view.camera.distance / growth;
      view.camera.distance = clamp(wanted, distance / MOST_ZOOM, distance * MOST_ZOOM);
    },
    advance(seconds, isPaused) {
      const before = instance.seconds;
      instance.advance(seconds); // a fade goes on during a pause
      if (isPaused) {
        instance.seconds = before;
      }
    },
    draw: () => instance.draw(),
    close: () => instance.remove(),
  };
  return view;
}

/**
 * Gives the steps whose buttons or keys are held.
 * @type {(bar: HTMLElement, canvas: HTMLElement) => Set<typeof STEPS[0]>}
 */
function listenToSteps(bar, canvas) {
  const held = new Set();
  for (const step of STEPS) {
    const release = () => held.delete(step);
    addElement(bar, "button", {
      textContent: step.sign,
      ariaLabel: step.name,
      onpointerdown: () => held.add(step),
      onpointerup: release,
      onpointerleave: release,
      onpointercancel: release,
      oncontextmenu: (event) => event.preventDefault(),
    });
  }
  canvas.onkeydown = canvas.onkeyup = (event) => {
    const step = STEPS.find(({ keys }) => keys.includes(event.code));
    if (step && event.type === "keyup") {
      held.delete(step);
    } else if (step && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      held.add(step);
    }
  };
  canvas.onblur = () => held.clear();
  return held;
}

/** @type {(level: Level, bar: HTMLElement, canvas: HTMLElement) => View} */
export function viewLevel(level, bar, canvas) {
  const camera = level.enter();
  const rooms = addMenu(bar, "Room", listOf(level.roomCount, String), level.room, (room) => {
    view.camera = level.enter(room);
  });
  const held = listenToSteps(bar, canvas);
  let listedRoom = level.room;

  /** @type {View} */
  const view = {
    camera,
    instance: null,
    drag(right, down) {
      turnCamera(view.camera, -right * LOOK_DEGREES_PER_PIXEL, -down * LOOK_DEGREES_PER_PIXEL);
    },
    pinch: (growth) => level.walk(view.camera, Math.log2(growth) * PINCH_UNITS, 0),
    advance(seconds, isPaused) {
      level.seconds += isPaused ? 0 : seconds;
      const stride = seconds * WALK_UNITS_PER_SECOND;
      held.forEach(({ ahead, right }) => level.walk(view.camera, ahead * stride, right * stride));
      if (rooms && listedRoom !== level.room) {
        rooms.selectedIndex = listedRoom = level.room;
      }
    },
    draw: () => level.draw(),
    close: () => (canvas.onkeydown = canvas.onkeyup = null),
  };
  return view;
}
