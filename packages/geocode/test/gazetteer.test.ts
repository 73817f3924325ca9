import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createGazetteer } from "../src/index.js";
import { loadCities } from "../src/node.js";
import { coded } from "./support.js";

describe("GeoNames", async () => {
  const cities = await loadCities();

  test.each([
    ["paris", "Paris, France"],
    ["Paris, Texas", "Paris, Texas, United States"],
    ["paris tx usa", "Paris, Texas, United States"],
    ["London, Canada", "London, Canada"],
    ["ZURICH", "Zürich, Switzerland"],
    ["Koeln", "Köln, Germany"],
    ["Tromso", "Tromsø, Norway"],
    ["lodz", "Łódź, Poland"],
    ["new york", "New York City, New York, United States"],
    ["Saint Louis, MO", "St. Louis, Missouri, United States"],
    ["Washington, D.C.", "Washington, D.C., District of Columbia, United States"],
    ["zerma", "Zermatt, Switzerland"],
    ["janeiro", "Rio de Janeiro, Brazil"],
    ["Paris, Mongolia", undefined],
    ["?!", undefined],
  ])("%j finds %s", async (query, label) => {
    expect((await cities.search(query))[0]?.label).toBe(label);
  });

  test("takes a locale, a limit, a box and a position to be near", async () => {
    expect(await cities.search("Bern, Schweiz", { locale: "de", limit: 1 })).toMatchObject([
      { label: "Bern, Schweiz", address: { city: "Bern", countryCode: "CH" } },
    ]);
    expect((await cities.search("paris", { bbox: [-81, 43, -80, 44] })).map(({ label }) => label)).toEqual([
      "Paris, Canada",
    ]);
    expect(
      (await cities.search("springfield", { near: { latitude: 44, longitude: -123 } }))[0].address.state,
    ).toBe("Oregon");
  });

  test("names the nearest town, and credits its source", async () => {
    const [place] = await cities.reverse({ latitude: 46.01, longitude: 7.74 });
    expect(place).toMatchObject({ name: "Zermatt", id: "geonames:2657928", type: "village" });
    expect(place.distance).toBeLessThan(2000);
    expect(await cities.reverse({ latitude: 0, longitude: -140 }, { maxDistance: 100_000 })).toEqual([]);
    expect(cities.attribution).toContain("GeoNames");
  });
});

test("the nearest places are those that sorting them all gives, anywhere on the globe", async () => {
  const degrees = (max) => fc.integer({ min: -max * 100, max: max * 100 }).map((value) => value / 100);
  const position = fc.record({ latitude: degrees(90), longitude: degrees(180) });
  const vector = ({ latitude, longitude }) => {
    const [north, east] = [latitude, longitude].map((value) => (value * Math.PI) / 180);
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  };
  const metresBetween = (a, b) =>
    2 *
    6_371_009 *
    Math.asin(Math.min(1, Math.hypot(...vector(a).map((value, axis) => value - vector(b)[axis])) / 2));
  await fc.assert(
    fc.asyncProperty(
      fc.array(position, { maxLength: 60, size: "max" }),
      position,
      fc.integer({ min: 1, max: 5 }),
      async (places, from, limit) => {
        const found = await createGazetteer(places.map((place) => ({ ...place, name: "x" }))).reverse(from, {
          limit,
        });
        const wanted = places
          .map((place) => metresBetween(from, place))
          .sort((a, b) => a - b)
          .slice(0, limit);
        expect(found.map(({ distance }) => distance)).toEqual(
          wanted.map((metres) => expect.closeTo(metres, -1)),
        );
      },
    ),
    { seed: 9 },
  );
});

test("your own places are found by name and alias", async () => {
  const huts = createGazetteer([
    { name: "Hörnlihütte", aliases: ["Matterhorn hut", "ヘルンリ"], latitude: 45.98, longitude: 7.68 },
  ]);
  for (const query of ["hoernli", "hut", "ヘルンリ"]) {
    expect(await huts.search(query)).toEqual([
      { name: "Hörnlihütte", label: "Hörnlihütte", latitude: 45.98, longitude: 7.68, address: {} },
    ]);
  }
  expect(() => createGazetteer([{ name: "A", lat: 1, lon: 2 }])).toThrow(
    coded("invalid-argument", /Entry 0/),
  );
});
