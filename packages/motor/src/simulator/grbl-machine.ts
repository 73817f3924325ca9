import { ALARMS, ERRORS, MAX_LINE_LENGTH, SETTINGS } from "../grbl/codes.js";
import { defaultModes, parseBlock } from "./grbl-gcode.js";
import { GrblPlanner, PLANNER_BLOCKS } from "./grbl-planner.js";
import { GrblReporter } from "./grbl-report.js";
import type { GrblSettingsStore } from "./grbl-settings.js";

/** A line that is being run. It yields while it waits for motion or time, and returns GRBL's status code. */
export type Task = Generator<void, number, void>;

export interface MachineHost {
  now(): number;
  print(...lines: string[]): void;
  raiseAlarm(code: number): void;
  onFlood(on: boolean): void;
}

/** What GRBL does with each line. */
export class GrblMachine {
  readonly planner: GrblPlanner;
  readonly reporter: GrblReporter;
  state: "Idle" | "Run" | "Jog" | "Hold" | "Door" | "Alarm" | "Sleep" = "Idle";
  modes = defaultModes();
  workOffset = [0, 0, 0];

  constructor(
    private readonly settings: GrblSettingsStore,
    private readonly host: MachineHost,
  ) {
    this.planner = new GrblPlanner(settings);
    this.reporter = new GrblReporter(settings, this.planner);
  }

  reset(): void {
    this.planner.clear();
    this.setFlood(false);
    this.modes = defaultModes();
    this.workOffset = [0, 0, 0];
    this.reporter.offsetCountdown = this.reporter.overrideCountdown = 0;
  }

  setFlood(on: boolean): void {
    if (on === (this.modes.coolant === "M8")) return;
    this.modes.coolant = on ? "M8" : "M9";
    this.reporter.overrideCountdown = 0;
    this.host.onFlood(on);
  }

  *run(line: string): Task {
    if (line === "") return 0;
    if (line.length > MAX_LINE_LENGTH) return ERRORS.lineTooLong;
    if (line.startsWith("$J=")) {
      return this.state === "Idle" || this.state === "Jog"
        ? yield* this.gcode(line.slice(3), true)
        : ERRORS.notIdle;
    }
    if (line.startsWith("$")) return yield* this.system(line.slice(1));
    return this.state === "Alarm" || this.state === "Jog" ? ERRORS.locked : yield* this.gcode(line, false);
  }

  private *finishMotion(): Generator<void, void, void> {
    while (this.planner.queued > 0) yield;
  }

  private *gcode(line: string, isJog: boolean): Task {
    const block = parseBlock(line, this.modes, isJog);
    if (typeof block === "number") return block;
    const { modes, action, axes } = block;
    if (action === "G4" || action === "G92" || modes.coolant !== this.modes.coolant)
      yield* this.finishMotion();
    this.setFlood(modes.coolant === "M8");
    if (!isJog) this.modes = modes;
    for (const end = this.host.now() + 1000 * block.dwellSeconds; this.host.now() < end; ) yield;
    if (axes.every((value) => value === undefined)) return 0;

    const planned = this.planner.position("planned");
    if (action === "G92") {
      this.workOffset = axes.map((value, i) =>
        value === undefined ? this.workOffset[i]! : planned[i]! - value,
      );
      this.reporter.offsetCountdown = 0;
      return 0;
    }
    const base = action === "G53" ? [0, 0, 0] : modes.distance === "G91" ? planned : this.workOffset;
    const target = axes.map((value, i) => (value === undefined ? planned[i]! : base[i]! + value));
    const outside = target.some((mm, axis) => mm > 0 || mm < -this.settings.get("travel", axis));
    if (outside && this.settings.get("softLimits")) {
      if (isJog) return ERRORS.jogBeyondTravel;
      this.host.raiseAlarm(ALARMS.softLimit);
      // The line is answered only when a reset ends the alarm.
      for (;;) yield;
    }
    while (this.planner.queued >= PLANNER_BLOCKS) yield;
    this.planner.add(target, isJog || modes.motion === "G1" ? modes.feed / 60 : Infinity);
    if (this.state === "Idle" && this.planner.queued > 0) this.state = isJog ? "Jog" : "Run";
    return 0;
  }

  private *system(command: string): Task {
    const { host, settings, modes } = this;
    if (command === "") host.print("[HLP:$$ $# $G $I $N $x=val $Nx=line $J=line $SLP $C $X $H ~ ! ? ctrl-x]");
    else if (command === "G") {
      const { motion, units, distance, spindle, coolant, feed } = modes;
      host.print(
        `[GC:${motion} G54 G17 ${units} ${distance} G94 ${spindle} ${coolant} T0 F${feed.toFixed(0)} S0]`,
      );
    } else if (command === "X") {
      if (this.state !== "Alarm") return 0;
      host.print("[MSG:Caution: Unlocked]");
      this.state = "Idle";
    } else if (command === "$" && this.state !== "Run") host.print(...settings.list());
    else if (this.state !== "Idle" && this.state !== "Alarm") return ERRORS.notIdle;
    else if (command === "#") host.print(...this.reporter.offsets(this.workOffset));
    else if (command === "I") host.print("[VER:1.1h.20190830:]", "[OPT:V,15,128]");
    else if (command === "N") host.print("$N0=", "$N1=");
    else if (command === "SLP") this.sleep();
    else if (command === "H") return yield* this.home();
    else return this.store(command);
    return 0;
  }

  private sleep(): void {
    this.state = "Sleep";
    this.setFlood(false);
    this.reporter.overrideCountdown = 0;
  }

  /** The switches are taken to be where the machine position is 0. */
  private *home(): Task {
    if (!this.settings.get("homing")) return ERRORS.homingDisabled;
    this.planner.add([0, 0, 0], Infinity);
    this.state = this.planner.queued > 0 ? "Run" : "Idle";
    yield* this.finishMotion();
    return 0;
  }

  private store(command: string): number {
    const [, id, value] = /^(\d+)=([-+]?[\d.]+)$/.exec(command) ?? [];
    if (id === undefined || Number.isNaN(Number(value))) {
      return /^(\d+$|[CGHIJNRSX#$])/.test(command) ? ERRORS.unknownSystemCommand : ERRORS.badNumber;
    }
    if (Number(id) === SETTINGS.reportInches) this.reporter.offsetCountdown = 0;
    return this.settings.set(Number(id), Number(value));
  }
}
