import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { readTrack, readTrackStream, writeTrack, writeTrackStream } from "../src/index.js";
import { chunked, coded, content, readStreamed, SAMPLE, toArray } from "./support.js";

const file = writeTrack(SAMPLE, "gpx");

test.each([
  ["a Node stream", () => Readable.from(chunked(Buffer.from(file), 50))],
  ["a web stream", () => new Blob([file]).stream()],
  ["a whole string", () => file],
  ["whole bytes", () => Buffer.from(file)],
])("reads %s", async (_, source) => {
  expect(await readStreamed(source())).toEqual(content(SAMPLE));
});

test("a reader's events convert a file", async () => {
  const converted = readTrack((await toArray(writeTrackStream(readTrackStream(file), "geojson"))).join(""));
  expect([converted.name, content(converted)]).toEqual([SAMPLE.name, content(SAMPLE)]);
});

test("text cut inside a character reads whole", async () => {
  const text = writeTrack(
    { waypoints: [{ latitude: 1, longitude: 2, name: "🏔".repeat(40_000) }] },
    "geojson",
  );
  expect((await readStreamed(chunked(text, 999))).waypoints[0].name === "🏔".repeat(40_000)).toBe(true);
});

test.each(["gpx", "kml", "kmz", "geojson", "csv", "nmea"])(
  "an endless %s track flows from writer to reader, and stops with the loop",
  async (format) => {
    let closed = false;
    function* endless() {
      try {
        yield { type: "track" };
        for (let time = 1.7e12; ; time += 1000)
          yield { type: "points", points: [{ latitude: 1, longitude: 2, time }] };
      } finally {
        closed = true;
      }
    }
    let first: unknown;
    for await (const event of readTrackStream(writeTrackStream(endless(), format))) {
      if (event.type !== "points") continue;
      first = event.points[0];
      break;
    }
    expect([first, closed]).toEqual([{ latitude: 1, longitude: 2, time: 1.7e12 }, true]);
  },
);

test("events before a fault are delivered", async () => {
  const types = [];
  const reading = async () => {
    for await (const { type } of readTrackStream(file.slice(0, file.indexOf("<rte>")))) types.push(type);
  };
  await expect(reading()).rejects.toEqual(coded("truncated"));
  expect(types).toEqual(["format", "document", "waypoint"]);
});

test("an abort rejects with its reason, even while the source is stalled", async () => {
  const controller = new AbortController();
  const reason = new Error("stop");
  const stalled = new ReadableStream({ pull: () => controller.abort(reason) }, { highWaterMark: 0 });
  await expect(toArray(readTrackStream(stalled, { signal: controller.signal }))).rejects.toBe(reason);
  await expect(toArray(writeTrackStream([], "gpx", { signal: controller.signal }))).rejects.toBe(reason);
});

test("progress counts bytes", async () => {
  const seen = [];
  await toArray(
    readTrackStream(["lat,lon\n", "1,2"], { totalBytes: 11, onProgress: (progress) => seen.push(progress) }),
  );
  expect(seen).toEqual([
    { done: 8, total: 11 },
    { done: 11, total: 11 },
  ]);
});

test("events that would make an invalid file are refused", async () => {
  const point = { latitude: 1, longitude: 2 };
  await expect(
    toArray(writeTrackStream([{ type: "track" }, { type: "waypoint", point }], "gpx")),
  ).rejects.toEqual(coded("out-of-order", /waypoint after a track/));
  await expect(toArray(writeTrackStream([{ type: "points", points: [point] }], "csv"))).rejects.toEqual(
    coded("out-of-order"),
  );
});
