import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLensfun } from "../../src/formats/index.js";
import { findLens, LensError, matchLens } from "../../src/index.js";
import { expectFailure } from "../support.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const database = readLensfun(fixture("lensfun.xml"));
const size = { width: 6001, height: 4001 };
const ZOOM = "Acme AF-S 10-40mm f/3.5-5.6";
const zoom = { ...size, model: ZOOM, focal: 10, cropFactor: 1.613 };

describe("terms", () => {
  test.each([
    [10, -0.02],
    [5, -0.02],
    [99, 0.004],
    // The products with the focal length are -0.2, -0.04 and 0.16, so the tangents are 0.16 and 0.18.
    [15, (-0.12 + (0.16 - 0.18) / 8) / 15],
  ])("at %d mm follow Lensfun's spline, the last of equal rows and the first model", (focal, k1) => {
    expect(findLens(database, { ...zoom, focal }).coefficients[0]).toBeCloseTo(k1, 12);
  });

  test("outside the measured range come with a warning", () => {
    expect(matchLens(database, zoom).warnings).toEqual([]);
    expect(matchLens(database, { ...zoom, focal: 99 }).warnings).toEqual([
      expect.stringMatching(/40 mm stands in/),
    ]);
  });

  test("keep their radius when the photo is upright", () => {
    expect(findLens(database, zoom).radius).toBeCloseTo(2000, 9);
    expect(findLens(database, { ...zoom, width: 4001, height: 6001 }).radius).toBeCloseTo(2000, 9);
  });
});

test("names the profile, and turns each correction off", () => {
  const query = { ...zoom, aperture: 4 };
  expect(findLens(database, query)).toMatchObject({
    name: `${ZOOM} at 10 mm`,
    tca: { red: [1.0004, 0, 0], blue: [1, 0, 0] },
  });
  expect(findLens(database, { ...query, distortion: false }).distort([7, 9])).toEqual([
    expect.closeTo(7, 9),
    expect.closeTo(9, 9),
  ]);
  expect(findLens(database, { ...query, tca: false }).tca).toBeUndefined();
  expect(findLens(database, { ...query, vignetting: false }).vignetting).toBeUndefined();
});

test("corrects vignetting too little rather than too much", () => {
  const cornerGain = (settings) => findLens(database, { ...zoom, ...settings }).vignettingGain([0, 0]);
  expect(cornerGain({ aperture: 4, distance: 1000 })).toBeCloseTo(2, 9);
  expect(cornerGain({ aperture: 4, distance: Infinity })).toBeCloseTo(2, 6);
  expect(cornerGain({ aperture: 4 })).toBeCloseTo(1 / 0.7, 9);
  expect(cornerGain({})).toBe(1);
  expect(cornerGain({ aperture: 1.4, distance: 1000 })).toBe(1);
});

describe("names", () => {
  test.each([
    ["AF-S10-40mm f/3.5-5.6", ZOOM],
    ["ACME AFS 10-40MM F3.5-5.6", ZOOM],
    ["af-s 10.0 – 40.0 mm 1:3,5-5,6", ZOOM],
    ["AF-S 10-40/3.5-5.6 ED A007", ZOOM],
    ["AF-S 10-40mm F3.5-5.6 Mk II", `${ZOOM} II`],
    ["AF-S 10-40mm F3.5-5.6 MkII", `${ZOOM} II`],
    ["50.0 mm f/1.8", "Acme 50mm f/1.8"],
    ["Lowe fisheye 8mm F2.8", "Löwe Weitwinkel 2.8/8"],
  ])("%s is %s", (model, name) => {
    const query = { ...size, model, focal: 10, cameraMaker: "ACME", cameraModel: "S10" };
    expect(findLens(database, query).name).toBe(`${name} at 10 mm`);
  });

  test.each([
    ["10-40mm f/3.5-5.6", "lens-ambiguous", [ZOOM, `${ZOOM} II`]],
    ["AF-S 10-40mm f/3.5-5.6 III", "lens-not-found", [ZOOM, `${ZOOM} II`]],
    ["Acme 50mm f/1.8 STM", "lens-not-found", ["Acme 50mm f/1.8"]],
    ["Acme 50mm f/1.8 + 2x", "lens-not-found", ["Acme 50mm f/1.8"]],
    ["Acme 50mm f/1.4", "lens-not-found", ["Acme 50mm f/1.8"]],
    ["8mm f/2.8", "lens-not-found", ["Löwe Weitwinkel 2.8/8"]],
  ])("%s is not guessed", (model, code, closest) => {
    const query = { ...size, model, focal: 10, cameraMaker: "Acme", cameraModel: "S10" };
    const { candidates } = expectFailure(() => findLens(database, query), code, closest[0]);
    expect(candidates.slice(0, closest.length)).toEqual(closest);
    expect(findLens(database, { ...query, model: candidates[0] }).name).toContain(candidates[0]);
  });

  test("any text gives a lens or a reason", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), fc.string(), (model, cameraModel) => {
        const match = matchLens(database, { ...zoom, model, cameraModel });
        expect(match.lens ?? match.reason).toBeTruthy();
      }),
      { seed: 1 },
    );
  });
});

describe("sensors", () => {
  const fifty = { ...size, model: "Acme 50mm f/1.8" };

  test("a profile serves a slightly larger sensor, but not a full frame", () => {
    expect(findLens(database, { ...zoom, cropFactor: 1.6 }).radius).toBeCloseTo((2000 * 1.6) / 1.613, 9);
    expectFailure(() => findLens(database, { ...zoom, cropFactor: 1 }), "lens-not-found", /smaller sensor/);
  });

  test("the nearest calibration wins, and borrows what it lacks", () => {
    expect(findLens(database, { ...fifty, cameraModel: "F1" }).coefficients).toEqual([-0.005]);
    const cropped = findLens(database, { ...fifty, cameraModel: "S10" });
    expect(cropped).toMatchObject({
      coefficients: [-0.002],
      radius: expect.closeTo(2000, 9),
      tca: { radius: expect.closeTo(3200, 9) },
    });
  });

  test("the 35 mm equivalent reveals an unknown camera or a crop mode", () => {
    expect(findLens(database, { ...fifty, focal35: 80 }).coefficients).toEqual([-0.002]);
    expect(findLens(database, { ...fifty, cameraModel: "F1", focal35: 80 }).coefficients).toEqual([-0.002]);
    expectFailure(() => findLens(database, fifty), "lens-not-found", /cropFactor/);
  });

  test("a built-in lens is found from the camera, bare unless the converter is named", () => {
    const pocket = { ...size, cameraMaker: "Acme", cameraModel: "POCKET3", focal: 5 };
    expect(findLens(database, { ...pocket, model: "5.0-20.0 mm" }).coefficients).toEqual([-0.03]);
    expect(
      findLens(database, { ...pocket, model: "Pocket 3 & compatibles, with wide converter" }).coefficients,
    ).toEqual([-0.06]);
  });
});

test("a version 1 database opens whole", () => {
  const stored = JSON.parse(fixture("formats/database-v1.json"));
  expect(findLens(stored, { ...size, model: "Eight 8mm", cameraModel: "Ten", aperture: 2.8 })).toMatchObject({
    model: "ptlens",
    projection: "equisolid",
    coefficients: [0.01, -0.03, 0.02],
    cx: 3020,
    cy: 1960,
    fx: expect.closeTo(2100.4, 1),
    tca: { red: [1.0002, 0.0001, 0.0003], blue: [0.9998, 0, -0.0001] },
    vignetting: { coefficients: [-0.4, 0.1, -0.05] },
  });
});

test("any value in any field of a stored database gives a lens, a reason or a LensError", () => {
  const query = { ...size, model: "Eight 8mm", cameraModel: "Ten", aperture: 2.8 };
  const open = () => JSON.parse(fixture("formats/database-v1.json"));
  const places = ["lenses", "cameras", "mounts"].flatMap((list) =>
    Object.keys(open()[list][0]).map((field) => [list, field]),
  );
  fc.assert(
    fc.property(fc.constantFrom(...places), fc.jsonValue(), ([list, field], value) => {
      const stored = open();
      stored[list][0][field] = value;
      try {
        const match = matchLens(stored, query);
        return match.lens ? Number.isFinite(match.lens.radius) : match.reason !== "";
      } catch (error) {
        return error instanceof LensError;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a database is refused if its table is unsorted or beyond the limits", () => {
  const [lens] = database.lenses;
  const refuses = (lenses, code, message) =>
    expectFailure(() => findLens({ ...database, lenses }, zoom), code, message);
  const withFocals = (focals) => [{ ...lens, realFocal: focals.map((focal) => [focal, focal]) }];
  refuses(withFocals([20, 10]), "invalid-argument", /lenses\[0\].realFocal/);
  refuses(withFocals(new Array(10_001).fill(10)), "limit-exceeded", /10001 rows/);
  refuses(new Array(100_001).fill(lens), "limit-exceeded", /100001 lenses/);
});

test("names what is missing or wrong", () => {
  expectFailure(() => findLens(database, { ...zoom, focal: undefined }), "lens-not-found", /Give focal/);
  expectFailure(() => findLens(database, size), "lens-not-found", /No lens is named/);
  expectFailure(() => findLens(database, { ...zoom, focal: "10" }), "invalid-argument", /focal is "10"/);
  expectFailure(() => findLens(database, { model: ZOOM }), "invalid-argument", /width/);
  expectFailure(() => findLens(undefined, zoom), "invalid-argument", /lensfun-data/);
  expectFailure(() => findLens({ ...database, version: 2 }, zoom), "unsupported-version", /Update/);
});
