import { expect, it } from "vitest";
import { mockServer } from "../support/client.js";
import { listening } from "../support/command.js";
import { scratch } from "../support/files.js";

const MIB = 2 ** 20;
const names = (count) => Array.from({ length: count }, (_, index) => `k${index.toString(36)}`);
const fields = (count, value) => Object.fromEntries(names(count).map((name) => [name, value]));
const locations = (count) =>
  Array.from({ length: count }, (_, timestamp) => ({ timestamp, coords: { latitude: 1, longitude: 2 } }));
const DEEP = `${"[".repeat(500_000)}${"]".repeat(500_000)}`;

it("refuses the largest and deepest requests in a heap of 96 MB, and goes on logging", async () => {
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=96" };
  const service = await listening(["serve", "--db", scratch()], { env });
  const [LIMIT, INVALID] = ["limit-exceeded", "invalid-argument"];
  const endless = await mockServer((_request, response) => {
    const chunk = Buffer.alloc(MIB);
    response.on("drain", () => response.write(chunk)).write(chunk);
  });
  const requests = [
    [`GET /api/wms?url=${encodeURIComponent(`${endless.url}/?request=GetMap`)}`, undefined, LIMIT],
    ["POST /osmand", { id: "a", ...fields(80_000, 1), location: locations(1000) }, LIMIT],
    ["POST /osmand", { id: "a", note: "x".repeat(900_000), location: locations(1000) }, LIMIT],
    ["POST /osmand", { id: "a", location: Array(500_000).fill(0) }, LIMIT],
    ["POST /osmand", "a&".repeat(500_000), LIMIT],
    ["POST /osmand", `{"id":"a","location":${DEEP}}`, INVALID],
    ["POST /api/positions", { device: "a", positions: Array(500_000).fill(0) }, LIMIT],
    ["POST /api/positions", `{"device":${DEEP},"positions":[]}`, INVALID],
    ["POST /api/positions", " ".repeat(MIB + 1), LIMIT],
    ["PATCH /api/settings", { speedUnits: fields(80_000, 1) }, LIMIT],
    ["PATCH /api/settings", { criteria: fields(80_000, 1) }, INVALID],
    ["PATCH /api/tracks/1", `{"name":${DEEP}}`, INVALID],
    ["POST /api/places", { name: " a".repeat(500_000), latitude: 1, longitude: 2 }, INVALID],
    [`GET /api/view?width=9&bbox=${",".repeat(16_000)}`, undefined, INVALID],
    [`GET /api/search?q=${"a".repeat(16_000)}`, undefined, INVALID],
    ["POST /api/import", `<gpx>${"<trk>".repeat(MIB)}`, LIMIT],
    ["POST /api/import", `{"type":"Feature","properties":{"a":${DEEP}}}`, LIMIT],
  ];
  for (const [route, content, code] of requests) {
    const body = typeof content === "string" ? content : JSON.stringify(content);
    const reply = await service.send(...route.split(" "), {
      body,
      headers: { "content-type": "application/json" },
    });
    expect([reply.body.error?.code, reply.bytes.length < 1000], `${route} ${body}`.slice(0, 80)).toEqual([
      code,
      true,
    ]);
  }
  await service.post("/osmand", { id: "a", note: "x".repeat(8000), location: locations(1000) });
  expect(await service.tracks()).toMatchObject([{ points: 1000 }]);
});
