import { type Clock, sleep } from "../core/clock.js";
import { MotorError, messageOf } from "../core/error.js";
import { createQueue } from "../core/queue.js";
import { closeQuietly, type Transport } from "../transport/transport.js";

/** Takes the next bytes of a reply. Returns nothing while more are needed, and throws on wrong ones. */
export type Collect<T> = (bytes: Uint8Array) => { value: T } | undefined;

export interface LinkOptions {
  clock: Clock;
  replyTimeoutMs: number;
  /** Least time from one write to the next. */
  spacingMs: number;
  echo: boolean;
}

/** Longer than the 16 ms for which USB serial adapters hold bytes back. */
const QUIET_MS = 40;

/** One request at a time over a transport, without ever taking a late reply for the current one. */
export class Link {
  readonly clock: Clock;
  /** Sees every byte, for protocols in which the controller speaks unasked. */
  onData: ((bytes: Uint8Array) => void) | undefined;
  onBroken: ((error: MotorError) => void) | undefined;

  private readonly inTurn = createQueue();
  private readonly unsubscribe: (() => void)[];
  private pending: { take(bytes: Uint8Array): void; fail(error: unknown): void } | undefined;
  private echoes: number[] = [];
  private broken: MotorError | undefined;
  /** Bytes that belong to no request may still be on their way. */
  private outOfStep = false;
  private strayCount = 0;
  private wroteAt = -Infinity;

  constructor(
    private readonly transport: Transport,
    private readonly options: LinkOptions,
  ) {
    this.clock = options.clock;
    this.unsubscribe = [
      transport.on("data", (bytes) => this.receive(bytes)),
      transport.on("close", (cause) => this.break("The port closed", cause)),
    ];
  }

  /** Sends a command that has no reply. */
  send(bytes: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      await this.keepSpacing();
      this.write(bytes);
    });
  }

  request<T>(bytes: Uint8Array, collect: Collect<T>, timeoutMs = this.options.replyTimeoutMs): Promise<T> {
    return this.inTurn(async () => {
      const recovering = this.outOfStep;
      if (recovering) await this.waitForQuiet();
      await this.keepSpacing();
      const value = await this.exchange(bytes, collect, timeoutMs);
      if (recovering) {
        // A reply later than the quiet time looks like ours, but then ours follows it.
        if (!(await this.staysQuiet())) throw new MotorError("invalid-reply", "An earlier reply came late.");
        this.outOfStep = false;
      }
      return value;
    });
  }

  async close(): Promise<void> {
    for (const unsubscribe of this.unsubscribe) unsubscribe();
    this.broken ??= new MotorError("closed", "The motor is closed. Open it again.");
    this.pending?.fail(this.broken);
    await closeQuietly(this.transport);
  }

  private exchange<T>(bytes: Uint8Array, collect: Collect<T>, timeoutMs: number): Promise<T> {
    return new Promise((resolve, reject) => {
      const finish = () => {
        this.clock.clearTimeout(timer);
        this.pending = undefined;
      };
      const fail = (error: unknown) => {
        finish();
        this.outOfStep = true;
        reject(error);
      };
      const take = (chunk: Uint8Array) => {
        try {
          const reply = collect(chunk);
          if (!reply) return;
          finish();
          resolve(reply.value);
        } catch (error) {
          fail(error);
        }
      };
      const timer = this.clock.setTimeout(
        () => fail(new MotorError("timeout", `No reply came within ${timeoutMs} ms.`)),
        timeoutMs,
      );
      this.pending = { take, fail };
      try {
        this.write(bytes);
      } catch (error) {
        fail(error);
      }
    });
  }

  private write(bytes: Uint8Array): void {
    if (this.broken) throw this.broken;
    if (bytes.length === 0) return;
    this.wroteAt = this.clock.now();
    if (this.options.echo) this.echoes.push(...bytes);
    const onFailure = (cause: unknown) => this.break("A write failed", cause);
    try {
      // Not awaited: a write to a pulled USB cable may never settle, and silence is caught anyway.
      this.transport.write(bytes)?.catch(onFailure);
    } catch (cause) {
      throw onFailure(cause);
    }
  }

  private receive(chunk: Uint8Array): void {
    let start = 0;
    while (start < chunk.length && this.echoes.length > 0) {
      if (chunk[start++] === this.echoes.shift()) continue;
      this.echoes = [];
      this.pending?.fail(new MotorError("invalid-reply", "The echo differs from what was sent."));
      this.outOfStep = true;
    }
    if (start === chunk.length) return;
    const bytes = start === 0 ? chunk : chunk.subarray(start);
    this.onData?.(bytes);
    if (this.pending) {
      this.pending.take(bytes);
    } else {
      this.strayCount++;
      this.outOfStep = true;
    }
  }

  private async staysQuiet(): Promise<boolean> {
    const before = this.strayCount;
    await sleep(this.clock, QUIET_MS);
    return this.strayCount === before;
  }

  private async waitForQuiet(): Promise<void> {
    const deadline = this.clock.now() + this.options.replyTimeoutMs;
    while (!(await this.staysQuiet())) {
      if (this.clock.now() > deadline) throw new MotorError("invalid-reply", "Bytes keep arriving unasked.");
    }
    this.echoes = [];
  }

  private keepSpacing(): Promise<void> {
    return sleep(this.clock, this.wroteAt + this.options.spacingMs - this.clock.now());
  }

  private break(what: string, cause: unknown): MotorError {
    if (!this.broken) {
      const detail = cause === undefined ? "" : ` (${messageOf(cause)})`;
      this.broken = new MotorError("link-lost", `${what}${detail}.`, { cause });
      this.pending?.fail(this.broken);
      this.onBroken?.(this.broken);
    }
    return this.broken;
  }
}
