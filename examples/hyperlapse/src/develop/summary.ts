import type { Solution } from "@ediza/stabilize";
import type { Outcome } from "./develop.js";
import { describeLens, flaggedFrames } from "./output/report.js";

const MOST_FLAGS_PRINTED = 20;

export function lensSummary(solution: Solution): string[] {
  const { origin, facts } = describeLens(solution);
  return [`Lens: ${origin}`, ...facts.map(([label, value]) => `  ${label}: ${value}`)];
}

export function filmSummary({ solution }: Outcome["project"]): string[] {
  const drifts = solution.frames.flatMap(({ drift }) => drift ?? []);
  const typical = (when: "before" | "after") =>
    drifts
      .map((drift) => drift[when])
      .sort((a, b) => a - b)
      [drifts.length >> 1]!.toFixed(2);
  return [
    `Mode: ${solution.mode}. ${solution.modeReason}`,
    ...lensSummary(solution),
    ...(drifts.length > 0
      ? [`Drift of a typical frame: ${typical("before")} px before, ${typical("after")} px after`]
      : []),
    `Area kept: ${Math.round(100 * solution.keptArea)}%`,
  ];
}

export function warnings({ project, notes }: Outcome): string[] {
  const flagged = flaggedFrames(project).map(
    ({ frame, name, reason }) => `Frame ${frame + 1}, ${name}: ${reason}`,
  );
  const more = flagged.length - MOST_FLAGS_PRINTED;
  return [
    ...notes,
    ...flagged.slice(0, MOST_FLAGS_PRINTED),
    ...(more > 0 ? [`The report lists ${more} more flagged frames.`] : []),
  ];
}
