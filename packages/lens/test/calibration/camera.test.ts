import { expect, test } from "vitest";
import { FreeCamera } from "../../src/calibration/camera.js";
import { distance } from "../support.js";

test.each([
  ["brown", [-0.2, 0.05, 0.003, -0.002, 0.01, 0.1, 0.02, 0.004]],
  ["fisheye", [0.05, -0.02, 0.01, -0.003]],
])("the solvers' %s camera agrees with the lens, and its derivatives with differences", (model, terms) => {
  const camera = FreeCamera.centred(model, { width: 800, height: 600 }, 500, terms).moved([1, 2], [0.02, 7]);
  const ray = [0.5, -0.3, 0.9];
  const at = (other, point) => {
    other.project(...point, false);
    return [other.x, other.y];
  };
  const slope = (sample) => sample(1e-6).map((value, axis) => (value - sample(-1e-6)[axis]) / 2e-6);
  camera.project(...ray, true);
  expect(distance([camera.x, camera.y], camera.toLens().rayToPixel(ray))).toBeLessThan(1e-10);
  for (const axis of [0, 1, 2]) {
    const measured = slope((step) => at(camera, ray.with(axis, ray[axis] + step)));
    expect(distance(measured, [camera.byRay[axis], camera.byRay[axis + 3]])).toBeLessThan(1e-5);
  }
  for (let place = 0; place < 4 + terms.length; place++) {
    const measured = slope((step) => at(camera.moved([place], [step]), ray));
    expect(distance(measured, [camera.xByParameter[place], camera.yByParameter[place]])).toBeLessThan(1e-5);
  }
});
