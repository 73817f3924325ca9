import { expect, test } from "vitest";
import { underMemoryCap } from "../../../../test/support/memory-cap.js";

test("huge replies are cut short or refused in a heap of 256 MB", () => {
  const { value } = underMemoryCap(`
    const { createNominatim, createPhoton } = require("@ediza/geocode");
    const list = (item) => "[" + Array(Math.floor(4e6 / (item.length + 1))).fill(item) + "]";
    const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65536)) });
    const outcomes = [];
    for (const [create, body] of [
      [createNominatim, endless],
      [createNominatim, list("0")],
      [createNominatim, "[".repeat(1e6) + "]".repeat(1e6)],
      [createNominatim, list('{"lat":1,"lon":1,"display_name":"","osm_type":"n","osm_id":1}')],
      [createPhoton, '{"features":' + list("0") + "}"],
      [createPhoton, '{"features":[{"properties":{},"geometry":{"coordinates":' + list('""') + "}}]}"],
    ]) {
      const fetch = async () => new Response(body);
      const geocoder = create({ appName: "Test/1", url: "https://geocoder.test", intervalMs: 0, fetch });
      outcomes.push(await geocoder.search("a", { limit: 1e6 }).then(({ length }) => length, ({ code }) => code));
    }
    return outcomes;`);
  const invalid = "invalid-reply";
  expect(value).toEqual(["limit-exceeded", invalid, invalid, 40, invalid, invalid]);
});

test("GeoNames answers the broadest and the longest queries in a heap of 256 MB", () => {
  const { value } = underMemoryCap(`
    const cities = await require("@ediza/geocode/node").loadCities();
    const outcomes = [];
    for (const query of ["s", "s, nowhere", "s ".repeat(497) + "75001", "s".repeat(1e7)])
      outcomes.push(await cities.search(query).then(({ length }) => length, ({ code }) => code));
    return outcomes;`);
  expect(value).toEqual([10, 0, 0, "limit-exceeded"]);
});
