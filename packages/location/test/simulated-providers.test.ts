import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  createLineProvider,
  createLocationManager,
  createManualProvider,
  createReplayProvider,
  distanceBetween,
} from "../src/index.js";
import { failure, HUT, north, rig, START, settle } from "./rig.js";

describe("replay", () => {
  const walk = [0, 10_000, 70_000].map((time, index) => north(index, { time, altitude: index }));

  async function play(recording, options, ms) {
    const { clock, listen } = rig([createReplayProvider(recording, options)]);
    const { subscription, fixes } = listen({ provider: "replay" });
    const playedAt = [];
    subscription.on("fix", () => playedAt.push(clock.now() - START));
    await settle();
    clock.advance(ms);
    return { playedAt, times: fixes.map(({ time }) => time), closed: subscription.closed };
  }

  it("keeps the recorded pace at any rate, then ends", async () => {
    expect(await play(walk, { rate: 10 }, 1e6)).toEqual({
      playedAt: [0, 1000, 7000],
      times: [0, 10_000, 70_000],
      closed: true,
    });
    expect((await play(walk, { rate: 0.5, maxGapMs: 20_000 }, 1e6)).playedAt).toEqual([0, 20_000, 60_000]);
  });

  it("loops with times that go on rising, or are restamped", async () => {
    expect((await play(walk, { loop: true }, 81_000)).times).toEqual([0, 10_000, 70_000, 71_000, 81_000]);
    expect((await play(walk, { times: "now", rate: 10 }, 1000)).times).toEqual([START, START + 1000]);
  });

  it("plays a document with missing and backward times", async () => {
    const document = { tracks: [{ segments: [[HUT, HUT], [walk[1]]] }, { segments: [[walk[0]]] }] };
    expect((await play(document, { intervalMs: 500 }, 1e6)).playedAt).toEqual([0, 500, 1000, 1500]);
  });

  it("pauses while nobody listens", async () => {
    const { manager, clock } = rig([createReplayProvider(walk)]);
    const altitudes = [];
    for (let count = 0; count < 4; count++) altitudes.push((await manager.getCurrent()).altitude);
    expect([altitudes, clock.timers.size]).toEqual([[0, 1, 2, 0], 0]);
  });

  it("gives a loop every fix at an infinite rate", async () => {
    const long = Array.from({ length: 3000 }, (_, time) => ({ ...HUT, time }));
    const manager = createLocationManager({ providers: [createReplayProvider(long, { rate: Infinity })] });
    const times = [];
    for await (const { time } of manager.subscribe({ provider: "replay" })) times.push(time);
    expect(times).toEqual(long.map(({ time }) => time));
  });

  it("claims only what the track holds, and names a bad point", () => {
    expect(createReplayProvider(walk)).toMatchObject({ altitude: true, speed: false, bearing: false });
    expect(() => createReplayProvider([HUT, { latitude: 1 }])).toThrow(
      failure("invalid-coordinate", "Fix 1's longitude"),
    );
    expect(() => createReplayProvider([{ ...HUT, time: "noon" }])).toThrow(
      failure("invalid-fix", "Fix 0's time"),
    );
    expect(() => createReplayProvider({ tracks: [] })).toThrow(
      failure("invalid-argument", "no track points"),
    );
    expect(() => createReplayProvider("walk.gpx")).toThrow(failure("invalid-argument", "a list of fixes"));
  });
});

describe("a line", () => {
  it("stops on its target", () => {
    const { clock, listen } = rig([
      createLineProvider({ from: HUT, to: north(25), speed: 5 }, { intervalMs: 2000 }),
    ]);
    const { fixes, subscription } = listen({ provider: "line" });
    clock.advance(60_000);
    expect(fixes.map((fix) => Math.round(distanceBetween(HUT, fix)))).toEqual([0, 10, 20, 25]);
    expect([subscription.closed, clock.timers.size]).toEqual([true, 0]);
  });

  it("goes on its bearing when to is undefined", () => {
    const { clock, listen } = rig([createLineProvider({ from: HUT, to: undefined, bearing: 0, speed: 5 })]);
    const { fixes } = listen();
    clock.advance(1000);
    expect(fixes[1].latitude).toBeCloseTo(north(5).latitude, 8);
  });

  it("crosses the antimeridian on a bearing", () => {
    const { clock, listen } = rig([
      createLineProvider({ from: { latitude: 0, longitude: 179.9995 }, bearing: 90, speed: 111.3195 }),
    ]);
    const { fixes } = listen();
    clock.advance(1000);
    expect(fixes[1]).toMatchObject({ longitude: expect.closeTo(-179.9995, 6), bearing: 90, speed: 111.3195 });
  });
});

describe("the manual provider", () => {
  it.each([
    ["geo fix -122.084 37.422", { latitude: 37.422, longitude: -122.084 }],
    [" GEO  FIX 8 46.5 0 7 36\r\n", { ...HUT, altitude: 0, satellites: 7, speed: expect.closeTo(18.52) }],
    [
      "geo nmea $GPGGA,120000,4630.000,N,00800.000,E,1,,,12.5,M,,,,",
      { ...HUT, altitude: 12.5, quality: "gps" },
    ],
    [
      "geo nmea $GPRMC,120000,A,4630.000,N,00800.000,E,,,010120,,",
      { ...HUT, time: Date.UTC(2020, 0, 1, 12) },
    ],
  ])("takes %j", async (command, expected) => {
    const manual = createManualProvider();
    manual.command(command);
    expect(await rig([manual]).manager.getCurrent()).toStrictEqual({
      time: START,
      provider: "manual",
      ...expected,
    });
  });

  it("takes any numbers as JavaScript prints them", async () => {
    const within = (limit) => fc.double({ min: -limit, max: limit, noNaN: true }).map((value) => value + 0);
    await fc.assert(
      fc.asyncProperty(within(180), within(90), within(1e30), async (longitude, latitude, altitude) => {
        const manual = createManualProvider();
        manual.command(`geo fix ${longitude} ${latitude} ${altitude}`);
        expect(await rig([manual]).manager.getCurrent()).toMatchObject({ longitude, latitude, altitude });
      }),
      { seed: 5554 },
    );
  });

  it.each([
    ["geo fix 37.422 -122.084", "The longitude comes first"],
    ["geo fix 8", "two to five numbers"],
    ["geo fix 8,5 46", '"8,5" where a number belongs'],
    ["geo fix 8 46 0 13", "from 1 to 12"],
    ["geo nmea $GPGLL,4630,N,00800,E*00", "wrong checksum"],
    ["geo nmea $GPGLL,,,,,,V", "no position"],
    ["geo fix 181 46", "a longitude of 181"],
    ["geo fix 8 46 1e999", '"1e999" where a number belongs'],
    ["sms send", "not a geo command"],
  ])("refuses %j", (command, message) => {
    expect(() => createManualProvider().command(command)).toThrow(failure("invalid-argument", message));
  });
});
