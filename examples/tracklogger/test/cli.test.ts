import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readTrack, writeTrack } from "@ediza/track";
import { expect, it } from "vitest";
import { createProviders } from "../src/commands/sources.js";
import { until } from "./support/client.js";
import { listening, run } from "./support/command.js";
import { pointsOf, scratch, walk } from "./support/files.js";
import { start } from "./support/service.js";

function trackFile(points) {
  const file = scratch("hike, one.gpx");
  writeFileSync(file, writeTrack({ tracks: [{ name: "Hike", segments: [points] }] }, "gpx"));
  return file;
}

it("imports beside a running service, which shows it, then lists and exports", async () => {
  const service = await start();
  const events = await service.listen();
  const db = ["--db", service.database];
  const file = trackFile(walk(1200));
  const input = "date,lat,lon\n01/02/2024,46,8\n";
  const { code, stdout, stderr } = await run(["import", file, "missing.gpx", "-", file, ...db], { input });
  expect(stdout).toBe(
    `${file}: added 1 track, 1,200 points\n${file}: added nothing; already stored: 1 track, 1,200 points\n`,
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/missing\.gpx was not imported.*\n.*Pass --date-order/),
  ]);
  await until(() =>
    expect(events.of("tracks").at(-1)?.changed).toMatchObject([{ name: "Hike", points: 1200 }]),
  );
  expect((await service.get("/api/view?bbox=7,45,9,47&width=500")).tracks).toHaveLength(1);

  expect((await run(["list", ...db])).stdout).toMatch(
    /^1\t2025-08-09T14:00:00.000Z\t1200 points\t1\.\d km\tHike\n$/,
  );
  const { bytes } = await run([
    "export",
    ...db,
    "--format",
    "KMZ",
    "--track",
    "1",
    "--from",
    "2025-08-09T14:10:00Z",
    "--to",
    "2025-08-10",
  ]);
  expect(pointsOf(readTrack(bytes))).toEqual(walk(600, 600));
});

it("leaves a missing or foreign database as it is, and says so", async () => {
  const file = scratch();
  expect(await run(["export", "--db", file])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("no such file"),
  });
  expect(existsSync(file)).toBe(false);
  const track = trackFile(walk(50));
  const before = readFileSync(track);
  expect(await run(["import", track, "--db", track])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Cannot open the database"),
  });
  expect(readFileSync(track)).toEqual(before);
});

it("logs a replay once however often it is played, and stops cleanly into one private file", async () => {
  const database = join(scratch("new"), "tracks.db");
  const args = [
    "serve",
    "--db",
    database,
    "--replay",
    `${trackFile(walk(400))},name=tape`,
    "--rate",
    "Infinity",
  ];
  for (let round = 0; round < 2; round++) {
    const service = await listening(args);
    await until(async () =>
      expect((await service.get("/api/status")).providers).toMatchObject([{ name: "tape", status: "ended" }]),
    );
    await until(async () => expect(pointsOf(await service.exported())).toEqual(walk(400)));
    await service.listen();
    // A write, for the log to hold. The second time, signals keep coming while the service closes.
    await service.patch("/api/settings", { speedUnits: { [round]: "mph" } });
    const repeat = round > 0 ? setInterval(() => service.child.kill("SIGTERM"), 1) : undefined;
    const { code } = await service.stop("SIGTERM");
    clearInterval(repeat);
    if (round === 0) expect(code).toBe(0);
    expect(statSync(`${database}-wal`, { throwIfNoEntry: false })?.size ?? 0).toBe(0);
  }
  expect(statSync(database).mode & 0o077).toBe(0);
});

it("says that a port is taken", async () => {
  const { port } = new URL((await start()).url);
  const { code, stderr } = await run(["serve", "--db", scratch(), "--port", port]);
  expect([code, stderr]).toEqual([
    1,
    `tracklogger: Port ${port} of 127.0.0.1 is in use. Choose another with --port.\n`,
  ]);
});

it("reads sources with their properties", () => {
  const flags = {
    serial: ["/dev/a,baud=4800", "/dev/b"],
    gpsd: ["[::1]:2948,power=low,cost=yes"],
    tcp: ["10110,name=plotter"],
  };
  expect(createProviders(flags)).toMatchObject([
    { name: "serial" },
    { name: "serial 2" },
    { name: "gpsd", power: "low", cost: true },
    { name: "plotter" },
  ]);
  expect(() => createProviders({ gpsd: ["2947,power=none"] })).toThrow("--gpsd 2947,power=none: power");
  expect(() => createProviders({ tcp: ["a:b"] })).toThrow("host:port");
});

it("runs the demo, which goes on from where it was stopped", async () => {
  const out = dirname(scratch());
  const first = await listening(["demo", "--out", out, "--rate", "2000"]);
  await until(async () => {
    const { alerts } = await first.get("/api/alerts");
    expect(alerts.at(-1)).toMatchObject({ kind: "arrive", placeName: "Ediza Lake" });
  });
  expect((await first.stop("SIGINT")).code).toBe(0);

  const second = await listening(["demo", "--out", out, "--rate", "100"]);
  const [live, yesterday, ...others] = await second.tracks();
  expect([live.name, yesterday.name, others]).toEqual(["Ediza Lake", "Thousand Island Lake", []]);
  await until(async () => expect((await second.tracks())[0].points).toBeGreaterThan(live.points));
  const { statistics } = await second.get(`/api/tracks/${live.id}`);
  expect(statistics.durationMs).toBe(5000 * (statistics.points - 1));
  expect(statistics.maxSpeed).toBeLessThan(2.5);
  expect((await second.get("/api/places")).places).toHaveLength(5);
});
