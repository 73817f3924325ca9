import { once } from "node:events";
import { request } from "node:http";
import { measureTrack, readTrack, writeTrack } from "@ediza/track";
import Database from "libsql";
import { expect, it } from "vitest";
import { until } from "./support/client.js";
import { pointsOf, START, walk } from "./support/files.js";
import { start } from "./support/service.js";

const FORMATS = ["gpx", "kml", "kmz", "geojson", "csv", "nmea"];
const NOTHING = { tracks: 0, routes: 0, points: 0, places: 0 };
const gpx = (document) => writeTrack(document, "gpx");
const untimed = (points) => points.map(({ latitude, longitude }) => ({ latitude, longitude }));
const content = ({ name, description, tracks, routes, waypoints }) => ({
  name,
  description,
  tracks,
  routes,
  waypoints,
});
const storedRows = (service) =>
  new Database(service.database).prepare("SELECT count(*) AS n FROM points").get().n;

const [a, b, c, d] = walk(4);
const sensors = {
  heartRate: 140,
  cadence: 80,
  temperature: -3.5,
  hdop: 0.9,
  satellites: 11,
  speed: 0,
  bearing: 0,
};
const RICH = {
  name: "Summer & <more>",
  description: "Two lines\nof text",
  waypoints: [
    {
      ...a,
      name: "Hütte",
      description: "Water",
      symbol: "Lodge",
      link: "https://example.org/?a=1&b=2",
      extras: { beds: "40" },
    },
    { latitude: 0, longitude: 0 },
    { latitude: 0, longitude: 0 },
  ],
  routes: [
    { name: "Plan", points: untimed([a, b, a]).map((point, index) => ({ ...point, name: `Turn ${index}` })) },
  ],
  tracks: [
    {
      name: "Ascent",
      type: "hiking",
      comment: "c",
      extras: { color: "red" },
      segments: [[{ ...b, ...sensors }, a, a], [{ ...c, altitude: 0 }], [d]],
    },
    { segments: [untimed([a, b, b, a])] },
    { segments: [untimed([a, b, b, a])] },
    { name: "Date line", segments: [[179.5, -179.5].map((longitude) => ({ latitude: -17, longitude }))] },
  ],
};

it.each(FORMATS)("gives back all that a %s file holds, and adds nothing the second time", async (format) => {
  const service = await start();
  const file = writeTrack(RICH, format);
  const counts = { tracks: 4, routes: 1, points: 18, places: 3 };
  const first = await service.upload(file, "name=summer");
  expect(first).toMatchObject({ format, added: counts, duplicates: NOTHING, warnings: [] });
  expect(await service.upload(file)).toMatchObject({
    added: NOTHING,
    duplicates: counts,
    trackIds: first.trackIds,
  });
  expect(content(readTrack(await service.download(`format=${format}`)))).toEqual(content(readTrack(file)));
});

it("recognises its own exports in every format, also of devices, renamed tracks and time ranges", async () => {
  const service = await start();
  await service.upload(gpx(RICH));
  await service.patch("/api/tracks/2", { name: "Renamed" });
  for (const second of [0, 1, 2]) {
    await service.get(
      `/osmand?id=a&lat=46.12345678${second}&lon=180&timestamp=${START + 1001 * second}&speed=3.3&batt=5&bearing=359.999`,
    );
  }
  await service.post("/api/places", { name: "Camp", latitude: 46.123456789, longitude: 8, radius: 50 });
  const files = await Promise.all(
    [...FORMATS, `gpx&from=${START + 1}`].map((format) => service.download(`format=${format}`)),
  );
  await service.get(`/osmand?id=a&lat=46&lon=179&timestamp=${START + 500}`);
  const before = await service.exported();
  for (const file of [...files, gpx(RICH)]) expect((await service.upload(file)).added).toEqual(NOTHING);
  expect(await service.exported()).toEqual(before);
});

it("tells apart hundreds of places on one spot", async () => {
  const service = await start();
  const file = (prefix) =>
    gpx({ waypoints: Array.from({ length: 300 }, (_, index) => ({ ...a, name: prefix + index })) });
  const added = [];
  for (const prefix of ["a", "b", "b", "a"]) added.push((await service.upload(file(prefix))).added.places);
  expect(added).toEqual([300, 300, 0, 0]);
});

it("moves a place's alert to another database", async () => {
  const [service, copy] = [await start(), await start()];
  const place = await service.post("/api/places", { name: "Camp", latitude: 46, longitude: 8, radius: 50 });
  await copy.upload(await service.download("format=kml"));
  expect(await copy.get("/api/places")).toEqual({ places: [place] });
});

it("replaces a track by a longer or richer copy, under the user's name for it", async () => {
  const service = await start();
  const file = (points, waypoint) =>
    gpx({ tracks: [{ name: "Log", segments: [points] }], waypoints: [waypoint] });
  await service.upload(file(walk(300), a));
  await service.patch("/api/tracks/1", { name: "Mine" });
  expect((await service.upload(file(walk(500), a))).added).toEqual({ ...NOTHING, points: 200 });
  const richer = walk(500).map((point) => ({ ...point, heartRate: 120 }));
  expect((await service.upload(file(richer, { ...a, name: "Start" }))).added).toEqual(NOTHING);
  expect((await service.upload(file(walk(300), a))).added).toEqual(NOTHING);
  expect(await service.exported()).toMatchObject({
    tracks: [{ name: "Mine", segments: [richer] }],
    waypoints: [{ name: "Start" }],
  });
  await until(() => expect(storedRows(service)).toBe(500));
});

it.each([
  ["another name", { name: "Other", segments: [[a, b, c]] }],
  ["one altitude changed", { name: "Log", segments: [[a, { ...b, altitude: b.altitude + 0.01 }, c]] }],
  [
    "one point moved a centimetre",
    { name: "Log", segments: [[a, { ...b, longitude: b.longitude + 1e-7 }, c]] },
  ],
  [
    "the same way on another day",
    { name: "Log", segments: [[a, b, c].map((point) => ({ ...point, time: point.time + 864e5 }))] },
  ],
  ["a short cut without times", { name: "Log", segments: [untimed([a, c])] }],
  ["an overlap", { name: "Log", segments: [[b, c, d]] }],
])("keeps a track that differs by %s", async (_difference, other) => {
  const service = await start();
  const tracks = [{ name: "Log", segments: [[a, b, c]] }, other];
  for (const track of tracks) await service.upload(gpx({ tracks: [track] }));
  expect((await service.exported()).tracks).toEqual(tracks);
});

it("keeps order, segments and distance across the batches of a long file, sent twice at once", async () => {
  const service = await start();
  const segments = [walk(8191), walk(1, 9000), walk(4096, 10_000), walk(6000, 20_000)];
  const file = writeTrack({ tracks: [{ segments }] }, "csv");
  const reports = await Promise.all([service.upload(file), service.upload(file)]);
  expect(reports.map(({ added }) => added.points).sort()).toEqual([0, 18_288]);
  expect(await service.tracks()).toMatchObject([
    { distance: expect.closeTo(measureTrack(segments).distance, 3) },
  ]);
  expect((await service.exported()).tracks).toEqual([{ segments }]);
  await until(() => expect(storedRows(service)).toBe(18_288));
});

it("stores none of a cut-off file, unless asked to recover it", async () => {
  const service = await start();
  const whole = gpx({ waypoints: [a], tracks: [{ segments: [walk(14_000)] }] });
  const body = whole.slice(0, whole.lastIndexOf("<trkpt") + 9);
  expect(await service.send("POST", "/api/import", { body })).toMatchObject({
    status: 400,
    body: { error: { code: "truncated" } },
  });
  expect(await service.exported()).toMatchObject({ tracks: [], waypoints: [] });
  await until(() => expect(storedRows(service)).toBe(0));
  expect(await service.upload(body, "recover=true")).toMatchObject({
    added: { points: 13_999, places: 1 },
    warnings: [{ code: "damaged" }],
  });
});

it("logs during an upload, shows none of it, and clears it away when the sender goes", async () => {
  const service = await start();
  const upload = request(`${service.url}api/import`, { method: "POST" }).on("error", () => {});
  upload.write(gpx({ tracks: [{ segments: [walk(14_000)] }] }).slice(0, -100));
  await until(() => expect(storedRows(service)).toBeGreaterThan(0));
  await service.get("/osmand?id=a&lat=46&lon=8");
  expect(await service.tracks()).toMatchObject([{ name: "a" }]);
  expect((await service.get("/api/view?bbox=7,45,9,47&width=500")).tracks).toHaveLength(1);
  upload.destroy();
  await until(() => expect(storedRows(service)).toBe(1));
  expect(service.log).toEqual([]);
});

it("names the cause of a refusal, even early in a long upload", async () => {
  const service = await start();
  const refusal = async (body, query = "", headers = {}) =>
    (await service.send("POST", `/api/import?${query}`, { body, headers })).body.error;
  expect(await refusal("")).toMatchObject({ code: "unknown-format" });
  expect(await refusal(`<html>${"<p>text</p>".repeat(1e6)}</html>`)).toMatchObject({
    code: "unknown-format",
  });
  expect((await refusal("--x", "", { "content-type": "multipart/form-data; boundary=x" })).message).toContain(
    "form",
  );
  expect(await refusal(gpx({ routes: Array(20_001).fill({ points: [] }) }))).toMatchObject({
    code: "limit-exceeded",
  });
  expect(await refusal(`lat,lon\n${"1,2\n".repeat(100_001)}`, "rowsAs=waypoint")).toMatchObject({
    code: "limit-exceeded",
  });

  const huge = request(`${service.url}api/import`, {
    method: "POST",
    headers: { "content-length": 2 ** 31 + 1 },
  });
  huge.on("error", () => {}).flushHeaders();
  expect((await once(huge, "response"))[0].statusCode).toBe(413);
  huge.destroy();

  const table = "date,lat,lon\n01/02/2024 10:00,46,8\n01/02/2024 10:01,46.1,8\n";
  expect(await refusal(table)).toEqual({
    code: "ambiguous",
    message: expect.stringMatching(/the day or the month first\.$/),
    line: 2,
    remedies: [{ option: "dateOrder", values: ["day-first", "month-first"] }],
  });
  await service.upload(table, "dateOrder=day-first&timeZone=Europe/Zurich&name=log.csv");
  expect(await service.tracks()).toMatchObject([{ name: "log.csv", startTime: Date.UTC(2024, 1, 1, 9) }]);
});

it("offers a table's headers for a column that it cannot find, and takes the answer", async () => {
  const service = await start();
  const body = "P,Q,Blatt\n46,8,3\n46.1,8.1,3\n";
  const values = ["P", "Q", "Blatt"];
  expect((await service.send("POST", "/api/import", { body })).body.error.remedies).toEqual([
    { option: "column", field: "latitude", values },
    { option: "column", field: "longitude", values },
  ]);
  await service.upload(body, "column=latitude=P&column=longitude=1");
  expect(await service.tracks()).toMatchObject([{ bbox: [8, 46, 8.1, 46.1] }]);
});

it("exports a time range, and a track under a file name that is only a name", async () => {
  const service = await start();
  await service.upload(
    gpx({
      waypoints: [a],
      tracks: [{ name: '../"Zoë"\r\nX: 1', segments: [[a, b, c, d]] }, { segments: [untimed([a, b])] }],
    }),
  );
  const range = await service.exported(`from=${b.time}&to=${c.time}`);
  expect([range.tracks.length, range.waypoints, pointsOf(range)]).toEqual([1, [], [b, c]]);
  const day = new Date(START).toLocaleDateString("sv");
  expect(pointsOf(await service.exported(`from=${day}&to=${day}`))).toEqual([a, b, c, d]);
  expect(pointsOf(await service.exported("from=2025-08-09T16:00:03+02:00"))).toEqual([d]);
  const { headers } = await service.send("GET", "/api/export?format=kml&tracks=1");
  expect(headers["content-disposition"]).toBe(
    `attachment; filename="Zo_ X  1.kml"; filename*=UTF-8''Zo%C3%AB%20X%20%201.kml`,
  );
  expect((await service.send("GET", "/api/export?format=gpx&tracks=9")).status).toBe(404);
  expect((await service.send("GET", "/api/export?format=pdf")).body.error.message).toContain("gpx");
});

it.each([
  [[[179, -179, 178, -178]], [178, -178]],
  [
    [
      [170, 175],
      [-175, -170],
    ],
    [170, -170],
  ],
  [
    [
      [-10, 10],
      [5, 6],
      [-20, 0],
    ],
    [-20, 10],
  ],
  [
    [
      [0, 100, -160],
      [-170, -80, 10],
    ],
    [-180, 180],
  ],
])("reports the narrowest box around the longitudes %j", async (lines, [west, east]) => {
  const service = await start();
  const tracks = lines.map((line) => ({ segments: [line.map((longitude) => ({ latitude: 1, longitude }))] }));
  expect((await service.upload(gpx({ tracks }))).bbox).toEqual([west, 1, east, 1]);
});
