import { createLens, type Lens } from "../model/lens.js";
import { requireFocalLength } from "../model/optics.js";
import { isOpenCvModel } from "../model/profile.js";
import { fitGain, tidy } from "./fit-radial.js";

interface Matrix {
  rows: number;
  cols: number;
  dt: "d";
  data: readonly number[];
}

export function toOpenCvJson(lens: Lens, tolerancePixels: number): string {
  const fields = describe(lens, tolerancePixels).map(([name, value]) => [
    name,
    typeof value === "object" ? { type_id: "opencv-matrix", ...value } : value,
  ]);
  return `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`;
}

export function toOpenCvYaml(lens: Lens, tolerancePixels: number): string {
  const lines = describe(lens, tolerancePixels).map(([name, value]) =>
    typeof value === "object"
      ? `${name}: !!opencv-matrix\n   rows: ${value.rows}\n   cols: ${value.cols}\n   dt: d\n   data: [ ${value.data.join(", ")} ]`
      : `${name}: ${value}`,
  );
  return `%YAML:1.0\n---\n${lines.join("\n")}\n`;
}

function describe(original: Lens, tolerancePixels: number): [string, string | number | Matrix][] {
  const {
    model,
    width,
    height,
    fx = 0,
    fy = 0,
    cx,
    cy,
    coefficients,
  } = isOpenCvModel(original.model) ? original : convert(original, tolerancePixels);
  const brownName = coefficients.length === 8 ? "rational_polynomial" : "plumb_bob";
  // With four terms, a program that ignores distortion_model might take the lens for a fisheye.
  const data = model === "brown" && coefficients.length === 4 ? [...coefficients, 0] : coefficients;
  return [
    ["image_width", width],
    ["image_height", height],
    ["distortion_model", model === "fisheye" ? "equidistant" : brownName],
    ["camera_matrix", { rows: 3, cols: 3, dt: "d", data: [fx, 0, cx, 0, fy, cy, 0, 0, 1] }],
    ["distortion_coefficients", { rows: data.length, cols: 1, dt: "d", data }],
  ];
}

function convert(lens: Lens, tolerancePixels: number): Lens {
  const { fx, fy } = requireFocalLength(lens, "An OpenCV file");
  const { width, height, cx, cy } = lens;
  const frame = { width, height, cx, cy };
  const isFisheye = lens.projection !== undefined;
  // OpenCV's fisheye terms bend an equidistant picture, so the fit runs against such a view of the lens's rays.
  const equidistant = createLens({
    ...frame,
    fx,
    fy,
    model: "poly3",
    coefficients: [0],
    projection: "equidistant",
  });
  const source = isFisheye
    ? { ...lens, undistort: (pixel: ArrayLike<number>) => equidistant.rayToPixel(lens.pixelToRay(pixel)) }
    : lens;
  const terms = fitGain(source, {
    format: "OpenCV",
    radius: fx,
    powers: isFisheye ? [0, 2, 4, 6, 8] : [0, 2, 4, 6],
    tolerancePixels,
  });
  // The gain at the centre becomes part of the focal length, which leaves every ray where it was.
  const scale = terms[0]!;
  const [, , k1 = 0, , k2 = 0, , k3 = 0, , k4 = 0] = terms.map((term) => tidy(term / scale));
  return createLens({
    ...frame,
    fx: tidy(fx * scale),
    fy: tidy(fy * scale),
    model: isFisheye ? "fisheye" : "brown",
    coefficients: isFisheye ? [k1, k2, k3, k4] : [k1, k2, 0, 0, k3],
  });
}
