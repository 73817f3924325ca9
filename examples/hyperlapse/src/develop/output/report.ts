import type { FrameFlag, ImageSize, Solution } from "@ediza/stabilize";
import type { Report, ReportLens, ReportPreview, ReportSite } from "../../report/model.js";
import { scaledToWidth } from "../image/encode.js";
import { capturePlace } from "../image/exif.js";
import { type Job, openFrame, pictureFor } from "./frames.js";
import type { Project } from "./solution-file.js";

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
  previews: ReportPreview[],
  { title, site }: { title: string; site?: ReportSite },
): Promise<Report> {
  const { solution, inputs, notes } = job.project;
  const flags = new Map(flaggedFrames(job.project).map(({ frame, reason }) => [frame, reason]));
  const marked = previews.findIndex(({ frame }) => frame === solution.points?.frame);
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
    previews,
    lens: describeLens(solution),
    points: solution.points && { ...solution.points, preview: marked },
    site: site ?? (place && { ...place, origin: "EXIF" }),
    notes: [...job.shoot.notes, ...notes],
  };
}

function renderedSize({ solution, render }: Project): ImageSize {
  return render.width ? scaledToWidth(solution.output, render.width) : solution.output;
}
