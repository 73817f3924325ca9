import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readOsmand } from "../src/logging/osmand.js";
import { pointsOf, START } from "./support/files.js";
import { start } from "./support/service.js";

const read = (query, body = "", units = {}) => readOsmand({ query, body }, units);
const point = (query) => read(`id=a&lat=48.85&lon=2.35&${query}`).points[0];
const TIME = 1_700_000_000_000;

describe("spellings", () => {
  it("reads Traccar Client's query, with speed in knots", () => {
    const query =
      "?id=123456&timestamp=1700000000&lat=48.85&lon=-2.35&speed=10.0&bearing=360.0&altitude=0.0&accuracy=4.5&batt=87.0&charge=true";
    expect(read(query)).toEqual({
      device: "123456",
      points: [
        {
          latitude: 48.85,
          longitude: -2.35,
          time: TIME,
          speed: expect.closeTo(5.1444, 4),
          bearing: 0,
          altitude: 0,
          accuracy: 4.5,
          extras: { battery: "87", charge: "true" },
        },
      ],
    });
  });

  it("reads Traccar Client's JSON, with speed in m/s and -1 for unknown", () => {
    const location = {
      timestamp: "2023-11-14T22:13:20.000Z",
      coords: {
        latitude: 1,
        longitude: 2,
        accuracy: 5,
        speed: 19.4,
        heading: -1,
        altitude: -12,
        altitude_accuracy: null,
      },
      battery: { level: 0.57, is_charging: false },
      activity: { type: "walking" },
      is_moving: true,
      extras: {},
    };
    const extras = { battery: "57", charge: "false", activity: "walking", is_moving: "true" };
    const expected = {
      latitude: 1,
      longitude: 2,
      time: TIME,
      accuracy: 5,
      speed: 19.4,
      altitude: -12,
      extras,
    };
    expect(read("", JSON.stringify({ device_id: 7, location }), { 7: "mph" })).toEqual({
      device: "7",
      points: [expected],
    });
    expect(read("id=b", `\uFEFF${JSON.stringify({ location: [location, location] })}`).points).toEqual([
      expected,
      expected,
    ]);
  });

  it.each([
    ["deviceid=a&location=48.85,2.35&timestamp=1700000000", ""],
    ["ID=a&Latitude=48,85&LNG=+2,35&time=1700000000000", ""],
    ["token=secret", "id=a&lat=48.85&lon=2.35&timestamp=1700000000.0\r\n"],
    ["id=a", '{"lat":48.85,"lon":"2.35","timestamp":1.7e12,"speed":null}'],
    [
      "id=a&lat=4.885E1&lon=2.35&timestamp=1700000000&speed=&bearing=NaN&altitude=null&accuracy=-1&batt=-1&valid=1",
      "",
    ],
  ])("reads %s %s", (query, body) => {
    expect(read(query, body)).toEqual({
      device: "a",
      points: [{ latitude: 48.85, longitude: 2.35, time: TIME }],
    });
  });

  it.each([
    ["1700000000.25", TIME + 250],
    ["2023-11-14T22:13:20Z", TIME],
    ["2023-11-14T23:13:20.5%2B01:00", TIME + 500],
    ["2023-11-14T23:13:20+01:00", TIME],
    ["2023-11-14T18:43:20-0330", TIME],
    ["2023-11-14+22:13:20+UTC", TIME],
    ["2023-11-14%2022:13:20", new Date(2023, 10, 14, 22, 13, 20).getTime()],
  ])("reads the time %s", (text, time) => expect(point(`timestamp=${text}`).time).toBe(time));

  it("takes a missing time for now", () => {
    const before = Date.now();
    const { time } = point("");
    expect([before <= time, time <= Date.now()]).toEqual([true, true]);
  });

  it("takes the unit of speed from the request, or else from the device's setting", () => {
    const speed = (query) => read(`lat=1&lon=2&speed=18&${query}`, "", { osmand: "m/s" }).points[0].speed;
    expect(["id=osmand", "id=osmand&speedUnit=km/h", "id=constructor"].map(speed)).toEqual([
      18,
      5,
      expect.closeTo(9.26),
    ]);
  });

  it.each([
    ["lat=1&lon=2", "id is missing"],
    ["id=a&lat=&lon=2", "lat is missing"],
    ["id=a&lat=1&lon=NaN", "lon is missing"],
    ["id=a&lat=91&lon=2", "latitude"],
    ["id=a&lat=1&lon=181", "longitude"],
    ["id=a&lat=0x10&lon=2", 'lat is "0x10"'],
    ["id=a&lat={0}&lon={1}", 'lat is "{0}"'],
    ["id=a&location=1,5,2,5", "location"],
    ["id=a&lat=1&lon=2&altitude=1e999", "altitude"],
    ["id=a&lat=1&lon=2&timestamp=2023-02-30T00:00:00Z", "timestamp"],
    ["id=a&lat=1&lon=2&timestamp=1700000000000000", "milliseconds"],
    ["id=a&lat=1&lon=2&speedUnit=furlongs", "speedUnit"],
    ["id=a%0Ab&lat=1&lon=2", "control characters"],
    ["id=receiver&lat=1&lon=2", "service's own"],
    ["id=a&lat=1&lon=2&timestamp=20250809120000", "timestamp"],
    ["id=a&timestamp=1700000000", "lat is missing"],
    ["id=a&x=1&y=2&batt=50", "lat is missing"],
  ])("refuses %s", (query, cause) => expect(() => read(query)).toThrow(cause));

  it.each(["id=a&notificationToken=abc", "id=a&timestamp=1700000000&batt=55&charge=false"])(
    "takes %s as a message without a fix, so that the app does not send it for ever",
    (body) => expect(read("", body)).toEqual({ device: "a", points: [] }),
  );

  it("refuses the locations of two devices in one request", () => {
    const location = ["a", "b"].map((id) => ({ id, coords: { latitude: 1, longitude: 2 } }));
    expect(() => read("", JSON.stringify({ location }))).toThrow("one device");
  });

  it("takes 100 parameters and 8,192 characters for a position, and no more", () => {
    const parameters = (count) => Array.from({ length: count - 3 }, (_, index) => `a${index}=1`).join("&");
    const characters = (count) => `note=${"x".repeat(count - "idalat48.85lon2.35note".length)}`;
    expect(Object.keys(point(parameters(100)).extras)).toHaveLength(97);
    expect(() => point(parameters(101))).toThrow("limit of 100 parameters");
    expect(point(characters(8192)).extras.note).toHaveLength(8170);
    expect(() => point(characters(8193))).toThrow("limit of 8,192 characters");
  });

  it("gives a position or a clear refusal for anything", () => {
    const key = fc.constantFrom(
      "id",
      "lat",
      "lon",
      "location",
      "timestamp",
      "speed",
      "bearing",
      "__proto__",
      "x",
    );
    const value = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.double().map(String),
      fc.integer({ min: -99, max: 99 }).map(String),
    );
    const body = fc.oneof(
      fc.constant(""),
      fc.json(),
      fc.json().map((json) => `{"location":${json}}`),
    );
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(fc.tuple(key, value), { maxLength: 3 }), body, (pairs, body) => {
        let points;
        try {
          ({ points } = read(`${new URLSearchParams(pairs)}&id=a&lat=1&lon=2`, body));
        } catch (error) {
          outcomes.add(error.code);
          return;
        }
        outcomes.add("read");
        const { extras, ...numbers } = points[0];
        expect(Object.values(numbers).every(Number.isFinite)).toBe(true);
      }),
      { seed: 9, numRuns: 1000 },
    );
    expect(outcomes).toEqual(new Set(["read", "invalid-argument"]));
  });
});

describe("the route", () => {
  it("takes GET and POST at /osmand and at the root, under any content type", async () => {
    const service = await start();
    const query = (second) => `id=a&lat=46&lon=8&timestamp=${START / 1000 + second}`;
    const json = JSON.stringify({
      device_id: "a",
      location: { timestamp: START + 5000, coords: { latitude: 46, longitude: 8 } },
    });
    for (const [method, path, body, type] of [
      ["GET", `/osmand?${query(0)}`],
      ["GET", `/?${query(1)}`],
      ["POST", `/osmand/?${query(2)}`, "", "application/json"],
      ["POST", "/osmand", query(3), "application/x-www-form-urlencoded; charset=UTF-8"],
      ["POST", "/", query(4)],
      ["POST", "/osmand", json, "application/json"],
    ]) {
      const reply = await service.send(method, path, { body, headers: type && { "content-type": type } });
      expect(reply.body, `${method} ${path}`).toBe("OK\n");
    }
    expect(pointsOf(await service.exported()).map(({ time }) => (time - START) / 1000)).toEqual([
      0, 1, 2, 3, 4, 5,
    ]);
  });

  it("can export and recognise the most extreme values that it accepts, in every format", async () => {
    const service = await start();
    await service.get(
      "/osmand?id=a&lat=90&lon=-180&timestamp=0&speed=1e9&altitude=-1e9&hdop=1e9&sat=999&bearing=1e9&accuracy=1e-300",
    );
    await service.get("/osmand?id=a&lat=-90&lon=180&timestamp=9999-12-31T23:59:59.999Z&blank=%00");
    await service.post("/api/places", {
      name: "x",
      latitude: 1,
      longitude: 2,
      description: "a\0b\ud800\r\n]]>\uffff",
    });
    for (const format of ["gpx", "kml", "geojson", "csv", "nmea"]) {
      const { duplicates } = await service.upload(await service.download(`format=${format}`));
      expect(duplicates, format).toEqual({ tracks: 1, routes: 0, points: 2, places: 1 });
    }
  });

  it("stores nothing for a refusal, a HEAD or a report of no fix", async () => {
    const service = await start();
    expect(await service.send("GET", "/osmand?id=a&lat=north&lon=8")).toMatchObject({
      status: 400,
      body: { error: { code: "invalid-argument", message: 'lat is "north", which is not a number.' } },
    });
    expect((await service.send("POST", "/osmand", { body: "{" })).status).toBe(400);
    expect((await service.send("POST", "/osmand", { body: "x".repeat(2 ** 20 + 1) })).status).toBe(413);
    expect((await service.send("HEAD", "/osmand?id=a&lat=1&lon=2")).status).toBe(404);
    expect(await service.get("/osmand?id=a&lat=0&lon=0&valid=false")).toContain("no fix");
    expect(await service.tracks()).toEqual([]);
  });

  it.each(["gpx", "kml", "kmz", "geojson", "csv", "nmea"])(
    "keeps odd names and attributes as text in %s",
    async (format) => {
      const [service, copy] = [await start(), await start()];
      const names = ["=cmd|' /C calc'!A0", '<b>&"]]>', "x'); DROP TABLE tracks;--", "Zoë 🥾 山", "007"];
      for (const name of names) {
        const query = new URLSearchParams({
          id: name,
          lat: "1",
          lon: "2",
          note: `${name}\u0000\uFFFF!`,
          name: "n",
          hr: "x",
        });
        await service.get(`/osmand?${query}`);
      }
      await copy.upload(await service.download(`format=${format}`));
      const { tracks } = await copy.exported();
      expect(tracks.map(({ name }) => name)).toEqual(names);
      expect(tracks.map(({ segments }) => segments[0][0].extras)).toEqual(
        names.map((name) => ({ note: `${name}  !`, name: "n", hr: "x" })),
      );
    },
  );
});
