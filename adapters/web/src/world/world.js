// A level's floors and triggers. Records are read as the structs of the runtime lay them out, which
// wasm/world.c checks.
import { levelLinks } from "../level.js";
import { listOf } from "../lists.js";
import { LevelEntity } from "./entity.js";
import { createSounds } from "./sounds.js";

/** @import { Action, Trigger, World } from "../index.js" */

const NONE = -1;
const SECTOR_DEADLY = 2;
const MOST_PLATFORMS = 8;

/** @type {Trigger["kind"][]} */
const TRIGGER_KINDS = [
  "over",
  "pad",
  "switch",
  "key",
  "pickup",
  "heavy",
  "combat",
  "never",
  "hanging",
  "skeleton",
  "tightrope",
  "crouching",
  "climbing",
];

/** @type {Action["kind"][]} */
const ACTION_KINDS = [
  "entity",
  "camera",
  "sink",
  "flip",
  "flip on",
  "flip off",
  "look at",
  "end level",
  "music",
  "effect",
  "secret",
  "clear bodies",
  "flyby",
  "cutscene",
];

/** @type {typeof import("../index.js").openWorld} */
export function openWorld({ level, models }) {
  const link = level && levelLinks.get(level);
  if (!link) {
    throw new Error("the file holds no level");
  }
  const { c, heap, slot, integerSlot } = link.runtime;
  /** A mbj_gameplay, which starts with its mbj_level. */
  const tables = () => c.web_gameplay(link.asset.get(), level.flips);
  const entities = listOf(
    c.web_entity_count(tables()),
    (index) => new LevelEntity({ ...link, level, models, tables }, index),
  );

  /** @type {(index: number) => Action} */
  function readAction(index) {
    c.mbj_get_action(tables(), index, slot(0));
    const [kind, target, first, second] = heap.integers(slot(0), 4);
    return { kind: ACTION_KINDS[kind] ?? "other", target, values: [first, second] };
  }

  /** @type {(index: number) => Trigger} */
  function readTrigger(index) {
    function read() {
      c.mbj_get_trigger(tables(), index, slot(0));
      return slot(0);
    }
    const [kind, entity, , , ticks, isOnce, firstAction, actionCount] = heap.integers(read(), 8);
    return {
      kind: TRIGGER_KINDS[kind] ?? "other",
      entity: entities[entity] ?? null,
      ticks,
      isOnce: isOnce !== 0,
      actions: listOf(actionCount, (action) => readAction(firstAction + action)),
      apply: (mask) => c.mbj_apply_trigger(read(), mask),
    };
  }

  /** @type {World} */
  const world = {
    level,
    entities,
    trackRoom: (room, point) => c.mbj_track_room(tables(), room, integerSlot(0, point)),
    heights(room, x, z) {
      const isFree = c.mbj_probe_heights(tables(), room, Math.floor(x), Math.floor(z), slot(0));
      const [floor, ceiling, flags] = heap.integers(slot(0), 3);
      return isFree ? { floor, ceiling, isDeadly: (flags & SECTOR_DEADLY) !== 0 } : null;
    },
    platforms(room, x, z) {
      [x, z] = [Math.floor(x), Math.floor(z)];
      const count = c.mbj_probe_platforms(tables(), room, x, z, slot(0), MOST_PLATFORMS);
      const found = heap.integers(slot(0), 3 * count);
      return listOf(count, (i) => ({ entity: entities[found[3 * i]], height: found[3 * i + 2] }));
    },
    trigger(room, x, z) {
      const index = c.mbj_trigger_at(tables(), room, Math.floor(x), Math.floor(z));
      return index === NONE ? null : readTrigger(index);
    },
    playSound: createSounds(link.runtime, tables),
  };
  return world;
}
