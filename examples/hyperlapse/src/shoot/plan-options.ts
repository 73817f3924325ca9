import { planShoot, type ShootPlan } from "@ediza/motor";
import { HyperlapseError } from "../failure.js";
import { loadRig, withCamera } from "./rig-file.js";

/** Seconds and metres, as typed. */
export interface PlanOptions {
  frames?: number;
  interval?: number;
  exposure?: number;
  distance?: number;
  start?: number;
  continuous?: boolean;
  easeIn?: number;
  easeOut?: number;
  fps?: number;
  rig?: string;
}

export async function planFrom(camera: string[], options: PlanOptions): Promise<ShootPlan> {
  const { frames, interval, exposure, distance, start, easeIn, easeOut, fps } = options;
  if (frames === undefined || interval === undefined || exposure === undefined || distance === undefined) {
    const missing = Object.entries({ frames, interval, exposure, distance }).filter(
      ([, value]) => value === undefined,
    );
    throw new HyperlapseError(
      "missing-option",
      `Give ${missing.map(([name]) => `--${name}`).join(", ")}, or --resume.`,
    );
  }
  const rig = withCamera(await loadRig(options.rig), camera);
  const mode = options.continuous ? "continuous" : "shoot-move-shoot";
  const [intervalMs, exposureMs] = [interval, exposure].map(
    (seconds) => Math.round(seconds * 1e6) / 1000,
  ) as [number, number];
  return planShoot(rig, { frames, intervalMs, exposureMs, distance, start, mode, easeIn, easeOut, fps });
}

export function requireShootable({ problems }: ShootPlan): void {
  if (problems.length === 0) return;
  const reasons = problems.map(({ message }) => `\n  - ${message}`).join("");
  throw new HyperlapseError("cannot-shoot", `This cannot be shot.${reasons}`);
}
