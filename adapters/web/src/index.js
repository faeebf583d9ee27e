export { createPlayer } from "./player.js";
export { createStage } from "./stage.js";
