export { createPlayer } from "./player.js";
export { createRenderer } from "./renderer.js";
export { openWorld } from "./world/world.js";
