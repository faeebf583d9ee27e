// A level's sounds through Web Audio. Each sample is decoded when it is first played.

/** @import { World } from "../index.js" */
/** @import { Runtime } from "../runtime.js" */
/** @typedef {{buffer: AudioBuffer, speed: number}} Sample */

const ONE = 65536;
const FULL_SCALE = 32768;
const RANDOM_PITCH = 4;
const RANDOM_VOLUME = 8;
const PITCH_SPREAD = 0.1;
const VOLUME_SPREAD = 0.25;

// The rates that every browser takes for a buffer. Others are reached by the speed of playing.
const LEAST_RATE = 8000;
const MOST_RATE = 96000;

/** A stopped context would keep its sounds, and play them all at once when it runs again. */
const isStopped = (/** @type {BaseAudioContext} */ context) =>
  context instanceof AudioContext && context.state !== "running";

/** @type {(runtime: Runtime, tables: () => number) => World["playSound"]} */
export function createSounds({ c, heap, slot, warn }, tables) {
  /** @type {Map<number, Promise<Sample | null>>} */
  const samples = new Map();

  /** @type {(context: BaseAudioContext, index: number) => Promise<Sample | null>} */
  async function decode(context, index) {
    const audio = c.web_open_audio(tables(), index);
    const [, data, size, rate, channelCount, frameCount] = heap.integers(audio, 6);
    if (frameCount === 0) {
      return size > 0 ? decodeInBrowser(context, index, heap.bytes(data, size).slice()) : null;
    }
    const bufferRate = Math.min(Math.max(rate, LEAST_RATE), MOST_RATE);
    const buffer = context.createBuffer(channelCount, frameCount, bufferRate);
    const at = heap.copy(new Uint8Array(frameCount * channelCount * Int16Array.BYTES_PER_ELEMENT));
    c.mbj_decode_audio(audio, at, frameCount);
    const pcm = new Int16Array(heap.bytes(at).buffer, at, frameCount * channelCount);
    for (let channel = 0; channel < channelCount; channel++) {
      const values = buffer.getChannelData(channel);
      values.forEach((_, i) => (values[i] = pcm[i * channelCount + channel] / FULL_SCALE));
    }
    c.web_release(at);
    return { buffer, speed: rate / bufferRate };
  }

  /**
   * @param {BaseAudioContext} context
   * @param {number} index
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  async function decodeInBrowser(context, index, bytes) {
    try {
      return { buffer: await context.decodeAudioData(bytes.buffer), speed: 1 };
    } catch {
      warn(`this browser cannot decode sample ${index}; convert with --sound-format qoa`);
      return null;
    }
  }

  return async (to, sound, loudness = 1) => {
    c.mbj_get_sound(tables(), sound, slot(0));
    const [first, count, volume, chance, pitch, , flags] = heap.integers(slot(0), 7);
    if (count === 0 || Math.random() * ONE >= chance) {
      return null;
    }
    const index = first + Math.floor(Math.random() * count);
    if (!samples.has(index)) {
      samples.set(index, decode(to.context, index));
    }
    const sample = await samples.get(index);
    if (!sample || isStopped(to.context)) {
      return null;
    }
    const { buffer, speed } = sample;
    const detune = flags & RANDOM_PITCH ? (2 * Math.random() - 1) * PITCH_SPREAD : 0;
    const damping = flags & RANDOM_VOLUME ? Math.random() * VOLUME_SPREAD : 0;
    const playbackRate = (pitch / ONE + detune) * speed;
    const gain = (volume / ONE) * (1 - damping) * loudness;
    const source = new AudioBufferSourceNode(to.context, { buffer, playbackRate });
    source.connect(new GainNode(to.context, { gain })).connect(to);
    source.start();
    return source;
  };
}
