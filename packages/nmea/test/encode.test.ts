import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeSentence, encodeFix, encodeSentence, readFixes } from "../src/index.js";
import { line } from "./lines.js";

it.each([
  "GNRMC,030719.250,A,3747.087300,S,17518.893800,E,10.0,94.5,311214,24.1,W,D,V",
  "GPRMC,,V,,,,,,,,,",
  "GPGGA,235960.500,4134.497954,N,09345.034314,W,4,12,0.7,59.9,M,-23.7,M,1.5,0031",
  "GPGLL,5000.052540,N,04500.023560,E,090037.059,A",
  "GNGSA,A,3,04,05,109,,,,,,,,,,2.5,1.3,2.1,4",
  "GBGSV,3,3,11,26,-02,301,08,29,58,056,,B",
  "GPVTG,54.7,T,34.4,M,10.0,N,18.52,K,A",
  "GPZDA,201530.000,29,02,2024,-03,30",
  "GPGST,172814.000,0.006,0.023,0.02,273.6,0.024,0.021,0.031",
  "PMTK220,200",
])("writes %s back as it read it", (body) => {
  expect(encodeSentence(decodeSentence(line(body)))).toBe(line(body));
});

it("carries rounded minutes into the degrees, and rounded time into the next day", () => {
  expect(
    encodeFix({ latitude: 45.9999999999, longitude: -1e-12, time: Date.UTC(2024, 0, 1) - 0.2 }),
  ).toContain("$GPRMC,000000.000,A,4600.000000,N,00000.000000,E,,,010124,");
});

it("reads back any track that it wrote", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const fix = fc.record(
    {
      latitude: between(-90, 90),
      longitude: between(-180, 180),
      time: fc.integer({ min: Date.UTC(1900, 0), max: Date.UTC(2200, 0) }),
      altitude: between(-500, 20_000),
      speed: between(0, 500),
      bearing: between(0, 359.99),
      accuracy: between(0.01, 5000),
      altitudeAccuracy: between(0.01, 99),
      satellites: fc.nat(40),
      hdop: between(0.1, 50),
      vdop: between(0.1, 50),
      quality: fc.constantFrom("gps", "rtk-float"),
      fixType: fc.constantFrom("2d", "3d"),
    },
    { requiredKeys: ["latitude", "longitude"] },
  );
  fc.assert(
    fc.property(fc.uniqueArray(fix, { selector: (one) => one.time ?? one, maxLength: 6 }), (points) => {
      const times = points.flatMap(({ time }) => time ?? []).sort((a, b) => a - b);
      const track = points.map((one) => ("time" in one ? { ...one, time: times.shift() } : one));
      const loosely = ([name, value]) => [
        name,
        typeof value === "number"
          ? expect.closeTo(value, name.endsWith("gitude") || name === "latitude" ? 7 : 2)
          : value,
      ];
      expect(readFixes(track.map((one) => encodeFix(one)).join("")).fixes).toStrictEqual(
        track.map((one) => ({ quality: "gps", ...Object.fromEntries(Object.entries(one).map(loosely)) })),
      );
    }),
    { seed: 183, numRuns: 1000, endOnFailure: true },
  );
});

it("keeps apart noon positions of different days", () => {
  const track = [1, 2, 3].map((day) => ({
    latitude: day,
    longitude: 0,
    time: Date.UTC(2024, 0, day, 12),
    altitude: day,
  }));
  expect(readFixes(track.map((fix) => encodeFix(fix)).join("")).fixes).toMatchObject(track);
});

it.each([
  [() => encodeFix({ latitude: 91, longitude: 0 }), "latitude must be a number from -90 to 90, not 91"],
  [() => encodeFix({ lat: 1, lon: 2 }), "latitude must be a number of degrees"],
  [() => encodeFix({ latitude: 0, longitude: 0, altitude: Number.NaN }), "altitude must be"],
  [() => encodeFix({ latitude: 0, longitude: 0, time: "2024" }), "time must be epoch milliseconds"],
  [() => encodeFix({ latitude: 0, longitude: 0 }, { talker: "PG" }), "talker must be"],
  [() => encodeSentence({ type: "other", address: "GPTXT", fields: ["a\r\n$GPRMC"] }), "printable ASCII"],
  [() => encodeSentence({ type: "other", address: "GPTXT", fields: ["a,b"] }), "printable ASCII"],
  [() => encodeSentence({ type: "other", address: "GP*TXT", fields: [] }), "address must be"],
  [
    () => encodeSentence({ type: "other", address: "GPTXT", fields: ["a".repeat(1024)] }),
    "the limit is 1024",
  ],
  [() => encodeFix({ latitude: 0, longitude: 0, accuracy: "5" }), "accuracy must be"],
  [() => encodeFix({ latitude: 0, longitude: 0, quality: "none" }), "quality must be"],
  [() => encodeFix({ latitude: 0, longitude: 0 }, "GN"), "options must be an object"],
  [() => encodeSentence({ type: "GLL", talker: "GP", latitude: 1, longitude: 2 }), "valid must be"],
  [() => encodeSentence({ type: "ZDA", talker: "GP", zoneMinutes: "60" }), "zoneMinutes must be"],
  [
    () => encodeSentence({ type: "GSV", talker: "GP", part: 1, parts: 1, satellites: [null] }),
    "A satellite id",
  ],
  [() => encodeSentence({ type: "HDT", talker: "GP" }), 'not "HDT"'],
])("refuses what it cannot write (%#)", (write, message) => {
  expect(write).toThrow(
    expect.objectContaining({ name: "NmeaError", message: expect.stringContaining(message) }),
  );
});
