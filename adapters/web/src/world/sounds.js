// A level's sounds through Web Audio. Each sample is decoded when it is first played.

/** @import { World } from "../index.js" */
/** @import { Runtime } from "../runtime.js" */

const ONE = 65536;
const FULL_SCALE = 32768;
const RANDOM_PITCH = 4;
const RANDOM_VOLUME = 8;
const PITCH_SPREAD = 0.1;
const VOLUME_SPREAD = 0.25;

/** @type {(runtime: Runtime, tables: () => number) => World["playSound"]} */
export function createSounds({ c, heap, slot }, tables) {
  /** @type {Map<number, Promise<AudioBuffer | null>>} */
  const buffers = new Map();

  /** @type {(context: BaseAudioContext, sample: number) => Promise<AudioBuffer | null>} */
  async function decode(context, sample) {
    const audio = c.web_open_audio(tables(), sample);
    const [, data, size, rate, channelCount, frameCount] = heap.integers(audio, 6);
    if (frameCount === 0) {
      return size > 0 ? context.decodeAudioData(heap.bytes(data, size).slice().buffer) : null;
    }
    const buffer = context.createBuffer(channelCount, frameCount, rate);
    const at = heap.copy(new Uint8Array(frameCount * channelCount * Int16Array.BYTES_PER_ELEMENT));
    c.mbj_decode_audio(audio, at, frameCount);
    const pcm = new Int16Array(heap.bytes(at).buffer, at, frameCount * channelCount);
    for (let channel = 0; channel < channelCount; channel++) {
      const values = buffer.getChannelData(channel);
      values.forEach((_, i) => (values[i] = pcm[i * channelCount + channel] / FULL_SCALE));
    }
    c.web_release(at);
    return buffer;
  }

  return async (to, sound, loudness = 1) => {
    c.mbj_get_sound(tables(), sound, slot(0));
    const [first, count, volume, chance, pitch, , flags] = heap.integers(slot(0), 7);
    if (count === 0 || Math.random() * ONE >= chance) {
      return null;
    }
    const sample = first + Math.floor(Math.random() * count);
    if (!buffers.has(sample)) {
      buffers.set(sample, decode(to.context, sample));
    }
    const buffer = await buffers.get(sample);
    if (!buffer) {
      return null;
    }
    const detune = flags & RANDOM_PITCH ? (2 * Math.random() - 1) * PITCH_SPREAD : 0;
    const damping = flags & RANDOM_VOLUME ? Math.random() * VOLUME_SPREAD : 0;
    const playbackRate = pitch / ONE + detune;
    const gain = (volume / ONE) * (1 - damping) * loudness;
    const source = new AudioBufferSourceNode(to.context, { buffer, playbackRate });
    source.connect(new GainNode(to.context, { gain })).connect(to);
    source.start();
    return source;
  };
}
