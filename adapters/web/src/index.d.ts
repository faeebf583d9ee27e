/**
 * Draws MBJ files with WebGL 1 or 2. Lengths are in the source's units, with Y up, and angles are
 * in degrees. A call that fails, as with a name that the file lacks, throws an Error that says why.
 *
 * Later releases may add fields, and values of `kind` and `role`. Ignore any that you do not know.
 */

/** 16 numbers in columns, as WebGL takes them. */
export type Matrix = ArrayLike<number>;
export type Vector = [number, number, number];
/** A file's bytes, or where to fetch them. */
export type Source = ArrayBuffer | ArrayBufferView | URL | string;
/** The ways of `mbjtool render --shading`. */
export type Shading = "textured" | "flat" | "normals";

export interface RendererOptions {
  /** By default, the mbj.wasm of this package. */
  wasm?: Source;
  /** How many pixels a coarser level of detail may be off by. The default is 1. */
  pixelError?: number;
  /** Is told of problems, such as a texture that the GPU cannot take. By default, console.warn. */
  warn?: (message: string) => void;
}

/** Draws into a context of yours. If that is lost, it uploads everything again once it is back. */
export function createRenderer(
  gl: WebGLRenderingContext | WebGL2RenderingContext,
  options?: RendererOptions,
): Promise<Renderer>;

export interface Renderer {
  /** While the context is lost, this waits for it to come back. */
  load(source: Source): Promise<Asset>;
  /** Set the viewport and clear the depth buffer first. Make no WebGL calls until end(). */
  begin(view: Matrix, projection: Matrix): void;
  /** Draws the blended parts, which were put off until now. */
  end(): void;
  /** For the frames that begin from now on. With null, as at first, a light follows the camera. */
  setLight(light: Light | null): void;
  /** For the frames that begin from now on. */
  setShading(shading: Shading): void;
  /** `aspect` is the viewport's width over its height. */
  cameraMatrices(camera: Camera, aspect: number): { view: Float32Array; projection: Float32Array };
  /** Frees it, with all of its assets and instances. */
  destroy(): void;
}

export interface Light {
  /** Toward the light, in the world. */
  direction: Vector;
  color: Vector;
  ambient: Vector;
}

export interface Camera {
  target: Vector;
  /** From the target back to the eye; 0 to look out from it. */
  distance: number;
  /** At 0 and 0 it looks along -Z. Yaw moves it toward +X, and pitch up. */
  yaw: number;
  pitch: number;
  /** The vertical angle. */
  fieldOfView: number;
  /** Its distance from the eye. There is no far plane. */
  nearPlane: number;
}

export interface Asset {
  readonly models: readonly string[];
  /** Null unless the file holds rooms. */
  readonly level: Level | null;
  /** With no name it has all of the file's models, such as a body and its weapon, in step. */
  spawn(model?: string): Instance;
  /** Also removes its instances. */
  unload(): void;
}

/** One character or prop. Its clips, skins, joints and triangles are those of its first model. */
export interface Instance {
  readonly clips: readonly string[];
  readonly skins: readonly string[];
  readonly joints: readonly string[];
  /** For each level of detail, the finest first. */
  readonly triangleCounts: readonly number[];
  /** Null in the rest pose. */
  readonly clip: string | null;
  /** The time since the clip began. */
  seconds: number;
  /** With "stored", as at first, the file says whether the clip loops. */
  repeat: "stored" | "loop" | "once";
  /** The level of detail to draw. With "auto", as at first, its size on the screen decides. */
  lod: number | "auto";
  /** The level of detail of the last draw. */
  readonly drawnLod: number;

  /** Does nothing if that clip is playing already. Null is the rest pose. */
  play(clip: string | null, fadeSeconds?: number): void;
  /** Moves time on, for it and for what is attached to it. */
  advance(seconds: number): void;
  setSkin(skin: string): void;
  /** Multiplies its colour. With an alpha below 1 it is blended. */
  setTint(red: number, green: number, blue: number, alpha?: number): void;
  showPart(part: string, isShown: boolean): void;
  /** Draws a joint with the mesh that another model has there. Null goes back to its own. */
  swapMesh(joint: string, model: string | null): void;
  /** From now on it is drawn with `parent`, at one of its joints and then by `offset`. */
  attachTo(parent: Instance, joint: string, offset?: Matrix): void;
  detach(): void;
  /** From a joint's space to the model's, in the current pose. */
  jointMatrix(joint: string): Float32Array;
  /** A box that holds the current pose. */
  bounds(): { min: Vector; max: Vector };
  /** A camera that shows all of the current pose. */
  cameraAround(): Camera;
  /** Between begin() and end(), as often as you like. By default it stands at the origin. */
  draw(matrix?: Matrix): void;
  /** Frees it. What was attached to it is detached, and stays. */
  remove(): void;
}

export interface Level {
  readonly roomCount: number;
  /** The camera's room, which each draw updates. Set it to -1 after a cut, to have it found. */
  room: number;
  /** While bit n is set, the rooms of flip group n give way to their alternates. */
  flips: number;
  /** Moves textures, and entities through their first animations. */
  seconds: number;
  /** If true, draw() leaves the entities out, for a game that moves and draws them itself. */
  skipsEntities: boolean;

  /** Gives a camera in the middle of a room or, by default, at the player's start. Sets `room`. */
  enter(room?: number): Camera;
  /** Moves the camera ahead and to the right, unless a wall or a high step is in the way. */
  walk(camera: Camera, ahead: number, right: number): void;
  /** Between begin() and end(). Draws the rooms that show through portals, and counts them. */
  draw(): number;
}

/** Fills an element, which needs a height, with the player of `mbjtool export -o X.html`. */
export function createPlayer(
  parent: HTMLElement,
  source: Source,
  options?: RendererOptions,
): Promise<Player>;

export interface Player {
  readonly asset: Asset;
  /** What is shown; null while that is the level. */
  readonly instance: Instance | null;
  camera: Camera;
  isPaused: boolean;
  destroy(): void;
}

/**
 * What a game needs to play a level: its entities, floors, triggers and sounds. It holds no rules.
 * Throws if the asset has no rooms.
 */
export function openWorld(asset: Asset): World;

/** Rooms may overlap, so each question takes a room in or beside which the place lies. */
export interface World {
  /** The answers below heed its `flips`. */
  readonly level: Level;
  /** In the level's order. Each call of openWorld() makes them anew, as they are at the start. */
  readonly entities: readonly Entity[];

  /** The room of a point that was in `room` and has moved by less than 1024 units. */
  trackRoom(room: number, point: Vector): number;
  /** The solid floor and ceiling, through any rooms below and above. Null within a wall. */
  heights(room: number, x: number, z: number): Heights | null;
  /** The bridges and trapdoors there, which heights() does not know of. */
  platforms(room: number, x: number, z: number): { entity: Entity; height: number }[];
  /** The trigger of the floor there. */
  trigger(room: number, x: number, z: number): Trigger | null;
  /**
   * Plays one of a sound's samples once, by the level's chance, volume and pitch. Gives null if it
   * stays silent, as it does while the AudioContext is not running. The browser decodes Opus.
   */
  playSound(to: AudioNode, sound: number, volume?: number): Promise<AudioBufferSourceNode | null>;
}

export interface Heights {
  floor: number;
  ceiling: number;
  isDeadly: boolean;
}

export interface Entity {
  /** The original game's number for this kind of object. */
  readonly type: number;
  readonly role:
    "other" | "door" | "trapdoor" | "drawbridge" | "bridge" | "collapsing floor" | "pushable";
  readonly isPlayer: boolean;
  isHidden: boolean;
  /** Update it with trackRoom() as it moves. -1 if it has none. */
  room: number;
  position: Vector;
  /** About +Y, from +Z toward +X. */
  yaw: number;
  /** Five bits, which triggers change. It is active while all are set. */
  mask: number;

  /** The state of its state machine, as the original game numbers them. */
  readonly state: number;
  /** The state to head for. */
  goal: number;
  /** Jumps to the start of one of its model's clips. False if it has no such clip. */
  start(clip: number): boolean;
  /** Advances the state machine by 1/30 s. Move the entity after it, by what it gives. */
  tick(): Tick;
  /** Where it is when `fraction` of the time to the next tick has passed. */
  interpolate(fraction: number): { position: Vector; yaw: number };
  /** The box around its current frame, in its own axes. Throws if it is a sprite. */
  collisionBox(): { min: Vector; max: Vector };
  /** Draws a joint's mesh from another model, such as a hand with a gun. Null is its own. */
  swapMesh(joint: number, model: string | null): void;
  /** After the level's draw(), which should skip entities. Its room lights it. */
  draw(fraction: number): void;
}

export interface Tick {
  /** How far it travels along its own +Z and +X. */
  forward: number;
  sideways: number;
  events: TickEvent[];
}

export type TickEvent =
  /** In its own axes. */
  | { kind: "move"; by: Vector }
  /** It leaves the ground at these speeds, in units a tick. */
  | { kind: "jump"; up: number; forward: number }
  | { kind: "sound"; sound: number; where: "anywhere" | "on land" | "in water" }
  | { kind: "effect"; effect: number }
  | { kind: "free hands" | "deactivate" };

/** mbj_gameplay.h says when each kind fires, and what each action's target and values are. */
export interface Trigger {
  readonly kind:
    | "over"
    | "pad"
    | "switch"
    | "key"
    | "pickup"
    | "heavy"
    | "combat"
    | "never"
    | "hanging"
    | "skeleton"
    | "tightrope"
    | "crouching"
    | "climbing"
    | "other";
  /** The switch, lock or pickup. */
  readonly entity: Entity | null;
  /** How long entities stay active: 0 is for ever; below 0, they wait that long. */
  readonly ticks: number;
  /** An entity whose mask it fills heeds no later trigger. */
  readonly isOnce: boolean;
  readonly actions: readonly Action[];
  /** A mask after it has acted on it. */
  apply(mask: number): number;
}

export interface Action {
  readonly kind:
    | "entity"
    | "camera"
    | "sink"
    | "flip"
    | "flip on"
    | "flip off"
    | "look at"
    | "end level"
    | "music"
    | "effect"
    | "secret"
    | "clear bodies"
    | "flyby"
    | "cutscene"
    | "other";
  readonly target: number;
  readonly values: readonly [number, number];
}
