import { findLens, matchLens } from "@ediza/lens";
import { expect, test } from "vitest";
import { database } from "../src/index.js";

test("holds the whole edition, as data that can be sent to a worker", () => {
  const { version, edition, lenses, cameras, mounts } = structuredClone(database);
  expect([version, edition, lenses.length, cameras.length, mounts.length]).toEqual([
    1,
    "2022-02-20",
    1172,
    883,
    49,
  ]);
});

test("every lens is found under its own name", () => {
  for (const { maker, model, cropFactor, focalRange } of database.lenses) {
    const lens = findLens(database, {
      maker,
      model,
      cropFactor,
      focal: focalRange?.[0] ?? 50,
      width: 600,
      height: 400,
    });
    expect(lens.name).toContain(model);
  }
});

test.each([
  ["Canon", "Canon EOS 70D", "EF16-35mm f/2.8L II USM", "Canon EF 16-35mm f/2.8L II USM"],
  [
    "Canon",
    "Canon EOS 70D",
    "EF70-200mm f/2.8L IS USM +1.4x",
    "Canon EF 70-200mm f/2.8L IS USM + EF 1.4x extender",
  ],
  ["Canon", "Canon EOS 70D", "18-35mm F1.8 DC HSM | Art 013", "Sigma 18-35mm f/1.8 DC HSM [A]"],
  ["Canon", "Canon EOS 70D", "TAMRON SP 24-70mm F/2.8 Di VC USD A007", "Tamron SP 24-70mm f/2.8 Di VC USD"],
  ["NIKON CORPORATION", "NIKON D7000", "14.0-24.0 mm f/2.8", "Nikon AF-S Zoom-Nikkor 14-24mm f/2.8G ED 146"],
  ["SONY", "ILCE-6000", "E PZ 16-50mm F3.5-5.6 OSS", "Sony E PZ 16-50mm f/3.5-5.6 OSS"],
  ["OLYMPUS IMAGING CORP.", "E-M5", "OLYMPUS M.12-40mm F2.8", "Olympus M.Zuiko Digital ED 12-40mm f/2.8 Pro"],
  [
    "OLYMPUS IMAGING CORP.",
    "E-M5",
    "OLYMPUS M.14-42mm F3.5-5.6 II R",
    "Olympus M.Zuiko Digital ED 14-42mm f/3.5-5.6 II R",
  ],
  [
    "Panasonic",
    "DMC-GX7",
    "LUMIX G VARIO 14-45/F3.5-5.6",
    "Panasonic Lumix G Vario 14-45mm f/3.5-5.6 Asph. Mega OIS",
  ],
  ["FUJIFILM", "X-T2", "XF23mmF2 R WR", "Fujifilm XF23mmF2 R WR"],
  ["Canon", "Canon PowerShot G12", undefined, "Canon PowerShot G12 & compatibles (Standard)"],
  ["GoPro", "Hero3+ black", undefined, "GoPro Hero3+ black & compatibles"],
])("%s %s with %s", (cameraMaker, cameraModel, model, name) => {
  expect(
    findLens(database, { cameraMaker, cameraModel, model, focal: 24, width: 600, height: 400 }).name,
  ).toBe(`${name} at 24 mm`);
});

test("figures that fit several lenses list them", () => {
  const query = {
    cameraMaker: "NIKON CORPORATION",
    cameraModel: "NIKON D7000",
    model: "35.0 mm f/1.8",
    width: 600,
    height: 400,
  };
  const candidates = ["Nikon AF-S DX Nikkor 35mm f/1.8G", "Nikon AF-S Nikkor 35mm f/1.8G ED"];
  expect(() => findLens(database, query)).toThrow(
    expect.objectContaining({ code: "lens-ambiguous", candidates }),
  );
});

test.each([
  ["LUMIX G VARIO 14-42/F3.5-5.6", "Lumix G X Vario PZ 14-42mm f/3.5-5.6 Asph. Power OIS"],
  ["XF56mmF1.2 R", "XF56mmF1.2 R APD"],
  ["E 18-200mm F3.5-6.3 OSS", "E 18-200mm f/3.5-6.3 OSS LE"],
  ["Tamron SP 24-70mm f/2.8 Di VC USD", "Tamron SP 24-70mm F/2.8 Di VC USD G2 (A032)"],
])("%s is not taken for its relative %s", (model, relative) => {
  const lenses = database.lenses.filter((lens) => lens.model === relative);
  const query = { model, focal: 24, cropFactor: 2, width: 600, height: 400 };
  expect(matchLens({ ...database, lenses }, query)).toMatchObject({
    lens: null,
    candidates: [expect.stringContaining(relative)],
  });
});

test("a shortened name gives its lens with a warning, and another spelling without one", () => {
  const query = { focal: 12, cropFactor: 2, width: 600, height: 400 };
  expect(matchLens(database, { ...query, model: "OLYMPUS M.12-40mm F2.8" }).warnings).toEqual([
    expect.stringMatching(/taken for Olympus M.Zuiko Digital ED 12-40mm/),
  ]);
  expect(matchLens(database, { ...query, model: "EF-S10-22mm F3,5-4,5 USM" }).warnings).toEqual([]);
});
