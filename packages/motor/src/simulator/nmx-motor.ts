import { RAMP_STEPS } from "../nmx/tables.js";
import { Axis, type Goal } from "./axis.js";

/** One of the NMX's three motors. Its axis counts microsteps of the setting that it starts with. */
export class NmxMotor {
  readonly axis = new Axis();
  enabled = true;
  speed = 0;
  acceleration = 15_000;
  maxSpeed = 5000;
  programStart = 0;
  programStop = 0;
  microsteps: number;
  /** The count, in the axis's unit, less the true position. */
  private countOffset = 0;
  private goal: Goal | "endless" | undefined;

  constructor(private readonly axisMicrosteps: number) {
    this.microsteps = axisMicrosteps;
  }

  get running(): boolean {
    return this.goal !== undefined;
  }

  get count(): number {
    return Math.round((this.axis.position + this.countOffset) / this.stepSize);
  }

  set count(value: number) {
    this.countOffset = value * this.stepSize - this.axis.position;
  }

  private get stepSize(): number {
    return this.axisMicrosteps / this.microsteps;
  }

  boot(): void {
    this.stop();
    this.enabled = true;
    this.speed = this.count = 0;
    this.acceleration = 15_000;
    this.maxSpeed = 5000;
  }

  stop(): void {
    this.axis.halt();
    this.goal = undefined;
  }

  /** 0 steps is a run without end. */
  move(direction: number, steps: number): void {
    if (!this.enabled || this.speed === 0) return;
    if (steps > 0) {
      this.moveBy(direction * steps, this.speed);
      return;
    }
    this.speed = direction * Math.abs(this.speed);
    this.goal = "endless";
  }

  private moveBy(steps: number, stepsPerSecond: number, stepSize = this.stepSize): void {
    const speed = Math.min(this.maxSpeed, Math.abs(stepsPerSecond)) * stepSize;
    if (!this.enabled || !(speed > 0) || steps === 0) return;
    const distance = steps * this.stepSize;
    const rampLength = Math.min(RAMP_STEPS * stepSize, Math.abs(distance) / 2);
    this.goal = { target: this.axis.position + distance, speed, acceleration: speed ** 2 / (2 * rampLength) };
    this.axis.velocity = 0;
  }

  /** A go-to runs at max speed in quarter steps. */
  goTo(count: number): void {
    this.moveBy(count - this.count, this.maxSpeed, this.axisMicrosteps / 4);
  }

  advance(seconds: number): void {
    const { goal, axis } = this;
    if (goal === "endless") {
      const speed = Math.max(-this.maxSpeed, Math.min(this.maxSpeed, this.speed)) * this.stepSize;
      axis.advance(seconds, { speed, acceleration: this.acceleration * this.stepSize });
      if (speed === 0 && axis.velocity === 0) this.stop();
    } else if (goal && axis.advance(seconds, goal) > 0) {
      this.goal = undefined;
    }
  }
}
