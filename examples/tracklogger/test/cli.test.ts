import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readTrack, writeTrack } from "@ediza/track";
import fc from "fast-check";
import Database from "libsql";
import { expect, it } from "vitest";
import { createProviders } from "../src/commands/sources.js";
import { openStore } from "../src/store/store.js";
import { parseRange } from "../src/time.js";
import { until } from "./support/client.js";
import { launch, listening, run } from "./support/command.js";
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
    expect.stringMatching(
      /No such file or directory: missing\.gpx\.\n.* first\. Pass --date-order "day-first" or "month-first"\.\n$/,
    ),
  ]);
  await until(() =>
    expect(events.of("tracks").at(-1)?.changed).toMatchObject([{ name: "Hike", points: 1200 }]),
  );
  expect((await service.get("/api/view?bbox=7,45,9,47&width=500")).tracks).toHaveLength(1);

  expect((await run(["list", ...db])).stdout).toMatch(
    /^1\t2025-08-09T14:00:00.000Z\t1,200 points\t1\.\d km\tHike\n$/,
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

it("makes no database for a folder, and none of an empty file or another program's tables", async () => {
  const file = scratch();
  expect((await run(["import", dirname(file), "--db", file])).stderr).toContain("It is a folder");
  expect(existsSync(file)).toBe(false);
  writeFileSync(file, "");
  expect(() => openStore(file, { create: false })).toThrow("The file is empty");
  new Database(file).exec("CREATE TABLE tracks (title); PRAGMA user_version = 1");
  expect(() => openStore(file)).toThrow(/another program's|not a database of/);
});

it("names the flags at fault before it opens anything", async () => {
  const file = scratch();
  const { code, stderr } = await run([
    "import",
    "-",
    "--db",
    file,
    "--column",
    "lat=A",
    "--time-zone",
    "Mars",
  ]);
  expect([code, existsSync(file)]).toEqual([1, false]);
  expect(stderr).toMatch(/^tracklogger: --column must be .* latitude, .*; --time-zone must be an IANA zone/);
});

it("stops quietly when its reader has had enough", async () => {
  const service = await start();
  await service.post("/api/positions", { device: "a", positions: walk(1000) });
  for (const command of ["export", "list"]) {
    const { child, ended } = launch([command, "--db", service.database]);
    child.stdout.destroy();
    expect(await ended, command).toMatchObject({ code: 0, stderr: "" });
  }
});

it.each([
  [{ from: "2026" }, 'cannot go from "2026"'],
  [{ to: "20250809" }, 'cannot go to "20250809"'],
  [{ to: "2025-02-30" }, "cannot go to"],
  [{ from: "2025-08-10", to: "2025-08-09" }, "ends before it begins"],
])("refuses the range %j", (ends, cause) => expect(() => parseRange(ends)).toThrow(cause));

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
  expect(() => createProviders({ serial: ["/dev/a,Baud=4800"] })).toThrow('cannot take "Baud"');
  expect(() => createProviders({ rate: 2 })).toThrow("--replay");
});

it("gives a provider or a clear refusal for any source", () => {
  const word = fc.oneof(
    fc.constantFrom("", "true", "low", "fine", "4800", "0", "99999", "127.0.0.1:1", "[::1]"),
    fc.string(),
  );
  const key = fc.constantFrom("name", "baud", "power", "accuracy", "cost", "device", "constructor");
  const properties = fc.array(fc.tuple(key, word), { maxLength: 2 });
  const outcomes = new Set();
  fc.assert(
    // A provider opens nothing until it is started, and none is.
    fc.property(fc.constantFrom("serial", "gpsd", "tcp"), word, properties, (kind, target, pairs) => {
      const text = [target, ...pairs.map((pair) => pair.join("="))].join(",");
      try {
        outcomes.add(createProviders({ [kind]: [text] }).length);
      } catch (error) {
        outcomes.add(error.code);
        expect(error.message).toMatch(new RegExp(`^--${kind} .*: .+\\.$`));
      }
    }),
    { seed: 9, numRuns: 1000 },
  );
  expect(outcomes).toEqual(new Set([1, "invalid-argument"]));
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
