// The player. The controls choose a goal, the level's state machine finds the way to it, and this
// adds what the file cannot hold: turning, gravity and walls. Speeds are for one tick.
import { spaceAt, turned } from "./space.js";

/** @import { Vector, World } from "mbj" */

// Her states and clips, as all five games number them.
const RUN = 1;
const STAND = 2;
const JUMP_AHEAD = 3;
const HOP_BACK = 5;
const TURN_RIGHT = 6;
const TURN_LEFT = 7;
const CROUCH_TO_JUMP = 15;
const STANDING_CLIP = 11;
const FALLING_CLIP = 34;

const HEIGHT = 762;
const RADIUS = 100;
const HIGHEST_STEP = 384;
const TURN_DEGREES = 5;
const GRAVITY = 6;
const FASTEST_FALL = 140;
const JUMP_PATIENCE_TICKS = 20; // a runner can take off only on some frames

export class Lara {
  isInAir = false;
  #world;
  #playSound;
  #airSpeed = { up: 0, forward: 0 };
  #jumpTicksLeft = 0;

  /**
   * @param {World} world
   * @param {(sound: number) => void} playSound
   */
  constructor(world, playSound) {
    const entity = world.entities.find(({ isPlayer, room }) => isPlayer && room >= 0);
    if (!entity) {
      throw new Error("the level has no player");
    }
    this.entity = entity;
    this.#world = world;
    this.#playSound = playSound;
    entity.start(STANDING_CLIP);
  }

  /** @param {Set<string>} asked */
  tick(asked) {
    const { entity } = this;
    this.#jumpTicksLeft = asked.has("jump") ? JUMP_PATIENCE_TICKS : this.#jumpTicksLeft - 1;
    entity.goal = this.isInAir ? entity.state : this.#chooseGoal(asked);
    const { forward, sideways, events } = entity.tick();
    for (const event of events) {
      if (event.kind === "jump") {
        this.#leaveGround(event.up, event.forward);
      } else if (event.kind === "sound" && event.where !== "in water") {
        this.#playSound(event.sound);
      }
    }
    entity.yaw += TURN_DEGREES * (Number(asked.has("left")) - Number(asked.has("right")));
    const [x, z] = turned(entity.yaw, sideways, this.isInAir ? this.#airSpeed.forward : forward);
    this.#slide(0, x);
    this.#slide(2, z);
    this.#riseOrFall(forward);
  }

  /** @param {Set<string>} asked */
  #chooseGoal(asked) {
    const wantsJump = this.#jumpTicksLeft > 0;
    const pace = asked.has("ahead") ? RUN : STAND;
    const turn = asked.has("left") ? TURN_LEFT : asked.has("right") ? TURN_RIGHT : STAND;
    switch (this.entity.state) {
      case STAND:
        return wantsJump ? CROUCH_TO_JUMP : pace === RUN ? RUN : asked.has("back") ? HOP_BACK : turn;
      case RUN:
        return wantsJump ? JUMP_AHEAD : pace;
      case CROUCH_TO_JUMP: // left alone, it ends in a jump straight up
        return pace === RUN ? JUMP_AHEAD : CROUCH_TO_JUMP;
      case JUMP_AHEAD:
        return pace;
      case turn:
        return wantsJump || pace === RUN ? STAND : turn;
      default:
        return STAND;
    }
  }

  /** @type {(up: number, forward: number) => void} */
  #leaveGround(up, forward) {
    this.isInAir = true;
    this.#airSpeed = { up, forward };
    this.#jumpTicksLeft = 0;
  }

  /** The middle of her body. @returns {Vector} */
  get #waist() {
    const [x, y, z] = this.entity.position;
    return [x, y + HEIGHT / 2, z];
  }

  /**
   * Moves along X or Z if she fits there. Taken in turn, the two let her slide along a wall.
   * @type {(axis: number, step: number) => void}
   */
  #slide(axis, step) {
    const { entity } = this;
    const feet = entity.position[1];
    const ahead = this.#waist;
    ahead[axis] += step + Math.sign(step) * RADIUS;
    const space = spaceAt(this.#world, entity.room, ahead);
    if (!space || space.floor > feet + HIGHEST_STEP) {
      return;
    }
    if (space.ceiling >= Math.max(space.floor, feet) + HEIGHT) {
      entity.position[axis] += step;
      entity.room = this.#world.trackRoom(entity.room, this.#waist);
    }
  }

  /** @param {number} forward her speed, which she keeps if she runs off an edge */
  #riseOrFall(forward) {
    const { entity } = this;
    const feet = entity.position[1];
    const space = spaceAt(this.#world, entity.room, this.#waist);
    const { floor, ceiling } = space ?? { floor: feet, ceiling: Infinity }; // a door shut on her
    if (!this.isInAir && floor < feet - HIGHEST_STEP) {
      entity.start(FALLING_CLIP);
      this.#leaveGround(0, forward);
    }
    const speed = this.#airSpeed;
    speed.up = Math.max(speed.up - GRAVITY, -FASTEST_FALL);
    if (feet + speed.up + HEIGHT > ceiling) {
      speed.up = Math.min(speed.up, 0);
    }
    this.isInAir &&= speed.up > 0 || feet + speed.up > floor;
    entity.position[1] = this.isInAir ? Math.max(feet + speed.up, floor) : floor;
    entity.room = this.#world.trackRoom(entity.room, this.#waist);
  }
}
