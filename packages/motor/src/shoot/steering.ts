import type { Carriage } from "../rig/carriage.js";
import { turnRates } from "../rig/envelope.js";
import { metresPerTurn } from "../rig/mechanics.js";
import { framePosition, type ShootPlan } from "./plan.js";

/** Share of the position error that one interval makes up. All of it would swing, as speed changes lag. */
const GAIN = 0.5;

/** Sets the speed of a continuous shoot from one frame to the next. */
export async function steer(
  carriage: Carriage,
  plan: ShootPlan,
  { index, signal }: { index: number; signal: AbortSignal },
): Promise<void> {
  const { frames, intervalMs, distance } = plan.request;
  const position = carriage.position();
  if (index === frames - 1 || position === undefined) return carriage.stop();

  const direction = Math.sign(distance);
  const here = framePosition(plan, index);
  const next = framePosition(plan, index + 1);
  const speed = (direction * 1000 * (next - here + GAIN * (here - position))) / intervalMs;
  const rates = turnRates(carriage.rig);
  const slowest = rates.min * metresPerTurn(carriage.rig, position);
  if (direction * (next - position) <= 0) return carriage.stop();
  if (speed >= slowest) return carriage.run(direction * speed);
  // The eased ends are slower than the motor can turn, so it covers them in bursts.
  const burst = Math.max(slowest, (2000 * Math.abs(next - position)) / intervalMs);
  return carriage.moveTo(next, { speed: burst, signal });
}
