import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { framePaths, hyperlapse, workspace } from "../../develop/support.js";
import { measure, SCENES, shoot } from "./opencv.js";

const SLOW = { timeout: 600_000 };

async function develop(settings) {
  const { root, input, out } = workspace();
  await shoot(settings, input, root);
  const printed = await hyperlapse(["develop", input, "--out", out, "--no-video"]);
  expect(printed.status, printed.stderr).toBe(0);
  expect(framePaths(out)).toHaveLength(settings.frames ?? 40);
  const lens = JSON.parse(readFileSync(join(out, "lens.json"), "utf8"));
  return { ...printed, lens, input, frames: join(out, "frames"), truth: root };
}

async function expectTargets({ frames, truth }, { kept = 0.75, skipped = [] } = {}) {
  const figures = await measure("film", frames, truth, ...skipped);
  expect(figures.points).toBeGreaterThan(100);
  expect(figures.drift).toBeLessThan(0.1);
  expect(figures.bend).toBeLessThan(0.5);
  expect(figures.flicker).toBeLessThan(0.01);
  expect(figures.kept).toBeGreaterThan(kept);
  expect(figures.overhang).toBeLessThan(1);
  return figures;
}

/** The benchmark runs every scene at full size. */
function small(scene, frames) {
  return { ...scene, frames, width: 960, height: 640, focal: (scene.focal ?? 1050) / 2 };
}

test("meets the targets at full size under a drifting sky and a sliding foreground", SLOW, async () => {
  const film = await develop(SCENES["drifting sky, sliding foreground"]);
  await expectTargets(film);
  expect(film.lens.fx / 1050).toBeCloseTo(1, 2);
  expect(film.lens.coefficients[0]).toBeCloseTo(-0.075, 2);
});

test("holds the still third where the rest moves as one", SLOW, async () => {
  await expectTargets(await develop(small(SCENES["two thirds moving as one"], 24)));
});

test("names ruined frames, and meets the targets on the others", SLOW, async () => {
  const film = await develop(small(SCENES["long lens, ruined frames"], 16));
  expect(film.stderr.match(/IMG_\d+/g)).toEqual(["IMG_0001", "IMG_0006", "IMG_0010", "IMG_0011"]);
  await expectTargets(film, { skipped: [0, 5, 9, 10] });
});

test("keeps a sunset's two stops", SLOW, async () => {
  const { lastOverFirst } = await expectTargets(await develop(small(SCENES.sunset, 24)));
  expect(lastOverFirst).toBeCloseTo(2 ** (-2 / 2.2), 1);
});

test("locks through sway of 5 degrees behind a strong barrel lens", SLOW, async () => {
  await expectTargets(await develop(small(SCENES["sway of 5 degrees"], 12)), { kept: 0.55 });
});

test("follows a pan without its shake", SLOW, async () => {
  const film = await develop({ ...small(SCENES["rock face"], 20), pan: 16, sway: 0.3, margin: 1.8 });
  const [before, after] = [await measure("shake", film.input), await measure("shake", film.frames)];
  expect(film.stdout).toMatch(/Mode: smooth. The camera pans by about 1[67]°/);
  expect(after.shake).toBeLessThan(before.shake / 10);
  expect(after.travel).toBeGreaterThan(0.9 * before.travel);
});
