export { createPlayer } from "./player.js";
export { createStage } from "./stage.js";
export { openWorld } from "./world/world.js";
