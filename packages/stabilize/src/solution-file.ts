import { createLens, type LensOptions } from "@ediza/lens";
import * as z from "zod/mini";
import { StabilizeError } from "./error.js";
import { KNOTS } from "./light/tone.js";
import { IDENTITY, multiply, transpose } from "./math/rotation.js";
import type { Solution } from "./solution.js";

const FORMAT = "ediza-solution";
const VERSION = 1;
const LONGEST_SIDE = 65_535;

/** A solution as plain JSON data. Store it as it is, alone or inside a file of your own. */
export interface SavedSolution {
  format: typeof FORMAT;
  version: number;
}

export function saveSolution(solution: Solution): SavedSolution {
  // Stringifying drops the lens's methods, which leaves its profile.
  const lens = { ...solution.lens, foldOver: undefined };
  return JSON.parse(JSON.stringify({ format: FORMAT, version: VERSION, ...solution, lens }));
}

/** Checks what `saveSolution` gave, in this or an earlier release, and makes a solution of it again. */
export function restoreSolution(saved: unknown): Solution {
  const { format, version } = Object(saved) as Partial<SavedSolution>;
  if (format !== FORMAT) {
    throw new StabilizeError(
      "invalid-solution",
      `This is not a saved solution: its format is not "${FORMAT}".`,
    );
  }
  if (typeof version === "number" && version > VERSION) {
    throw new StabilizeError(
      "unsupported-version",
      `The solution has version ${version}, but this release reads up to ${VERSION}. Update @ediza/stabilize.`,
    );
  }
  const { data, error } = z.safeParse(createSchema(), saved);
  if (error) {
    const place = error.issues[0]!.path.join(".");
    throw new StabilizeError(
      "invalid-solution",
      `The solution's ${place} is missing or impossible. Solve the frames again.`,
      { cause: error },
    );
  }
  try {
    const { version: _, ...solution } = data;
    const lens = createLens(data.lens as LensOptions);
    if (lens.fx && lens.width === data.width && lens.height === data.height) return { ...solution, lens };
    throw new Error(`It needs a focal length, and the frames' size of ${data.width}x${data.height}.`);
  } catch (cause) {
    throw new StabilizeError(
      "invalid-solution",
      `The solution's lens is unusable: ${(cause as Error).message}`,
      { cause },
    );
  }
}

function isRotation(matrix: number[]): boolean {
  return multiply(matrix, transpose(matrix)).every((value, i) => Math.abs(value - IDENTITY[i]!) < 1e-4);
}

function createSchema() {
  const number = z.number();
  const positive = number.check(z.positive());
  const side = z.int().check(z.positive(), z.lte(LONGEST_SIDE));
  const point = z.tuple([number, number]);
  const change = z.optional(z.object({ before: number, after: number }));
  return z.object({
    version: z.literal(VERSION),
    width: side,
    height: side,
    mode: z.enum(["lock", "smooth"]),
    modeReason: z.string(),
    lens: z.unknown(),
    lensSource: z.enum(["given", "candidate", "calibrated", "none"]),
    lensReason: z.string(),
    calibration: z.optional(
      z.object({
        rmsBefore: number,
        rmsAfter: number,
        uncertainty: z.object({
          focalLength: number,
          center: point,
          coefficients: z.array(number),
          position: number,
        }),
        warnings: z.array(z.string()),
      }),
    ),
    keepDistortion: number.check(z.gte(0), z.lte(1)),
    crop: z.object({ left: number, top: number, width: positive, height: positive }),
    output: z.object({ width: side, height: side }),
    zoom: positive,
    keptArea: number,
    frames: z
      .array(
        z.object({
          rotation: z.array(number).check(z.length(9), z.refine(isRotation)),
          gain: z.tuple([positive, positive, positive]),
          curve: z.array(number).check(z.length(KNOTS)),
          flag: z.optional(z.enum(["missing", "unsolved", "uncertain", "limited"])),
          drift: change,
          brightness: change,
        }),
      )
      .check(z.minLength(1)),
    points: z.optional(z.object({ frame: z.int(), still: z.array(point), rejected: z.array(point) })),
  });
}
