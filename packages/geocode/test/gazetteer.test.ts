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
    ["London, Canada", "London, Ontario, Canada"],
    ["London ON Canada", "London, Ontario, Canada"],
    ["Sydney NSW 2000", "Sydney, New South Wales, Australia"],
    ["Sydney, Nova Scotia", "Sydney, Nova Scotia, Canada"],
    ["Billings MT USA", "Billings, Montana, United States"],
    ["Paris, TX 75460-1234", "Paris, Texas, United States"],
    ["3920 Zermatt", "Zermatt, Switzerland"],
    ["Castries, Saint Lucia", "Castries, St. Lucia"],
    ["Seoul, Korea", "Seoul, South Korea"],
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
      "Paris, Ontario, Canada",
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

  test("gives a part of a town as a district, and not as the city", async () => {
    const [{ address }] = await cities.reverse({ latitude: 40.765, longitude: -73.991 });
    expect([address.district, address.city]).toEqual(["Hell's Kitchen", undefined]);
  });

  test("lists the largest towns in a box, without their parts", async () => {
    const names = async (bbox, limit) => (await cities.largest({ bbox, limit })).map(({ name }) => name);
    expect(await names([5.9, 45.8, 9, 47.6], 3)).toEqual(["Zürich", "Genève", "Basel"]);
    expect(await names([177, -22, 186, -17], 50)).toEqual(expect.arrayContaining(["Suva", "Nuku‘alofa"]));
    expect(await cities.largest({ bbox: [8.4, 47.3, 8.7, 47.5], limit: 99 })).not.toContainEqual(
      expect.objectContaining({ type: "suburb" }),
    );
    expect(await names([-540, -100, 540, 100], 1)).toEqual(["Shanghai"]);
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
});

test("a name is found by any start of it, and any query is answered", async () => {
  const word = fc.oneof(
    fc.constantFrom("St", "Mt.", "Köln", "l'Isle", "2000", ",", "東京", "Ærø"),
    fc.string({ unit: "grapheme", maxLength: 4 }),
  );
  const words = fc.array(word, { maxLength: 4 }).map((list) => list.join(" "));
  await fc.assert(
    fc.asyncProperty(words, words, words, async (start, rest, query) => {
      const name = `Camp ${start} ${rest}`;
      const camps = createGazetteer([{ name, latitude: 0, longitude: 0, countryCode: "ch" }]);
      expect(await camps.search(`Camp ${start}`)).toMatchObject([{ name, address: { countryCode: "CH" } }]);
      expect((await camps.search(query)).length).toBeLessThan(2);
    }),
    { seed: 4, numRuns: 300 },
  );
});

test("an entry is copied, with its longitude wrapped", async () => {
  const entry = { name: "Camp", latitude: 0, longitude: 190, state: null, population: null };
  const camps = createGazetteer([entry]);
  entry.name = "Other";
  expect(await camps.search("camp", { bbox: [-171, -1, -169, 1] })).toEqual([
    { name: "Camp", label: "Camp", latitude: 0, longitude: -170, address: {} },
  ]);
});

test.each([
  [{ latitude: "1" }, /Entry 0 must be \{ latitude/],
  [{ name: 5 }, /Entry 0's name/],
  [{ aliases: "Hut" }, /Entry 0's aliases/],
  [{ population: "500" }, /Entry 0's population/],
  [{ id: 7n }, /Entry 0's id must be text, not 7/],
])("a wrong entry is named (%#)", (fault, message) => {
  expect(() => createGazetteer([{ name: "A", latitude: 1, longitude: 2, ...fault }])).toThrow(
    coded("invalid-argument", message),
  );
});
