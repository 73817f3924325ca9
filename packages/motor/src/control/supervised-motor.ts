import { INT32_MAX, INT32_MIN } from "../core/bytes.js";
import { checkInteger, checkNumber } from "../core/check.js";
import { sleep } from "../core/clock.js";
import { interrupted, MotorError, throwIfAborted } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import type { ControllerTraits, Reading, StopKind } from "./driver.js";
import type { Intent } from "./judgement.js";
import type { CloseResult, Motor, MoveOptions, RunOptions, StepperOptions, TriggerOptions } from "./motor.js";
import { POLL_MS, QUICK_POLL_MS, type Supervisor } from "./supervisor.js";

const MAX_TRIES = 6;
/** Far enough to be endless, and near enough that a distance between the two fits 32 bits. */
const ENDLESS = { min: -(2 ** 30), max: 2 ** 30 - 1 };

/** The commands of a `Motor`, checked and confirmed in the same way for every controller. */
export function createSupervisedMotor(
  supervisor: Supervisor,
  { type, name }: ControllerTraits,
  options: StepperOptions,
): Motor {
  const { driver, clock } = supervisor;
  const { abilities } = driver;
  const travel = options.travel ?? ENDLESS;
  const usualSpeed = options.speed ?? Math.min(200, abilities.maxSpeed);
  let closing: Promise<CloseResult> | undefined;
  /** Counts the calls that steer the motor, so that each can tell when a later one has taken over. */
  let calls = 0;
  /** Aborts on closing, so that no camera contact is left closed. */
  const shutter = new AbortController();
  let triggering: Promise<unknown> | undefined;
  let forgetRunSignal: (() => void) | undefined;

  /** Comes before a call's first `await`, or a stop that was called later could lose to it. */
  function takeOver(): number {
    forgetRunSignal?.();
    forgetRunSignal = undefined;
    return ++calls;
  }

  function unsupported(what: string): MotorError {
    return new MotorError("unsupported-operation", `The ${name} cannot ${what}. See motor.abilities.`);
  }

  async function requireOpen(): Promise<void> {
    if (!closing) {
      if (supervisor.ended) throw await supervisor.halted;
      return;
    }
    const { mayBeRunning } = await closing;
    if (!mayBeRunning) throwIfAborted(options.signal);
    const message = mayBeRunning ? "The motor is closed, and may still be running." : "The motor is closed.";
    throw new MotorError("closed", message, { mayBeRunning });
  }

  const mayDrive = (call: number) => call === calls && supervisor.enabled;

  async function requireControl(call: number): Promise<void> {
    if (mayDrive(call)) return;
    await requireOpen();
    if (supervisor.halted) throw await supervisor.halted;
    if (call !== calls) throw interrupted();
    throw new MotorError("not-enabled", `The ${name} is in safe start. Call enable() first.`);
  }

  function requirePosition(): void {
    if (supervisor.positionKnown) return;
    throw new MotorError("position-unknown", `The ${name} does not know its position. Call setPosition().`);
  }

  function checkSpeed(speed: number): number {
    return checkNumber(`The speed in ${abilities.speedUnit}`, speed, abilities.minSpeed, abilities.maxSpeed);
  }

  async function giveUp(what: string, failure?: MotorError): Promise<never> {
    const message = `The ${name} did not ${what}.${failure ? ` ${failure.message}` : ""}`;
    throw await supervisor.halt({ code: "command-failed", message, cause: failure });
  }

  async function rest(kind: StopKind): Promise<void> {
    if (await supervisor.bringToRest(kind)) return;
    throw await supervisor.halt({ code: "stop-unconfirmed", message: `The ${name} does not stop.` }, "now");
  }

  /** The check and the command share one turn on the link, so no stop can slip in between them. */
  async function drive(call: number, intent: Intent, command: () => Promise<void>) {
    const result = await supervisor.attempt(async () => {
      if (!mayDrive(call)) return;
      supervisor.intent = intent;
      await command();
    });
    return "failure" in result ? result.failure : undefined;
  }

  /** Follows a move until the motor stands still, at the target or short of it. */
  async function follow(call: number, target: number, speed: number, deadline: number, signal?: AbortSignal) {
    let before: Reading | undefined;
    for (;;) {
      await requireControl(call);
      const reading = await supervisor.observe();
      await requireControl(call);
      const remaining = Math.abs(target - reading.position!);
      const stalled = before && !before.moving && before.position === reading.position;
      if (signal?.aborted || (!reading.moving && (remaining === 0 || stalled))) return reading.position!;
      if (clock.now() > deadline) await giveUp(`reach step ${target} in time`);
      before = reading;
      await sleep(clock, Math.min(POLL_MS, Math.max(QUICK_POLL_MS, (1000 * remaining) / speed)), signal);
    }
  }

  async function moveTo(target: number, move: MoveOptions = {}): Promise<void> {
    const { signal, timeoutMs } = checkOptions("options", move, {
      speed: "later",
      signal: "signal",
      timeoutMs: [1, Infinity],
    });
    if (!driver.goTo) throw unsupported("go to a position");
    checkInteger("The position in steps", target, INT32_MIN, INT32_MAX);
    const speed = checkSpeed(move.speed === undefined ? usualSpeed : move.speed);
    if (options.travel && (target < travel.min || target > travel.max)) {
      const message = `Step ${target} is outside the travel limits, ${travel.min} to ${travel.max}.`;
      throw new MotorError("travel-limit", message);
    }
    throwIfAborted(signal);
    if (!supervisor.enabled) await requireControl(calls);
    requirePosition();
    const call = takeOver();
    if (supervisor.intent.kind !== "still") await rest("ramp");
    await requireControl(call);

    let from = supervisor.intent.kind === "still" ? supervisor.intent.at! : supervisor.latest!.position!;
    const seconds = Math.abs(target - from) / speed + speed / (abilities.acceleration ?? Infinity);
    const deadline = clock.now() + (timeoutMs ?? 3000 * seconds + 10_000);
    let failure: MotorError | undefined;
    for (let tries = 0; from !== target && !signal?.aborted; tries++) {
      if (tries === MAX_TRIES) await giveUp(`go to step ${target}`, failure);
      const start = from;
      const intent: Intent = { kind: "move", from, to: target, speed };
      failure = await drive(call, intent, () => driver.goTo!(target, speed, start));
      from = await follow(call, target, speed, deadline, signal);
    }
    if (signal?.aborted) {
      await rest("ramp");
      throw signal.reason;
    }
    if (call === calls) supervisor.intent = { kind: "still", at: target };
  }

  async function run(speed: number, given: RunOptions = {}): Promise<void> {
    if (speed === 0) return stop("ramp");
    const { signal } = checkOptions("options", given, { signal: "signal" });
    checkSpeed(typeof speed === "number" ? Math.abs(speed) : speed);
    throwIfAborted(signal);
    if (!supervisor.enabled) await requireControl(calls);
    if (options.travel) requirePosition();
    const call = takeOver();
    if (signal) {
      // A failure has already become a halt event.
      const onAbort = () => void stop("ramp").catch(() => {});
      signal.addEventListener("abort", onAbort);
      forgetRunSignal = () => signal.removeEventListener("abort", onAbort);
    }
    const before = supervisor.intent;
    const sameWay = before.kind === "run" && before.speed * speed > 0;
    if (!sameWay && before.kind !== "still") await rest("ramp");

    const from = sameWay ? before.from : supervisor.latest?.position;
    const to = speed > 0 ? travel.max : travel.min;
    const here = supervisor.latest?.position;
    if (here !== undefined && (to - here) * Math.sign(speed) <= supervisor.reach(speed)) {
      if (sameWay) await rest("ramp");
      throw new MotorError(
        "travel-limit",
        `The motor is too near its travel limit, step ${to}, to run toward it.`,
      );
    }
    for (let tries = 1; ; tries++) {
      const intent: Intent = { kind: "run", from, to, speed };
      const failure = await drive(call, intent, async () => {
        await driver.run(speed, to);
        intent.started = true;
      });
      await supervisor.observe();
      throwIfAborted(signal);
      await requireControl(call);
      if (!failure || supervisor.intent.kind !== "run") return;
      if (tries === MAX_TRIES) await giveUp("take the speed", failure);
    }
  }

  async function stop(kind: StopKind): Promise<void> {
    takeOver();
    if (kind !== "ramp") supervisor.enabled = false;
    if (supervisor.ended || closing) await requireOpen();
    await rest(kind);
    // Once a halt is confirmed too, its event has been sent and the caller knows the cause.
    await supervisor.halted;
  }

  async function enable(): Promise<void> {
    if (supervisor.enabled) return;
    const call = takeOver();
    await requireOpen();
    const halted = supervisor.halted;
    await halted;
    // A stop that is still under way would put the controller back into safe start.
    if (call === calls && supervisor.intent.kind !== "still") await rest("safe");
    const empty = supervisor.batteryCause();
    if (empty) throw await supervisor.halt(empty);
    if (call === calls && supervisor.halted === halted) supervisor.halted = undefined;
    for (let tries = 1; ; tries++) {
      const result = await supervisor.attempt(async () => {
        if (call === calls && !supervisor.halted) await driver.enable();
      });
      const { faults } = await supervisor.observe();
      if (supervisor.halted || call !== calls) await requireControl(call);
      if ("value" in result && faults.length === 0) break;
      if (tries === MAX_TRIES) {
        if ("failure" in result && faults.length === 0) await giveUp("start", result.failure);
        const message = `The ${name} will not start: it reports ${faults.join(", ")}.`;
        throw await supervisor.halt({ code: "controller-fault", message });
      }
      await sleep(clock, QUICK_POLL_MS * tries);
    }
    supervisor.enabled = true;
  }

  async function setPosition(position: number): Promise<void> {
    if (!driver.setPosition) throw unsupported("count steps");
    checkInteger("The position in steps", position, INT32_MIN, INT32_MAX);
    const call = takeOver();
    supervisor.positionKnown = false;
    await requireOpen();
    if (supervisor.intent.kind !== "still") await rest("ramp");
    for (let tries = 1; ; tries++) {
      const result = await supervisor.attempt(() => {
        if (call !== calls) throw interrupted();
        supervisor.intent = { kind: "still", at: undefined };
        supervisor.positionKnown = false;
        return driver.setPosition!(position);
      });
      const reading = await supervisor.observe();
      if ("value" in result && reading.position === position && !reading.positionUncertain) break;
      if (tries === MAX_TRIES)
        await giveUp("take the position", "failure" in result ? result.failure : undefined);
    }
    if (supervisor.intent.kind === "still") supervisor.intent = { kind: "still", at: position };
    supervisor.positionKnown = true;
  }

  async function trigger(given: TriggerOptions = {}): Promise<void> {
    const { durationMs = 120, signal } = checkOptions("options", given, {
      durationMs: "later",
      signal: "signal",
    });
    if (!driver.trigger) throw unsupported("trigger a camera");
    checkInteger("durationMs", durationMs, 1, 0xffffff);
    await requireOpen();
    throwIfAborted(signal);
    // It takes no turn of its own, since a frame should not wait for a whole poll.
    const firing = driver.trigger(durationMs, () => sleep(clock, durationMs, signal, shutter.signal));
    triggering = firing.catch(() => {});
    await triggering;
    await requireOpen();
    throwIfAborted(signal);
    const confirmed = await firing;
    if (confirmed) return;
    supervisor.warn({
      code: "trigger-unconfirmed",
      message: `The ${name} did not confirm a camera trigger.`,
    });
  }

  async function close(): Promise<CloseResult> {
    takeOver();
    options.signal?.removeEventListener("abort", motor.close);
    supervisor.enabled = false;
    let { still } = supervisor;
    shutter.abort();
    await triggering;
    if (supervisor.ended) still = (await supervisor.halted)?.mayBeRunning === false;
    else still = await supervisor.bringToRest("safe").catch(() => still);
    await supervisor.end();
    return { mayBeRunning: !still };
  }

  const motor: Motor = {
    controller: type,
    abilities,
    warnings: [...driver.warnings, ...supervisor.warned],
    enable,
    moveTo,
    run,
    stop: () => stop("ramp"),
    disable: () => stop("safe"),
    setPosition,
    trigger,
    async status() {
      await requireOpen();
      return supervisor.status(await supervisor.observe());
    },
    on: supervisor.events.on,
    close() {
      closing ??= close();
      return closing;
    },
  };
  options.signal?.addEventListener("abort", motor.close);
  return motor;
}
