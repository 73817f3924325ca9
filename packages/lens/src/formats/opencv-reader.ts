import type { XmlElement } from "@ediza/xml";
import * as z from "zod";
import { createLens, type Lens } from "../model/lens.js";
import { invalidFile } from "./source.js";

export interface OpenCvOptions {
  model?: "brown" | "fisheye";
  width?: number;
  height?: number;
}

// OpenCV fixes no names. These are those of its samples, its tutorials and ROS, without case or separators.
const NAMES = {
  matrix: ["cameramatrix", "k", "mtx", "intrinsicmatrix", "intrinsics", "intrinsic"],
  terms: [
    "distortioncoefficients",
    "distcoeffs",
    "distcoeff",
    "distcoefs",
    "distortioncoeffs",
    "distortion",
    "dist",
    "d",
  ],
  width: ["imagewidth", "width"],
  height: ["imageheight", "height"],
  size: ["imagesize", "cameraresolution", "resolution", "dim"],
  model: ["distortionmodel", "model"],
  isFisheye: ["fisheyemodel", "fisheye"],
};

function createNumbersSchema() {
  const number = z.number().transform((value) => [value]);
  const text = z
    .string()
    .trim()
    .min(1)
    .transform((words) => words.split(/[\s,]+/).map(Number));
  const rows = z.array(z.union([z.number(), z.array(z.number())])).transform((values) => values.flat());
  const values = z.union([number, text, rows]);
  return z
    .union([values, z.object({ data: values }).transform(({ data }) => data)])
    .pipe(z.array(z.number()));
}

let numbersSchema: ReturnType<typeof createNumbersSchema> | undefined;

/** An `<opencv_storage>` element in the shape of OpenCV's YAML and JSON. */
export function storageToDocument({ children }: XmlElement): Record<string, unknown> {
  return Object.fromEntries(
    children.map((child) => [child.name, child.children.length > 0 ? storageToDocument(child) : child.text]),
  );
}

export function fromOpenCv(document: Record<string, unknown>, options: OpenCvOptions): Lens {
  const fields = new Map(
    Object.entries(document).map(([name, value]) => [
      name.toLowerCase().replace(/[^a-z\d]/g, ""),
      { name, value },
    ]),
  );
  const field = (names: string[]) => names.map((name) => fields.get(name)).find(Boolean);
  const numbers = (names: string[]) => {
    const found = field(names);
    if (!found) return undefined;
    numbersSchema ??= createNumbersSchema();
    const parsed = numbersSchema.safeParse(found.value);
    if (!parsed.success) throw invalidFile(`"${found.name}" must hold finite numbers only.`, parsed.error);
    return parsed.data;
  };

  const matrix = numbers(NAMES.matrix);
  if (!matrix)
    throw invalidFile(
      "The file is no lens profile: it has neither a camera_matrix nor a model with coefficients.",
    );
  const [fx, skew, cx, lowerLeft, fy, cy, ...lastRow] = matrix;
  if (lowerLeft !== 0 || `${lastRow}` !== "0,0,1")
    throw invalidFile("The camera matrix must be [fx 0 cx; 0 fy cy; 0 0 1], row by row.");
  if (Math.abs(skew!) > 1e-3)
    throw invalidFile(
      `The camera matrix has a skew of ${skew}, which no model here has. Calibrate with the skew fixed.`,
    );
  const terms = numbers(NAMES.terms);
  if (!terms) throw invalidFile("The file has a camera matrix but no distortion_coefficients.");
  if (terms.slice(8).some((term) => term !== 0)) {
    throw invalidFile(
      `The file has ${terms.length} coefficients, with thin-prism or tilt terms. Calibrate with 4, 5 or 8.`,
    );
  }
  const size = numbers(NAMES.size);
  const width = numbers(NAMES.width)?.[0] ?? size?.[0] ?? options.width;
  const height = numbers(NAMES.height)?.[0] ?? size?.[1] ?? options.height;
  if (width === undefined || height === undefined) {
    throw invalidFile(
      "The file has no image_width and image_height. Give the calibration's width and height as options.",
    );
  }
  const model =
    statedModel(field(NAMES.model)?.value, field(NAMES.isFisheye)?.value) ??
    options.model ??
    (terms.length === 4 ? undefined : "brown");
  if (!model) {
    throw invalidFile(
      'The file has four coefficients, as both of OpenCV\'s models do. Add "distortion_model: plumb_bob" or "fisheye" to it, or give the model as an option.',
    );
  }
  return createLens({ model, width, height, fx, fy, cx, cy, coefficients: terms.slice(0, 8) });
}

function statedModel(name: unknown, isFisheye: unknown): OpenCvOptions["model"] {
  if (typeof name !== "string")
    return isFisheye === undefined ? undefined : /^(1|true)$/i.test(`${isFisheye}`) ? "fisheye" : "brown";
  if (/fisheye|equidistant|kannala/i.test(name)) return "fisheye";
  if (/plumb|rational|brown|radtan|pinhole/i.test(name)) return "brown";
  throw invalidFile(
    `The distortion model is "${name.slice(0, 40)}", but must be plumb_bob, rational_polynomial or fisheye.`,
  );
}
