// The tools, a headless phone, and the comparison of pictures. MBJ_BUILD names the build's folder,
// and CHROMIUM the browser.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";
import { PNG } from "pngjs";

/** @import { TestContext } from "node:test" */
/** @import { Camera } from "../../adapters/web/src/index.js" */

export const build = resolve(process.env.MBJ_BUILD ?? "build");
export const work = mkdtempSync(join(tmpdir(), "mbj-web-"));
export const sample = (/** @type {string} */ name) => join(build, "samples", name);

const CLEAR_COLOR = [89, 99, 125];
const SAME_COLOR = 24; // of 255, in each channel
const MOST_DIFFERING = 0.05; // of the pixels that either picture covers; edges are sampled unalike
const LEAST_COVERED = 1000;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--enable-unsafe-swiftshader", "--allow-file-access-from-files"],
});
after(async () => {
  await browser.close();
  rmSync(work, { recursive: true });
});

/** @param {string[]} words */
export function mbjtool(...words) {
  return execFileSync(join(build, "bin", "mbjtool"), [...words, "-q"], { cwd: work });
}

/**
 * Runs in the page before its own scripts: takes features away, and lists the formats of compressed uploads.
 * @param {{version: number, hasEtc: boolean}} device
 */
function imitateDevice({ version, hasEtc }) {
  /** @type {(type: any, name: string, isRefused: (...values: any[]) => unknown) => void} */
  function intercept({ prototype }, name, isRefused) {
    const original = prototype[name];
    prototype[name] = function (/** @type {unknown[]} */ ...values) {
      return isRefused(...values) ? null : original.apply(this, values);
    };
  }
  /** @type {number[]} */
  const uploads = [];
  Object.assign(globalThis, { uploads });
  intercept(HTMLCanvasElement, "getContext", (kind) => kind === "webgl2" && version < 2);
  for (const type of [WebGLRenderingContext, WebGL2RenderingContext]) {
    intercept(type, "getExtension", (name) => name.includes("_etc") && !hasEtc);
    intercept(type, "compressedTexImage2D", (_target, _level, format) => void uploads.push(format));
  }
}

/**
 * Opens a file on a phone. The test fails if the page logs a fault, or asks for more than files.
 * @param {TestContext} test
 * @param {string} name
 * @param {() => void} [prepare] runs in the page before its own scripts
 */
export async function openPage(test, name, device = { version: 2, hasEtc: true }, prepare) {
  const viewport = { width: 360, height: 640 };
  const page = await browser.newPage({ viewport, hasTouch: true, isMobile: true, offline: true });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) => /^(file|blob):/.test(request.url()) || faults.push(request.url()),
  );
  page.on("console", (message) => {
    if (!/GPU stall|CONTEXT_LOST_WEBGL/.test(message.text())) {
      faults.push(message.text());
    }
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  page.setDefaultTimeout(120_000); // a software GPU on a busy machine is slow
  await page.addInitScript(imitateDevice, device);
  if (prepare) {
    await page.addInitScript(prepare);
  }
  await page.goto(pathToFileURL(join(work, name)).href);
  return page;
}

/**
 * The flags with which `mbjtool render` sees what a camera sees.
 * @param {Camera} camera
 */
export function cameraFlags({ target, distance, yaw, pitch }) {
  const [around, up] = [yaw, pitch].map((degrees) => (degrees * Math.PI) / 180);
  const back = [Math.sin(around) * Math.cos(up), Math.sin(up), Math.cos(around) * Math.cos(up)];
  const eye = target.map((value, axis) => value + distance * back[axis]);
  return [`--eye=${eye}`, `--yaw=${yaw % 360}`, `--pitch=${pitch}`];
}

/** @type {(a: ArrayLike<number>, b: ArrayLike<number>, slack: number) => boolean} */
const isNear = (a, b, slack) => [0, 1, 2].every((i) => Math.abs(a[i] - b[i]) <= slack);

/**
 * `mbjtool render` draws on a gradient, which a model's shadow darkens.
 * @type {(color: ArrayLike<number>, down: number) => boolean}
 */
function isBackdrop(color, down) {
  const gradient = [112 - 46 * down, 126 - 52 * down, 154 - 56 * down];
  const shade = Math.min(Math.max(color[2] / gradient[2], 0.4), 1);
  const shaded = gradient.map((value) => value * shade);
  return isNear(color, shaded, 2);
}

/**
 * The share of covered pixels that differ between a screenshot and `mbjtool render`'s picture.
 * @param {Buffer} screenshot
 * @param {string[]} words
 */
function differingShare(screenshot, words) {
  const shown = PNG.sync.read(screenshot);
  const { width, height } = shown;
  const expected = PNG.sync.read(
    mbjtool("render", ...words, `--size=${width}x${height}`, "-o", "-"),
  );
  let covered = 0;
  let differing = 0;
  for (let at = 0; at < width * height; at++) {
    const [a, b] = [shown, expected].map(({ data }) => data.subarray(4 * at, 4 * at + 3));
    if (!isNear(a, CLEAR_COLOR, 1) || !isBackdrop(b, Math.floor(at / width) / height)) {
      covered++;
      differing += Number(!isNear(a, b, SAME_COLOR));
    }
  }
  assert.ok(covered > LEAST_COVERED, `only ${covered} pixels are covered`);
  return differing / covered;
}

/**
 * The canvas shows what `mbjtool render` draws with `right`, and not what it draws with `wrong`.
 * @param {TestContext} test
 * @param {import("playwright-core").Page} page
 * @param {string[]} common
 * @param {string[]} right
 * @param {string[]} wrong
 */
export async function assertPicture(test, page, common, right, wrong) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const clip = (await page.locator("canvas").boundingBox()) ?? undefined;
  const screenshot = await page.screenshot({ clip });
  const [same, twin] = [right, wrong].map((own) => differingShare(screenshot, [...common, ...own]));
  test.diagnostic(
    `${right.join(" ")}: ${same.toFixed(3)} differs, and ${twin.toFixed(3)} of the twin`,
  );
  assert.ok(same < MOST_DIFFERING, `${same} of the picture differs`);
  assert.ok(twin > MOST_DIFFERING, `only ${twin} of the wrong twin differs`);
}
