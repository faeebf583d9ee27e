import { getCamera, putCamera } from "./camera.js";

/** @import { Level } from "./index.js" */
/** @import { Handle, Runtime } from "./runtime.js" */
/** @typedef {{runtime: Runtime, asset: Handle, copyState: () => number}} LevelLink */

const NO_ROOM = -1;

/**
 * For openWorld(). `copyState` writes the level's mbj_gl_level, and gives its address.
 * @type {WeakMap<Level, LevelLink>}
 */
export const levelLinks = new WeakMap();

/** @type {(runtime: Runtime, asset: Handle, roomCount: number) => Level} */
export function wrapLevel(runtime, asset, roomCount) {
  const { c } = runtime;
  const stateIn = (/** @type {number} */ room) =>
    c.web_level(room, level.flips, level.seconds, Number(level.skipsEntities));

  /** @type {Level} */
  const level = {
    roomCount,
    room: NO_ROOM,
    flips: 0,
    seconds: 0,
    skipsEntities: false,

    enter(room = NO_ROOM) {
      const state = stateIn(room);
      if (!c.mbj_gl_camera_in_level(asset.get(), state, runtime.slot(0))) {
        throw new Error(`the level has no room ${room}`);
      }
      level.room = c.web_room(state);
      return getCamera(runtime, runtime.slot(0));
    },
    walk(camera, ahead, right) {
      const state = stateIn(level.room);
      const at = putCamera(runtime, camera);
      c.mbj_gl_walk(asset.get(), state, at, ahead, right);
      level.room = c.web_room(state);
      camera.target = getCamera(runtime, at).target;
    },
    draw() {
      if (!runtime.bridge.isReady()) {
        return 0;
      }
      const state = stateIn(level.room);
      c.mbj_gl_draw_level(asset.get(), state);
      level.room = c.web_room(state);
      return c.web_visible_count(state);
    },
  };
  levelLinks.set(level, { runtime, asset, copyState: () => stateIn(level.room) });
  return level;
}
