import { createLens, type Lens, type LensOptions } from "@ediza/lens";
import * as z from "zod/mini";
import { checkFrameCount, checkOptions, checkRange } from "../checks.js";
import { StabilizeError } from "../error.js";
import { checkSolution, type Solution } from "../solution.js";
import { parseJson } from "./json.js";
import { createSchemas } from "./schema.js";

const FORMAT = "ediza-solution";
const VERSION = 1;
const MAX_BYTES = 128 * 2 ** 20;

/** For `readSolution`. */
export interface ReadSolutionOptions {
  /** `maxBytes` defaults to 128 MiB. A string counts one byte a character. */
  limits?: { maxBytes?: number };
}

/** The solution as JSON text, which `readSolution` opens in this and every later release. */
export function writeSolution(solution: Solution): string {
  checkSolution(solution);
  // Stringifying drops the lens's methods, which leaves its profile.
  const lens = { ...solution.lens, foldOver: undefined };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...solution, lens })}\n`;
}

/** Reads what `writeSolution` gave, as text or as a file's bytes, whose encoding it finds. */
export function readSolution(
  content: string | Uint8Array | ArrayBuffer,
  options: ReadSolutionOptions = {},
): Solution {
  checkOptions(options, ["limits"]);
  const { limits = {} } = options;
  checkOptions(limits, ["maxBytes"]);
  checkRange("limits.maxBytes", limits.maxBytes, 1, Infinity);
  const saved: Record<string, unknown> = Object(parseJson(content, limits.maxBytes ?? MAX_BYTES));
  if (saved.format !== FORMAT) throw invalid(`This is not a saved solution: its format is not "${FORMAT}".`);
  if (typeof saved.version === "number" && saved.version > VERSION) {
    throw new StabilizeError(
      "unsupported-version",
      `The solution has version ${saved.version}, but this release reads up to ${VERSION}. Update @ediza/stabilize.`,
    );
  }
  parse(z.literal(VERSION), saved.version, "version");
  const schemas = createSchemas();
  const solution = parse(schemas.solution, saved);
  checkFrameCount(solution.frames.length);
  const frames = solution.frames.map((frame, index) => parse(schemas.frame, frame, "frames", index));
  const lens = toLens(solution.lens);
  if (lens.fx && lens.width === solution.width && lens.height === solution.height)
    return { ...solution, lens, frames };
  throw invalid(
    `The solution's lens needs a focal length, and the frames' size of ${solution.width}x${solution.height}.`,
  );
}

function parse<Output>(schema: z.ZodMiniType<Output>, value: unknown, ...path: PropertyKey[]): Output {
  const { data, error } = z.safeParse(schema, value);
  if (!error) return data;
  const place = [...path, ...error.issues[0]!.path].join(".");
  throw invalid(`The solution's ${place} is missing or impossible. Solve the frames again.`, {
    cause: error,
  });
}

function toLens(profile: unknown): Lens {
  try {
    return createLens(profile as LensOptions);
  } catch (cause) {
    throw invalid(`The solution's lens is unusable: ${(cause as Error).message}`, { cause });
  }
}

function invalid(message: string, options?: { cause: unknown }): StabilizeError {
  return new StabilizeError("invalid-solution", message, options);
}
