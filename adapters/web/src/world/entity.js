// An entity that a game moves. Its mbj_entity and mbj_machine are kept here, and copied for calls.
import { listOf } from "../lists.js";

/** @import { Entity, Level, TickEvent, Vector } from "../index.js" */
/** @import { LevelLink } from "../level.js" */
/** @typedef {LevelLink & {level: Level, models: readonly string[], tables: () => number}} Home */

const NONE = -1;
const ONE = 65536;
const YAW_STEPS_PER_DEGREE = 65536 / 360;
const MOST_EVENTS = 8; // these two fill a slot
const MOST_SWAPS = 16;

// Places in the two structs, in 32-bit words.
const ENTITY = { type: 0, model: 1, animation: 2, room: 4, position: 5, yaw: 8, flags: 12, end: 14 };
const MACHINE = { goal: 0, state: 1, forward: 6, sideways: 7, end: 10 };
const PLAYER_FLAG = 1;
const HIDDEN_FLAG = 2;

/** @type {Entity["role"][]} */
const ROLES = ["other", "door", "trapdoor", "drawbridge", "bridge", "collapsing floor", "pushable"];
const PLACES = /** @type {const} */ (["anywhere", "on land", "in water"]);

/** For each kind of event, in the runtime's order. @type {((...values: Vector) => TickEvent)[]} */
const EVENT_READERS = [
  (x, y, z) => ({ kind: "move", by: [x, y, z] }),
  (up, forward) => ({ kind: "jump", up, forward }),
  () => ({ kind: "free hands" }),
  () => ({ kind: "deactivate" }),
  (sound, where) => ({ kind: "sound", sound, where: PLACES[where] ?? "anywhere" }),
  (effect) => ({ kind: "effect", effect }),
];

/** @type {(values: ArrayLike<number>, at: number) => Vector} */
const vectorAt = (values, at) => [values[at], values[at + 1], values[at + 2]];

/** @implements {Entity} */
export class LevelEntity {
  #home;
  #record;
  #machine = new Int32Array(MACHINE.end);
  /** Its place as the last tick began. @type {{position: Vector, yaw: number} | null} */
  #before = null;
  /** Of this frame, once it has been asked for. @type {Int32Array | null} */
  #box = null;
  /** The model that lends each joint's mesh. @type {Map<number, number>} */
  #swaps = new Map();

  /**
   * @param {Home} home
   * @param {number} index
   */
  constructor(home, index) {
    const { c, heap, slot } = home.runtime;
    this.#home = home;
    c.mbj_get_entity(home.tables(), index, slot(0));
    const record = (this.#record = heap.integers(slot(0), ENTITY.end).slice());
    this.type = record[ENTITY.type];
    this.isPlayer = (record[ENTITY.flags] & PLAYER_FLAG) !== 0;
    this.isHidden = (record[ENTITY.flags] & HIDDEN_FLAG) !== 0;
    this.room = record[ENTITY.room];
    this.position = vectorAt(record, ENTITY.position);
    this.yaw = record[ENTITY.yaw] / YAW_STEPS_PER_DEGREE;

    c.mbj_get_behavior(home.tables(), index, slot(0));
    const [role, mask] = heap.integers(slot(0), 2);
    this.role = ROLES[role] ?? "other";
    this.mask = mask;
    this.#startAnimation(record[ENTITY.animation]);
  }

  get state() {
    return this.#machine[MACHINE.state];
  }

  get goal() {
    return this.#machine[MACHINE.goal];
  }

  set goal(goal) {
    this.#machine[MACHINE.goal] = goal;
  }

  /** @param {number} clip */
  start(clip) {
    const { runtime, tables } = this.#home;
    const animation = runtime.c.mbj_find_animation(tables(), this.#record[ENTITY.model], clip);
    if (animation !== NONE) {
      this.#startAnimation(animation);
    }
    return animation !== NONE;
  }

  /** @param {number} animation */
  #startAnimation(animation) {
    const { c, slot } = this.#home.runtime;
    c.mbj_start_machine(this.#home.tables(), animation, slot(0));
    this.#takeMachine(slot(0));
  }

  /** @param {number} at */
  #takeMachine(at) {
    this.#machine.set(this.#home.runtime.heap.integers(at, MACHINE.end));
    this.#box = null;
  }

  tick() {
    const { c, heap, slot, integerSlot } = this.#home.runtime;
    this.#before = { position: vectorAt(this.position, 0), yaw: this.yaw };
    const machine = integerSlot(0, this.#machine);
    const count = c.mbj_tick_machine(this.#home.tables(), machine, slot(1), MOST_EVENTS);
    this.#takeMachine(machine);
    const words = heap.integers(slot(1), 4 * count);
    const events = listOf(count, (i) => EVENT_READERS[words[4 * i]]?.(...vectorAt(words, 4 * i + 1)));
    return {
      forward: this.#machine[MACHINE.forward] / ONE,
      sideways: this.#machine[MACHINE.sideways] / ONE,
      events: events.filter(Boolean),
    };
  }

  /** @param {number} fraction */
  interpolate(fraction) {
    const before = this.#before ?? this;
    /** @type {(from: number, to: number) => number} */
    const mix = (from, to) => from + (to - from) * fraction;
    const position = before.position.map((from, axis) => mix(from, this.position[axis]));
    const turn = this.yaw - before.yaw;
    const shorterTurn = turn - 360 * Math.round(turn / 360);
    return { position: vectorAt(position, 0), yaw: this.yaw - shorterTurn * (1 - fraction) };
  }

  collisionBox() {
    const { runtime, asset } = this.#home;
    const { c, heap, slot } = runtime;
    if (!this.#box) {
      runtime.checked(() => c.mbj_gl_collision_box(asset.get(), this.#copyActor(), slot(0)));
      this.#box = heap.integers(slot(0), 6).slice();
    }
    return { min: vectorAt(this.#box, 0), max: vectorAt(this.#box, 3) };
  }

  /** @type {Entity["swapMesh"]} */
  swapMesh(joint, model) {
    const index = model === null ? NONE : this.#home.models.indexOf(model);
    if (model !== null && index === NONE) {
      throw new Error(`the file has no such model: ${model}`);
    }
    if (index === NONE) {
      this.#swaps.delete(joint);
    } else if (this.#swaps.has(joint) || this.#swaps.size < MOST_SWAPS) {
      this.#swaps.set(joint, index);
    } else {
      throw new Error(`an entity can swap at most ${MOST_SWAPS} meshes`);
    }
  }

  /** @param {number} fraction */
  draw(fraction) {
    const { runtime, asset, copyState } = this.#home;
    if (!runtime.bridge.isReady()) {
      return;
    }
    const { position, yaw } = this.interpolate(fraction);
    const record = this.#record;
    record.set(position.map(Math.round), ENTITY.position);
    record[ENTITY.yaw] = Math.round(yaw * YAW_STEPS_PER_DEGREE);
    record[ENTITY.room] = this.room;
    record[ENTITY.flags] = (record[ENTITY.flags] & ~HIDDEN_FLAG) | (this.isHidden ? HIDDEN_FLAG : 0);
    runtime.c.mbj_gl_draw_actor(asset.get(), copyState(), this.#copyActor(), fraction);
  }

  /** Gives it to the module as an mbj_gl_actor, whose swaps stay in slot 2. */
  #copyActor() {
    const { c, integerSlot } = this.#home.runtime;
    const swaps = integerSlot(2, [...this.#swaps].flat());
    const entity = integerSlot(0, this.#record);
    return c.web_actor(entity, integerSlot(1, this.#machine), swaps, this.#swaps.size);
  }
}
