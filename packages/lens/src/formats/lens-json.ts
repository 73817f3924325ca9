import * as z from "zod";
import { LensError } from "../error.js";
import { createLens, type Lens } from "../model/lens.js";
import { LENS_MODELS, type LensProfile, PROJECTIONS, toProfile } from "../model/profile.js";
import { invalidFile } from "./source.js";

const FORMAT = "ediza-lens";
const VERSION = 1;

function createSchema() {
  const terms = z.array(z.number());
  const radius = z.union([z.number(), z.enum(["half-short-side", "half-long-side", "half-diagonal"])]);
  return z.object({
    version: z.literal(VERSION),
    name: z.string().optional(),
    model: z.enum(LENS_MODELS),
    width: z.number(),
    height: z.number(),
    fx: z.number().optional(),
    fy: z.number().optional(),
    cx: z.number().optional(),
    cy: z.number().optional(),
    coefficients: terms,
    radius: radius.optional(),
    direction: z.enum(["distort", "undistort"]).optional(),
    projection: z.enum(PROJECTIONS).optional(),
    rectify: z.boolean().optional(),
    tca: z.object({ radius, red: terms, blue: terms }).optional(),
    vignetting: z.object({ radius, coefficients: terms }).optional(),
  });
}

let schema: ReturnType<typeof createSchema> | undefined;

export function isLensJson(document: Record<string, unknown>): boolean {
  return document.format === FORMAT || ("model" in document && "coefficients" in document);
}

export function fromLensJson(document: Record<string, unknown>): Lens {
  if (typeof document.version === "number" && document.version > VERSION) {
    throw new LensError(
      "unsupported-version",
      `The lens file has version ${document.version}, and this release reads ${VERSION}. Update @ediza/lens.`,
    );
  }
  schema ??= createSchema();
  // A file typed by hand, or made by JSON.stringify(lens), has no version.
  const parsed = schema.safeParse({ version: VERSION, ...document });
  if (parsed.success) return createLens(parsed.data);
  const [issue] = parsed.error.issues;
  throw invalidFile(`The lens file's "${issue?.path.join(".")}" is wrong. ${issue?.message}.`, parsed.error);
}

export function toLensJson(lens: LensProfile): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...toProfile(lens) }, null, 2)}\n`;
}
