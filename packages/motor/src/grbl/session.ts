import { succeeds } from "../control/driver.js";
import type { Link } from "../control/link.js";
import { asciiBytes } from "../core/bytes.js";
import { sleep } from "../core/clock.js";
import { MotorError } from "../core/error.js";
import { createDecoder, type GrblEvent } from "./decode.js";
import { encode, type GrblCommand } from "./encode.js";
import type { GrblStatus } from "./status.js";

/** GRBL's authors ask for at most five reports a second. */
const STATUS_PERIOD_MS = 200;
/** An Uno's bootloader holds the firmware back for up to two seconds after the port opens. */
const BOOT_MS = 2500;
/** GRBL pauses for 500 ms after an alarm. */
const RESET_MS = 1500;
/** At 115200 baud the settings take 35 ms to list, but an EEPROM write is slow. */
const SYSTEM_COMMAND_MS = 1000;

/** The conversation with GRBL, one line at a time, and what it says unasked. */
export class GrblSession {
  /** A banner came that nobody asked for. */
  restarted = false;
  /** The last alarm, until a reset or an unlock. */
  alarm: Extract<GrblEvent, { type: "alarm" }> | undefined;

  private readonly decoder = createDecoder();
  private fresh: GrblEvent[] = [];
  private banners = 0;
  private statusAt = -Infinity;
  /** A line may lie in GRBL's buffer without its end. */
  private lineMayBeOpen = false;

  constructor(private readonly link: Link) {
    link.onData = (bytes) => {
      this.fresh = this.decoder.push(bytes);
      for (const event of this.fresh) {
        if (event.type === "alarm") this.alarm = event;
        if (!isBanner(event)) continue;
        this.restarted = true;
        this.banners++;
      }
    };
  }

  /** After a limit alarm GRBL answers nothing until it is reset. */
  get deaf(): boolean {
    return !this.restarted && (this.alarm?.name === "hardLimit" || this.alarm?.name === "softLimit");
  }

  send(command: GrblCommand): Promise<void> {
    return this.link.send(encode(command));
  }

  async status(): Promise<GrblStatus> {
    const { clock } = this.link;
    await sleep(clock, this.statusAt + STATUS_PERIOD_MS - clock.now());
    this.statusAt = clock.now();
    const events = await this.ask(encode({ type: "status" }), (event) => event.type === "status");
    return events.at(-1) as GrblStatus;
  }

  /** Sends a line that GRBL answers at once. Resolves to what came before the `ok`. */
  async line(command: GrblCommand): Promise<GrblEvent[]> {
    const isAnswer = (event: GrblEvent) => event.type === "ok" || event.type === "error";
    // "#" is a syntax error wherever it stands, so the half line is refused rather than run.
    if (this.lineMayBeOpen) await this.ask(asciiBytes("#\n"), isAnswer);
    this.lineMayBeOpen = true;
    const slow = command.type === "getSettings" || command.type === "setSetting";
    const events = await this.ask(encode(command), isAnswer, slow ? SYSTEM_COMMAND_MS : undefined);
    const answer = events.at(-1);
    // An error can also mean that noise cut the line in two.
    if (answer?.type === "error") {
      throw new MotorError("refused", `GRBL refused ${command.type}: error ${answer.code}, ${answer.name}.`);
    }
    this.lineMayBeOpen = false;
    return events;
  }

  /** Says nothing until the banner has come, since bytes sent to a booting board are lost. */
  async waitForBoot(): Promise<void> {
    const booted = this.restarted || (await succeeds(this.ask(new Uint8Array(), isBanner, BOOT_MS)));
    if (!booted) {
      // The board was already running, and may be moving. A reset in motion would raise an alarm.
      await this.send({ type: "feedHold" });
      for (let tries = 0; tries < 50; tries++) {
        const status = await this.status().catch(() => undefined);
        if (!status || !isMoving(status)) break;
      }
      await this.reset();
    }
    this.restarted = false;
  }

  /** Drops the queue and keeps the position. */
  async reset(): Promise<void> {
    const { banners, restarted } = this;
    // The messages that follow the banner can fail the request, though the reset has happened.
    await succeeds(this.ask(encode({ type: "softReset" }), isBanner, RESET_MS));
    if (this.banners === banners) throw new MotorError("timeout", "No banner followed a reset.");
    this.restarted = restarted;
    this.lineMayBeOpen = false;
    this.alarm = undefined;
  }

  private ask(bytes: Uint8Array, isLast: (event: GrblEvent) => boolean, timeoutMs?: number) {
    const events: GrblEvent[] = [];
    const collect = () => {
      for (const event of this.fresh) {
        events.push(event);
        if (isLast(event)) return { value: events };
      }
      return undefined;
    };
    return this.link.request(bytes, collect, timeoutMs);
  }
}

/** Either half of the banner will do, since missing a restart is worse than any noise. */
function isBanner(event: GrblEvent): boolean {
  return event.type === "banner" || (event.type === "unknown" && /Grbl|for help/.test(event.text));
}

export function isMoving({ state, substate }: GrblStatus): boolean {
  if (state === "Hold") return substate !== 0;
  if (state === "Door") return (substate ?? 0) > 1;
  return state === "Run" || state === "Jog" || state === "Home";
}
