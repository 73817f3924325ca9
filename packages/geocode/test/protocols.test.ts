import fc from "fast-check";
import { expect, test } from "vitest";
import { createNominatim, createPhoton } from "../src/index.js";
import { coded, mockServer, status } from "./support.js";

const here = { latitude: 1e-7, longitude: 190 };
const feature = (longitude, properties) => ({ geometry: { coordinates: [longitude, 0] }, properties });

test("Nominatim is asked in its own terms", async () => {
  const { requests, options } = mockServer([], [], { error: "Unable to geocode" });
  const geocoder = createNominatim({
    ...options,
    url: "https://geocoder.test/v1/?key=k",
    locale: "de_CH.UTF-8",
    email: "a@example.org",
  });
  await geocoder.search("a&b=c #ü", { limit: 99, bbox: [5, 45, 10.5, 48] });
  await geocoder.search("a", { near: { latitude: 46, longitude: 7 }, locale: "fr" });
  expect(await geocoder.reverse(here)).toEqual([]);
  const common = {
    key: "k",
    format: "jsonv2",
    addressdetails: "1",
    "accept-language": "de-CH",
    email: "a@example.org",
  };
  expect(requests.map(({ path, query }) => [path, query])).toEqual([
    ["/v1/search", { ...common, q: "a&b=c #ü", limit: "40", viewbox: "5,45,10.5,48", bounded: "1" }],
    ["/v1/search", { ...common, q: "a", limit: "10", viewbox: "6.5,45.5,7.5,46.5", "accept-language": "fr" }],
    ["/v1/reverse", { ...common, lat: "0.0000001", lon: "-170" }],
  ]);
});

test("another error from Nominatim is not taken for no result", async () => {
  await expect(createNominatim(mockServer({ error: "Invalid key" }).options).reverse(here)).rejects.toEqual(
    coded("invalid-reply", /Invalid key/),
  );
});

test("Photon is asked in its own terms", async () => {
  const { requests, options } = mockServer({ features: [] });
  const geocoder = createPhoton(options);
  await geocoder.search("a", {
    locale: "de-CH",
    limit: 3,
    bbox: [5, 45, 10, 48],
    near: { latitude: 46, longitude: 0 },
  });
  await geocoder.reverse(here, { maxDistance: 500 });
  expect(requests.map(({ path, query }) => [path, query])).toEqual([
    ["/api", { q: "a", lang: "de", limit: "3", bbox: "5,45,10,48", lat: "46", lon: "0" }],
    ["/reverse", { lat: "0.0000001", lon: "-170", radius: "0.5", limit: "1" }],
  ]);
});

test("a language that Photon lacks falls back to local names, and is not asked for again", async () => {
  const { requests, options } = mockServer(status(400, '{"message":"language fi is not supported"}'), {
    features: [],
  });
  const geocoder = createPhoton({ ...options, locale: "fi" });
  await geocoder.search("a");
  await geocoder.search("b");
  expect(requests.map(({ query }) => query.lang)).toEqual(["fi", undefined, undefined]);
});

test.each([[[170, -20, -170, 0]], [[170, -20, 190, 0]]])(
  "the box %j is searched on both sides of the antimeridian",
  async (bbox) => {
    const both = feature(180, { name: "Fiji", osm_type: "R", osm_id: 1 });
    const { requests, options } = mockServer(
      { features: [both, feature(178, { name: "Suva" })] },
      { features: [both, feature(-175, { name: "Tonga" })] },
    );
    const places = await createPhoton(options).search("a", { bbox });
    expect(requests.map(({ query }) => query.bbox)).toEqual(["170,-20,180,0", "-180,-20,-170,0"]);
    expect(places.map(({ name }) => name)).toEqual(["Fiji", "Tonga", "Suva"]);
  },
);

test("a reverse look-up is ordered by distance and filtered by it and by the box", async () => {
  const geocoder = createPhoton(
    mockServer({ features: [0.02, -0.01, 0.5].map((longitude) => feature(longitude, {})) }).options,
  );
  const longitudes = async (options) =>
    (await geocoder.reverse({ latitude: 0, longitude: 0 }, { limit: 5, ...options })).map(
      ({ longitude }) => longitude,
    );
  expect(await longitudes({ maxDistance: 5000 })).toEqual([-0.01, 0.02]);
  expect(await longitudes({ bbox: [0, -1, 1, 1] })).toEqual([0.02, 0.5]);
});

test("a result with any one field changed gives a sound place or invalid-reply", async () => {
  const result = { lat: "1", lon: "2", display_name: "A", type: "road", address: { road: "B" } };
  const properties = { name: "A", osm_type: "N", osm_id: 1, extent: [1, 2, 3, 1] };
  const field = fc.constantFrom(...Object.keys({ ...result, ...properties }), "boundingbox", "countrycode");
  const value = fc.oneof(fc.constantFrom("91", "constructor", null), fc.jsonValue({ maxDepth: 1 }));
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(field, value, async (key, changed) => {
      const lookups = [
        createNominatim(mockServer([{ ...result, [key]: changed }]).options).search("a"),
        createPhoton(
          mockServer({ features: [feature(2, { ...properties, [key]: changed })] }).options,
        ).search("a"),
      ];
      for (const outcome of await Promise.allSettled(lookups)) {
        outcomes.add(outcome.status);
        if (outcome.status === "rejected") expect(outcome.reason).toEqual(coded("invalid-reply"));
        else {
          const [{ latitude, longitude, name = "", address }] = outcome.value;
          expect(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180).toBe(true);
          expect([name, ...Object.values(address)].filter((text) => typeof text !== "string")).toEqual([]);
        }
      }
    }),
    { seed: 6, numRuns: 200 },
  );
  expect(outcomes.size).toBe(2);
});
