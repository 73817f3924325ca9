import type { Reading } from "./driver.js";

/** What the motor was last told to do, which is what each reading is held against. */
export type Intent =
  | { kind: "still"; at: number | undefined }
  | { kind: "stopping" }
  | { kind: "move" | "run"; from: number | undefined; to: number; speed: number; started?: boolean };

/** Rounding in a controller's position report. */
const SLACK_STEPS = 1;

/** Says how a reading departs from the intent, if it does. */
export function describeDeparture(intent: Intent, reading: Reading): string | undefined {
  const { position, speed } = reading;
  if (intent.kind === "stopping") return undefined;
  if (intent.kind === "still") {
    if (reading.moving) return "moves without a command";
    if (position === undefined || intent.at === undefined) return undefined;
    const stayed = Math.abs(position - intent.at) <= SLACK_STEPS;
    return stayed ? undefined : `went from step ${intent.at} to ${position} without a command`;
  }
  if (position === undefined || intent.from === undefined) {
    return (speed ?? 0) * intent.speed < 0 ? "turns the wrong way" : undefined;
  }
  const low = Math.min(intent.from, intent.to) - SLACK_STEPS;
  const high = Math.max(intent.from, intent.to) + SLACK_STEPS;
  if (position >= low && position <= high) return undefined;
  return `is at step ${position}, off its way from ${intent.from} to ${intent.to}`;
}

/** Whether a run that had begun has ended before its bound, as after a watchdog stop. */
export function hasStalled(intent: Intent, reading: Reading): boolean {
  return (
    intent.kind === "run" && intent.started === true && !reading.moving && reading.position !== intent.to
  );
}
