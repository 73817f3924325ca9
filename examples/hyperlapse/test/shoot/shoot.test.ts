import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { createFolder, eventually, slider } from "./cli.js";

const SHOOT = "shoot --simulate --frames 5 --interval 10 --exposure 1 --distance 0.08";
const camera = (script, ...args) => ["--", process.execPath, "-e", script, ...args];
const SAVE = "fs.writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)));";

test("shoot logs each frame's time, position, voltage and location", async () => {
  const { run, logged } = createFolder();
  const { code, stdout, stderr } = await run(`${SHOOT} --location 37.68,-119.17`);
  expect([code, stdout]).toEqual([0, expect.stringContaining("content://ediza.hyperlapse/shoots/1/frames")]);
  expect(stderr).toMatch(/Frame 5\/5, 0.08 m, 12.\d\d V/);
  const { shoot, frames } = logged();
  expect(shoot).toMatchObject({ state: "complete", port: null, position: expect.closeTo(0.08, 3) });
  expect(frames).toMatchObject(
    [0, 1, 2, 3, 4].map((index) => ({
      frame: index + 1,
      time: expect.closeTo(frames[0].time + 10_000 * index, -0.5),
      position: expect.closeTo(0.02 * index, 3),
      volts: expect.closeTo(12.6, 1),
      latitude: 37.68,
      longitude: -119.17,
    })),
  );
});

test("the location can come from a receiver", async () => {
  const sentences = [
    "$GPGGA,225308,4527.458,S,16709.165,E,1,05,2.1,14.7,M,1.1,M,,*53",
    "$GPRMC,225308,A,4527.458,S,16709.165,E,000.0,094.5,060601,024.1,E*6D",
  ];
  const server = createServer((socket) =>
    socket.on("error", () => {}).write(`${sentences.join("\r\n")}\r\n`),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { run, logged } = createFolder();
  await run(`${SHOOT} --location tcp://127.0.0.1:${server.address().port}`);
  expect(logged().frames[0]).toMatchObject({ latitude: expect.closeTo(-45.45763, 4), altitude: 14.7 });
});

test.each(["tic", "nmx", "grbl"])("a rig file puts a shoot on a simulated %s", async (type) => {
  const { run, logged } = createFolder(
    slider({ type }, { camera: { type: type === "tic" ? "none" : "controller" } }),
  );
  expect((await run(`${SHOOT} --rig rig.json --start 1`)).code).toBe(0);
  expect(logged().frames.map(({ position }) => position)).toEqual(
    [1, 1.02, 1.04, 1.06, 1.08].map((at) => expect.closeTo(at, 9)),
  );
});

test.each([
  ["shoot --frames 5 --interval 10 --exposure 1 --distance 0.08", /Give --port/],
  ["shoot --simulate --frames 5", /Give --interval, --exposure, --distance, or --resume/],
  ["shoot --simulate --frames 5 --interval 10 --exposure 1 --distance 4", /cannot be shot/],
  [
    "shoot --port none --frames 5 --interval 10 --exposure 1 --distance -0.08",
    /where the carriage stands now, with --at/,
  ],
  ["shoot --resume", /no log at shoots.db/],
])("%s is refused before anything is written", async (line, message) => {
  const { run, path } = createFolder();
  expect(await run(line)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(readdirSync(path())).toEqual([]);
});

test("a file that is no shoot log is named, and left as it was", async () => {
  const { run, path } = createFolder();
  writeFileSync(path("notes.txt"), "Bring the spare pack.");
  expect(await run(`${SHOOT} --db notes.txt`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/notes.txt cannot serve/),
  });
  expect(readFileSync(path("notes.txt"), "utf8")).toBe("Bring the spare pack.");
});

describe("a camera program", () => {
  test("gets its arguments as they are, with no shell between", async () => {
    const { run, logged, path } = createFolder();
    const words = ["; touch a", "$(touch b)", "> c", "*", "it's $&"];
    expect((await run(SHOOT, camera(SAVE, "{file}", "n{frame}", ...words))).code).toBe(0);
    const { file } = logged().frames[4];
    expect(file).toMatch(/^shoot-\d{8}-\d{6}\/000005.jpg$/);
    expect(JSON.parse(readFileSync(path(file), "utf8"))).toEqual(["n000005", ...words]);
    expect(["a", "b", "c"].filter((name) => existsSync(path(name)))).toEqual([]);
  });

  test.each([
    ["is missing", ["--", "no-such-camera-program"], /no-such-camera-program is not installed/],
    ["fails", camera("console.error('No camera found'); process.exit(3)"), /exit code 3: No camera found/],
    ["saves nothing", camera("0", "{file}"), /did not save .*000001.jpg/],
  ])("that %s stops the shoot", async (_, more, message) => {
    const { run, logged } = createFolder();
    const { code, stderr } = await run(SHOOT, more);
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).toMatch(/The motor is stopped.\n$/);
    expect(logged()).toMatchObject({ shoot: { state: "stopped", cause: "camera-failed" }, frames: [] });
  });
});

describe("an interrupted shoot", () => {
  /** Saves each frame, and hangs on the third the first time. */
  const HANG_ONCE = `${SAVE} if (process.argv[2] === "000003" && !fs.existsSync("hung")) {
    fs.writeFileSync("hung", ""); process.stderr.on("error", process.exit); setInterval(() => process.stderr.write("."), 50); }`;

  async function interrupt(signal) {
    const folder = createFolder();
    const { child, result } = folder.start(SHOOT, camera(HANG_ONCE, "{file}", "{frame}"));
    await eventually(() => existsSync(folder.path("hung")));
    child.kill(signal);
    return { ...folder, ...(await result) };
  }

  test("goes on only after a yes, repeats no logged frame and overwrites no picture", async () => {
    const { code, stderr, run, logged } = await interrupt("SIGINT");
    expect([code, stderr]).toEqual([
      130,
      expect.stringMatching(/--resume 1.*\n.*Stopped by SIGINT. The motor is stopped/),
    ]);
    const before = logged();
    for (const answer of ["", "n\n"]) {
      const refused = await run("shoot --resume", [], answer);
      expect(refused.stderr).toMatch(
        /after 2 of 5 frames.*\nIs the carriage at 0.04 m.*\n.*Nothing was moved/,
      );
      expect([refused.code, logged()]).toEqual([1, before]);
    }
    expect((await run("shoot --resume --port none --yes")).stderr).toMatch(/was simulated/);

    expect((await run("shoot --resume", [], "Yes\n")).code).toBe(0);
    const { shoot, frames } = logged();
    expect(shoot).toMatchObject({ state: "complete", cause: null });
    expect(frames.map(({ position }) => position)).toEqual(
      [0, 0.02, 0.04, 0.06, 0.08].map((at) => expect.closeTo(at, 3)),
    );
    expect(frames[2].file).toMatch(/000003-2.jpg$/);
    expect((await run("shoot --resume --yes")).stderr).toMatch(/has all its frames/);
  });

  test("that was killed keeps its frames, and needs to be told where the carriage is", async () => {
    const { run, logged } = await interrupt("SIGKILL");
    expect((await run("shoot --resume --yes")).stderr).toMatch(
      /last frame was taken at 0.02 m. Measure.*--at/,
    );
    expect((await run("shoot --resume 1 --yes --at 0.05")).code).toBe(0);
    expect(logged().frames[2]).toMatchObject({ frame: 3, position: expect.closeTo(0.04, 3) });
  });
});
