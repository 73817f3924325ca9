import { writeTrack } from "@ediza/track";
import fc from "fast-check";
import { expect, it } from "vitest";
import { START, walk } from "./support/files.js";
import { start } from "./support/service.js";

it("refuses a mistake in words that name it", async () => {
  const service = await start();
  const place = { name: "Hut", latitude: 46, longitude: 8 };
  for (const [request, json, message] of [
    ["GET /api/export?track=1", undefined, 'The request cannot take "track".'],
    ["GET /api/export?from=9&to=1", undefined, "The range ends before it begins."],
    ["GET /api/view?bbox=1,2,3,4", undefined, "width is missing."],
    ["GET /api/view?bbox=1,2,3&width=9", undefined, "bbox must be west,south,east,north."],
    ["GET /api/tracks/x", undefined, "The id must be a number."],
    ["GET /api/search?q=", undefined, "q is empty."],
    ["POST /api/import?timeZone=Mars", undefined, "timeZone must be an IANA zone such as Europe/Zurich."],
    ["POST /api/places", { ...place, raduis: 50 }, 'The request cannot take "raduis".'],
    ["POST /api/places", { ...place, latitude: "46" }, 'latitude must be a number, not "46".'],
    ["POST /api/places", { ...place, radius: 0 }, "radius must be above 0, not 0."],
    ["PATCH /api/settings", { minTimeMs: 2e6 }, "minTimeMs must be at most 1800000, not 2000000."],
  ]) {
    const { status, body } = await service.send(...request.split(" "), { json });
    expect([status, body]).toEqual([400, { error: { code: "invalid-argument", message } }]);
  }
  const form = { body: "{}", headers: { "content-type": "application/x-www-form-urlencoded" } };
  expect((await service.send("PATCH", "/api/settings", form)).body.error.message).toContain(
    "application/json",
  );
  expect(await service.send("GET", `/osmand?id=${"x".repeat(17_000)}`)).toMatchObject({
    status: 431,
    body: { error: { code: "limit-exceeded" } },
  });
});

it("deletes for a client that calls every request JSON", async () => {
  const service = await start();
  await service.post("/api/places", { name: "Hut", latitude: 46, longitude: 8 });
  const headers = { "content-type": "application/json" };
  expect((await service.send("DELETE", "/api/places/1", { headers })).status).toBe(204);
});

const TABLE = writeTrack({ tracks: [{ segments: [walk(3)] }] }, "csv");
const PLACE = { name: "Hut", latitude: 46, longitude: 8, description: "Water", radius: 50 };
const RANGE = { from: START, to: START + 1000 };
/** A request that works, for each route that reads anything. The relay and `geocoder` could reach other hosts. */
const REQUESTS = {
  "GET /osmand": { query: { id: "a", lat: 46, lon: 8, timestamp: START, speed: 1, batt: 5, note: "x" } },
  "POST /osmand": {
    json: {
      device_id: "a",
      location: { coords: { latitude: 46, longitude: 8 }, battery: { level: 1 }, extras: {} },
    },
  },
  "POST /api/positions": {
    json: { device: "a", positions: [{ ...walk(1)[0], bearing: 1, startsSegment: true }] },
  },
  "POST /api/import": {
    query: {
      name: "a",
      encoding: "utf-8",
      separator: ",",
      timeZone: "UTC",
      recover: true,
      column: "latitude=0",
    },
    body: TABLE,
  },
  "PATCH /api/settings": {
    json: { logging: true, criteria: { power: "low" }, minTimeMs: 0, speedUnits: { a: "mph" } },
  },
  "PATCH /api/tracks/1": { json: { name: "Walk", recording: false } },
  "POST /api/places": { json: PLACE },
  "PATCH /api/places/1": { json: PLACE },
  "GET /api/tracks/1": { query: RANGE },
  "GET /api/export": { query: { format: "gpx", tracks: 1, ...RANGE } },
  "GET /api/view": { query: { bbox: "7,45,9,47", width: 500, tracks: 1 } },
  "GET /api/alerts": { query: { after: 0 } },
  "GET /api/search": { query: { q: "Hut", near: "8,46", locale: "de" } },
  "GET /api/reverse": { query: { latitude: 46, longitude: 8, locale: "de" } },
  "GET /api/towns": { query: { bbox: "7,45,9,47" } },
};

/** `value` with one of its parts, at any depth, replaced. */
function damaged(value, replacement) {
  if (typeof value !== "object") return replacement;
  const keys = Object.keys(value);
  if (keys.length === 0) return replacement;
  return fc
    .constantFrom(...keys)
    .chain((key) =>
      fc
        .oneof(replacement, damaged(value[key], replacement))
        .map((part) => Object.assign(structuredClone(value), { [key]: part })),
    );
}

it("answers any damaged request with a result or a refusal, and can export what it took", async () => {
  const service = await start();
  const number = fc.oneof(fc.double(), fc.integer({ min: -200, max: 200 }), fc.maxSafeInteger());
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string(),
    fc.array(number, { maxLength: 4 }).map(String),
  );
  for (const [route, { query = {}, json, body }] of Object.entries(REQUESTS)) {
    const [method, path] = route.split(" ");
    const send = (query, json) =>
      service.send(method, `${path}?${new URLSearchParams(query)}`, { json, body });
    expect((await send(query, json)).status, route).toBe(200);
    const statuses = new Set();
    const anything = json ? fc.oneof(number, text, fc.jsonValue()) : fc.oneof(number, text);
    await fc.assert(
      fc.asyncProperty(damaged(json ?? query, anything), async (request) => {
        const reply = await (json ? send(query, request) : send(request));
        statuses.add(reply.status);
        expect([200, 400, 404], route).toContain(reply.status);
        if (reply.status !== 200) expect(reply.body.error.message, route).toMatch(/^\S.{5,700}\.$/s);
      }),
      { seed: 9, numRuns: 60 },
    );
    expect(statuses, route).toContain(400);
  }
  expect(service.log).toEqual([]);
  expect((await service.exported()).tracks).toHaveLength((await service.tracks()).length);
});
