import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createFolder } from "./cli.js";

test("a version 1 shoot log opens whole, and its interrupted shoot goes on", async () => {
  const { path, run, logged } = createFolder();
  copyFileSync(new URL("fixtures/formats/shoots-v1.db", import.meta.url), path("shoots.db"));

  const complete = logged(1);
  expect(complete.shoot).toMatchObject({
    state: "complete",
    rig: { version: 1, name: "Cable cam", controller: { type: "smc" } },
    request: { frames: 3, intervalMs: 10_000, exposureMs: 1000, distance: 0.04, mode: "shoot-move-shoot" },
  });
  expect(complete.frames).toHaveLength(3);
  expect(complete.frames[2]).toMatchObject({
    frame: 3,
    time: expect.closeTo(complete.frames[0].time + 20_000, -0.5),
    position: expect.closeTo(0.04, 3),
    volts: expect.closeTo(12.6, 1),
    latitude: 37.68,
    longitude: -119.17,
    file: expect.stringMatching(/\/000003.jpg$/),
  });
  expect(logged(2).shoot).toMatchObject({
    state: "stopped",
    cause: "camera-failed",
    position: expect.closeTo(0.52, 9),
  });

  expect((await run("shoot --resume --yes", ["--", process.execPath, "--version"])).code).toBe(0);
  expect(logged(2).frames.map(({ position }) => position)).toEqual(
    [0.5, 0.51, 0.52, 0.53].map((at) => expect.closeTo(at, 9)),
  );
  expect(logged(1)).toEqual(complete);
});
