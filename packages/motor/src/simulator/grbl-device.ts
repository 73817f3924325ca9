import { asciiBytes } from "../core/bytes.js";
import type { Clock } from "../core/clock.js";
import { ALARMS, REALTIME, RECEIVE_BYTES } from "../grbl/codes.js";
import { Device, type Motion } from "./device.js";
import { GrblMachine, type Task } from "./grbl-machine.js";
import { GrblSettingsStore } from "./grbl-settings.js";
import type { Supply } from "./supply.js";

export interface GrblSettings {
  type: "grbl";
  /** The axis that `truth` describes and the limit switch belongs to. The default is `x`. */
  axis?: "x" | "y" | "z";
  /** `$` settings that differ from the factory's, by number. */
  settings?: Readonly<Record<number, number>>;
  /** Opening the port restarts the board, as it does an Arduino. The default is true. */
  resetsOnConnect?: boolean;
}

const BOOTLOADER_MS = 1000;
const ALARM_PAUSE_MS = 500;
/** How often a waiting line looks whether it can go on. */
const TICK_MS = 5;
const OVERRIDE_STEPS: Record<number, number> = { 145: 10, 146: -10, 147: 1, 148: -1 };

/** GRBL's serial side: real-time bytes, the receive buffer, alarms and resets. */
export class GrblDevice extends Device {
  private readonly store: GrblSettingsStore;
  private readonly machine: GrblMachine;
  private readonly axis: number;
  private received = "";
  private line = "";
  private task: Task | undefined;
  private cancellingJog = false;
  private feedOverride = 100;
  /** Nothing is heard while this is set. It is the timer that ends the pause. */
  private pause: unknown;
  private awaitingReset = false;
  private tick: unknown;

  constructor(
    clock: Clock,
    supply: Supply,
    private readonly settings: GrblSettings,
  ) {
    super(clock, supply);
    this.axis = "xyz".indexOf(settings.axis ?? "x");
    this.store = new GrblSettingsStore(settings.settings);
    this.machine = new GrblMachine(this.store, {
      now: () => this.time,
      print: (...lines) => this.print(...lines),
      raiseAlarm: (code) => this.raiseAlarm(code),
      onFlood: (on) => {
        const shot = this.shots.at(-1);
        if (on) this.shots.push({ time: this.time, position: this.motion().position, durationMs: Infinity });
        else if (shot) shot.durationMs = this.time - shot.time;
      },
    });
    this.boot();
  }

  motion(): Motion {
    const { position, velocity, lowest, highest } = this.machine.planner.axes[this.axis]!;
    return { position, speed: velocity, lowest, highest };
  }

  override onConnect(): void {
    if (this.settings.resetsOnConnect === false) return;
    this.sync();
    this.machine.planner.clear();
    this.task = undefined;
    this.pauseFor(BOOTLOADER_MS, () => this.boot());
  }

  override setLimitSwitch(pressed: boolean): void {
    super.setLimitSwitch(pressed);
    if (pressed && this.store.get("hardLimits") && this.machine.state !== "Alarm")
      this.raiseAlarm(ALARMS.hardLimit);
  }

  override receive(bytes: Uint8Array): void {
    super.receive(bytes);
    this.work();
  }

  protected boot(): void {
    this.clock.clearTimeout(this.pause);
    this.pause = this.task = undefined;
    this.machine.planner.clear();
    this.machine.planner.zeroHere();
    this.machine.state = this.store.get("homing") ? "Alarm" : "Idle";
    this.begin();
  }

  protected advance(seconds: number): void {
    const { machine } = this;
    const { planner, state } = machine;
    const braking = this.cancellingJog || state === "Hold" || state === "Door";
    planner.advance(seconds, braking, state === "Jog" ? 1 : this.feedOverride / 100);
    if (this.cancellingJog && !planner.moving) {
      this.cancellingJog = false;
      planner.clear();
    }
    if (planner.queued === 0 && (state === "Run" || state === "Jog")) machine.state = "Idle";
  }

  protected consume(byte: number): void {
    const { machine } = this;
    if (this.pause !== undefined) return;
    if (byte === REALTIME.softReset) this.softReset();
    else if (this.awaitingReset) return;
    else if (byte === REALTIME.status) this.print(this.status());
    else if (byte === REALTIME.feedHold || byte === REALTIME.safetyDoor || byte === REALTIME.jogCancel)
      this.hold(byte);
    else if (byte === REALTIME.resume) {
      const held = (machine.state === "Hold" || machine.state === "Door") && !machine.planner.moving;
      if (held) machine.state = machine.planner.queued > 0 ? "Run" : "Idle";
    } else if (byte === REALTIME.toggleFlood) machine.setFlood(machine.modes.coolant !== "M8");
    else if (byte === REALTIME.feedOverrideReset || byte in OVERRIDE_STEPS) {
      const step = OVERRIDE_STEPS[byte];
      this.feedOverride = step ? Math.max(10, Math.min(200, this.feedOverride + step)) : 100;
      machine.reporter.overrideCountdown = 0;
    } else if (byte < 0x80 && this.received.length < RECEIVE_BYTES) {
      this.received += String.fromCharCode(byte);
      if (byte === 0x0a || byte === 0x0d || this.received.length === RECEIVE_BYTES) this.work();
    }
  }

  private hold(byte: number): void {
    const { machine } = this;
    if (machine.state === "Jog") this.cancellingJog = true;
    else if (byte === REALTIME.jogCancel || machine.state === "Alarm" || machine.state === "Sleep") return;
    else if (machine.state !== "Door") machine.state = byte === REALTIME.feedHold ? "Hold" : "Door";
  }

  /** Runs buffered lines until one has to wait. */
  private work(): void {
    const suspended = () =>
      this.pause !== undefined ||
      this.awaitingReset ||
      ["Hold", "Door", "Sleep"].includes(this.machine.state);
    while (!suspended() && !this.cancellingJog) {
      this.task ??= this.nextLine();
      const step = this.task?.next();
      if (!step?.done) break;
      this.task = undefined;
      this.print(step.value === 0 ? "ok" : `error:${step.value}`);
      if (this.machine.state === "Sleep") this.print("[MSG:Sleeping]");
    }
    if (suspended() || this.tick !== undefined || (!this.task && this.received === "")) return;
    this.tick = this.clock.setTimeout(() => {
      this.tick = undefined;
      this.sync();
      this.work();
    }, TICK_MS);
  }

  private nextLine(): Task | undefined {
    const end = this.received.search(/[\r\n]/);
    this.line = (this.line + (end < 0 ? this.received : this.received.slice(0, end))).slice(0, 4096);
    this.received = end < 0 ? "" : this.received.slice(end + 1);
    if (end < 0) return undefined;
    const code = this.line.replace(/\([^)]*\)?|;.*|[^!-~]|\//gs, "").toUpperCase();
    this.line = "";
    return this.machine.run(code);
  }

  private status(): string {
    const { machine } = this;
    const { state, planner } = machine;
    const substate = { Hold: planner.moving ? ":1" : ":0", Door: planner.moving ? ":2" : ":0" }[
      state as string
    ];
    return machine.reporter.status({
      state: state + (substate ?? ""),
      workOffset: machine.workOffset,
      bufferedBytes: this.received.length,
      feedOverride: this.feedOverride,
      flood: machine.modes.coolant === "M8",
      pins: this.limitSwitch ? "XYZ"[this.axis]! : "",
    });
  }

  private softReset(): void {
    const { planner, state } = this.machine;
    if (planner.moving || state === "Run" || state === "Jog") this.raiseAlarm(ALARMS.resetInMotion);
    else {
      if (this.task && this.awaitingReset) this.print("ok");
      this.machine.state = state === "Alarm" || state === "Sleep" ? "Alarm" : "Idle";
      this.begin();
    }
  }

  private raiseAlarm(code: number): void {
    this.machine.planner.clear();
    this.machine.state = "Alarm";
    this.print(`ALARM:${code}`);
    this.pauseFor(ALARM_PAUSE_MS, () => {
      this.awaitingReset = code !== ALARMS.resetInMotion;
      if (this.awaitingReset) this.print("[MSG:Reset to continue]");
      else this.begin();
    });
  }

  private pauseFor(durationMs: number, then: () => void): void {
    this.clock.clearTimeout(this.pause);
    this.pause = this.clock.setTimeout(() => {
      this.sync();
      this.pause = undefined;
      then();
    }, durationMs);
  }

  private begin(): void {
    const { machine } = this;
    machine.reset();
    this.received = this.line = "";
    this.task = undefined;
    this.cancellingJog = this.awaitingReset = false;
    this.feedOverride = 100;
    this.print("", "Grbl 1.1h ['$' for help]");
    if (this.limitSwitch && this.store.get("hardLimits")) {
      machine.state = "Alarm";
      this.print("[MSG:Check Limits]");
    }
    if (machine.state === "Alarm") this.print("[MSG:'$H'|'$X' to unlock]");
  }

  private print(...lines: string[]): void {
    this.output(asciiBytes(lines.map((line) => `${line}\r\n`).join("")));
  }
}
