// Uses the pages of `mbjtool export` as someone with a phone would.
import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { assertPicture, cameraFlags, mbjtool, openPage, sample, work } from "./support.js";

/** @import { Page } from "playwright-core" */
/** @import { Player } from "../../adapters/web/src/index.js" */

// The page's globals, for the functions that run there.
const { player, uploads } = /** @type {{player: Player, uploads: number[]}} */ (
  /** @type {unknown} */ (globalThis)
);

/** @type {(name: string, source: string, ...flags: string[]) => void} */
function makePage(name, source, ...flags) {
  mbjtool("convert", sample(source), ...flags, "-o", `${name}.mbj`);
  mbjtool("export", `${name}.mbj`, "-o", `${name}.html`);
}

const skins = ["--skin", sample("squire.png"), "--skin", sample("red.png")];
makePage(
  "keys",
  "squire.md2",
  "--compact",
  "--weapon",
  sample("sword.md2"),
  "--lods=10%",
  ...skins,
);
makePage("joints", "squire.ms3d", "--texture-format=png");
makePage("holes", "wall-cutout.obj", "--compact");
makePage("level", "level1.phd", "--compact");

/** @type {typeof openPage} */
async function openPlayer(...values) {
  const page = await openPage(...values);
  await page.waitForFunction(() => "player" in globalThis || document.body.innerText);
  assert.ok(await page.evaluate(() => "player" in globalThis), await page.innerText("body"));
  return page;
}

const cameraOf = (/** @type {Page} */ page) => page.evaluate(() => player.camera);

/** @type {(page: Page, menu: string, index: number) => Promise<unknown>} */
const choose = (page, menu, index) => page.getByLabel(menu).selectOption({ index });

/**
 * Stops at a frame of a clip, and gives the flags that render the same.
 * @type {(page: Page, file: string, index: number, frame: number) => Promise<string[]>}
 */
async function holdFrame(page, file, index, frame) {
  const { name, fps } = JSON.parse(`${mbjtool("info", file, "--json")}`).models[0].clips[index];
  await page.getByLabel("Clip").selectOption(name);
  await page.getByText("Pause").tap();
  await page.evaluate((seconds) => {
    const instance = /** @type {NonNullable<Player["instance"]>} */ (player.instance);
    instance.advance(1); // past the fade
    instance.seconds = seconds;
  }, frame / fps);
  return [file, `--clip=${name}`, ...cameraFlags(await cameraOf(page))];
}

/** @type {(page: Page, ...steps: number[][][]) => Promise<void>} each step places every finger */
async function touch(page, ...steps) {
  const session = await page.context().newCDPSession(page);
  for (const [index, fingers] of [...steps, []].entries()) {
    await session.send("Input.dispatchTouchEvent", {
      type: index === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd",
      touchPoints: fingers.map(([x, y], id) => ({ x, y, id })),
    });
  }
}

/** @type {(actual: number, expected: number) => void} */
function assertClose(actual, expected) {
  assert.ok(Math.abs(actual / expected - 1) < 0.01, `${actual} is not ${expected}`);
}

/** @param {Page} page */
function loseAndRestoreContext(page) {
  return page.locator("canvas").evaluate(async (/** @type {HTMLCanvasElement} */ canvas) => {
    const gl = canvas.getContext("webgl2") ?? canvas.getContext("webgl");
    const control = /** @type {WebGLRenderingContext} */ (gl).getExtension("WEBGL_lose_context");
    control?.loseContext();
    await new Promise((resolve) => canvas.addEventListener("webglcontextlost", resolve));
    await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve));
    control?.restoreContext();
    await new Promise((resolve) => canvas.addEventListener("webglcontextrestored", resolve));
  });
}

for (const version of [1, 2]) {
  for (const hasEtc of [true, false]) {
    test(`key frames in WebGL ${version}, ${hasEtc ? "with" : "without"} ETC`, async (t) => {
      const page = await openPlayer(t, "keys.html", { version, hasEtc });
      assert.equal(await page.evaluate(() => uploads.length > 0), hasEtc);
      await choose(page, "Detail", 1);
      const flags = await holdFrame(page, "keys.mbj", 1, 1.5);
      await assertPicture(t, page, flags, ["--frame=1.5"], ["--frame=3"]);
    });
  }

  test(`a compact cut-out is punch-through in WebGL ${version}, without dark edges`, async (t) => {
    const RGB8_PUNCHTHROUGH_ALPHA1_ETC2 = 0x9276;
    const page = await openPlayer(t, "holes.html", { version, hasEtc: true });
    assert.deepEqual(await page.evaluate(() => uploads), [RGB8_PUNCHTHROUGH_ALPHA1_ETC2]);
    // So near that a texel spans many pixels, and the edges of holes cover much of the picture.
    await page.evaluate(() => {
      const near = { target: [0, 0, 0], distance: 1.5, yaw: 0, pitch: 0, nearPlane: 0.1 };
      Object.assign(player.camera, near);
    });
    const camera = await cameraOf(page);
    const shifted = cameraFlags({ ...camera, target: [0.1, 0, 0] });
    await assertPicture(t, page, ["holes.mbj"], cameraFlags(camera), shifted);
  });

  test(`a skeleton and a PNG texture outlive their WebGL ${version} context`, async (t) => {
    const page = await openPlayer(t, "joints.html", { version, hasEtc: true });
    const flags = [...(await holdFrame(page, "joints.mbj", 0, 7)), "--frame=7"];
    await assertPicture(t, page, flags, [], ["--shading=flat"]);
    await loseAndRestoreContext(page);
    await assertPicture(t, page, flags, [], ["--shading=flat"]);
    await choose(page, "Shading", 1);
    await assertPicture(t, page, flags, ["--shading=flat"], ["--shading=normals"]);
    assert.equal(await page.locator("output").textContent(), "");
  });

  test(`a walk through a level in WebGL ${version}`, async (t) => {
    const page = await openPlayer(t, "level.html", { version, hasEtc: version === 2 });
    await page.evaluate(() => {
      player.isPaused = true;
      Object.assign(player.asset.level ?? {}, { seconds: 0 });
    });
    const start = await cameraOf(page);
    await page.getByLabel("Ahead").evaluate(async (button, from) => {
      button.dispatchEvent(new PointerEvent("pointerdown"));
      while (Math.hypot(...player.camera.target.map((value, axis) => value - from[axis])) < 300) {
        await new Promise(requestAnimationFrame);
      }
      button.dispatchEvent(new PointerEvent("pointerup"));
    }, start.target);
    const room = await page.evaluate(() => player.asset.level?.room);
    const end = cameraFlags(await cameraOf(page));
    await assertPicture(t, page, ["level.mbj", `--room=${room}`], end, cameraFlags(start));
  });
}

test("the menus choose a skin, a level of detail, a shading and a model", async (t) => {
  const page = await openPlayer(t, "keys.html");
  const flags = [...(await holdFrame(page, "keys.mbj", 0, 2)), "--frame=2"];
  await choose(page, "Detail", 1);
  await choose(page, "Skin", 1);
  await assertPicture(t, page, flags, ["--skin=red"], []);
  await choose(page, "Detail", 2);
  await choose(page, "Shading", 2);
  await assertPicture(t, page, [...flags, "--shading=normals"], ["--lod=1"], ["--lod=0"]);
  await page.getByLabel("Show").selectOption("weapon");
  const weapon = ["keys.mbj", "--shading=normals", ...cameraFlags(await cameraOf(page))];
  await choose(page, "Detail", 1);
  await assertPicture(t, page, weapon, ["--model=weapon"], []);
});

test("a finger and a mouse orbit, and a pinch and a wheel zoom", async (t) => {
  const page = await openPlayer(t, "keys.html");
  const start = await cameraOf(page);
  await touch(page, [[200, 200]], [[150, 220]], [[100, 240]]);
  await page.waitForFunction((yaw) => player.camera.yaw === yaw + 50, start.yaw);
  assertClose((await cameraOf(page)).pitch, start.pitch + 20);

  const apart = (/** @type {number} */ gap) => [-gap, gap].map((x) => [180 + x / 2, 200]);
  await touch(page, apart(100), apart(200));
  await page.waitForFunction((far) => player.camera.distance < 0.51 * far, start.distance);
  assertClose((await cameraOf(page)).distance, start.distance / 2);

  await page.mouse.move(100, 200);
  await page.mouse.down();
  await page.mouse.move(200, 200);
  await page.mouse.up();
  await page.mouse.move(250, 200);
  await page.mouse.wheel(0, 500);
  await page.waitForFunction((far) => player.camera.distance > 0.6 * far, start.distance);
  assertClose((await cameraOf(page)).yaw, start.yaw);
});

test("the button times a crowd of 100", async (t) => {
  const page = await openPlayer(t, "keys.html");
  await choose(page, "Detail", 2);
  await page.getByText("Time 100").tap();
  const figures = await page.getByText("frames a second").innerText();
  const { triangles } = JSON.parse(`${mbjtool("info", "keys.mbj", "--json")}`).models[0].lods[1];
  assert.match(figures, new RegExp(`^100 instances, ${100 * triangles} triangles\n`));
  assert.match(figures, /\n[\d.]+ frames a second\n[\d.]+ ms a frame.*\n.*WebGL 2/);
});

test("names stay text", async (t) => {
  const name = "<b>&amp;'\" <!--é";
  const clip = "</script><i>x</i>";
  copyFileSync(sample("squire.md2"), join(work, "named.md2"));
  writeFileSync(
    join(work, "clips.json"),
    JSON.stringify([{ name: clip, first_frame: 0, frames: 2 }]),
  );
  mbjtool("export", "named.md2", "--no-textures", "--clips=clips.json", "-o", `${name}.html`);
  const page = await openPlayer(t, `${name}.html`);
  assert.equal(await page.title(), name);
  assert.equal(await page.getByLabel("Clip").inputValue(), clip);
  assert.equal(await page.locator("b, i").count(), 0);
});
