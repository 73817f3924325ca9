import { expect, it } from "vitest";
import { createBrowserProvider } from "../src/browser/index.js";
import { failure, HUT, rig, settle } from "./rig.js";

function browser(options) {
  const watch = {};
  const geolocation = {
    watchPosition(onPosition, onError, settings) {
      Object.assign(watch, { onPosition, onError, settings });
      return 7;
    },
    clearWatch: (id) => Object.assign(watch, { cleared: id }),
  };
  const { manager, listen } = rig([createBrowserProvider({ geolocation, ...options })]);
  return { watch, manager, ...listen() };
}

it.each([
  [null, null, undefined],
  [Number.NaN, 0, undefined],
  [0, 0, undefined],
  [-1, 2, undefined],
  [0, 2, 0],
])("takes heading %s at speed %s as bearing %s", (heading, speed, bearing) => {
  const { watch, fixes } = browser();
  watch.onPosition({
    timestamp: 5,
    coords: { ...HUT, accuracy: 9, altitude: null, altitudeAccuracy: null, heading, speed },
  });
  expect(fixes).toEqual([
    { ...HUT, time: 5, accuracy: 9, provider: "browser", bearing, speed: speed ?? undefined },
  ]);
  expect("bearing" in fixes[0]).toBe(bearing !== undefined);
});

it.each([
  [1, "permission-denied"],
  [2, "source-failed"],
  [3, "timeout"],
])("takes error %d as %s", (code, expected) => {
  const { watch, manager } = browser();
  watch.onError({ code, message: "" });
  expect(manager.listProviders()[0].error).toEqual(failure(expected));
});

it("asks for low accuracy when coarse, and clears its watch", () => {
  const { watch, subscription } = browser({ accuracy: "coarse" });
  subscription.close();
  expect(watch).toMatchObject({ settings: { enableHighAccuracy: false }, cleared: 7 });
});

it("says so where there is no geolocation", async () => {
  const { manager } = browser({ geolocation: undefined });
  await settle();
  expect(manager.listProviders()[0].error).toEqual(failure("source-failed", "no navigator.geolocation"));
});
