import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { guessDevice } from "../../src/shoot/ports-action.js";
import { createFolder, slider } from "./cli.js";

const PLAN = "plan --frames 300 --interval 10 --exposure 1";

test("plan prints speed, step, duration, clip length and battery use", async () => {
  const { code, stdout, stderr } = await createFolder().run(`${PLAN} --distance 4`);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /Speed +1.34 mm\/s.*\nStep +13.4 mm per frame\nDuration +49 min 51 s\nClip length +12 s at 25 fps/,
  );
  expect(stdout).toMatch(/Battery +84 mAh, 5% of the usable 1680 mAh/);
  expect(stderr).toMatch(/Warning: The controller runs on if this computer dies/);
});

test.each([
  [`${PLAN} --distance 40`, /cannot cover 133.8 mm.*interval of 32.6 s or more, or \d+ frames or more/],
  [`${PLAN} --distance -60`, /beyond the travel limits.*distance of 50.\d+ m or less/],
  ["plan --frames 300 --interval 3 --exposure 3 --distance 1", /exposure of 3 s.*exposure of 1.\d s or less/],
  ["plan --frames 3000 --interval 60 --exposure 1 --distance 4", /needs \d+ mAh, and the pack gives 1680/],
  [`${PLAN} --distance 0.1 --continuous`, /Use shoot-move-shoot/],
  [`${PLAN} --distance 1,5`, /--distance.*'1,5'.*must be a number/],
  [`${PLAN} --distance 4 m`, /"m" was not expected/],
  [`${PLAN} --distance 4 m -- gphoto2`, /"m" was not expected/],
  [`${PLAN} --distance 4 --rig none.json`, /rig file none.json: there is no such file/],
  [PLAN, /--distance/],
])("%s exits 1 and says what to change", async (line, message) => {
  const { code, stderr } = await createFolder().run(line);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n +at /);
});

test("plan takes a rig file, a fraction for the exposure, and prints JSON", async () => {
  const { run } = createFolder(slider({ type: "tic" }));
  const { stdout } = await run(
    "plan --rig rig.json --frames 101 --interval 2 --exposure 1/125 --distance 1 --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    request: { exposureMs: 8 },
    step: 0.01,
    stepsPerMetre: 40_000,
    problems: [],
  });
});

test("a rig file's text cannot steer the terminal, and its faults name the file and the field", async () => {
  const { run, path } = createFolder(slider({ type: "tic" }, { name: "a\x1b[2Jb" }));
  expect((await run(`${PLAN} --distance 1 --rig rig.json`)).stdout).toContain("a\uFFFD[2Jb");
  writeFileSync(path("rig.json"), JSON.stringify(slider({ type: "tic" }, { "\x1b[2J": 1, gearRatio: 0 })));
  const { stderr } = await run(`${PLAN} --distance 1 --rig rig.json`);
  expect(stderr).toMatch(/rig.json: The rig is not valid:\n {2}gearRatio: /);
  expect(stderr).not.toContain("\x1b");
});

test("ports lists, and guesses from USB ids alone", async () => {
  const { code, stdout } = await createFolder().run("ports --json");
  expect([code, JSON.parse(stdout)]).toEqual([0, expect.any(Array)]);
  expect(guessDevice({ vendorId: "1ffb", productId: "00a3" })).toBe("Simple Motor Controller G2");
  expect(guessDevice({ vendorId: "2341", productId: "0043" })).toMatch(/GRBL/);
  expect(guessDevice({ vendorId: "1ffb", productId: "0089" })).toBeUndefined();
});

test("jog moves by or to, and not beyond a limit", async () => {
  const { run } = createFolder(slider({ type: "nmx" }));
  expect((await run("jog --simulate --rig rig.json --at 1 --by -0.25")).stdout).toBe(
    "Supply: 12.00 V\nController: no faults\nPosition: 0.75 m\n",
  );
  expect(await run("jog --simulate --rig rig.json --to 2.5")).toMatchObject({
    code: 1,
    stdout: "Position: 0 m\n",
    stderr: expect.stringMatching(/2.5 m is outside the travel limits/),
  });
});
