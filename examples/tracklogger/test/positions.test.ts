import { measureTrack } from "@ediza/track";
import fc from "fast-check";
import { expect, it } from "vitest";
import { until } from "./support/client.js";
import { pointsOf, START, walk } from "./support/files.js";
import { start } from "./support/service.js";

const HOUR = 3_600_000;
const send = (service, device, positions) => service.post("/api/positions", { device, positions });

it("gives the same track however its positions are split, repeated and shuffled", async () => {
  const service = await start();
  const segments = [walk(500), walk(300, 500).map((point) => ({ ...point, time: point.time + 2 * HOUR }))];
  const points = segments.flat();
  const indexes = points.map((_, index) => index);
  const runs = fc.array(fc.tuple(fc.nat(799), fc.integer({ min: 1, max: 300 })), { maxLength: 6 });
  let count = 0;
  await fc.assert(
    fc.asyncProperty(runs, fc.shuffledSubarray(indexes, { minLength: 800 }), async (runs, order) => {
      const device = `phone ${count++}`;
      const shuffled = order.map((index) => points[index]);
      const batches = [
        ...runs.map(([from, length]) => points.slice(from, from + length)),
        shuffled.slice(0, 9),
        shuffled,
      ];
      let added = 0;
      for (const batch of batches) added += (await send(service, device, batch)).added;
      expect(added).toBe(800);
      const track = (await service.tracks()).find((track) => track.device === device);
      const { distance, bbox, startTime, endTime } = measureTrack(segments);
      expect(track).toMatchObject({
        points: 800,
        distance: expect.closeTo(distance, 3),
        bbox,
        startTime,
        endTime,
      });
      expect((await service.exported(`tracks=${track.id}`)).tracks).toEqual([{ name: device, segments }]);
      expect(
        (await service.get(`/api/view?bbox=7.9,45.9,8.1,46.1&width=900&tracks=${track.id}`)).tracks[0].lines,
      ).toHaveLength(2);
    }),
    { seed: 9, numRuns: 8 },
  );
});

it("keeps two places of one second in their order, and the same position from two devices", async () => {
  const service = await start();
  const both = [
    { latitude: 46.1, longitude: 8, time: START },
    { latitude: 46, longitude: 8, time: START },
  ];
  for (const device of ["a", "b", "a"]) for (const position of both) await send(service, device, [position]);
  expect((await service.exported()).tracks).toEqual(["a", "b"].map((name) => ({ name, segments: [both] })));
});

it("breaks the line where the sender says that it paused", async () => {
  const service = await start();
  const [first, second, third] = walk(3);
  await send(service, "a", [first, { ...second, startsSegment: true }, third]);
  expect((await service.exported()).tracks[0].segments).toEqual([[first], [second, third]]);
});

it("counts each position once when overlapping batches of several devices arrive together", async () => {
  const service = await start();
  const batches = [0, 5, 10, 5, 0].flatMap((from) =>
    ["a", "b"].map((device) => send(service, device, walk(10, from))),
  );
  expect((await Promise.all(batches)).reduce((sum, { added }) => sum + added, 0)).toBe(40);
  expect((await service.exported()).tracks.map(({ segments }) => segments)).toEqual([[walk(20)], [walk(20)]]);
});

it("accounts for every position of a batch", async () => {
  const service = await start();
  const [good] = walk(1);
  const batch = [
    { ...good, speed: null, bearing: null },
    good,
    { ...good, latitude: 95 },
    null,
    { latitude: 1, longitude: 2 },
  ];
  expect(await send(service, "a", batch)).toEqual({
    added: 1,
    duplicates: 1,
    rejected: [
      { index: 2, message: expect.stringContaining("latitude") },
      { index: 3, message: expect.stringContaining("object") },
      { index: 4, message: expect.stringContaining("time") },
    ],
  });
  expect(pointsOf(await service.exported())).toEqual([good]);
  const tooMany = await service.send("POST", "/api/positions", {
    json: { device: "a", positions: walk(1001) },
  });
  expect(tooMany).toMatchObject({
    status: 413,
    body: { error: { code: "limit-exceeded", message: expect.stringContaining("1,000") } },
  });
});

it("starts a new track after a finished one, and still files late and repeated positions where they belong", async () => {
  const service = await start();
  const points = walk(6);
  await send(service, "a", [points[0], points[2]]);
  expect(await service.patch("/api/tracks/1", { recording: false, name: "Morning" })).toMatchObject({
    recording: false,
  });
  expect(await send(service, "a", points)).toMatchObject({ added: 4, duplicates: 2 });
  expect((await service.exported()).tracks).toEqual([
    { name: "Morning", segments: [points.slice(0, 3)] },
    { name: "a", segments: [points.slice(3)] },
  ]);
});

it("announces a device's newest position, and gets over one from a wrong clock", async () => {
  const service = await start();
  const events = await service.listen();
  const [first, second, third] = walk(3);
  const future = { ...first, time: Date.now() + 1000 * HOUR };
  for (const position of [second, first, second, future]) await send(service, "a", [position]);
  await service.get(`/osmand?id=a&lat=1&lon=2&timestamp=${third.time}&batt=40`);
  const latest = {
    device: "a",
    trackId: 1,
    fix: { latitude: 1, longitude: 2, time: third.time },
    battery: 40,
  };
  await until(() =>
    expect(events.of("tracks").map(({ changed }) => changed[0].points)).toEqual([1, 2, 3, 4]),
  );
  expect(events.of("position").map(({ fix }) => fix)).toEqual([second, future, latest.fix]);
  expect(await service.get("/api/positions")).toEqual({ positions: [latest] });
});

it("deletes a track, and only that one", async () => {
  const service = await start();
  const events = await service.listen();
  for (const device of ["a", "b"]) await send(service, device, walk(600));
  const shown = async () =>
    (await service.get("/api/view?bbox=7,45,9,47&width=500")).tracks.map(({ id }) => id);
  expect(await shown()).toEqual([2, 1]);
  await service.delete("/api/tracks/1");
  expect(await shown()).toEqual([2]);
  expect((await service.exported()).tracks).toEqual([{ name: "b", segments: [walk(600)] }]);
  expect((await service.send("GET", "/api/tracks/1")).status).toBe(404);
  await until(() => expect(events.of("tracks").at(-1)).toEqual({ changed: [], removed: [1] }));
});

it("measures a growing track as it would the whole, also after late positions", async () => {
  const service = await start();
  const points = walk(5000);
  points[3333].altitude = 4000;
  const sent = [];
  for (const part of [1, 2, 0, 3, 4]) {
    const batch = points.slice(1000 * part, 1000 * (part + 1));
    sent.push(...batch);
    await send(service, "a", batch);
    const expected = measureTrack([sent.toSorted((a, b) => a.time - b.time)]);
    const twice = await Promise.all([1, 2].map(() => service.get("/api/tracks/1")));
    expect(twice.map(({ statistics }) => statistics)).toEqual([expected, expected]);
  }

  const { profile, track } = await service.get("/api/tracks/1");
  expect(profile.length).toBeGreaterThan(400);
  expect(profile.length).toBeLessThanOrEqual(1000);
  expect(profile).toContainEqual(expect.objectContaining(points[3333]));
  expect([profile[0].distance, profile.at(-1).distance]).toEqual([0, expect.closeTo(track.distance, 3)]);
  const part = await service.get(`/api/tracks/1?from=${points[10].time}&to=${points[2500].time}`);
  expect(part.statistics).toEqual(measureTrack([points.slice(10, 2501)]));
});
