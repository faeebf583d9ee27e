/**
 * Draws MBJ files with WebGL 1 or 2. Lengths are in the source's units, with Y up, and angles are
 * in degrees. A call that fails, as with a name that the file lacks, throws an Error that says why.
 */

/** 16 numbers in columns, as WebGL takes them. */
export type Matrix = ArrayLike<number>;
export type Vector = [number, number, number];
/** A file's bytes, or where to fetch them. */
export type Source = ArrayBuffer | ArrayBufferView | URL | string;
/** The ways of `mbjtool render --shading`. */
export type Shading = "textured" | "flat" | "normals";

export interface StageOptions {
  /** By default, the mbj.wasm of this package. */
  wasm?: Source;
  /** That a coarser level of detail may have. The default is 1. */
  pixelError?: number;
  /** Hears of what is drawn wrongly, such as a texture that the GPU cannot take. */
  warn?: (message: string) => void;
}

/** Draws into a context of yours. If that is lost, it uploads everything again once it is back. */
export function createStage(
  gl: WebGLRenderingContext | WebGL2RenderingContext,
  options?: StageOptions,
): Promise<Stage>;

export interface Stage {
  load(source: Source): Promise<Asset>;
  /** Set the viewport and clear the depth buffer first. */
  begin(view: Matrix, projection: Matrix): void;
  /** Draws the blended parts, which have waited. */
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
  /** What the height spans. */
  fieldOfView: number;
  /** The near plane; there is no far one. */
  nearest: number;
}

export interface Asset {
  readonly models: readonly string[];
  /** Null unless the file holds rooms. */
  readonly level: Level | null;
  /** With no name it has all of the file's models, such as a body and its weapon, in step. */
  spawn(model?: string): Instance;
  /** Also removes its instances. Not between begin() and end(). */
  unload(): void;
}

/** One character or prop. Its clips, skins, joints and triangles are those of its first model. */
export interface Instance {
  readonly clips: readonly string[];
  readonly skins: readonly string[];
  readonly joints: readonly string[];
  /** For each level of detail, the finest first. */
  readonly triangles: readonly number[];
  /** Null in the rest pose. */
  readonly clip: string | null;
  /** Into the clip. */
  seconds: number;
  repeat: "stored" | "loop" | "once";
  lod: number | "auto";
  readonly drawnLod: number;

  /** Does nothing if that clip is playing already. Null is the rest pose. */
  play(clip: string | null, fadeSeconds?: number): void;
  /** Moves time on, for it and for what is attached to it. */
  advance(seconds: number): void;
  wear(skin: string): void;
  /** Multiplies its colour. With an alpha below 1 it is blended. */
  setTint(red: number, green: number, blue: number, alpha?: number): void;
  showPart(part: string, isShown: boolean): void;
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
  /** Not between begin() and end(). */
  remove(): void;
}

export interface Level {
  readonly roomCount: number;
  /** The camera's, or -1. Each draw follows the camera from the last. */
  room: number;
  /** While bit n is set, the rooms of flip group n give way to their alternates. */
  flips: number;
  /** Moves textures, and entities through their first animations. */
  seconds: number;
  /** For a game that moves and draws them itself. */
  skipsEntities: boolean;

  /** Goes to the middle of a room or, by default, to where the player starts. */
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
  options?: StageOptions,
): Promise<Player>;

export interface Player {
  readonly asset: Asset;
  /** What is shown; null while that is the level. */
  readonly instance: Instance | null;
  camera: Camera;
  isPaused: boolean;
  destroy(): void;
}
