import type { Clock } from "../core/clock.js";
import type { Supply } from "./supply.js";

/** Where the motor really is, whatever its controller believes. Steps, or turns for a DC motor. */
export interface Motion {
  position: number;
  speed: number;
  lowest: number;
  highest: number;
}

/** Short enough that the supply is steady within it. */
const SLICE_MS = 500;

/** A controller's firmware. It catches up with the clock only when it is spoken to or looked at. */
export abstract class Device {
  output: (bytes: Uint8Array) => void = () => {};
  readonly shots: { time: number; position: number; durationMs: number }[] = [];
  /** How far the simulation has come, in epoch ms. */
  protected time: number;
  protected limitSwitch = false;
  /** When silence will stop the motor. */
  protected watchdogAt = Infinity;

  constructor(
    protected readonly clock: Clock,
    readonly supply: Supply,
  ) {
    this.time = clock.now();
  }

  abstract motion(): Motion;
  /** Comes up as after a loss of power. */
  protected abstract boot(): void;
  protected abstract advance(seconds: number): void;
  protected abstract consume(byte: number): void;
  protected onWatchdog(): void {}
  /** Called when a host opens the port. */
  onConnect(): void {}

  get volts(): number {
    return this.supply.volts(this.motion().speed !== 0);
  }

  sync(): void {
    const now = this.clock.now();
    while (this.time < now) {
      const until = Math.min(now, this.time + SLICE_MS, this.watchdogAt);
      this.supply.drain(until - this.time, this.motion().speed !== 0);
      this.advance((until - this.time) / 1000);
      this.time = until;
      if (until < this.watchdogAt) continue;
      this.watchdogAt = Infinity;
      this.onWatchdog();
    }
  }

  receive(bytes: Uint8Array): void {
    this.sync();
    for (const byte of bytes) this.consume(byte);
  }

  restart(): void {
    this.sync();
    this.boot();
  }

  setLimitSwitch(pressed: boolean): void {
    this.sync();
    this.limitSwitch = pressed;
  }
}
