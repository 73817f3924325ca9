import type { Fix } from "@ediza/location";
import {
  defaultRig,
  type Frame,
  openCarriage,
  planShoot,
  type ShootOptions,
  type ShootRequest,
} from "@ediza/motor";
import { createVirtualClock, simulateRig } from "@ediza/motor/simulator";
import { openShootLog } from "./log.js";
import { recordShoot } from "./record.js";

export interface SimulatedShoot extends Pick<ShootOptions, "onProgress" | "signal"> {
  /** Path of the SQLite file. */
  database: string;
  request: ShootRequest;
  /** Epoch ms at which the simulated clock starts. The default is now. */
  startTime?: number;
  location?: () => Fix | undefined;
  /** Returns the frame's file name. Simulated time stands still meanwhile. */
  camera(frame: Frame): Promise<string>;
}

/** Shoots on the default rig's simulated controller without waiting, and returns the frames as logged. */
export async function shootSimulated({ database, request, startTime, camera, ...options }: SimulatedShoot) {
  const plan = planShoot(defaultRig, request);
  const position = plan.request.start;
  const clock = createVirtualClock({ start: startTime ?? Date.now() });
  const log = openShootLog(database);
  try {
    const id = log.begin(plan, { startedAt: clock.now(), port: undefined });
    const transport = simulateRig(defaultRig, { clock, position }).connect();
    const carriage = await clock.run(openCarriage(transport, defaultRig, { clock, position }));
    await clock.run(
      recordShoot(carriage, plan, { ...options, log, id, camera: (frame) => clock.hold(camera(frame)) }),
    );
    return { uri: String(log.framesUri(id)), plan, frames: log.frames(id) };
  } finally {
    log.close();
  }
}
