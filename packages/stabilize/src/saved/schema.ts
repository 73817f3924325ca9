import * as z from "zod/mini";
import { MAX_SIDE } from "../checks.js";
import { KNOTS } from "../light/tone.js";
import { IDENTITY, multiply, transpose } from "../math/rotation.js";

/** Two points in each of the most cells that a tracker takes, and room to spare. */
const MAX_POINTS = 100_000;

/** A list's length is checked first, and frames one by one, since zod would describe every faulty item of a vast list. */
export function createSchemas() {
  const number = z.number();
  const positive = number.check(z.positive());
  const side = z.int().check(z.positive(), z.lte(MAX_SIDE));
  const list = <Item extends z.ZodMiniType>(item: Item, least: number, most = least) =>
    z.pipe(
      z.array(z.unknown()).check(z.minLength(least), z.maxLength(most)),
      z.array(item) as z.ZodMiniType<z.output<Item>[], unknown[]>,
    );
  // JSON has null for the Infinity of a value that the points left undetermined.
  const deviation = z.pipe(
    z.nullable(number),
    z.transform((value) => value ?? Infinity),
  );
  const change = z.optional(z.object({ before: number, after: number }));
  const points = list(z.tuple([number, number]), 0, MAX_POINTS);
  const calibration = z.object({
    rmsBefore: number,
    rmsAfter: number,
    uncertainty: z.object({
      focalLength: deviation,
      center: z.tuple([deviation, deviation]),
      coefficients: list(deviation, 0, 16),
      position: deviation,
    }),
    warnings: list(z.string(), 0, 100),
  });
  return {
    solution: z.object({
      width: side,
      height: side,
      mode: z.enum(["lock", "smooth"]),
      modeReason: z.string(),
      lens: z.unknown(),
      lensSource: z.enum(["given", "candidate", "calibrated", "none"]),
      lensReason: z.string(),
      calibration: z.optional(calibration),
      keepDistortion: number.check(z.gte(0), z.lte(1)),
      crop: z.object({ left: number, top: number, width: positive, height: positive }),
      output: z.object({ width: side, height: side }),
      zoom: positive,
      keptArea: number,
      frames: z.array(z.unknown()).check(z.minLength(1)),
      points: z.optional(z.object({ frame: z.int(), still: points, rejected: points })),
    }),
    frame: z.object({
      rotation: list(number, 9).check(z.refine(isRotation)),
      gain: z.tuple([positive, positive, positive]),
      curve: list(number, KNOTS),
      flag: z.optional(z.enum(["missing", "unsolved", "uncertain", "limited"])),
      drift: change,
      brightness: change,
    }),
  };
}

function isRotation(matrix: number[]): boolean {
  return multiply(matrix, transpose(matrix)).every((value, i) => Math.abs(value - IDENTITY[i]!) < 1e-4);
}
