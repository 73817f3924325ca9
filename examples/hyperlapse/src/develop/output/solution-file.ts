import { readSolution, type Solution, writeSolution } from "@ediza/stabilize";
import { decodeText } from "@ediza/xml";
import * as z from "zod/mini";
import { HyperlapseError } from "../../failure.js";
import { MAX_FRAMES, MAX_SCALED_WIDTH } from "../limits.js";
import type { RenderSettings, SettingsRecord } from "../settings.js";
import { findExcess } from "./json-size.js";

const FORMAT = "hyperlapse-solution";
const VERSION = 1;
/** A frame has under 40 values. */
const LIMITS = { maxListLength: MAX_FRAMES, maxValues: 50 * MAX_FRAMES };

/** The content of OUT/solution.json: a solution, and what it was made from. */
export interface Project {
  inputs: { name: string; fingerprint: string; problem?: string }[];
  settings: SettingsRecord;
  render: RenderSettings;
  notes: string[];
  solution: Solution;
}

export function formatProject(project: Project): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...project, solution: JSON.parse(writeSolution(project.solution)) })}\n`;
}

export function parseProject(content: Uint8Array, path: string): Project {
  const fail = (reason: string, cause?: unknown): never => {
    const message = `${path} ${reason} Choose another --out, or empty this one to solve the frames again.`;
    throw new HyperlapseError("bad-solution", message, { cause });
  };
  const text = decodeText(content);
  const excess = findExcess(text, LIMITS);
  if (excess) fail(`${excess}.`);
  let json: { format?: unknown; version?: unknown };
  try {
    json = Object(JSON.parse(text));
  } catch (cause) {
    return fail("is not valid JSON.", cause);
  }
  if (json.format !== FORMAT) fail("was not written by hyperlapse develop.");
  if (typeof json.version === "number" && json.version > VERSION)
    fail(`has version ${json.version}, from a later release than this one.`);
  const { data, error } = z.safeParse(createSchema(), json);
  if (error) return fail(`has a missing or impossible ${error.issues[0]!.path.join(".")}.`, error);
  let solution: Solution;
  try {
    solution = readSolution(JSON.stringify(data.solution ?? null));
  } catch (cause) {
    return fail(`cannot be used. ${(cause as Error).message}`, cause);
  }
  const { inputs, settings, render, notes } = data;
  if (solution.frames.length !== inputs.length)
    fail(`lists ${inputs.length} files for ${solution.frames.length} frames.`);
  return { inputs, settings, render, notes, solution };
}

function createSchema() {
  const upTo = (most: number) => z.optional(z.int().check(z.positive(), z.lte(most)));
  return z.object({
    version: z.literal(VERSION),
    inputs: z.array(z.object({ name: z.string(), fingerprint: z.string(), problem: z.optional(z.string()) })),
    settings: z.looseObject({ rotate: z.optional(z.literal([90, 180, 270])) }),
    render: z.object({
      format: z.optional(z.enum(["jpg", "png"])),
      quality: upTo(100),
      width: upTo(MAX_SCALED_WIDTH),
    }),
    notes: z.array(z.string()),
    solution: z.unknown(),
  });
}
