import { type Clock, Timer } from "../clock.js";
import type { Exclusion } from "../selection/rejection.js";

export type Trouble = Exclude<Exclusion, "permission">;

export interface HealthOptions {
  /** The longest quiet spell that is no fault, as things stand. */
  silenceMs(): number;
  recoveryMs: number;
  /** Called when `trouble` changes because time has passed. */
  onTimeout(): void;
}

/** The wait for recovery stops growing at 32 times its first length. */
const MAX_DOUBLINGS = 5;
/** A provider that has worked for this long starts afresh. */
const FORGIVEN_AFTER_MS = 600_000;

/** Judges one running provider for one subscription. Timers do the measuring, so a clock that is set cannot fool it. */
export class Health {
  trouble: Trouble | undefined;
  /** Whether it has given a fix since it was last in trouble. */
  proven = false;
  private readonly clock: Clock;
  private readonly options: HealthOptions;
  private readonly silence: Timer;
  private readonly recovery: Timer;
  private waitedOut = false;
  private recoveries = 0;
  private recoveredAt = -Infinity;

  constructor(clock: Clock, options: HealthOptions) {
    this.clock = clock;
    this.options = options;
    this.silence = new Timer(clock);
    this.recovery = new Timer(clock);
    this.awaitFix();
  }

  onFix(): void {
    this.proven = true;
    this.awaitFix();
    if (this.trouble === "recovering") {
      if (this.waitedOut) this.trust();
    } else if (this.trouble) this.startRecovery();
  }

  fail(trouble: Exclude<Trouble, "recovering">): void {
    if (!this.trouble && this.clock.now() - this.recoveredAt > FORGIVEN_AFTER_MS) this.recoveries = 0;
    this.trouble = trouble;
    this.proven = false;
    this.close();
  }

  /** Ends the recovery now. */
  trust(): void {
    this.trouble = undefined;
    this.recovery.clear();
    this.recoveries++;
    this.recoveredAt = this.clock.now();
  }

  close(): void {
    this.silence.clear();
    this.recovery.clear();
  }

  private awaitFix(): void {
    this.silence.set(this.options.silenceMs(), () => {
      this.fail("silent");
      this.options.onTimeout();
    });
  }

  private startRecovery(): void {
    const waitMs = this.options.recoveryMs * 2 ** Math.min(this.recoveries, MAX_DOUBLINGS);
    this.trouble = "recovering";
    this.waitedOut = false;
    if (waitMs === 0) this.trust();
    else {
      this.recovery.set(waitMs, () => {
        this.waitedOut = true;
        // Any other source must show with one more fix that it has not gone quiet again.
        if (this.options.silenceMs() !== Infinity) return;
        this.trust();
        this.options.onTimeout();
      });
    }
  }
}
