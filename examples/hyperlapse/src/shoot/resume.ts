import { parseRig, planShoot, type Rig, type ShootPlan, type ShootRequest } from "@ediza/motor";
import { HyperlapseError } from "../failure.js";
import { printable } from "../printable.js";
import { describeMetres } from "./describe.js";
import type { ShootLog } from "./log.js";

export interface ResumeOptions {
  id: number | undefined;
  at?: number;
  port?: string;
  simulate?: boolean;
  /** Turns the stored rig into the one to use. */
  adjustRig(stored: Rig): Rig;
}

export interface Resumption {
  id: number;
  startedAt: number;
  plan: ShootPlan;
  firstFrame: number;
  position: number;
  port: string | undefined;
  /** What the user is asked to confirm. */
  question: string;
}

/** Works out how an interrupted shoot goes on. It never guesses where the carriage is. */
export function findResumption(log: ShootLog, options: ResumeOptions): Resumption {
  const shoot = log.shoot(options.id);
  if (!shoot)
    throw new HyperlapseError(
      "no-shoot",
      `The log has no shoot${options.id ? ` ${options.id}` : "s"}. Check --db.`,
    );
  const { id, startedAt } = shoot;
  const plan = planShoot(
    options.adjustRig(parseRig(shoot.rig as object)),
    shoot.request as unknown as ShootRequest,
  );
  const last = log.lastFrame(id);
  const firstFrame = last?.frame ?? 0;
  if (firstFrame >= plan.request.frames) {
    throw new HyperlapseError(
      "shoot-complete",
      `Shoot ${id} has all its frames. For an earlier one, use --resume ID.`,
    );
  }
  if (shoot.port === null ? options.port !== undefined : options.simulate) {
    const message = `Shoot ${id} was ${shoot.port === null ? "simulated" : "made on a real rig"}, and can only go on that way.`;
    throw new HyperlapseError("wrong-connection", message);
  }

  const why = printable(shoot.message ?? "The program was ended without warning.");
  const story = `Shoot ${id} stopped after ${firstFrame} of ${plan.request.frames} frames: ${why}`;
  const position = options.at ?? shoot.position;
  if (position === null) {
    const lastSeen = last ? ` Its last frame was taken at ${describeMetres(last.position)}.` : "";
    const message = `${story}${lastSeen} Measure where the carriage is now, and give that as --at.`;
    throw new HyperlapseError("position-unknown", message);
  }
  const question = `${story}\nIs the carriage at ${describeMetres(position)}, and may it move?`;
  return {
    id,
    startedAt,
    plan,
    firstFrame,
    position,
    port: options.port ?? shoot.port ?? undefined,
    question,
  };
}
