import { type Driver, type Reading, readTwice, succeeds } from "../control/driver.js";
import type { Link } from "../control/link.js";
import type { Motor, MotorWarning, StepperOptions } from "../control/motor.js";
import { MOTOR_OPTIONS, openMotor } from "../control/open-motor.js";
import { checkOneOf } from "../core/check.js";
import { sleep } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { closingOnFailure, type Transport } from "../transport/transport.js";
import { AXES, NO_WATCHDOG, SETTINGS, STEP_RATE } from "./codes.js";
import { GrblSession, isMoving } from "./session.js";
import type { GrblStatus } from "./status.js";

export interface GrblOptions extends StepperOptions {
  /** The default is `x`. */
  axis?: "x" | "y" | "z";
  /** Stores `$1=255`, so that the motors hold between moves. Needed wherever gravity pulls. */
  holdPosition?: boolean;
}

const HOLD_FOREVER = 255;
/** A run is fed in pieces of this length, so that little is queued when the host dies or the speed changes. */
const PIECE_SECONDS = 0.5;
const QUEUED_SECONDS = 0.9;
/** Fewer than GRBL's 15 planner blocks, so that every `ok` comes at once. */
const MOST_PIECES = 8;

/** Opens one axis of a GRBL 1.1 board. It moves by jogs, which can be cancelled without a reset. */
export function openGrbl(transport: Transport, options: GrblOptions = {}): Promise<Motor> {
  return closingOnFailure(transport, () => {
    checkOptions("options", options, { ...MOTOR_OPTIONS, axis: "later", holdPosition: "boolean" });
    const traits = { type: "grbl", name: "GRBL board", replyTimeoutMs: 300 } as const;
    let session: GrblSession | undefined;
    return openMotor(transport, traits, options, (link) => {
      session ??= new GrblSession(link);
      return connect(link, session, options);
    });
  });
}

async function readSettings(session: GrblSession, axis: number) {
  const events = await session.line({ type: "getSettings" });
  const value = (id: number) => {
    for (const event of events) if (event.type === "setting" && event.id === id) return event.value;
    throw new MotorError("invalid-reply", `GRBL did not list $${id}.`);
  };
  return {
    holds: value(SETTINGS.idleDelayMs) === HOLD_FOREVER,
    inches: value(SETTINGS.reportInches) !== 0,
    stepsPerMm: value(SETTINGS.stepsPerMm + axis),
    maxMmPerMinute: value(SETTINGS.maxMmPerMinute + axis),
    mmPerSecondSquared: value(SETTINGS.acceleration + axis),
  };
}

function openingWarnings(holds: boolean): MotorWarning[] {
  const warnings: MotorWarning[] = [NO_WATCHDOG];
  if (!holds) {
    const message = "GRBL releases its motors after each move. Where gravity pulls, set holdPosition.";
    warnings.push({ code: "motors-release", message });
  }
  return warnings;
}

async function connect(link: Link, session: GrblSession, options: GrblOptions): Promise<Driver> {
  const axisName = checkOneOf("axis", options.axis ?? "x", AXES);
  const axis = AXES.indexOf(axisName);
  await session.waitForBoot();
  const settings = await readTwice(() => readSettings(session, axis));
  if (options.holdPosition && !settings.holds) {
    await session.line({ type: "setSetting", id: SETTINGS.idleDelayMs, value: HOLD_FOREVER });
    settings.holds = (await readSettings(session, axis)).holds;
  }
  const { stepsPerMm } = settings;
  const acceleration = settings.mmPerSecondSquared * stepsPerMm;
  const stepsPerUnit = stepsPerMm * (settings.inches ? 25.4 : 1);

  /** GRBL's machine position cannot be set, and work offsets die with a soft reset, so the host keeps this. */
  let origin = 0;
  let target: number | undefined;
  let cruise: { speed: number; bound: number; queuedTo: number } | undefined;
  let last: { status: GrblStatus; position: number } | undefined;

  function positionIn({ machinePosition }: GrblStatus): number {
    const reported = machinePosition?.[axis];
    if (reported === undefined)
      throw new MotorError("invalid-reply", "GRBL's report has no machine position.");
    const steps = reported * stepsPerUnit + origin;
    // A report has three or four decimals and comes from a 32-bit float, which can be coarser than a step.
    const blur = stepsPerUnit * (settings.inches ? 5e-5 : 5e-4) + Math.abs(steps - origin) * 2 ** -22;
    return target !== undefined && Math.abs(steps - target) <= blur ? target : Math.round(steps) + 0;
  }

  function jog(to: number, speed: number) {
    // A restart has zeroed the machine position, so the target would be somewhere else.
    if (session.restarted) throw new MotorError("refused", "GRBL has restarted.");
    target = to;
    const feed = (60 * Math.abs(speed)) / stepsPerMm;
    return session.line({ type: "jog", machine: true, [axisName]: (to - origin) / stepsPerMm, feed });
  }

  async function feedCruise(position: number) {
    for (let pieces = 0; cruise && cruise.queuedTo !== cruise.bound && pieces < MOST_PIECES; pieces++) {
      const { speed, bound, queuedTo } = cruise;
      const brakingSeconds = Math.abs(speed) / (2 * acceleration);
      if ((queuedTo - position) / speed > QUEUED_SECONDS + brakingSeconds) return;
      const next = Math.round(queuedTo + speed * Math.max(PIECE_SECONDS, brakingSeconds / 2));
      // A piece whose `ok` was lost is sent again unchanged, so that the targets never go back.
      const unanswered = target !== undefined && (target - queuedTo) * speed > 0 ? target : undefined;
      const to = unanswered ?? (speed > 0 ? Math.min(bound, next) : Math.max(bound, next));
      await jog(to, speed);
      cruise.queuedTo = to;
    }
  }

  function faultsIn({ state }: GrblStatus): string[] {
    if (state === "Alarm") return [session.alarm?.name ?? "alarm"];
    return ["Hold", "Door", "Check", "Sleep"].includes(state) ? [state.toLowerCase()] : [];
  }

  async function read(): Promise<Reading> {
    if (session.deaf) {
      cruise = undefined;
      const faults = [session.alarm!.name];
      await sleep(link.clock, 200);
      // A limit alarm stops the motors dead, somewhere beyond the last report.
      return { time: link.clock.now(), moving: false, faults, restarted: false, positionUncertain: true };
    }
    const status = await session.status();
    const position = positionIn(status);
    last = { status, position };
    const { alarm, restarted } = session;
    const time = link.clock.now();
    const faults = faultsIn(status);
    // Only a garbled line can have sent a run beyond the last target.
    if (cruise && target !== undefined && (position - target) * Math.sign(cruise.speed) > 1) {
      return { time, moving: true, position, faults: ["garbledMove"], restarted, positionUncertain: false };
    }
    if (faults.length > 0 || restarted) cruise = undefined;
    await feedCruise(position);
    const moving = isMoving(status) || (cruise !== undefined && position !== cruise.bound);
    const positionUncertain = alarm?.name === "hardLimit" || alarm?.name === "resetInMotion";
    return { time, moving, position, faults, restarted, positionUncertain };
  }

  /** Only a reset gets GRBL out of these states without running what is queued. */
  const needsReset = () =>
    session.deaf || (last !== undefined && !["Idle", "Alarm", "Jog", "Run"].includes(last.status.state));

  /** The reply to M8 or M9 would be `ok` even if noise had made it another M code. */
  async function setFlood(on: boolean): Promise<boolean> {
    const command = async () => {
      await session.line({ type: on ? "floodOn" : "floodOff" });
      const events = await session.line({ type: "getModes" });
      if (events.some((event) => event.type === "modes" && event.words.includes(on ? "M8" : "M9"))) return;
      throw new MotorError("refused", "The flood pin did not switch.");
    };
    for (let tries = 0; tries < 4; tries++) if (await succeeds(command())) return true;
    return false;
  }

  return {
    abilities: {
      position: true,
      voltage: false,
      trigger: true,
      speedUnit: "steps/s",
      minSpeed: STEP_RATE.min,
      maxSpeed: Math.min(STEP_RATE.max, (settings.maxMmPerMinute / 60) * stepsPerMm),
      acceleration,
    },
    warnings: openingWarnings(settings.holds),
    read,
    acceptRestart() {
      session.restarted = false;
      if (session.deaf) session.alarm = undefined;
      target = undefined;
    },
    async enable() {
      if (needsReset()) await session.reset();
      await session.line({ type: "unlock" });
      session.alarm = undefined;
    },
    async stop() {
      cruise = undefined;
      if (session.deaf) return;
      // Jog cancel is ignored outside a jog, and a hold would leave an idle board waiting for a resume.
      await session.send({ type: last?.status.state === "Run" ? "feedHold" : "jogCancel" });
    },
    async run(speed, bound) {
      const position = last?.position ?? 0;
      if (!cruise) target = position;
      cruise = { speed, bound, queuedTo: cruise?.queuedTo ?? position };
      await feedCruise(position);
    },
    async goTo(to, speed) {
      await jog(to, speed);
    },
    async setPosition(position) {
      const steps = await readTwice(async () => positionIn(await session.status()));
      origin += position - steps;
      target = position;
      if (session.alarm?.name === "resetInMotion") session.alarm = undefined;
    },
    async trigger(_durationMs, wait) {
      if (last && isMoving(last.status) && !session.deaf) {
        throw new MotorError(
          "unsupported-operation",
          "GRBL switches its pin only at standstill. Stop first.",
        );
      }
      const closed = await setFlood(true);
      await wait();
      return (await setFlood(false)) && closed;
    },
  };
}
