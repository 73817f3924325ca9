import * as z from "zod";
import { checkOptions } from "../checks.js";
import { LensError } from "../error.js";
import { createLens, type Lens } from "../model/lens.js";
import {
  LENS_FIELDS,
  LENS_MODELS,
  type LensProfile,
  MAX_TERMS,
  PROJECTIONS,
  toProfile,
} from "../model/profile.js";
import { invalidFile, plainName } from "./source.js";

const FORMAT = "ediza-lens";
const VERSION = 1;

function createSchema() {
  const word = <const Words extends readonly string[]>(words: Words) =>
    z.string().trim().toLowerCase().pipe(z.enum(words));
  // The length comes first, since zod would describe every faulty item of a vast list.
  const isShort = (list: unknown) => !Array.isArray(list) || list.length <= MAX_TERMS;
  const terms = z.custom(isShort, `Expected at most ${MAX_TERMS} numbers`).pipe(z.array(z.number()));
  const radius = z.union([z.number(), word(["half-short-side", "half-long-side", "half-diagonal"])]);
  return z.object({
    version: z.literal(VERSION),
    name: z.string().optional(),
    model: word(LENS_MODELS),
    width: z.number(),
    height: z.number(),
    fx: z.number().optional(),
    fy: z.number().optional(),
    cx: z.number().optional(),
    cy: z.number().optional(),
    coefficients: terms,
    radius: radius.optional(),
    direction: word(["distort", "undistort"]).optional(),
    projection: word(PROJECTIONS).optional(),
    rectify: z.boolean().optional(),
    tca: z.object({ radius, red: terms, blue: terms }).optional(),
    vignetting: z.object({ radius, coefficients: terms }).optional(),
  });
}

let schema: ReturnType<typeof createSchema> | undefined;

/** Names in any letter case and with any separators, and null for absent. */
function tidyFields(document: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(document).map(([name, value]) => [plainName(name), value ?? undefined]),
  );
}

export function isLensJson(fields: Record<string, unknown>): boolean {
  const document = tidyFields(fields);
  return document.format === FORMAT || ("model" in document && "coefficients" in document);
}

export function fromLensJson(fields: Record<string, unknown>): Lens {
  const document = tidyFields(fields);
  if (typeof document.version === "number" && document.version > VERSION) {
    throw new LensError(
      "unsupported-version",
      `The lens file has version ${document.version}, and this release reads ${VERSION}. Update @ediza/lens.`,
    );
  }
  checkOptions(document, ["version", ...LENS_FIELDS], "invalid-lens");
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
