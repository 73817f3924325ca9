import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { createNominatim, createPhoton } from "../../src/index.js";
import { mockServer, status } from "../support.js";

function placesIn(name) {
  const { options } = mockServer(status(200, readFileSync(sharedPath("location", "geocode", name), "utf8")));
  const geocoder = (name.startsWith("photon") ? createPhoton : createNominatim)(options);
  return name.includes("reverse")
    ? geocoder.reverse({ latitude: 0, longitude: 0 })
    : geocoder.search("x", { limit: 40 });
}

test.each(Object.entries(sharedJson("location", "expected.json").geocode))(
  "%s reads as expected",
  async (name, { results, first, last }) => {
    const places = await placesIn(name);
    const position = (place) => (place ? [place.latitude ?? place.lat, place.longitude ?? place.lon] : null);
    expect([places.length, position(places[0]), position(places.at(-1))]).toEqual([
      results,
      position(first),
      position(last),
    ]);
  },
);

test("both servers' addresses, boxes and identities come out in one shape", async () => {
  expect((await placesIn("nominatim-search-london.json"))[0]).toMatchObject({
    name: "Prime Minister’s Office",
    id: "osm:relation/1879842",
    category: "tourism",
    bbox: [-0.1278356, 51.5032573, -0.1273038, 51.5036483],
    address: { houseNumber: "10", street: "Downing Street", countryCode: "GB" },
  });
  expect((await placesIn("photon-house.json"))[0]).toMatchObject({
    label: "The Sherlock Holmes Museum and shop, 221b Baker Street, London, England, United Kingdom",
    id: "osm:node/3916613190",
    category: "tourism",
    address: { houseNumber: "221b", street: "Baker Street", countryCode: "GB" },
  });
  expect((await placesIn("photon-extent.json"))[0]).toMatchObject({
    bbox: [20.870461, 48.810739, 21.485864, 49.185185],
    address: { city: "Prešov" },
  });
});

test("what a reply lacks is absent", async () => {
  const [postcode] = await placesIn("nominatim-search-no-osm-id.json");
  expect([postcode.address.city, "id" in postcode]).toEqual(["Beverly Hills", false]);
  expect((await placesIn("nominatim-reverse-tokyo.json"))[0]).not.toHaveProperty("name");
});
