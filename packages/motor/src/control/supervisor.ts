import { type Clock, sleep } from "../core/clock.js";
import { createEmitter } from "../core/emitter.js";
import { isTransient, MotorError, messageOf } from "../core/error.js";
import { createQueue } from "../core/queue.js";
import type { BatteryGuard } from "./battery-guard.js";
import type { Driver, Reading, StopKind } from "./driver.js";
import { type Cause, findConcern, type Intent, isSurprising } from "./judgement.js";
import type { Link } from "./link.js";
import type { MotorEvents, MotorStatus, MotorWarning } from "./motor.js";

export const POLL_MS = 250;
/** Between readings while waiting for a ramp to end. */
export const QUICK_POLL_MS = 20;
const STOP_TIMEOUT_MS = 30_000;
const MAX_REREADS = 4;

/** Polls a controller, holds each reading against the intent, and stops the motor when anything is wrong. */
export class Supervisor {
  readonly events = createEmitter<MotorEvents>(["status", "warning", "halt"], (cause) => {
    if (this.halted) return;
    void this.halt({ code: "callback-failed", message: `A listener threw: ${messageOf(cause)}.`, cause });
  });
  readonly clock: Clock;
  /** Warnings that came before anyone could listen. */
  readonly warned: MotorWarning[] = [];
  intent: Intent = { kind: "stopping" };
  enabled = false;
  positionKnown = true;
  /** The last reading that was believed. */
  latest: Reading | undefined;
  /** The halt in force. It resolves once the stop is confirmed or given up. */
  halted: Promise<MotorError> | undefined;
  /** Set once the link can no longer be used. */
  ended = false;

  private readonly exclusive = createQueue();
  private stopping = false;
  /** Even a reading that could not be confirmed casts doubt on standstill. */
  private seenMoving = false;
  private failingSince: number | undefined;
  private pollTimer: unknown;

  constructor(
    readonly driver: Driver,
    private readonly link: Link,
    private readonly options: { name: string; linkTimeoutMs: number; battery: BatteryGuard | undefined },
  ) {
    this.clock = link.clock;
    link.onBroken = (error) => void this.loseLink(error);
  }

  /** Standstill was confirmed, and nothing has been commanded or seen since. */
  get still(): boolean {
    return this.intent.kind === "still" && !this.seenMoving;
  }

  /** Steps before its bound at which the host must end a run. */
  reach(speed: number): number {
    if (!this.driver.overrunsBound) return 0;
    const braking = speed ** 2 / (2 * (this.driver.abilities.acceleration ?? Infinity));
    return (Math.abs(speed) * this.options.linkTimeoutMs) / 1000 + braking;
  }

  startPolling(): void {
    const periodMs = Math.min(POLL_MS, (this.driver.abilities.watchdogMs ?? Infinity) / 4);
    const poll = async () => {
      const waitMs = (this.latest?.time ?? -Infinity) + periodMs - this.clock.now();
      // A failure has already become a halt event.
      if (waitMs <= 0) await this.observe().catch(() => {});
      if (!this.ended) this.pollTimer = this.clock.setTimeout(poll, Math.ceil(waitMs > 0 ? waitMs : 1));
    };
    void poll();
  }

  /** Runs one driver call with the link to itself. Resolves to its error when noise may explain it. */
  async attempt<T>(call: () => Promise<T>): Promise<{ value: T } | { failure: MotorError }> {
    let startedAt = 0;
    try {
      const value = await this.exclusive(() => {
        startedAt = this.clock.now();
        return call();
      });
      return { value };
    } catch (error) {
      if (this.ended) throw await this.endedError();
      if (!isTransient(error)) throw error;
      // One failure proves nothing, however long it took: this computer may have stalled, as on a slow disk.
      const isFirst = this.failingSince === undefined;
      this.failingSince ??= startedAt;
      if (isFirst || this.clock.now() - this.failingSince < this.options.linkTimeoutMs)
        return { failure: error };
      const message = `No good reply came for ${this.options.linkTimeoutMs} ms. ${error.message}`;
      throw await this.loseLink({ message, cause: error });
    }
  }

  /** Gets a reading that can be believed, and acts on it. */
  async observe(): Promise<Reading> {
    for (;;) {
      const result = await this.attempt(() => this.readAndAct());
      if ("value" in result) return result.value;
    }
  }

  status(reading: Reading): MotorStatus {
    const { time, moving, faults, position, speed, volts } = reading;
    const status: MotorStatus = { time, enabled: this.enabled, moving, faults };
    if (position !== undefined && this.positionKnown) status.position = position;
    if (speed !== undefined) status.speed = speed;
    if (volts !== undefined) status.volts = volts;
    if (this.options.battery) status.battery = this.options.battery.level;
    return status;
  }

  /** Repeats the stop until two readings in a row agree on standstill. False when that never happens. */
  async bringToRest(kind: StopKind): Promise<boolean> {
    const intent: Intent = { kind: "stopping" };
    this.intent = intent;
    const deadline = this.clock.now() + STOP_TIMEOUT_MS;
    let before: Reading | undefined;
    while (this.clock.now() < deadline) {
      // A later stop has taken over, finished, and let a new move begin.
      if (this.intent !== intent && this.intent.kind !== "stopping") return true;
      if (kind !== "ramp" || !before || before.moving) await this.attempt(() => this.driver.stop(kind));
      const result = await this.attempt(() => this.readAndAct());
      if ("failure" in result) {
        before = undefined;
        continue;
      }
      const reading = result.value;
      if (!reading.moving && before && !before.moving && before.position === reading.position) {
        if (this.intent === intent) this.intent = { kind: "still", at: reading.position };
        return true;
      }
      before = reading;
      if (reading.moving) await sleep(this.clock, QUICK_POLL_MS);
    }
    return false;
  }

  /** Stops the motor and keeps it stopped. Resolves to the error that tells why, and whether it may run. */
  halt(cause: Cause, kind: StopKind = "safe"): Promise<MotorError> {
    if (this.halted && (this.stopping || this.ended)) return this.halted;
    const wasStill = this.still;
    this.enabled = false;
    this.stopping = true;
    this.halted = this.bringToRest(kind)
      .catch(() => wasStill)
      .then((still) => {
        this.stopping = false;
        return this.announce(cause, !still);
      });
    return this.halted;
  }

  /** Why the pack may not be used, if it may not. */
  batteryCause(): Cause | undefined {
    const { battery } = this.options;
    if (battery?.level !== "stop" && battery?.level !== "floor") return undefined;
    const volts = (battery.level === "stop" ? battery.volts : this.latest?.volts) ?? 0;
    const message = `The battery is empty at ${volts.toFixed(2)} V. Change it, and do not leave it connected.`;
    return { code: "low-battery", message };
  }

  warn(warning: MotorWarning): void {
    this.events.emit("warning", warning);
  }

  async end(): Promise<void> {
    this.ended = true;
    this.enabled = false;
    this.clock.clearTimeout(this.pollTimer);
    await this.link.close();
  }

  private async readAndAct(): Promise<Reading> {
    let { reading, concern } = await this.readOnce();
    // Noise seldom tells the same story twice.
    for (let i = 0; i < MAX_REREADS && (concern || isSurprising(reading, this.latest)); i++) {
      const first = { reading, concern };
      ({ reading, concern } = await this.readOnce());
      if (concern?.code === first.concern?.code && !isSurprising(reading, first.reading)) break;
    }
    this.failingSince = undefined;
    this.latest = reading;
    this.act(reading, concern);
    this.events.emit("status", this.status(reading));
    return reading;
  }

  private async readOnce() {
    const reading = await this.driver.read();
    this.seenMoving = reading.moving;
    return { reading, concern: findConcern(reading, this.options.name, this.intent, this.enabled) };
  }

  private act(reading: Reading, concern: Cause | undefined): void {
    if (reading.restarted) this.driver.acceptRestart();
    if (reading.restarted || reading.positionUncertain || concern?.code === "unexpected-motion") {
      this.positionKnown = false;
    }
    if (concern) void this.halt(concern);
    else this.followRun(reading);
    if (reading.volts !== undefined) this.guardBattery(reading.volts, reading.time);
  }

  private followRun({ position, moving }: Reading): void {
    const { intent, driver } = this;
    if (intent.kind !== "run" || position === undefined) return;
    if (Math.abs(intent.to - position) > this.reach(intent.speed) || (moving && !driver.overrunsBound))
      return;
    this.warn({
      code: "travel-limit",
      message: `The motor stopped for its travel limit at step ${intent.to}.`,
    });
    // A failure has already become a halt event.
    this.bringToRest("ramp").catch(() => {});
  }

  private guardBattery(volts: number, time: number): void {
    const { battery } = this.options;
    if (!battery) return;
    const before = battery.level;
    const level = battery.add(volts, time);
    const shown = `${battery.volts?.toFixed(2)} V`;
    if (level === "warn") this.warnOnce("battery-warn", `The battery is down to ${shown}. Little is left.`);
    if (battery.overfull) {
      this.warnOnce(
        "cell-count",
        `${shown} is too much for this cell count, so the guard will stop too late.`,
      );
    }
    const cause = level === before ? undefined : this.batteryCause();
    if (cause) void this.halt(cause, level === "floor" ? "now" : "safe");
  }

  private warnOnce(code: MotorWarning["code"], message: string): void {
    if (this.warned.some((warning) => warning.code === code)) return;
    this.warned.push({ code, message });
    this.warn({ code, message });
  }

  private async loseLink({ message, cause }: { message: string; cause?: unknown }): Promise<MotorError> {
    if (this.ended) return this.endedError();
    const mayBeRunning = !this.still;
    this.ended = true;
    this.enabled = false;
    const lost = `The link to the ${this.options.name} is lost. ${message}`;
    // The line may still work in one direction, so the stop goes out unconfirmed.
    const error = this.driver
      .stop("safe")
      .catch(() => {})
      .then(() => this.end())
      .then(() => ({ code: "link-lost", message: lost, cause }) as const);
    if (this.stopping) {
      // The halt under way keeps its own cause, and waits on the caller of this method.
      return new MotorError("link-lost", (await error).message, { cause, mayBeRunning });
    }
    this.halted = error.then((lostCause) => this.announce(lostCause, mayBeRunning));
    return this.halted;
  }

  private async endedError(): Promise<MotorError> {
    if (this.halted && !this.stopping) return this.halted;
    return new MotorError("closed", "The motor is closed. Open it again.");
  }

  private announce({ code, message, cause }: Cause, mayBeRunning: boolean): MotorError {
    const error = new MotorError(code, `${message} ${this.statement(mayBeRunning)}`, { cause, mayBeRunning });
    this.events.emit("halt", error);
    return error;
  }

  private statement(mayBeRunning: boolean): string {
    if (!mayBeRunning) return "The motor is stopped.";
    const { watchdogMs } = this.driver.abilities;
    return watchdogMs === undefined
      ? "The motor may still be running: cut its power."
      : `The motor may still be running; its watchdog should stop it after ${watchdogMs} ms.`;
  }
}
