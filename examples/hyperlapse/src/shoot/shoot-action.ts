import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Camera, ShootPlan } from "@ediza/motor";
import { HyperlapseError } from "../failure.js";
import { runCameraProgram } from "./camera-program.js";
import { type ConnectionOptions, requireConnection, withCarriage } from "./connection.js";
import { describeMetres, describePlan } from "./describe.js";
import { followLocation } from "./location.js";
import { openShootLog, type ShootLog } from "./log.js";
import { type PlanOptions, planFrom, requireShootable } from "./plan-options.js";
import { recordShoot } from "./record.js";
import { findResumption } from "./resume.js";
import { homePosition, loadRig, withCamera } from "./rig-file.js";
import { createTerminal, type Terminal } from "./terminal.js";

interface ShootActionOptions extends PlanOptions, ConnectionOptions {
  db: string;
  at?: number;
  location?: string[];
  resume?: true | number;
  yes?: boolean;
}

/** A new shoot has no `id`: it enters the log only once the controller has answered. */
interface Job {
  id?: number;
  startedAt: number;
  plan: ShootPlan;
  firstFrame: number;
  position: number;
  port: string | undefined;
}

export async function shootAction(camera: string[], options: ShootActionOptions): Promise<void> {
  const terminal = createTerminal();
  const fresh = options.resume ? undefined : await newJob(camera, options);
  if (!fresh && !existsSync(options.db)) {
    throw new HyperlapseError(
      "no-shoot",
      `There is no log at ${options.db} to resume from. Name it with --db.`,
    );
  }
  const log = openShootLog(options.db);
  try {
    await run(fresh ?? (await resumedJob(log, camera, options, terminal)), log, options, terminal);
  } finally {
    log.close();
    await terminal.flush();
  }
}

async function newJob(camera: string[], options: ShootActionOptions): Promise<Job> {
  const plan = await planFrom(camera, options);
  console.log(describePlan(plan));
  requireShootable(plan);
  requireConnection(options);
  return {
    startedAt: Date.now(),
    plan,
    firstFrame: 0,
    position: options.at ?? assumedPosition(plan, options),
    port: options.port,
  };
}

/** The travel limits protect nothing if this is wrong, so a real rig is only ever taken to stand at home. */
function assumedPosition({ rig, request }: ShootPlan, options: ShootActionOptions): number {
  if (options.simulate) return request.start;
  if (options.start === undefined && request.distance >= 0) return homePosition(rig);
  const message = `This shoot starts at ${describeMetres(request.start)}. Say where the carriage stands now, with --at.`;
  throw new HyperlapseError("position-unknown", message);
}

async function resumedJob(log: ShootLog, camera: string[], options: ShootActionOptions, terminal: Terminal) {
  const rig = options.rig === undefined ? undefined : await loadRig(options.rig);
  const job = findResumption(log, {
    ...options,
    id: options.resume === true ? undefined : options.resume,
    adjustRig: (stored) => withCamera(rig ?? stored, camera),
  });
  console.log(describePlan(job.plan));
  requireShootable(job.plan);
  if (options.yes || (await terminal.confirm(job.question))) return job;
  throw new HyperlapseError("not-confirmed", "Nothing was moved. Answer yes, or pass --yes, to resume.");
}

/** Such as shoot-20260704-053000, in UTC. */
function folderName(startedAt: number): string {
  const digits = new Date(startedAt).toISOString().replace(/\D/g, "");
  return `shoot-${digits.slice(0, 8)}-${digits.slice(8, 14)}`;
}

async function run(job: Job, log: ShootLog, options: ShootActionOptions, terminal: Terminal): Promise<void> {
  const { plan, startedAt, port, position, firstFrame } = job;
  const { camera: settings } = plan.rig;
  const base = dirname(resolve(options.db));
  const folder = folderName(startedAt);
  plan.warnings.forEach(terminal.warn);
  const location = await followLocation(options.location ?? [], terminal.note);
  let { id } = job;
  try {
    await withCarriage(
      plan.rig,
      { port, position, realTime: options.realTime },
      ({ carriage, signal, hold }) => {
        carriage.motor.warnings.forEach(terminal.warn);
        const shootId = id ?? log.begin(plan, { startedAt, port });
        id = shootId;
        terminal.note(
          `Shoot ${id}: the carriage is taken to stand at ${describeMetres(position)}. Ctrl-C stops it.`,
        );
        const camera: Camera | undefined =
          settings.type === "command"
            ? (frame, call) => hold(runCameraProgram(settings.command, frame, { base, folder, ...call }))
            : undefined;
        return recordShoot(carriage, plan, {
          log,
          id: shootId,
          camera,
          firstFrame,
          signal,
          location: location.current,
          onWarning: terminal.warn,
          onFrame: (frame) => terminal.showFrame(plan, frame),
        });
      },
    );
    await terminal.flush();
    console.log(`Done: ${plan.request.frames} frames, logged as ${log.framesUri(id!)} in ${options.db}`);
  } catch (error) {
    if (id !== undefined)
      terminal.note(`To go on, run "hyperlapse shoot --resume ${id}" with the same --db.`);
    throw error;
  } finally {
    location.close();
  }
}
