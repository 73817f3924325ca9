import { createManualProvider } from "@ediza/location";
import { expect, it } from "vitest";
import { until } from "./support/client.js";
import { pointsOf, walk } from "./support/files.js";
import { start } from "./support/service.js";

const points = walk(100);
const push = (provider, fixes) => {
  for (const fix of fixes) provider.push(fix);
};
const logged = (service, expected) =>
  until(async () => expect(pointsOf(await service.exported())).toEqual(expected));

it("fails over into the same track, and says what was loosened and why the others lost", async () => {
  const gps = createManualProvider({ name: "gps", power: "high" });
  const network = createManualProvider({ name: "network", accuracy: "coarse" });
  const service = await start({
    providers: [gps, network, createManualProvider({ name: "paid", cost: true })],
  });
  await service.patch("/api/settings", { criteria: { accuracy: "fine" }, minTimeMs: 0 });
  const events = await service.listen();
  push(gps, points.slice(0, 2));
  gps.fail("antenna unplugged");
  await until(() => expect(events.of("status").at(-1).choice.provider).toBe("network"));
  push(network, points.slice(2, 4));

  await logged(service, points.slice(0, 4));
  expect(await service.get("/api/status")).toMatchObject({
    providers: [
      { status: "unavailable", problem: expect.stringContaining("antenna") },
      { status: "available" },
      { status: "idle" },
    ],
    choice: {
      message: expect.stringContaining("antenna unplugged"),
      relaxed: [{ criterion: "accuracy", from: "fine", to: "coarse" }],
      rejected: [
        { name: "gps", reasons: ["unavailable"] },
        { name: "paid", reasons: ["cost"] },
      ],
    },
  });
  expect(service.log.at(-1)).toContain("Using network");
});

it("thins the log by time and distance, but not the live position", async () => {
  const gps = createManualProvider();
  const service = await start({ providers: [gps] });
  const events = await service.listen();
  await service.patch("/api/settings", { minTimeMs: 5000, minDistance: 1 });
  const resting = points.slice(11, 30).map(({ time }) => ({ ...points[10], time }));
  push(gps, [...points.slice(0, 11), ...resting]);
  await logged(service, [points[0], points[5], points[10]]);
  await until(() => expect(events.of("position")).toHaveLength(30));
});

it("runs no receiver while logging is off and nobody watches, and breaks the line there", async () => {
  const gps = createManualProvider();
  const service = await start({ providers: [gps] });
  const providerStatus = async () => (await service.get("/api/status")).providers[0].status;
  push(gps, points.slice(0, 2));
  await service.patch("/api/settings", { logging: false });
  expect(await providerStatus()).toBe("idle");

  const events = await service.listen();
  push(gps, points.slice(2, 4));
  await until(() => expect(events.of("position").at(-1)).toEqual({ device: "receiver", fix: points[3] }));
  events.close();
  await until(async () => expect(await providerStatus()).toBe("idle"));

  gps.push(points[4]);
  await service.patch("/api/settings", { logging: true });
  await logged(service, [points[0], points[1], points[4]]);
  expect((await service.exported()).tracks[0].segments).toEqual([points.slice(0, 2), [points[4]]]);
});

it("keeps settings, and fixes that were still waiting, over a restart", async () => {
  const gps = createManualProvider();
  const first = await start({ providers: [gps] });
  const change = {
    criteria: { power: "low", altitude: true },
    minTimeMs: 0,
    minDistance: 0.1,
    speedUnits: { a: "km/h" },
  };
  const settings = await first.patch("/api/settings", change);
  expect(settings).toEqual({ logging: true, geocoder: { service: "offline" }, ...change });
  for (const json of [
    { minTimeMs: -1 },
    { loging: false },
    { logging: false, criteria: { power: "none" } },
    [],
  ]) {
    expect((await first.send("PATCH", "/api/settings", { json })).status).toBe(400);
  }
  push(gps, points);
  await first.close();

  const second = await start({ database: first.database });
  expect(await second.get("/api/settings")).toEqual(settings);
  await logged(second, points);
  await second.get("/osmand?id=a&lat=1&lon=2&speed=36");
  expect(pointsOf(await second.exported()).at(-1).speed).toBe(10);
});

it("turns away listeners beyond its limit, until one leaves", async () => {
  const service = await start();
  const listeners = await Promise.all(Array.from({ length: 100 }, () => service.listen()));
  expect((await service.send("GET", "/api/events")).status).toBe(503);
  listeners[0].close();
  await until(async () => expect((await fetch(`${service.url}api/events`)).status).toBe(200));
});
