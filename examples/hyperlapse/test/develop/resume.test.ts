import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { develop, renderSlice, solveOnly } from "../../src/develop/develop.js";
import {
  contentsOf,
  framePaths,
  hyperlapse,
  imageOf,
  photograph,
  saveFrames,
  sway,
  workspace,
} from "./support.js";

const { frames } = await photograph({ width: 240, height: 160, angles: sway(6, 1) });
const quick = { video: false, lens: "none" };

async function finished(pictures = frames, options = {}) {
  const space = workspace();
  await saveFrames(space.input, pictures);
  const whole = join(space.root, "whole");
  await develop({ input: space.input, out: whole, ...quick, ...options });
  return { ...space, whole, expected: contentsOf(join(whole, "frames")) };
}

test("Ctrl-C and a crash leave only whole frames, and the next run adds the rest", async () => {
  const { input, out, expected } = await finished(Array(5).fill(frames).flat(), { width: 1200 });
  const args = ["develop", input, "--out", out, "--no-video", "--lens", "none", "--width", "1200"];
  const folder = join(out, "frames");
  mkdirSync(folder, { recursive: true });
  async function stopAtNextFrame(signal) {
    const run = hyperlapse(args);
    const watcher = watch(folder).once("change", () => run.child.kill(signal));
    const ending = await run;
    watcher.close();
    expect(expected).toMatchObject(contentsOf(folder));
    expect(existsSync(join(out, "report.html"))).toBe(false);
    return ending;
  }

  expect(await stopAtNextFrame("SIGINT")).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/again to resume/),
  });
  expect(await stopAtNextFrame("SIGKILL")).toMatchObject({ signal: "SIGKILL" });
  const earlier = framePaths(out);
  const files = earlier.map((path) => statSync(path).ino);
  const { status, stdout, stderr } = await hyperlapse(args);

  expect(status).toBe(0);
  expect(stdout).toContain(`(30, ${earlier.length} from an earlier run)`);
  expect(stderr).not.toContain("Tracking");
  expect(earlier.map((path) => statSync(path).ino)).toEqual(files);
  expect(contentsOf(folder)).toEqual(expected);
  expect(readdirSync(out)).toEqual(["frames", "lens.json", "report.html", "solution.json"]);
});

test("a run stopped while tracking starts over", async () => {
  const { input, out, expected } = await finished();
  const controller = new AbortController();
  const onProgress = ({ stage, done }) => stage === "Tracking" && done === 2 && controller.abort("stop");
  await expect(develop({ input, out, ...quick, signal: controller.signal, onProgress })).rejects.toBe("stop");
  await develop({ input, out, ...quick });
  expect(contentsOf(join(out, "frames"))).toEqual(expected);
});

test("a changed setting or photo leaves no frame of the old film", async () => {
  const { input, whole: out } = await finished();
  expect((await develop({ input, out, ...quick })).rendered).toBe(0);
  expect((await develop({ input, out, ...quick, aspect: 1 })).rendered).toBe(6);
  await imageOf(frames[0]).png().toFile(join(input, "IMG_0003.png"));
  expect((await develop({ input, out, ...quick, aspect: 1 })).rendered).toBe(6);
  rmSync(join(input, "IMG_0006.png"));
  await develop({ input, out, ...quick, aspect: 1, format: "png" });
  expect(readdirSync(join(out, "frames"))).toEqual([1, 2, 3, 4, 5].map((n) => `frame-0000${n}.png`));
});

test("a name whose accent is spelled the macOS way is the same photo", async () => {
  const { input, out } = workspace();
  await saveFrames(input, frames.slice(0, 2));
  const [composed, decomposed] = ["NFC", "NFD"].map((form) => join(input, "Süd.png".normalize(form)));
  renameSync(join(input, "IMG_0002.png"), composed);
  await develop({ input, out, ...quick });
  renameSync(composed, decomposed);
  expect((await develop({ input, out, ...quick })).rendered).toBe(0);
});

describe("slices", () => {
  test("rendered on machines with their own copies give the bytes of one run", async () => {
    const { root, input, out, expected } = await finished();
    await solveOnly({ input, out, ...quick });
    expect(framePaths(out)).toEqual([]);
    const [copy, elsewhere] = [join(root, "copy"), join(root, "elsewhere")];
    cpSync(input, copy, { recursive: true });
    cpSync(join(out, "solution.json"), join(elsewhere, "solution.json"));

    await renderSlice({ input, out }, [1, 2]);
    expect((await hyperlapse(["develop", copy, "--out", elsewhere, "--frames", "3-6"])).status).toBe(0);

    expect(framePaths(elsewhere)).toHaveLength(4);
    expect({ ...contentsOf(join(out, "frames")), ...contentsOf(join(elsewhere, "frames")) }).toEqual(
      expected,
    );
  });

  test("started before there is a solution keep each other's frames", async () => {
    const { input, out, expected } = await finished();
    const slices = [
      [1, 3],
      [4, 99],
    ];
    await Promise.all(slices.map((range) => renderSlice({ input, out, ...quick }, range)));
    expect(contentsOf(join(out, "frames"))).toEqual(expected);
  });

  test("refuse a solution for other photos or settings, and keep what is there", async () => {
    const { input, whole: out, expected } = await finished();
    await expect(renderSlice({ input, out }, [7, 9])).rejects.toThrow(/only 6 frames/);
    await expect(renderSlice({ input, out, aspect: 1 }, [1, 2])).rejects.toThrow(/another setting of aspect/);
    await imageOf(frames[0]).png().toFile(join(input, "IMG_0003.png"));
    await expect(renderSlice({ input, out }, [1, 2])).rejects.toThrow(/before IMG_0003.png changed/);
    expect(contentsOf(join(out, "frames"))).toEqual(expected);
  });
});
