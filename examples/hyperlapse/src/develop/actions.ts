import { HyperlapseError } from "../failure.js";
import type { CalibrateOptions } from "./calibrate.js";
import type { CorrectOptions } from "./correct.js";
import { type DevelopOptions, develop, renderSlice, solveOnly } from "./develop.js";
import { readNamed } from "./files.js";
import { MAX_POINT_FILE_BYTES, type Point, parsePointFile } from "./input/point-file.js";
import { type Control, createProgressPrinter } from "./progress.js";
import { filmSummary, lensSummary, warnings } from "./summary.js";

interface PointFlags {
  point?: Point[];
  /** The path of a point file. */
  points?: string;
}

export interface DevelopFlags extends PointFlags, Omit<DevelopOptions, "input" | "points"> {
  smoothing?: number;
  deflicker?: number | false;
  fps?: number;
  frames?: [number, number];
  solveOnly?: boolean;
}

export type CalibrateFlags = PointFlags & Omit<CalibrateOptions, "input" | "points">;
export type CorrectFlags = Omit<CorrectOptions, "input">;

/** The shell's status for a program ended by Ctrl-C. */
const INTERRUPTED = 130;

export async function runDevelop(input: string, flags: DevelopFlags): Promise<void> {
  await interruptibly("Stopped. Run the same command again to resume.", async (control) => {
    const options = {
      ...flags,
      ...control,
      input,
      points: await pointsOf(flags),
      smoothingFrames: flags.smoothing,
      deflickerFrames: flags.deflicker === false ? 0 : flags.deflicker,
      framesPerSecond: flags.fps,
    };
    if (flags.frames) {
      const { rendered, folder } = await renderSlice(options, flags.frames);
      print([`Rendered ${rendered} new frames into ${folder.frames}`]);
    } else if (flags.solveOnly) {
      const outcome = await solveOnly(options);
      print([...filmSummary(outcome.project), `Solution: ${outcome.folder.solution}`], warnings(outcome));
    } else {
      const outcome = await develop(options);
      const { project, folder, rendered, filmPath, reportPath } = outcome;
      const earlier = project.inputs.length - rendered;
      const frames = `Frames: ${folder.frames} (${project.inputs.length}${earlier > 0 ? `, ${earlier} from an earlier run` : ""})`;
      print(
        [
          ...filmSummary(project),
          frames,
          ...(filmPath ? [`Film: ${filmPath}`] : []),
          `Report: ${reportPath}`,
        ],
        warnings(outcome),
      );
    }
  });
}

export async function runCalibrate(input: string, flags: CalibrateFlags): Promise<void> {
  const { calibrate } = await import("./calibrate.js");
  await interruptibly("Stopped.", async (control) => {
    const { solution, path, notes } = await calibrate({
      ...flags,
      ...control,
      input,
      points: await pointsOf(flags),
    });
    print([...lensSummary(solution), `Profile: ${path}`], notes);
  });
}

export async function runCorrect(input: string, flags: CorrectFlags): Promise<void> {
  const { correct } = await import("./correct.js");
  await interruptibly("Stopped.", async (control) => {
    const { photos, notes } = await correct({ ...flags, ...control, input });
    print(
      photos.flatMap((photo) => ("path" in photo ? [`${photo.path}: corrected with ${photo.lens}`] : [])),
      notes,
    );
    const failures = photos.flatMap((photo) =>
      "problem" in photo ? [`${photo.name}: ${photo.problem}`] : [],
    );
    if (failures.length === 0) return;
    const heading =
      photos.length > 1 ? [`${failures.length} of ${photos.length} photos are not corrected.`] : [];
    throw new HyperlapseError("not-corrected", [...heading, ...failures].join("\n"));
  });
}

async function pointsOf({ point = [], points: path }: PointFlags): Promise<Point[] | undefined> {
  const points = [
    ...point,
    ...(path ? parsePointFile(await readNamed("point file", path, MAX_POINT_FILE_BYTES), path) : []),
  ];
  return points.length > 0 ? points : undefined;
}

/** The first Ctrl-C lets the files in work finish; a second one ends the process at once. */
async function interruptibly(farewell: string, work: (control: Control) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stop = () => controller.abort(new HyperlapseError("interrupted", farewell));
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    await work({ signal: controller.signal, onProgress: createProgressPrinter(process.stderr) });
  } catch (error) {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    if (!controller.signal.aborted) throw error;
    process.exitCode = INTERRUPTED;
    throw controller.signal.reason;
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

function print(results: readonly string[], cautions: readonly string[] = []): void {
  for (const line of cautions) console.error(line);
  for (const line of results) console.log(line);
}
