import type { ReportFrame } from "./model.js";

type Stage = "Before" | "After";

/** The drift in pixels that nine frames in ten stay within. */
export function typicalDrift(frames: readonly ReportFrame[], stage: Stage): number | undefined {
  const drifts = frames.flatMap((frame) => frame[`drift${stage}`] ?? []).sort((a, b) => a - b);
  return drifts[Math.ceil(0.9 * drifts.length) - 1];
}

/** Root mean square of the change in brightness from one frame to the next, in percent. */
export function flicker(frames: readonly ReportFrame[], stage: Stage): number | undefined {
  const squares = frames.flatMap((frame, index) => {
    const [previous, current] = [frames[index - 1]?.[`brightness${stage}`], frame[`brightness${stage}`]];
    return previous && current ? Math.log(current / previous) ** 2 : [];
  });
  if (squares.length === 0) return undefined;
  return 100 * Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

/** Each frame's brightness, in percent above or below the mean of its stage. */
export function relativeBrightness(frames: readonly ReportFrame[], stage: Stage): (number | undefined)[] {
  const values = frames.map((frame) => frame[`brightness${stage}`]);
  const measured = values.filter((value) => value !== undefined);
  const mean = measured.reduce((sum, value) => sum + value, 0) / measured.length;
  return values.map((value) => (value === undefined || !(mean > 0) ? undefined : 100 * (value / mean - 1)));
}
