// Where there is room to move: the level's floors and ceilings, its platforms and its doors.

/** @import { Entity, Vector, World } from "mbj" */

/** The states of doors, trapdoors and drawbridges. */
export const CLOSED = 0;
export const OPEN = 1;

const DECK_SLACK = 256; // how far below a platform's deck one still counts as on it
const DOOR_MARGIN = 48; // a door is thinner than a stride
const DOOR_REACH = 2048;

/** Turns a step to the side and ahead by a yaw. @type {(yaw: number, x: number, z: number) => number[]} */
export function turned(yaw, x, z) {
  const [sine, cosine] = [Math.sin((yaw * Math.PI) / 180), Math.cos((yaw * Math.PI) / 180)];
  return [x * cosine + z * sine, z * cosine - x * sine];
}

/** @param {Entity} platform */
function isSolid({ role, state }) {
  return role === "trapdoor" ? state === CLOSED : role === "drawbridge" ? state === OPEN : true;
}

/** @type {(door: Entity, point: Vector) => boolean} */
function isInClosedDoor(door, point) {
  if (door.role !== "door" || door.state !== CLOSED) {
    return false;
  }
  const [x, y, z] = point.map((value, axis) => value - door.position[axis]);
  if (Math.hypot(x, z) > DOOR_REACH) {
    return false;
  }
  const [across, along] = turned(-door.yaw, x, z);
  const { min, max } = door.collisionBox();
  return [across, y, along].every(
    (value, axis) => value > min[axis] - DOOR_MARGIN && value < max[axis] + DOOR_MARGIN,
  );
}

/**
 * The floor below and the ceiling above a point in or beside a room. Null in a wall or a door.
 * @type {(world: World, room: number, point: Vector) => {floor: number, ceiling: number} | null}
 */
export function spaceAt(world, room, point) {
  const [x, y, z] = point;
  const space = world.heights(room, x, z);
  if (!space || world.entities.some((entity) => isInClosedDoor(entity, point))) {
    return null;
  }
  for (const { entity, height } of world.platforms(room, x, z)) {
    if (isSolid(entity) && y + DECK_SLACK >= height) {
      space.floor = Math.max(space.floor, height);
    } else if (isSolid(entity)) {
      space.ceiling = Math.min(space.ceiling, height);
    }
  }
  return space;
}
