import type { XmlElement } from "@ediza/xml";
import { show } from "../checks.js";
import { LensError } from "../error.js";
import { createLens, type Lens } from "../model/lens.js";
import type { OpenCvModel } from "../model/profile.js";
import { invalidFile, plainName } from "./source.js";

export interface OpenCvOptions {
  model?: OpenCvModel;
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

/** OpenCV's longest list of terms. */
const MAX_NUMBERS = 14;

/** The numbers of a scalar, a list, a list of rows or a matrix node, which XML gives as text. */
function toNumbers({ name, value }: { name: string; value: unknown }): number[] {
  const data: unknown = Object(value).data ?? value;
  // The header of a Base64 matrix is its type, padded with spaces.
  if (typeof data === "string" && data.includes("ICAgICAg"))
    throw invalidFile(`"${name}" is stored in Base64. Write the file without FileStorage's BASE64 flag.`);
  const items: unknown[] =
    typeof data === "string"
      ? data.trim().split(/[\s,]+/, MAX_NUMBERS + 1)
      : cutShort(data).flatMap(cutShort);
  if (items.length > MAX_NUMBERS) throw invalidFile(`"${name}" holds more than ${MAX_NUMBERS} numbers.`);
  return items.map((item) => {
    const number = typeof item === "string" && item.trim() ? Number(item) : item;
    if (typeof number === "number" && Number.isFinite(number)) return number;
    throw invalidFile(`A value in "${name}" is ${show(item)}, but must be a finite number.`);
  });
}

function cutShort(list: unknown): unknown[] {
  return Array.isArray(list) ? list.slice(0, MAX_NUMBERS + 1) : [list];
}

/** An `<opencv_storage>` element in the shape of OpenCV's YAML and JSON. */
export function storageToDocument({ children }: XmlElement): Record<string, unknown> {
  return Object.fromEntries(
    children.map((child) => [child.name, child.children.length > 0 ? storageToDocument(child) : child.text]),
  );
}

export function fromOpenCv(document: Record<string, unknown>, options: OpenCvOptions): Lens {
  const fields = new Map(Object.entries(document).map(([name, value]) => [plainName(name), { name, value }]));
  const field = (names: string[]) => names.map((name) => fields.get(name)).find(Boolean);
  const numbers = (names: string[]) => {
    const found = field(names);
    return found && toNumbers(found);
  };

  const matrix = numbers(NAMES.matrix);
  if (!matrix) {
    const names = Object.keys(document).slice(0, 9);
    throw invalidFile(
      `The file is no lens profile: it has neither a camera_matrix nor a model with coefficients. It has ${show(names)}.`,
    );
  }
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
    throw new LensError("invalid-file", "The file has no image_width and image_height.", {
      advice: "Give the calibration's width and height as options.",
    });
  }
  const model =
    statedModel(field(NAMES.model)?.value, field(NAMES.isFisheye)?.value) ??
    options.model ??
    (terms.length === 4 ? undefined : "brown");
  if (!model) {
    throw new LensError(
      "invalid-file",
      `The file has four coefficients, as both of OpenCV's models do. Add "distortion_model: plumb_bob" or "fisheye" to it.`,
      { advice: "Or pass openCvModel." },
    );
  }
  return createLens({ model, width, height, fx, fy, cx, cy, coefficients: terms.slice(0, 8) });
}

function statedModel(name: unknown, isFisheye: unknown): OpenCvModel | undefined {
  if (typeof name !== "string") {
    if (isFisheye === undefined) return undefined;
    if (/^"?(?:1|true|yes)"?$/i.test(show(isFisheye))) return "fisheye";
    if (/^"?(?:0|false|no)"?$/i.test(show(isFisheye))) return "brown";
    throw invalidFile(`fisheye_model is ${show(isFisheye)}, but must be 0 or 1.`);
  }
  if (/fisheye|equidistant|kannala/i.test(name)) return "fisheye";
  if (/plumb|rational|brown|radtan|pinhole/i.test(name)) return "brown";
  throw invalidFile(
    `The distortion model is "${name.slice(0, 40)}", but must be plumb_bob, rational_polynomial or fisheye.`,
  );
}
