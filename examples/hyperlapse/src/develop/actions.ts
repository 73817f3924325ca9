import { HyperlapseError, INTERRUPTED } from "../failure.js";
import { printable } from "../printable.js";
import { readNamed } from "../read-named.js";
import type { ReportSite } from "../report/model.js";
import type { CalibrateOptions } from "./calibrate.js";
import type { CorrectOptions } from "./correct.js";
import { type DevelopOptions, develop, renderSlice, solveOnly } from "./develop.js";
import type { Point } from "./input/point-file.js";
import { type Control, createProgressPrinter } from "./progress.js";
import { filmSummary, lensSummary, warnings } from "./summary.js";

interface PointFlags {
  point?: Point[];
  pointFile?: string;
}

export interface DevelopFlags extends PointFlags, Omit<DevelopOptions, "input" | "points" | "site"> {
  site?: string;
  smoothing?: number;
  deflicker?: number | false;
  fps?: number;
  frames?: [number, number];
  solveOnly?: boolean;
}

export type CalibrateFlags = PointFlags & Omit<CalibrateOptions, "input" | "points">;
export type CorrectFlags = Omit<CorrectOptions, "input">;

export async function runDevelop(input: string, flags: DevelopFlags): Promise<void> {
  await interruptibly("Stopped. Run the same command again to resume.", async (control) => {
    const options = {
      ...flags,
      ...control,
      input,
      points: await pointsOf(flags),
      site: flags.site === undefined ? undefined : await siteOf(flags.site),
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

async function pointsOf({ point, pointFile }: PointFlags): Promise<Point[] | undefined> {
  if (pointFile === undefined) return point;
  const { MAX_POINT_FILE_BYTES, parsePointFile } = await import("./input/point-file.js");
  const content = await readNamed("point file", pointFile, MAX_POINT_FILE_BYTES);
  return [...(point ?? []), ...parsePointFile(content, pointFile)];
}

async function siteOf(text: string): Promise<ReportSite> {
  const { parsePosition } = await import("@ediza/location");
  try {
    const { latitude, longitude } = parsePosition(text);
    return { latitude, longitude, origin: "--site" };
  } catch (cause) {
    const message = `--site takes a position such as 37.68,-119.17. ${(cause as Error).message}`;
    throw new HyperlapseError("bad-option", message, { cause });
  }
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
  for (const line of cautions) console.error(printable(line));
  for (const line of results) console.log(printable(line));
}
