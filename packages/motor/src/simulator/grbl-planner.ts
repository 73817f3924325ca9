import { STEP_RATE } from "../grbl/codes.js";
import { Axis } from "./axis.js";
import type { GrblSettingsStore } from "./grbl-settings.js";

export const PLANNER_BLOCKS = 15;

/** One straight move. Lengths are in mm and times in seconds. */
interface Block {
  from: number[];
  to: number[];
  direction: number[];
  length: number;
  /** What the line asked for, which is also what GRBL reports. */
  feed: number;
  /** At least the slowest step rate, whatever was asked. */
  speed: number;
  acceleration: number;
}

/** GRBL's motion queue. Positions are in steps. It slows to a stop at every corner. */
export class GrblPlanner {
  /** True positions, which a loss of power does not zero. */
  readonly axes = [new Axis(), new Axis(), new Axis()];
  private readonly path = new Axis();
  private blocks: Block[] = [];
  private zero = [0, 0, 0];

  constructor(private readonly settings: GrblSettingsStore) {}

  get queued(): number {
    return this.blocks.length;
  }

  get moving(): boolean {
    return this.path.velocity !== 0;
  }

  /** In mm/s. */
  get reportedSpeed(): number {
    return Math.min(this.path.velocity, this.blocks[0]?.feed ?? 0);
  }

  /** The machine position in mm, now or once the queue has run. */
  position(when: "now" | "planned"): number[] {
    const steps = (when === "planned" && this.blocks.at(-1)?.to) || this.axes.map(({ position }) => position);
    return steps.map(
      (step, axis) => Math.round(step - this.zero[axis]!) / this.settings.get("stepsPerMm", axis),
    );
  }

  /** `target` is in machine mm, and `feed` in mm/s. */
  add(target: number[], feed: number): void {
    const from = this.blocks.at(-1)?.to ?? this.axes.map(({ position }) => position);
    const perMm = from.map((_, axis) => this.settings.get("stepsPerMm", axis));
    const to = target.map((mm, axis) => Math.round(mm * perMm[axis]!) + this.zero[axis]!);
    const delta = to.map((steps, axis) => (steps - from[axis]!) / perMm[axis]!);
    const length = Math.hypot(...delta);
    if (!(length > 0)) return;
    const direction = delta.map((mm) => mm / length);
    const limit = (name: "maxMmPerMinute" | "acceleration") =>
      Math.min(...direction.map((share, axis) => this.settings.get(name, axis) / Math.abs(share)));
    const slowest =
      STEP_RATE.min / Math.max(...direction.map((share, axis) => Math.abs(share) * perMm[axis]!));
    const capped = Math.min(feed, limit("maxMmPerMinute") / 60);
    const acceleration = Math.max(1e-3, limit("acceleration"));
    this.blocks.push({
      from,
      to,
      direction,
      length,
      feed: capped,
      speed: Math.max(capped, slowest),
      acceleration,
    });
  }

  /** With `braking`, it ramps down and keeps the rest of the queue. `override` scales the feed. */
  advance(seconds: number, braking: boolean, override: number): void {
    let left = seconds;
    for (let block = this.blocks[0]; block && left > 0; block = this.blocks[0]) {
      const { path } = this;
      const { length, acceleration } = block;
      const roomSquared = path.velocity ** 2 - 2 * acceleration * (length - path.position);
      if (braking && roomSquared <= 0) {
        left = path.advance(left, { speed: 0, acceleration });
      } else {
        const exitSpeed = braking ? Math.sqrt(roomSquared) : this.exitSpeed(override);
        const speed = braking ? path.velocity : block.speed * override;
        left = path.advance(left, { target: length, speed, acceleration, exitSpeed });
      }
      this.place(block, left > 0);
    }
  }

  /** Stops dead and forgets the queue. */
  clear(): void {
    this.blocks = [];
    this.path.position = this.path.velocity = 0;
    for (const axis of this.axes) axis.halt();
  }

  zeroHere(): void {
    this.zero = this.axes.map(({ position }) => position);
  }

  private place(block: Block, finished: boolean): void {
    const share = finished ? 1 : this.path.position / block.length;
    this.axes.forEach((axis, i) => {
      const steps = block.to[i]! - block.from[i]!;
      axis.moveBy(block.from[i]! + steps * share - axis.position);
      if (finished) axis.position = block.to[i]!;
      axis.velocity = (this.path.velocity * steps) / block.length + 0;
    });
    if (!finished) return;
    this.blocks.shift();
    this.path.position = 0;
    if (this.blocks.length === 0) this.clear();
  }

  /** The fastest way out of the first block from which the rest of the queue can still stop. */
  private exitSpeed(override: number): number {
    let speed = 0;
    for (let i = this.blocks.length - 1; i > 0; i--) {
      const block = this.blocks[i]!;
      const before = this.blocks[i - 1]!;
      const straight =
        block.direction.reduce((dot, share, axis) => dot + share * before.direction[axis]!, 0) > 0.999;
      const reachable = Math.sqrt(speed ** 2 + 2 * block.acceleration * block.length);
      speed = straight ? Math.min(reachable, block.speed * override, before.speed * override) : 0;
    }
    return speed;
  }
}
