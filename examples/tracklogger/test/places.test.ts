import { createManualProvider, destination } from "@ediza/location";
import { expect, it } from "vitest";
import { mockServer, until } from "./support/client.js";
import { START } from "./support/files.js";
import { start } from "./support/service.js";

const HUT = { name: "Hörnlihütte <b>", latitude: 45.982, longitude: 7.677 };
const at = (distance, second) => ({
  ...destination(HUT, { bearing: 0, distance }),
  time: START + 1000 * second,
});
const move = (service, device, ...positions) => service.post("/api/positions", { device, positions });
const alertsOf = async (service, query = "") =>
  (await service.get(`/api/alerts${query}`)).alerts
    .map(({ device, kind, time }) => `${device} ${kind} ${(time - START) / 1000}`)
    .reverse();

it("adds, changes and deletes a place, and tells listeners each time", async () => {
  const service = await start();
  const events = await service.listen();
  expect(await service.post("/api/places", { ...HUT, description: "Water", radius: 50 })).toEqual({
    id: 1,
    ...HUT,
    description: "Water",
    radius: 50,
  });
  expect(await service.patch("/api/places/1", { name: "Hut", description: "" })).toEqual({
    id: 1,
    ...HUT,
    name: "Hut",
    radius: 50,
  });
  expect((await service.patch("/api/places/1", { radius: null })).radius).toBeNull();
  for (const change of [
    { name: " " },
    { latitude: 91 },
    { radius: 0 },
    { description: "x".repeat(10_001) },
  ]) {
    expect((await service.send("PATCH", "/api/places/1", { json: change })).status).toBe(400);
  }
  await service.delete("/api/places/1");
  expect((await service.send("DELETE", "/api/places/1")).status).toBe(404);
  expect(await service.get("/api/places")).toEqual({ places: [] });
  await until(() => expect(events.of("places")).toHaveLength(4));
});

it("alerts once for each device's arrival and departure, across wander, late positions and a restart", async () => {
  const first = await start();
  await first.post("/api/places", { ...HUT, radius: 50 });
  await move(first, "a", at(200, 0), at(45, 10), at(55, 20), at(45, 30));
  await move(first, "a", at(300, 5), at(45, 10));
  await move(first, "b", at(0, 40));
  await first.close();

  const second = await start({ database: first.database });
  const events = await second.listen();
  await move(second, "a", at(0, 50), at(70, 60));
  expect(await alertsOf(second)).toEqual(["a arrive 10", "b arrive 40", "a leave 60"]);
  expect(await alertsOf(second, "?after=2")).toEqual(["a leave 60"]);
  const leaving = {
    id: 3,
    kind: "leave",
    placeId: 1,
    placeName: HUT.name,
    device: "a",
    time: START + 60_000,
  };
  await until(() => expect(events.of("alert")).toEqual([leaving]));
});

it("alerts for a receiver's fix that is too soon to be logged, at a place added meanwhile", async () => {
  const gps = createManualProvider();
  const service = await start({ providers: [gps] });
  await service.patch("/api/settings", { minTimeMs: 600_000 });
  gps.push(at(200, 0));
  await service.post("/api/places", { ...HUT, radius: 50 });
  gps.push(at(0, 1));
  gps.push(at(200, 2));
  expect(await alertsOf(service)).toEqual(["receiver arrive 1", "receiver leave 2"]);
});

it("finds the user's places, towns and typed positions offline", async () => {
  const service = await start();
  const search = async (q) =>
    (await service.get(`/api/search?${new URLSearchParams({ q, near: "367.7,46" })}`)).results[0];
  expect(await search("zermatt")).toMatchObject({ name: "Zermatt", address: { countryCode: "CH" } });
  await service.post("/api/places", HUT);
  expect(await search("hornli")).toMatchObject({ ...HUT, placeId: 1 });
  expect(await search("N 45° 30.000 E 007° 45.000")).toMatchObject({ latitude: 45.5, longitude: 7.75 });
  expect(await search("geo:46.5,8?q=46.5,8(Camp)")).toMatchObject({ latitude: 46.5, label: "Camp" });
  expect(await search("geo:0,0?q=Zermatt")).toMatchObject({ name: "Zermatt" });

  const here = await service.get("/api/reverse?latitude=46.02&longitude=7.75");
  expect(here).toMatchObject({
    results: [{ name: "Zermatt" }],
    attribution: expect.stringContaining("GeoNames"),
  });
  expect((await service.get("/api/reverse?latitude=45.983&longitude=7.677")).results[0].placeId).toBe(1);
  expect((await service.send("GET", "/api/reverse?latitude=&longitude=7")).status).toBe(400);

  const towns = async (bbox) => (await service.get(`/api/towns?bbox=${bbox}`)).towns.map(({ name }) => name);
  expect(await towns("6,46,10,47.5")).toMatchObject({ length: 60, 0: "Zürich" });
  expect(await towns("177,-22,-171,-13")).toEqual(expect.arrayContaining(["Suva", "Apia"]));
});

it("asks the chosen server, and falls back to the gazetteer with the reason", async () => {
  const server = await mockServer(({ url }, response) => {
    if (url.includes("zermatt")) response.writeHead(503).end();
    else response.end(JSON.stringify([{ lat: "45.976", lon: "7.658", display_name: "Matterhorn" }]));
  });
  const service = await start();
  await service.patch("/api/settings", { geocoder: { service: "nominatim", url: server.url } });
  expect(await service.get("/api/search?q=matterhorn")).toMatchObject({
    results: [{ label: "Matterhorn", latitude: 45.976 }],
    attribution: expect.stringContaining("OpenStreetMap"),
  });
  expect(server.requests[0].headers["user-agent"]).toContain("tracklogger");
  const fallback = await service.get("/api/search?q=zermatt");
  expect([fallback.results[0].name, fallback.notice]).toEqual(["Zermatt", expect.stringContaining("503")]);
});
