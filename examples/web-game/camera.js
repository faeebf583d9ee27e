// A camera that trails the player, and comes nearer where a wall or a door is in the way.
import { spaceAt, turned } from "./space.js";

/** @import { Camera, Entity, Vector, World } from "mbj" */

const TARGET_HEIGHT = 600; // above her feet
const EYE_HEIGHT = 1000;
const FURTHEST = 1536;
const STRIDE = 32;
const CLEARANCE = 64; // from walls, floors and ceilings; more than the near plane needs
const EASE_SECONDS = 0.15;
const STEEPEST_PITCH = 30; // with her back to a wall, it looks over her head
const LENS = { fieldOfView: 65, nearPlane: 16 };

const SIDES = [
  [CLEARANCE, 0],
  [-CLEARANCE, 0],
  [0, CLEARANCE],
  [0, -CLEARANCE],
];

export class FollowingCamera {
  /** @type {Vector} */
  eye = [0, 0, 0];
  #world;
  #entity;
  #yaw;
  #reach = FURTHEST;

  /**
   * @param {World} world
   * @param {Entity} entity
   */
  constructor(world, entity) {
    this.#world = world;
    this.#entity = entity;
    this.#yaw = entity.yaw;
  }

  /** @type {(fraction: number, seconds: number) => Camera} */
  follow(fraction, seconds) {
    const { position, yaw } = this.#entity.interpolate(fraction);
    const [x, feet, z] = position;
    const ease = 1 - Math.exp(-seconds / EASE_SECONDS);
    this.#yaw += (yaw - this.#yaw) * ease;
    const reach = this.#reach + (FURTHEST - this.#reach) * ease;

    /** @type {Vector} */
    const target = [x, feet + TARGET_HEIGHT, z];
    let room = this.#world.trackRoom(this.#entity.room, target);
    this.eye = target;
    for (let back = 0; back < reach + STRIDE; back += STRIDE) {
      const [east, north] = turned(this.#yaw, 0, -Math.min(back, reach));
      const eye = this.#fit(room, [x + east, this.eye[1], z + north], feet + EYE_HEIGHT);
      if (eye) {
        this.eye = eye;
        this.#reach = Math.min(back, reach);
        room = this.#world.trackRoom(room, eye);
      } else if (back > 0) {
        break;
      }
    }
    this.#world.level.room = room;

    const towardHer = (Math.atan2(this.eye[1] - target[1], this.#reach) * 180) / Math.PI;
    const pitch = Math.min(towardHer, STEEPEST_PITCH);
    return { ...LENS, target: this.eye, distance: 0, yaw: this.#yaw + 180, pitch };
  }

  /**
   * A clear point above or below `point`, as near to `height` as can be, or null.
   * @type {(room: number, point: Vector, height: number) => Vector | null}
   */
  #fit(room, [x, y, z], height) {
    let [lowest, highest] = [-Infinity, Infinity];
    for (const [east, north] of SIDES) {
      const space = spaceAt(this.#world, room, [x + east, y, z + north]);
      lowest = Math.max(lowest, (space?.floor ?? Infinity) + CLEARANCE);
      highest = Math.min(highest, (space?.ceiling ?? -Infinity) - CLEARANCE);
    }
    const fitted = Math.min(height, highest);
    return fitted >= Math.max(lowest, height - EYE_HEIGHT + TARGET_HEIGHT) ? [x, fitted, z] : null;
  }
}
