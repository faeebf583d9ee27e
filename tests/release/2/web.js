// Every name of the web module, used as a game would. Run in a browser, it throws if a value is
// missing or has another type. Checked by tsc, it fails if a declaration has changed.
import { createPlayer, createRenderer, openWorld } from "mbj";

/**
 * @import { Action, Asset, Camera, Entity, Heights, Instance, Level, Light, Matrix } from "mbj"
 * @import { Player, Renderer, RendererOptions, Shading, Source, Tick, TickEvent } from "mbj"
 * @import { Trigger, Vector, World } from "mbj"
 */

/** @type {Matrix} */
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const SECTOR = 1024;
const MOST_TICKS = 100;

/** @type {Shading[]} */
const SHADINGS = ["flat", "normals", "textured"];
/** @type {Instance["repeat"][]} */
const REPEATS = ["stored", "loop", "once"];
/** @type {Entity["role"][]} */
const ROLES = ["other", "door", "trapdoor", "drawbridge", "bridge", "collapsing floor", "pushable"];
/** @type {Trigger["kind"][]} */
const TRIGGER_KINDS = [
  "over", "pad", "switch", "key", "pickup", "heavy", "combat", "never", "hanging", "skeleton",
  "tightrope", "crouching", "climbing", "other",
];
/** @type {Action["kind"][]} */
const ACTION_KINDS = [
  "entity", "camera", "sink", "flip", "flip on", "flip off", "look at", "end level", "music",
  "effect", "secret", "clear bodies", "flyby", "cutscene", "other",
];
/** @type {Extract<TickEvent, {kind: "sound"}>["where"][]} */
const PLACES = ["anywhere", "on land", "in water"];

/** @type {(holds: unknown, what: string) => asserts holds} */
function check(holds, what) {
  if (!holds) {
    throw new Error(`expected ${what}`);
  }
}

/** @type {(...values: number[]) => void} */
function checkNumbers(...values) {
  check(values.length > 0 && values.every(Number.isFinite), `numbers, not ${values}`);
}

/** @type {(...values: boolean[]) => void} */
function checkBooleans(...values) {
  check(values.every((value) => typeof value === "boolean"), `booleans, not ${values}`);
}

/** @param {readonly string[]} names */
function checkNames(names) {
  check(Array.isArray(names) && typeof names[0] === "string", `names, not ${names}`);
}

/** @type {(...vectors: Vector[]) => void} */
function checkVectors(...vectors) {
  for (const vector of vectors) {
    check(Array.isArray(vector) && vector.length === 3, `a vector, not ${vector}`);
    checkNumbers(...vector);
  }
}

/** @param {Float32Array} matrix */
function checkMatrix(matrix) {
  check(matrix instanceof Float32Array && matrix.length === 16, `a matrix, not ${matrix}`);
}

/** @param {Camera} camera */
function checkCamera({ target, distance, yaw, pitch, fieldOfView, nearPlane }) {
  checkVectors(target);
  checkNumbers(distance, yaw, pitch, fieldOfView, nearPlane);
}

/** @type {(renderer: Renderer, camera: Camera, draw: () => void) => void} */
function drawFrame(renderer, camera, draw) {
  checkCamera(camera);
  const { view, projection } = renderer.cameraMatrices(camera, 1);
  checkMatrix(view);
  checkMatrix(projection);
  renderer.begin(view, projection);
  draw();
  renderer.end();
}

/** @param {Instance} hero */
function useClips(hero) {
  checkNames(hero.clips);
  hero.play(hero.clips[0]);
  check(hero.clip === hero.clips[0], "the clip that was played");
  hero.seconds = 1;
  hero.advance(0.5);
  check(hero.seconds === 1.5, "time to pass");
  for (const repeat of REPEATS) {
    hero.repeat = repeat;
    check(hero.repeat === repeat, repeat);
  }
  hero.play(null, 0.2);
  check(hero.clip === null, "the rest pose");
}

/** @type {(renderer: Renderer, asset: Asset, part: string) => void} */
function useCharacter(renderer, asset, part) {
  checkNames(asset.models);
  check(asset.level === null, "no level");
  const hero = asset.spawn();
  const prop = asset.spawn(asset.models[0]);
  useClips(hero);

  checkNames(hero.skins);
  hero.setSkin(hero.skins[0]);
  hero.setTint(1, 0, 0);
  hero.setTint(1, 1, 1, 0.5);
  hero.showPart(part, false);
  hero.showPart(part, true);

  checkNames(hero.joints);
  const [joint] = hero.joints;
  checkMatrix(hero.jointMatrix(joint));
  hero.swapMesh(joint, asset.models[0]);
  hero.swapMesh(joint, null);
  prop.attachTo(hero, joint);
  prop.attachTo(hero, joint, IDENTITY);
  prop.detach();
  checkVectors(hero.bounds().min, hero.bounds().max);

  check(hero.lod === "auto", "an automatic level of detail");
  hero.lod = 0;
  drawFrame(renderer, hero.cameraAround(), () => {
    hero.draw();
    prop.draw(IDENTITY);
  });
  checkNumbers(hero.lod, hero.drawnLod, ...hero.triangleCounts);
  prop.remove();
}

/** @param {TickEvent} event */
function checkEvent(event) {
  switch (event.kind) {
    case "move":
      return checkVectors(event.by);
    case "jump":
      return checkNumbers(event.up, event.forward);
    case "sound":
      check(PLACES.includes(event.where), `a place, not ${event.where}`);
      return checkNumbers(event.sound);
    case "effect":
      return checkNumbers(event.effect);
    case "free hands":
    case "deactivate":
  }
}

/** Lets her run until she makes a sound, and gives its number. @param {Entity} player */
function runToSound(player) {
  checkBooleans(player.start(0));
  player.goal = 1;
  for (let ticks = 0; ticks < MOST_TICKS; ticks++) {
    /** @type {Tick} */
    const { forward, sideways, events } = player.tick();
    checkNumbers(forward, sideways);
    events.forEach(checkEvent);
    const heard = events.find((event) => event.kind === "sound");
    if (heard) {
      return heard.sound;
    }
  }
  throw new Error("expected a footstep");
}

/** @param {Entity} entity */
function useEntity(entity) {
  const { type, role, isPlayer, isHidden, room, position, yaw, mask, state, goal } = entity;
  check(ROLES.includes(role), `a role, not ${role}`);
  checkBooleans(isPlayer, isHidden);
  checkNumbers(type, room, yaw, mask, state, goal, entity.interpolate(0.5).yaw);
  checkVectors(position, entity.interpolate(0.5).position);
  entity.isHidden = isHidden;
  entity.room = room;
  entity.position = position;
  entity.yaw = yaw;
  entity.mask = mask;
}

/** @param {Trigger} trigger */
function useTrigger(trigger) {
  check(TRIGGER_KINDS.includes(trigger.kind), `a kind of trigger, not ${trigger.kind}`);
  check(trigger.entity === null || trigger.entity.role, "an entity or null");
  checkNumbers(trigger.ticks, trigger.apply(0));
  checkBooleans(trigger.isOnce);
  for (const { kind, target, values } of trigger.actions) {
    check(ACTION_KINDS.includes(kind), `a kind of action, not ${kind}`);
    checkNumbers(target, values[0], values[1]);
  }
}

/** @param {World} world */
function useFloors(world) {
  const bridge = world.entities.find(({ role }) => role === "bridge");
  check(bridge, "a bridge");
  const { room, position } = bridge;
  const [x, , z] = position;
  checkNumbers(world.trackRoom(room, position));

  /** @type {Heights | null} */
  const heights = world.heights(room, x, z);
  check(heights, "a floor under the bridge");
  checkNumbers(heights.floor, heights.ceiling);
  checkBooleans(heights.isDeadly);

  const [platform] = world.platforms(room, x, z);
  check(platform.entity === bridge, "the bridge as a platform");
  checkNumbers(platform.height);

  const trigger = world.trigger(room, x, z);
  check(trigger?.actions.length, "a trigger that names the bridge");
  useTrigger(trigger);
}

/** @type {(renderer: Renderer, asset: Asset) => Promise<void>} */
async function useLevel(renderer, asset) {
  const world = openWorld(asset);
  /** @type {Level} */
  const level = world.level;
  check(level === asset.level, "the asset's level");
  checkNumbers(level.roomCount, level.room, level.flips, level.seconds);
  checkBooleans(level.skipsEntities);
  world.entities.forEach(useEntity);
  useFloors(world);

  const player = world.entities.find(({ isPlayer }) => isPlayer);
  check(player, "a player");
  const sound = runToSound(player);
  checkVectors(player.collisionBox().min, player.collisionBox().max);
  player.swapMesh(0, asset.models[0]);
  player.swapMesh(0, null);
  const { destination } = new OfflineAudioContext(1, 1, 48000);
  const voices = [world.playSound(destination, sound), world.playSound(destination, sound, 0.5)];
  for (const voice of voices) {
    check(voice instanceof Promise, "a promise");
    /** @type {AudioBufferSourceNode | null} */
    const node = await voice;
    check(node === null || node instanceof AudioBufferSourceNode, "a source node or null");
  }

  checkCamera(level.enter(0));
  const camera = level.enter();
  level.walk(camera, SECTOR, 0);
  level.room = -1;
  level.flips = 0;
  level.seconds = 1;
  level.skipsEntities = true;
  drawFrame(renderer, camera, () => {
    checkNumbers(level.draw());
    player.draw(0.5);
  });
}

/** @type {(source: Source, options: RendererOptions) => Promise<void>} */
async function usePlayer(source, options) {
  /** @type {Player} */
  const player = await createPlayer(document.body, source, options);
  checkNames(player.asset.models);
  check(player.instance?.clips, "an instance");
  checkCamera(player.camera);
  player.camera = { ...player.camera, yaw: 0 };
  checkBooleans(player.isPaused);
  player.isPaused = true;
  player.destroy();
}

/**
 * @param {object} inputs
 * @param {string} inputs.wasm the address of the package's mbj.wasm
 * @param {string} inputs.character of a file with skins, a skeleton and a clip
 * @param {string} inputs.part the name of one of its parts
 * @param {string} inputs.level of a level with a bridge, whose player has footsteps in state 1
 */
export async function useEverything({ wasm, character, part, level }) {
  const gl = document.createElement("canvas").getContext("webgl");
  check(gl, "WebGL");
  const renderer = await createRenderer(gl);
  /** @type {Light} */
  const light = { direction: [0, 1, 0], color: [1, 1, 1], ambient: [0, 0, 0] };
  renderer.setLight(light);
  renderer.setLight(null);
  SHADINGS.forEach((shading) => renderer.setShading(shading));

  const bytes = await (await fetch(character)).arrayBuffer();
  for (const source of [bytes, new Uint8Array(bytes), new URL(character, location.href)]) {
    (await renderer.load(source)).unload();
  }
  useCharacter(renderer, await renderer.load(character), part);
  await useLevel(renderer, await renderer.load(level));

  // The option `warn` hears of a draw outside a frame.
  /** @type {string[]} */
  const warnings = [];
  /** @type {RendererOptions} */
  const options = { wasm, pixelError: 2, warn: (message) => warnings.push(message) };
  const second = await createRenderer(gl, options);
  (await second.load(bytes)).spawn().draw();
  checkNames(warnings);
  second.destroy();
  renderer.destroy();

  await usePlayer(character, options);
}
