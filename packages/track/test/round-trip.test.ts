import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTrack, TrackError, writeTrack, writeTrackStream } from "../src/index.js";
import {
  chunked,
  coded,
  content,
  eventsOf,
  pointsOf,
  readStreamed,
  roughly,
  SAMPLE,
  toArray,
} from "./support.js";

const decimal = (min, max, scale) =>
  fc.integer({ min: min * scale, max: max * scale }).map((value) => value / scale);
const text = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom(..."&<>\"',;=+-@$*!\\%#[]: \t\r\n", "]]>", "time", "kind"),
      fc.string({ unit: "grapheme", maxLength: 1 }),
    ),
    maxLength: 8,
  })
  .map((value) => value.trim())
  .filter(Boolean);
const labels = {
  name: text,
  description: text,
  comment: text,
  type: text,
  link: text,
  extras: fc.dictionary(text, text, { minKeys: 1, maxKeys: 2, noNullPrototype: true }),
};
const record = (model, ...requiredKeys) => fc.record(model, { requiredKeys, noNullPrototype: true });
const point = record(
  {
    latitude: decimal(-90, 90, 1e7),
    longitude: decimal(-179, 179, 1e7),
    time: fc.oneof(fc.integer({ min: -1e12, max: 5e12 }), fc.constantFrom(0, 1.7e12, 1.7e12 + 86_400_000)),
    altitude: decimal(-400, 9000, 10),
    speed: decimal(0, 300, 10),
    bearing: decimal(0, 359, 10),
    heartRate: fc.nat(220),
    temperature: decimal(-40, 50, 10),
    symbol: text,
    ...labels,
  },
  "latitude",
  "longitude",
);
const points = fc.array(point, { minLength: 1, maxLength: 4 });
const documents = record(
  {
    tracks: fc.array(
      record({ segments: fc.array(points, { minLength: 1, maxLength: 3 }), ...labels }, "segments"),
      { maxLength: 2 },
    ),
    routes: fc.array(record({ points, ...labels }, "points"), { maxLength: 2 }),
    waypoints: fc.array(point, { maxLength: 2 }),
  },
  "tracks",
  "routes",
  "waypoints",
);

const bytesOf = (chunks) => Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));

describe.each([["gpx"], ["gpx", { gpxVersion: "1.0" }], ["kml"], ["kmz"], ["geojson"], ["csv"], ["nmea"]])(
  "%s %j",
  (format, options?) => {
    const same = format === "nmea" ? roughly : (value) => value;

    test("every field survives", () => {
      const read = readTrack(writeTrack(SAMPLE, format, options));
      expect(content(read)).toEqual(same(content(SAMPLE)));
      expect([read.format, read.warnings]).toEqual([format, []]);
      if (format !== "csv") expect([read.name, read.description]).toEqual([SAMPLE.name, SAMPLE.description]);
    });

    test("the stored sample opens whole", () => {
      const file = new URL(`fixtures/formats/${options ? "gpx-1.0-" : ""}v1.${format}`, import.meta.url);
      expect(content(readTrack(readFileSync(file)))).toEqual(same(content(SAMPLE)));
    });

    test("a file of a later layout gives its positions, with a warning", () => {
      const marks = /(urn:ediza:track:|"ediza-|"ediza":|ediza_v|PEDZ,)1(?:(,.*)\*..)?/g;
      const later = writeTrack(
        { waypoints: [{ latitude: 1, longitude: 2 }] },
        format.replace("kmz", "kml"),
        options,
      ).replace(marks, "$12$2");
      expect(readTrack(later)).toMatchObject({
        waypoints: [{ latitude: 1, longitude: 2 }],
        warnings: [{ code: "unsupported-version" }],
      });
    });

    test("whole degrees leave no doubt about three decimals", () => {
      const waypoints = [{ latitude: 1, longitude: 2, altitude: 1.234 }];
      expect(readTrack(writeTrack({ waypoints }, format, options)).waypoints).toEqual(waypoints);
    });

    test("an empty document survives", () => {
      expect(content(readTrack(writeTrack({}, format, options)))).toEqual({
        tracks: [],
        routes: [],
        waypoints: [],
      });
    });

    test("any document survives, whole and streamed in chunks of any size", async () => {
      await fc.assert(
        fc.asyncProperty(documents, fc.integer({ min: 1, max: 400 }), async (document, size) => {
          expect(content(readTrack(writeTrack(document, format, options)))).toEqual(same(document));
          const bytes = bytesOf(await toArray(writeTrackStream(eventsOf(document), format, options)));
          expect(await readStreamed(chunked(bytes, size))).toEqual(same(document));
        }),
        { seed: 7, numRuns: 40 },
      );
    });

    test("a damaged file reads or throws a TrackError", () => {
      const sound = Buffer.from(writeTrack(SAMPLE, format, options));
      const place = fc.nat(sound.length - 1);
      const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('<>[]{}",/\n-0')));
      fc.assert(
        fc.property(
          fc.array(fc.tuple(place, byte), { maxLength: 4 }),
          fc.option(place),
          fc.boolean(),
          (changes, cut, recover) => {
            const bytes = Buffer.from(sound);
            for (const [index, value] of changes) bytes[index] = value;
            try {
              const read = readTrack(bytes.subarray(0, cut ?? undefined), { recover });
              return pointsOf(read).every(
                ({ latitude, longitude }) => Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180,
              );
            } catch (error) {
              if (error instanceof TrackError) return true;
              throw error;
            }
          },
        ),
        { seed: 8, numRuns: 250 },
      );
    });
  },
);

test.each(["kml", "geojson"])(
  "a streamed %s track is written in parts and read back as one",
  async (format) => {
    const line = (count, from) =>
      Array.from({ length: count }, (_, index) => ({ latitude: (from + index) / 1e4, longitude: 1 }));
    const segments = [line(50_000, 0), line(50_001, 50_000)];
    const written = (
      await toArray(writeTrackStream(eventsOf({ tracks: [{ name: "Long", segments }] }), format))
    ).join("");
    expect(written.match(/continues/g)).toHaveLength(2);
    expect(JSON.stringify(readTrack(written).tracks) === JSON.stringify([{ segments, name: "Long" }])).toBe(
      true,
    );
  },
);

test("a bad point is refused by number and field", () => {
  const write = (point) => () => writeTrack({ waypoints: [{ latitude: 1, longitude: 2 }, point] }, "gpx");
  expect(write({ latitude: 91, longitude: 0 })).toThrow(coded("invalid-point", /Point 2 .* latitude is 91/));
  expect(write({ lat: 1, lon: 2 })).toThrow(coded("invalid-point", /latitude is undefined/));
  expect(write({ latitude: 1, longitude: 2, time: new Date(0) })).toThrow(
    coded("invalid-point", /a Date.*epoch/),
  );
  expect(write({ latitude: 1, longitude: 2, altitude: "<x>" })).toThrow(coded("invalid-point", /altitude/));
  expect(() => writeTrack({}, "tcx")).toThrow(coded("invalid-argument", /"tcx"/));
  expect(() => writeTrack({ segments: [] }, "gpx")).toThrow(coded("invalid-argument", /tracks/));
});

test("null and NaN, as a database or browser gives them, are left out", () => {
  const point = {
    latitude: 1,
    longitude: 2,
    altitude: null,
    bearing: Number.NaN,
    time: null,
    name: null,
    id: 7,
  };
  expect(readTrack(writeTrack({ waypoints: [point] }, "geojson")).waypoints).toEqual([
    { latitude: 1, longitude: 2 },
  ]);
});
