import { restoreSolution, type Solution, saveSolution } from "@ediza/stabilize";
import { decodeText } from "@ediza/xml";
import * as z from "zod/mini";
import { HyperlapseError } from "../../failure.js";
import type { RenderSettings, SettingsRecord } from "../settings.js";

const FORMAT = "hyperlapse-solution";
const VERSION = 1;

/** The content of OUT/solution.json: a solution, and what it was made from. */
export interface Project {
  inputs: { name: string; fingerprint: string; problem?: string }[];
  settings: SettingsRecord;
  render: RenderSettings;
  notes: string[];
  solution: Solution;
}

export function formatProject(project: Project): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...project, solution: saveSolution(project.solution) })}\n`;
}

export function parseProject(content: Uint8Array, path: string): Project {
  const fail = (reason: string, cause?: unknown): never => {
    const message = `${path} ${reason} Move it away to solve the frames again, or choose another --out.`;
    throw new HyperlapseError("bad-solution", message, { cause });
  };
  let json: { format?: unknown; version?: unknown };
  try {
    json = Object(JSON.parse(decodeText(content)));
  } catch (cause) {
    return fail("is not valid JSON.", cause);
  }
  if (json.format !== FORMAT) fail("was not written by hyperlapse develop.");
  if (Number(json.version) > VERSION)
    fail(`has version ${json.version}, from a later release than this one.`);
  const { data, error } = z.safeParse(createSchema(), json);
  if (error) return fail(`has a missing or impossible ${error.issues[0]!.path.join(".")}.`, error);
  let solution: Solution;
  try {
    solution = restoreSolution(data.solution);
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
    render: z.object({ format: z.optional(z.enum(["jpg", "png"])), quality: upTo(100), width: upTo(16_384) }),
    notes: z.array(z.string()),
    solution: z.unknown(),
  });
}
