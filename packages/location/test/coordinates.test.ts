import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  formatCoordinate,
  formatGeoUri,
  formatPosition,
  fromMicrodegrees,
  LocationError,
  parseCoordinate,
  parseGeoUri,
  parsePosition,
  toMicrodegrees,
} from "../src/index.js";
import { failure } from "./rig.js";

const near = (latitude, longitude, digits = 6) => ({
  latitude: expect.closeTo(latitude, digits),
  longitude: expect.closeTo(longitude, digits),
});
const micro = (limit) => fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((value) => value / 1e6);
const positions = fc.record({ latitude: micro(90), longitude: micro(180) });
const seeded = { seed: 11, numRuns: 1000, endOnFailure: true };

describe("typed positions", () => {
  it.each([
    "-33.51, 151.255",
    "-33.51,151.255",
    "-33.51 151.255",
    "(−33.51, +151.255)",
    "-33.51\t151.255\r\n",
    "-33.51/151.255",
    "-33,51 151,255",
    "-33,51; 151,255",
    "-33,51, 151,255",
    "33,51S,151,255E",
    "33.51S 151.255E",
    "33.51s151.255e",
    "33.51° S, 151.255° E",
    "S33.51 E151.255",
    "151.255E 33.51S",
    "33.51 south, 151.255 east",
    "lat: -33.51, lon: 151.255",
    "lng=151.255 lat=-33.51",
    "Latitude -33.51 Longitude 151.255",
    "S 33° 30.600 E 151° 15.300",
    "S 33 30.6, E 151 15.3",
    "33°30,6'S 151°15,3'E",
    "-33 30.6 151 15.3",
    `33°30'36"S 151°15'18"E`,
    "33°30′36″S, 151°15′18″E",
    "33º30’36”S 151º15’18”E",
    "33°30'36''S 151°15'18''E",
    "33 30 36 S 151 15 18 E",
    "-33 30 36 151 15 18",
    "-33:30:36 151:15:18",
    "33:30:36S,151:15:18E",
    "33d30m36sS 151d15m18sE",
    "-33d 30m 36s 151d 15m 18s",
    `33 deg 30' 36.00" S, 151 deg 15' 18.00" E`,
    "33-30-36S 151-15-18E",
    "33-30.6S 151-15.3E",
    "３３°３０′３６″Ｓ\u00a0１５１°１５′１８″Ｅ",
    "-33.51° 151°15′18″",
    "33d30m36S 151d15m18E",
    "33D30M36S 151D15M18E",
    "33D30M36SS 151D15M18SE",
    "333036S 1511518E",
    "333036S1511518E",
    "S3330.6 E15115.3",
    "3330.600,S,15115.300,E",
    "－３３．５１，１５１．２５５",
    "lng=151.255&lat=-33.51",
  ])("reads %j", (text) => {
    expect(parsePosition(text)).toEqual(near(-33.51, 151.255));
  });

  it.each([
    ["46,8", 46, 8],
    ["46, 8", 46, 8],
    ["46 -8", 46, -8],
    ["46N 8W", 46, -8],
    ["0030.000N 00015.000W", 0.5, -0.25],
    ["51.4779, -5.0E-4", 51.4779, -0.0005],
    ["1e-7 5e-7", 1e-7, 5e-7],
    ["-0:30 -0 30", -0.5, -0.5],
    ["-0°30' 180°", -0.5, 180],
  ])("reads %j", (text, latitude, longitude) => {
    expect(parsePosition(text)).toEqual({ latitude, longitude });
  });

  it.each([
    ["151.255, -33.51", "a latitude is at most 90°"],
    ["46 75 8 10", "minutes must be under 60"],
    ["46 30 8", "put a comma"],
    ["46.5", "a latitude and a longitude"],
    ["", "a latitude and a longitude"],
    ["46N 8S", "a latitude stands where the longitude belongs"],
    ["-46S 8E", "not both"],
    ["46.5°30', 8", "only the last part"],
    ["46.5.1 8", "two decimal marks"],
    ["Bern", '"bern" is not part'],
    ["46.5, 8.1, 2100", "more than one"],
    ["46,5,8,1", "two decimal marks"],
    ["123456N 412345E", "at most 180°"],
    ["5e-7", "a latitude and a longitude"],
  ])("refuses %j", (text, message) => {
    expect(() => parsePosition(text)).toThrow(failure("invalid-coordinate", message));
  });

  it("reads back every form it writes", () => {
    fc.assert(
      fc.property(
        positions,
        fc.constantFrom("degrees", "minutes", "seconds"),
        fc.constantFrom("symbols", "colons"),
        (position, unit, style) => {
          expect(parsePosition(formatPosition(position, { unit, style, decimals: 7 }))).toEqual(
            near(position.latitude, position.longitude),
          );
        },
      ),
      seeded,
    );
  });

  it("gives a real position or its own error for any text", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: fc.constantFrom(..."0123459 .,-:°'\"NSEWdms;"), maxLength: 14 }),
        (text) => {
          let position;
          try {
            position = parsePosition(text);
          } catch (error) {
            expect(error).toBeInstanceOf(LocationError);
            return;
          }
          expect(Math.abs(position.latitude) <= 90 && Math.abs(position.longitude) <= 180).toBe(true);
        },
      ),
      { ...seeded, numRuns: 5000 },
    );
  });
});

describe("one coordinate", () => {
  it.each([
    ["degrees", "37.422"],
    ["minutes", "37:25.32"],
    ["seconds", "37:25:19.2"],
  ])("has Android's form in %s", (unit, text) => {
    expect(formatCoordinate(-37.422, { unit, style: "colons" })).toBe(`-${text}`);
    expect(parseCoordinate(text)).toBeCloseTo(37.422, 10);
  });

  it("carries when rounding, and has no negative zero", () => {
    expect(formatCoordinate(7.9999999, { unit: "seconds", axis: "longitude" })).toBe("8°00′00.0″E");
    expect(formatCoordinate(-1e-9, { axis: "latitude" })).toBe("0.00000°N");
    expect(formatCoordinate(-0.5, { unit: "minutes", style: "colons" })).toBe("-0:30");
    expect(formatCoordinate(100, { style: "colons", decimals: 0 })).toBe("100");
  });

  it("tells the hemisphere S from seconds", () => {
    expect(["33d30m36s", "33D30M36S", "33d30m36S"].map((text) => parseCoordinate(text))).toEqual([
      33.51, 33.51, -33.51,
    ]);
  });

  it("checks the range and the axis", () => {
    expect(() => formatCoordinate(Number.NaN)).toThrow(failure("invalid-coordinate"));
    expect(() => parseCoordinate("91", { axis: "latitude" })).toThrow(
      failure("invalid-coordinate", "at most 90"),
    );
    expect(() => parseCoordinate("8E", { axis: "latitude" })).toThrow(
      failure("invalid-coordinate", "stands where"),
    );
  });
});

it("converts microdegrees without truncating", () => {
  expect(toMicrodegrees({ latitude: 1.000001, longitude: -122.0840575 })).toEqual({
    latitudeE6: 1_000_001,
    longitudeE6: -122_084_058,
  });
  fc.assert(
    fc.property(
      positions,
      (position) => void expect(fromMicrodegrees(toMicrodegrees(position))).toEqual({ ...position }),
    ),
    seeded,
  );
  expect(() => fromMicrodegrees({ latitudeE6: 46.5, longitudeE6: 8 })).toThrow(
    failure("invalid-argument", "whole number"),
  );
});

describe("geo: URIs", () => {
  it.each([
    ["geo:48.2010,16.3695,183", { latitude: 48.201, longitude: 16.3695, altitude: 183 }],
    ["GEO:-48.2,-0;CRS=WGS84;U=40;other=1", { latitude: -48.2, longitude: 0, accuracy: 40 }],
    ["geo:0,0", { latitude: 0, longitude: 0 }],
    ["geo:47.6,%20-122.3?z=11", { latitude: 47.6, longitude: -122.3, zoom: 11 }],
    [
      "geo:0,0?q=34.99,-106.61(Caf%C3%A9+(old))",
      { latitude: 34.99, longitude: -106.61, label: "Café (old)" },
    ],
    ["geo:0,0?q=1600+Amphitheatre%2C+100%", { query: "1600 Amphitheatre, 100%" }],
    ["geo://51.4779,-5.0E-4", { latitude: 51.4779, longitude: -0.0005 }],
    ["geo:46.5,8%20(Hut)", { latitude: 46.5, longitude: 8, label: "Hut" }],
    ["geo:0,0?q=loc:51.4779,5.0E-4 (Hut)", { latitude: 51.4779, longitude: 0.0005, label: "Hut" }],
    ["geo:0:0?q=46.5%2C8", { latitude: 46.5, longitude: 8 }],
    ["geo:46.5,8?q=huts", { latitude: 46.5, longitude: 8, query: "huts" }],
  ])("reads %s", (uri, expected) => {
    expect(parseGeoUri(uri)).toStrictEqual(expected);
  });

  it.each([
    ["geo:94,0", "latitude"],
    ["geo:1", "needs a latitude"],
    ["geo:1,", "not a number"],
    ["geo:1,2;crs=moon", "moon"],
    ["geo:1,2;u=-1", "negative"],
    ["geo:1,2(Hut", "closing bracket"],
    [`geo:1,2,${"9".repeat(400)}`, "not a number"],
    ["http://1,2", "geo:"],
  ])("refuses %s", (uri, message) => {
    expect(() => parseGeoUri(uri)).toThrow(failure("invalid-coordinate", message));
  });

  it("writes no exponent, and longitude 0 at a pole", () => {
    expect(formatGeoUri({ latitude: 1e-7, longitude: 100, altitude: 0, accuracy: 10 })).toBe(
      "geo:0.0000001,100,0;u=10",
    );
    expect(formatGeoUri({ latitude: 90, longitude: 46 })).toBe("geo:90,0");
    expect(formatGeoUri({ query: "a&z=1" })).toBe("geo:0,0?q=a%26z%3D1");
  });

  it("reads any text as something that it can write, or gives its own error", () => {
    const piece = fc.constantFrom(...",;?&=()%+.- ", "1", "91", "e-9", "%2C", "u=", "q=", "z=", "1,2");
    let read = 0;
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
        let place;
        try {
          place = parseGeoUri(`geo:0,0${pieces.join("")}`);
        } catch (error) {
          expect(error).toEqual(failure("invalid-coordinate"));
          return;
        }
        read++;
        expect(Object.keys(parseGeoUri(formatGeoUri(place)))).toEqual(Object.keys(place));
      }),
      seeded,
    );
    expect(read).toBeGreaterThan(100);
  });

  it("keeps any label as text", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary", minLength: 1 }), (label) => {
        const place = { latitude: -46.5, longitude: 8, label, zoom: 3 };
        expect(parseGeoUri(formatGeoUri(place))).toEqual(place);
      }),
      seeded,
    );
  });
});
