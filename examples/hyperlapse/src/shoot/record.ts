import type { Fix } from "@ediza/location";
import { type Carriage, MotorError, runShoot, type ShootOptions, type ShootPlan } from "@ediza/motor";
import type { ShootEnd, ShootLog } from "./log.js";

export interface RecordOptions extends ShootOptions {
  log: ShootLog;
  id: number;
  location?: () => Fix | undefined;
}

/** Runs a shoot and closes the carriage. Each frame is logged, and so is how the shoot ended. */
export async function recordShoot(
  carriage: Carriage,
  plan: ShootPlan,
  options: RecordOptions,
): Promise<void> {
  const { log, id, location, ...shooting } = options;
  const finish = async (end: (position: number | undefined) => ShootEnd) => {
    const { mayBeRunning } = await carriage.close();
    log.end(id, end(mayBeRunning ? undefined : carriage.position()));
  };
  try {
    log.markRunning(id);
    await runShoot(carriage, plan, {
      ...shooting,
      onFrame(frame) {
        log.addFrame(id, frame, location?.());
        return options.onFrame?.(frame);
      },
    });
  } catch (error) {
    const cause = error instanceof MotorError ? error.code : "aborted";
    const message = error instanceof Error ? error.message : String(error);
    // A full disk must not hide whether the motor may be running.
    await finish((position) => ({ state: "stopped", position, cause, message })).catch(() => {});
    throw error;
  }
  await finish((position) => ({ state: "complete", position }));
}
