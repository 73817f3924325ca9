import type { FrameFlag, Size, Solution } from "@ediza/stabilize";
import sharp from "sharp";
import type { Report, ReportLens, ReportPreview, ReportSite } from "../../report/model.js";
import { type QuarterTurn, turned } from "../image/decode.js";
import { scaledToWidth } from "../image/encode.js";
import { capturePlace } from "../image/exif.js";
import { collect, inOrder } from "../progress.js";
import { type Job, openFrame, pictureFor } from "./frames.js";
import type { Project } from "./solution-file.js";

const MOST_PREVIEWS = 60;
const PREVIEW_SIDE = 720;
const FLAG_TEXTS: Record<FrameFlag, string> = {
  missing: "The nearest readable frame stands in for it.",
  unsolved: "Shares no points with the other frames, and is kept without steadying.",
  uncertain: "Its points agree poorly, so it may be blurred or slightly out of place.",
  limited: "Is turned too far for the zoom limit, and is steadied only in part.",
};

export interface FlaggedFrame {
  /** Counted from 0. */
  frame: number;
  name: string;
  reason: string;
}

export function flaggedFrames({ inputs, solution }: Project): FlaggedFrame[] {
  return inputs.flatMap(({ name, problem }, frame) => {
    const { flag } = solution.frames[frame]!;
    const reason = [problem, flag && FLAG_TEXTS[flag]].filter(Boolean).join(" ");
    return reason ? [{ frame, name, reason }] : [];
  });
}

export function describeLens({ lens, lensSource, lensReason, calibration }: Solution): ReportLens {
  const deviation = calibration?.uncertainty.focalLength
    ? ` ± ${calibration.uncertainty.focalLength.toPrecision(2)}`
    : "";
  const facts: [string, string][] = [];
  if (lensSource !== "none") {
    const equivalent = (lens.fx! * Math.hypot(36, 24)) / Math.hypot(lens.width, lens.height);
    facts.push(
      ["Focal length", `${lens.fx!.toFixed(1)}${deviation} px (${equivalent.toFixed(1)} mm on full frame)`],
      ["Model", lens.model],
      ["Terms", lens.coefficients.map((term) => Number(term.toPrecision(4))).join(", ")],
    );
  }
  if (calibration) {
    facts.push([
      "Error of the points",
      `${calibration.rmsBefore.toFixed(2)} px without it, ${calibration.rmsAfter.toFixed(2)} px with it`,
    ]);
  }
  const origin = [
    lensSource === "candidate" ? "Found in Lensfun by the photos' EXIF." : "",
    lensReason,
    ...(calibration?.warnings ?? []),
  ];
  return { origin: origin.join(" ").trim(), facts, distort: (pixel) => lens.distort(pixel) };
}

export async function buildReport(
  job: Job,
  { title, site }: { title: string; site?: ReportSite },
): Promise<Report> {
  const { solution, inputs, notes } = job.project;
  const flags = new Map(flaggedFrames(job.project).map(({ frame, reason }) => [frame, reason]));
  const shown = framesToShow(solution);
  const place = site ? undefined : await capturePlace(await openFrame(job, pictureFor(solution, 0)));
  return {
    title,
    mode: solution.mode,
    modeReason: solution.modeReason,
    input: { width: solution.width, height: solution.height },
    output: renderedSize(job.project),
    keptArea: solution.keptArea,
    frames: solution.frames.map(({ drift, brightness }, frame) => ({
      name: inputs[frame]!.name,
      driftBefore: drift?.before,
      driftAfter: drift?.after,
      brightnessBefore: brightness?.before,
      brightnessAfter: brightness?.after,
      flag: flags.get(frame),
    })),
    previews: await collect(inOrder("Reporting", shown, 3, job, (frame) => preview(job, frame))),
    lens: describeLens(solution),
    points: solution.points && { ...solution.points, preview: shown.indexOf(solution.points.frame) },
    site: site ?? (place && { ...place, origin: "EXIF" }),
    notes: [...job.shoot.notes, ...notes],
  };
}

/** An even sample, in which the frame with the marked points takes the place of its nearest neighbour. */
function framesToShow({ frames, points }: Solution): number[] {
  const count = Math.min(MOST_PREVIEWS, frames.length);
  const step = (frames.length - 1) / Math.max(1, count - 1);
  const shown = Array.from({ length: count }, (_, i) => Math.round(i * step));
  if (points) shown[Math.round(points.frame / step) || 0] = points.frame;
  return shown;
}

async function preview(job: Job, frame: number): Promise<ReportPreview> {
  const { solution, settings, render } = job.project;
  const source = await job.shoot.shots[pictureFor(solution, frame)]!.locate();
  const [before, after] = await Promise.all([
    shrink(source, solution, (settings.rotate ?? 0) as QuarterTurn),
    shrink(job.folder.framePath(frame, render.format ?? "jpg"), solution.output, 0),
  ]);
  return { frame, before, after };
}

function shrink(path: string, { width, height }: Size, rotate: QuarterTurn): Promise<Buffer> {
  const scale = Math.min(1, PREVIEW_SIDE / Math.max(width, height));
  const size = turned({ width: Math.round(width * scale), height: Math.round(height * scale) }, rotate);
  return sharp(path, { autoOrient: true, failOn: "none" })
    .resize({ ...size, kernel: "linear" })
    .rotate(rotate)
    .jpeg({ quality: 72, optimiseCoding: false })
    .toBuffer();
}

function renderedSize({ solution, render }: Project): Size {
  return render.width ? scaledToWidth(solution.output, render.width) : solution.output;
}
