import { mkdir, mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { type LensFormat, writeLens } from "@ediza/lens/formats";
import type { Solution } from "@ediza/stabilize";
import { HyperlapseError } from "../failure.js";
import { analyse } from "./analyse.js";
import { isWithin, writeWhole } from "./files.js";
import { scanInput } from "./input/scan.js";
import { openShoot } from "./input/shoot.js";
import type { Control } from "./progress.js";
import { requireNamedFiles, type SolveSettings } from "./settings.js";

export interface CalibrateOptions extends Pick<SolveSettings, "rotate" | "mask" | "points" | "pp3">, Control {
  input: string;
  /** A file, or a folder to hold it. Defaults to the current folder. */
  out?: string;
  /** Defaults to the one that `out`'s extension names, else "json". */
  format?: LensFormat;
}

const FORMATS: Record<string, LensFormat> = {
  ".yml": "opencv-yaml",
  ".yaml": "opencv-yaml",
  ".xml": "lensfun",
};
const FILE_NAMES: Partial<Record<LensFormat, string>> = { "opencv-yaml": "lens.yml", lensfun: "lens.xml" };

export interface Calibrated {
  solution: Solution;
  path: string;
  /** Files that were left out or are damaged. */
  notes: string[];
}

/** Solves the lens from a swaying or panning camera's frames, and writes its profile. */
export async function calibrate(options: CalibrateOptions): Promise<Calibrated> {
  const { input, out = ".", mask, pp3, signal, onProgress } = options;
  const listing = await scanInput(input, { prefersRaw: pp3 !== undefined, except: mask });
  const isFolder = (await stat(out).catch(() => undefined))?.isDirectory() ?? extname(out) === "";
  const path = isFolder ? join(out, FILE_NAMES[options.format ?? "json"] ?? "lens.json") : out;
  const format = options.format ?? FORMATS[extname(path).toLowerCase()];
  if (isWithin(path, input)) {
    throw new HyperlapseError(
      "out-in-input",
      `${path} lies in the input ${input}. Give --out a place outside it.`,
    );
  }
  await requireNamedFiles(options);

  const scratch = await mkdtemp(join(tmpdir(), "hyperlapse-"));
  try {
    const shoot = await openShoot(listing, { scratch, pp3, signal, onProgress });
    const { solution, problems } = await analyse(
      shoot,
      { ...options, lens: "solve", deflickerFrames: 0 },
      options,
    );
    if (solution.lensSource !== "calibrated") {
      throw new HyperlapseError(
        "calibration-refused",
        `These frames do not show a lens, so ${path} is not written. ${solution.lensReason}`,
      );
    }
    await mkdir(dirname(path), { recursive: true });
    await writeWhole(path, writeLens(solution.lens, format));
    const damaged = problems.flatMap((problem, frame) =>
      problem ? [`${shoot.shots[frame]!.name}: ${problem}`] : [],
    );
    return { solution, path, notes: [...shoot.notes, ...damaged] };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
