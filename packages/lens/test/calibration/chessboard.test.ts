import { expect, test } from "vitest";
import { calibrateFromChessboard, createLens } from "../../src/index.js";
import { distance, expectFailure, largestGap } from "../support.js";
import { createRandom, rotationOf, SIZE } from "./shoot.js";

const BOARD = { ...SIZE, boardWidth: 9, boardHeight: 6, squareSize: 0.03 };
const WEBCAM = createLens({
  model: "brown",
  ...SIZE,
  fx: 1400,
  cx: 975,
  cy: 630,
  coefficients: [-0.2, 0.06, 0.001, -0.002, 0],
});

function photograph(lens, { count = 14, tilt = 25, noise = 0, range = 0.4, spread = 0.7 } = {}) {
  const random = createRandom(4);
  const poses = Array.from({ length: count }, () => {
    const aim = lens.pixelToRay(
      [lens.width, lens.height].map((side) => side * (0.5 + spread * (random.uniform() - 0.5))),
    );
    const rotation = rotationOf(
      tilt * (2 * random.uniform() - 1),
      tilt * (2 * random.uniform() - 1),
      360 * random.uniform(),
    );
    const translation = aim.map(
      (value, axis) => range * value - 0.12 * rotation[3 * axis] - 0.075 * rotation[3 * axis + 1],
    );
    return { rotation, translation };
  });
  const views = poses.map(({ rotation, translation }) =>
    Array.from({ length: 54 }, (_, index) => {
      const [u, v] = [0.03 * (index % 9), 0.03 * Math.floor(index / 9)];
      const [x, y] = lens.rayToPixel(
        translation.map((shift, axis) => shift + u * rotation[3 * axis] + v * rotation[3 * axis + 1]),
      );
      return x > 0 && y > 0 && x < lens.width && y < lens.height
        ? [x + noise * random.normal(), y + noise * random.normal()]
        : null;
    }),
  );
  return { views, poses };
}

test.each([
  ["a webcam", WEBCAM, {}, 0.4],
  ["oblong pixels", createLens({ ...WEBCAM, fy: 1450 }), { squarePixels: false, terms: 4 }, 0.4],
  [
    "a fisheye",
    createLens({ model: "fisheye", ...SIZE, fx: 620, coefficients: [0.03, -0.004, 0.001, 0] }),
    { model: "fisheye" },
    0.25,
  ],
])("recovers %s and the board's poses from partly hidden boards", (_, lens, options, range) => {
  const { views, poses } = photograph(lens, { range });
  const result = calibrateFromChessboard(views, { ...BOARD, ...options });
  expect(
    largestGap(
      lens,
      (pixel) => result.lens.rayToPixel(lens.pixelToRay(pixel)),
      (pixel) => pixel,
    ),
  ).toBeLessThan(1e-4);
  expect(distance(result.views[3].translation, poses[3].translation)).toBeLessThan(1e-7);
  expect(distance(result.views[3].rotation, poses[3].rotation)).toBeLessThan(1e-7);
  expect(result.rmsBefore).toBeGreaterThan(1);
});

test("names a view with misplaced corners", () => {
  const { views } = photograph(WEBCAM, { noise: 0.1 });
  views[5] = views[5].map((pixel, index) => pixel && [pixel[0] + (index % 4 === 0 ? 4 : 0), pixel[1]]);
  expect(calibrateFromChessboard(views, BOARD).warnings).toContainEqual(expect.stringMatching(/^View 5 /));
});

test("refuses views that cannot determine a lens", () => {
  const { views } = photograph(WEBCAM, { noise: 0.1, spread: 0.2 });
  const refuses = (given, message, options = BOARD) =>
    expectFailure(() => calibrateFromChessboard(given, options), "calibration-refused", message);
  refuses(views.slice(0, 1), /at least 2 views/);
  refuses(photograph(WEBCAM, { tilt: 0, noise: 0.1 }).views, /focal length/);
  refuses(views, /boardWidth/, { ...BOARD, boardWidth: 6, boardHeight: 9 });
  refuses([views[0], views[1].map((pixel, index) => (index < 9 ? pixel : null))], /View 1 .* one line/);
  expectFailure(() => calibrateFromChessboard([views[0].slice(1)], BOARD), "invalid-argument", /54 corners/);
});
