// Fires the trigger under the player, and runs the doors and the alternate rooms that it names.
import { CLOSED, OPEN } from "./space.js";

/** @import { Action, Entity, Trigger, World } from "mbj" */
/** @import { Lara } from "./lara.js" */

const FULL_MASK = 31;
const MOVING_ROLES = ["door", "trapdoor", "drawbridge"];
const EARSHOT = 8192;

export class Mechanisms {
  #world;
  #lara;
  #playSound;
  /** The ticks for which a timed entity stays active. @type {Map<Entity, number>} */
  #timers = new Map();
  /** The masks of the flip slots. @type {Map<number, number>} */
  #slots = new Map();
  /** The entities and slots that heed no more triggers. @type {Set<Entity | number>} */
  #spent = new Set();

  /**
   * @param {World} world
   * @param {Lara} lara
   * @param {(sound: number, volume: number) => void} playSound
   */
  constructor(world, lara, playSound) {
    this.#world = world;
    this.#lara = lara;
    this.#playSound = playSound;
  }

  tick() {
    const { room, position } = this.#lara.entity;
    const trigger = this.#world.trigger(room, position[0], position[2]);
    const isOnFloor = position[1] === this.#world.heights(room, position[0], position[2])?.floor;
    if (trigger?.kind === "over" || (trigger?.kind === "pad" && isOnFloor)) {
      trigger.actions.forEach((action) => this.#act(trigger, action));
    }
    for (const entity of this.#world.entities) {
      if (MOVING_ROLES.includes(entity.role)) {
        this.#move(entity);
      }
    }
  }

  /** @type {(trigger: Trigger, action: Action) => void} */
  #act(trigger, { kind, target, values: [group] }) {
    const entity = this.#world.entities[target];
    const slot = this.#slots.get(target) ?? 0;
    if (kind === "entity" && entity && !this.#spent.has(entity)) {
      entity.mask = this.#apply(trigger, entity, entity.mask);
      this.#timers.set(entity, trigger.ticks > 0 ? trigger.ticks : Infinity);
    } else if (kind === "flip" && !this.#spent.has(target)) {
      this.#slots.set(target, this.#apply(trigger, target, slot));
      this.#flip(group, this.#slots.get(target) === FULL_MASK);
    } else if ((kind === "flip on" || kind === "flip off") && slot === FULL_MASK) {
      this.#flip(group, kind === "flip on");
    }
  }

  /** @type {(trigger: Trigger, owner: Entity | number, mask: number) => number} */
  #apply(trigger, owner, mask) {
    const changed = trigger.apply(mask);
    if (trigger.isOnce && changed === FULL_MASK) {
      this.#spent.add(owner);
    }
    return changed;
  }

  /** @type {(group: number, isFlipped: boolean) => void} */
  #flip(group, isFlipped) {
    const { level } = this.#world;
    level.flips = (level.flips & ~(1 << group)) | (Number(isFlipped) << group);
  }

  /** @param {Entity} entity */
  #move(entity) {
    const ticksLeft = this.#timers.get(entity) ?? Infinity;
    this.#timers.set(entity, ticksLeft - 1);
    entity.goal = entity.mask === FULL_MASK && ticksLeft > 0 ? OPEN : CLOSED;
    for (const event of entity.tick().events) {
      if (event.kind === "sound") {
        const { position } = this.#lara.entity;
        const distance = Math.hypot(...position.map((value, i) => value - entity.position[i]));
        this.#playSound(event.sound, Math.max(1 - distance / EARSHOT, 0));
      }
    }
  }
}
