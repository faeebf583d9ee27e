// Times a crowd on this device.
import { listOf } from "./lists.js";

/** @import { Asset, Camera, Instance } from "./index.js" */

const CROWD_SIDE = 10;
export const CROWD_SIZE = CROWD_SIDE * CROWD_SIDE;
const WARM_UP_FRAMES = 3;
const LEAST_FRAMES = 5;
const TIMED_MILLISECONDS = 2000;
const STAGGER_SECONDS = 0.137; // so that neighbours do not reach their keys together

/**
 * Copies of `leader` on a grid, each at its own time in the clip.
 * @param {Asset} asset
 * @param {string | undefined} model
 * @param {Instance} leader
 * @param {string | undefined} skin
 */
export function createCrowd(asset, model, leader, skin) {
  const { min, max } = leader.bounds();
  const spacing = Math.max(max[0] - min[0], max[2] - min[2], (max[1] - min[1]) / 2);
  const offset = (/** @type {number} */ place) => (place - (CROWD_SIDE - 1) / 2) * spacing;
  const members = listOf(CROWD_SIZE, (index) => {
    const instance = asset.spawn(model);
    instance.play(leader.clip);
    instance.repeat = "loop";
    instance.seconds = index * STAGGER_SECONDS;
    instance.lod = leader.lod;
    if (skin !== undefined) {
      instance.setSkin(skin);
    }
    const [x, z] = [index % CROWD_SIDE, Math.floor(index / CROWD_SIDE)].map(offset);
    return { instance, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, z, 1] };
  });
  const around = leader.cameraAround();
  const reach = (0.75 * CROWD_SIDE * spacing) / Math.tan((around.fieldOfView * Math.PI) / 360);
  const timing = { frames: -WARM_UP_FRAMES, elapsed: 0, busy: 0 };

  return {
    /** @type {Camera} */
    camera: { ...around, distance: around.distance + reach, pitch: 35, nearPlane: around.distance },

    /** @param {number} seconds */
    draw(seconds) {
      for (const { instance, matrix } of members) {
        instance.advance(seconds);
        instance.draw(matrix);
      }
    },

    /**
     * Takes a frame's length and the script's share of it, in ms. Gives the figures after the last.
     * @type {(elapsed: number, busy: number) => string | null}
     */
    record(elapsed, busy) {
      if (++timing.frames > 0) {
        timing.elapsed += elapsed;
        timing.busy += busy;
      }
      if (timing.frames < LEAST_FRAMES || timing.elapsed < TIMED_MILLISECONDS) {
        return null;
      }
      const triangles = members.map(({ instance }) => instance.triangleCounts[instance.drawnLod]);
      return [
        `${CROWD_SIZE} instances, ${triangles.reduce((a, b) => a + b)} triangles`,
        `${((1000 * timing.frames) / timing.elapsed).toFixed(1)} frames a second`,
        `${(timing.busy / timing.frames).toFixed(2)} ms a frame to animate and submit`,
      ].join("\n");
    },

    remove: () => members.forEach(({ instance }) => instance.remove()),
  };
}
