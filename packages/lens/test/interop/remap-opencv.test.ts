import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { correctImage, createLens, resizeLens } from "../../src/index.js";
import { panAndRoll } from "../remap/images.js";

// Writes the photo, OpenCV's correction of it, and a mask of the pixels that are clear of the border.
const SCRIPT = `
import json, sys, cv2, numpy as np
job = json.loads(sys.argv[1])
lens = job["lens"]
size = (lens["width"], lens["height"])
photo = cv2.resize(cv2.imread(job["path"]), size, interpolation=cv2.INTER_AREA)
photo = np.dstack([photo, 255 - photo[..., 1]])[..., : job["channels"]].copy()
if job["bits"] == 16:
    photo = photo.astype(np.uint16) * 257
camera = np.array([[lens["fx"], 0, lens["cx"]], [0, lens["fy"], lens["cy"]], [0, 0, 1]], float)
view = camera @ np.diag([job["scale"], job["scale"], 1])
rotation = np.array(job["rotation"], float).reshape(3, 3).T
module = cv2.fisheye if lens["model"] == "fisheye" else cv2
x, y = module.initUndistortRectifyMap(camera, np.array(lens["coefficients"], float), rotation, view, size, cv2.CV_32FC1)
result = cv2.remap(photo, x, y, cv2.INTER_CUBIC if job["interpolation"] == "cubic" else cv2.INTER_LINEAR)
mask = (x > 1) & (y > 1) & (x < size[0] - 2) & (y < size[1] - 2)
sys.stdout.buffer.write(photo.tobytes() + result.tobytes() + mask.tobytes())
`;

async function psnrBesideOpenCv(lens, { channels = 3, bits = 8, ...options }) {
  const { rotation = panAndRoll(0, 0), zoom = 1, interpolation } = options;
  const job = {
    path: sharedPath("lens", "lund", "01.jpg"),
    lens,
    channels,
    bits,
    rotation,
    scale: zoom,
    interpolation,
  };
  const bytes = new Uint8Array(
    execFileSync("/usr/bin/python3", ["-c", SCRIPT, JSON.stringify(job)], { maxBuffer: 2 ** 30 }),
  );
  const Samples = bits === 8 ? Uint8Array : Uint16Array;
  const length = lens.width * lens.height * channels;
  const [data, theirs] = [0, 1].map((part) => new Samples(bytes.buffer, (part * length * bits) / 8, length));
  const mask = bytes.subarray((2 * length * bits) / 8);
  const ours = (await correctImage({ data, shape: [lens.height, lens.width, channels] }, lens, options)).data;
  let [squares, compared] = [0, 0];
  for (let index = 0; index < length; index++) {
    if (!mask[Math.floor(index / channels)]) continue;
    squares += (ours[index] - theirs[index]) ** 2;
    compared++;
  }
  expect(compared).toBeGreaterThan(length / 2);
  return 10 * Math.log10((2 ** bits - 1) ** 2 / (squares / compared));
}

describe("a street photo agrees with OpenCV's remap", () => {
  const lenses = sharedJson("lens", "opencv.json").map((vector) => createLens(vector));

  test.each(lenses)("for $model $coefficients", async (lens) => {
    const small = resizeLens(lens, { width: lens.width / 4, height: lens.height / 4 });
    expect(await psnrBesideOpenCv(small, { interpolation: "linear" })).toBeGreaterThan(52);
  });

  const lens = createLens({
    model: "brown",
    width: 1024,
    height: 768,
    fx: 700,
    coefficients: [-0.2, 0.05, 0.002, 0],
  });
  // OpenCV's cubic is a sharper one than Catmull-Rom.
  test.each([
    ["linear", 1, 8, 52],
    ["linear", 4, 16, 52],
    ["cubic", 4, 8, 44],
    ["cubic", 3, 16, 44],
  ])("turned and zoomed, %s, with %i channels of %i bits", async (interpolation, channels, bits, least) => {
    const options = { interpolation, channels, bits, rotation: panAndRoll(5, -12), zoom: 0.9, threads: 2 };
    expect(await psnrBesideOpenCv(lens, options)).toBeGreaterThan(least);
  });
});
