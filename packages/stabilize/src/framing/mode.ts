import type { Lens } from "@ediza/lens";
import { angleBetween, between, toTurn } from "../math/rotation.js";
import { mean } from "../math/statistics.js";
import { lockedViews, type Run, smoothViews } from "./views.js";

/** `lock` holds one view for the whole film. `smooth` follows the camera without its shake. */
export type StabilizeMode = "lock" | "smooth";

export interface ModeChoice {
  mode: StabilizeMode;
  reason: string;
}

export interface ModeEvidence {
  runs: readonly Run[];
  lens: Lens;
  walks: boolean;
  /** The zoom that locking would need for most frames. */
  lockZoom: number;
  zoomLimit: number;
}

const FEWEST_FRAMES_OF_A_PAN = 5;

export function chooseMode({ runs, lens, walks, lockZoom, zoomLimit }: ModeEvidence): ModeChoice {
  if (walks)
    return { mode: "smooth", reason: "The camera travels through the scene, so its path is smoothed." };
  const pan = Math.max(0, ...runs.map((run) => deliberateTurn(run, lens)));
  if (pan > 0) {
    const degrees = ((pan * 180) / Math.PI).toFixed(0);
    return { mode: "smooth", reason: `The camera pans by about ${degrees}°, so its path is smoothed.` };
  }
  if (lockZoom > zoomLimit) {
    return {
      mode: "smooth",
      reason: `Holding one view would take more than the zoom limit of ${zoomLimit}, so the camera's path is smoothed.`,
    };
  }
  return { mode: "lock", reason: "The camera keeps to one direction, so the film holds one view." };
}

/** In radians: how far the camera turns, if that is far more than it sways; otherwise 0. */
function deliberateTurn(run: Run, lens: Lens): number {
  if (run.frames.length < FEWEST_FRAMES_OF_A_PAN) return 0;
  const frameAngle = Math.max(lens.width, lens.height) / lens.fx!;
  const [centre] = lockedViews(run);
  const turns = run.rotations.map((rotation) => toTurn(between(centre!, rotation)));
  const middle = mean(run.frames);
  const times = run.frames.map((frame) => frame - middle);
  const spread = mean(times.map((time) => time ** 2));
  const [tilt, pan] = [0, 1].map(
    (axis) => mean(turns.map((turn, i) => turn[axis]! * times[i]!)) / spread,
  ) as [number, number];
  const steady = Math.hypot(tilt, pan) * (times.at(-1)! - times[0]!);
  const sway = Math.sqrt(
    mean(turns.map(([x, y], i) => (x - tilt * times[i]!) ** 2 + (y - pan * times[i]!) ** 2)),
  );
  if (steady > 0.05 * frameAngle && steady > 4.5 * sway) return steady;

  // A pan that stops or turns back fits no straight line, but still stands far above the shake.
  const slow = smoothViews(run, 4);
  const range = 2 * slow.reduce((most, view) => Math.max(most, angleBetween(centre!, view)), 0);
  const shake = Math.sqrt(mean(slow.map((view, i) => angleBetween(view, run.rotations[i]!) ** 2)));
  return range > 0.2 * frameAngle && range > 12 * shake ? range : 0;
}
