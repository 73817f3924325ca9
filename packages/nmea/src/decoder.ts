import { checkFunction, checkOptions, invalidArgument } from "./check.js";
import { createSentenceReader, type Damage } from "./decode/sentence-reader.js";
import { NmeaError } from "./error.js";
import type { NmeaFix, NoFix } from "./fix.js";
import { EpochSplitter } from "./fixes/epoch-splitter.js";
import { type DatingOptions, FixBuilder } from "./fixes/fix-builder.js";
import type { Sentence } from "./sentences.js";

/** Bytes in ASCII, UTF-8, a code page or UTF-16, or text. It may be cut anywhere. */
export type Chunk = Uint8Array | ArrayBuffer | string;

export interface DecoderOptions extends DatingOptions {
  /** Skips sentences that have no checksum. By default they are read when no field is missing. */
  requireChecksum?: boolean;
}

export interface DecoderEvents {
  /** Every sound sentence, of any type. */
  sentence: Sentence;
  /** One for each epoch with a position, once the next epoch starts or on `flush()` or `close()`. */
  fix: NmeaFix;
  "no-fix": NoFix;
  damage: Damage;
}

export interface DecoderStats {
  /** Sound ones, of any type. */
  sentences: number;
  fixes: number;
  /** Skipped sentences, for any reason. */
  damaged: number;
  /** The part of `damaged` that failed its checksum. */
  badChecksums: number;
}

export interface Decoder {
  /** Listeners run before it returns. Damaged input never throws; a listener's exception does, and ends the chunk. */
  write(chunk: Chunk): void;
  /** Reports the open epoch now. Call it when a live receiver pauses, so its fix does not wait for the next. */
  flush(): void;
  /** Ends the input and reports what is left. */
  close(): void;
  /** Returns the function that unsubscribes. */
  on<Name extends keyof DecoderEvents>(
    name: Name,
    listener: (event: DecoderEvents[Name]) => void,
  ): () => void;
  /** The counts so far. */
  readonly stats: DecoderStats;
}

export const DECODER_OPTIONS = ["clock", "referenceTime", "requireChecksum"] as const;

type Listeners = { [Name in keyof DecoderEvents]: ((event: DecoderEvents[Name]) => void)[] };

/** Works across realms, where `instanceof` does not. */
function bytesOf(chunk: Exclude<Chunk, string>): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (Object.prototype.toString.call(chunk) === "[object ArrayBuffer]") return new Uint8Array(chunk);
  throw invalidArgument("The input", "a Uint8Array, an ArrayBuffer or a string", chunk);
}

/**
 * Bytes in; sentences, fixes and damage out.
 *
 * @example
 * const decoder = createDecoder({ clock: Date });
 * decoder.on("fix", (fix) => console.log(fix.latitude, fix.longitude));
 * port.on("data", decoder.write);
 */
export function createDecoder(options: DecoderOptions = {}): Decoder {
  checkOptions(options, DECODER_OPTIONS);
  const { clock, referenceTime, requireChecksum = false } = options;
  if (clock !== undefined) checkFunction("clock.now", clock?.now);
  if (typeof requireChecksum !== "boolean")
    throw invalidArgument("requireChecksum", "true or false", requireChecksum);
  if (referenceTime !== undefined && !Number.isFinite(referenceTime)) {
    throw invalidArgument("referenceTime", "epoch milliseconds", referenceTime);
  }
  const stats: DecoderStats = { sentences: 0, fixes: 0, damaged: 0, badChecksums: 0 };
  const listeners: Listeners = { sentence: [], fix: [], "no-fix": [], damage: [] };
  let closed = false;

  function emit<Event>(to: ((event: Event) => void)[], event: Event): void {
    for (const listener of to) listener(event);
  }

  const builder = new FixBuilder(
    {
      fix(fix) {
        stats.fixes++;
        emit(listeners.fix, fix);
      },
      noFix: (noFix) => emit(listeners["no-fix"], noFix),
    },
    { clock, referenceTime },
  );
  const splitter = new EpochSplitter((epoch) => builder.add(epoch), clock !== undefined);
  const framer = createSentenceReader(
    {
      sentence(sentence) {
        stats.sentences++;
        splitter.add(sentence);
        emit(listeners.sentence, sentence);
      },
      other(read) {
        stats.sentences++;
        if (listeners.sentence.length > 0) emit(listeners.sentence, read());
      },
      damage(damage) {
        stats.damaged++;
        if (damage.reason === "bad-checksum") stats.badChecksums++;
        emit(listeners.damage, damage);
      },
    },
    requireChecksum,
  );

  return {
    write(chunk) {
      if (closed) throw new NmeaError("closed", "The decoder is closed. Create another for new input.");
      if (typeof chunk === "string") framer.writeText(chunk);
      else framer.write(bytesOf(chunk));
    },
    flush: () => splitter.flush(),
    close() {
      if (closed) return;
      closed = true;
      framer.end();
      splitter.flush();
      builder.stopWaiting();
    },
    on(name, listener) {
      if (typeof name !== "string" || !Object.hasOwn(listeners, name))
        throw invalidArgument("The event", "sentence, fix, no-fix or damage", name);
      checkFunction("The listener", listener);
      // Lists are replaced, never changed, so a listener may unsubscribe while it is being called.
      const lists = listeners as Record<typeof name, (typeof listener)[]>;
      const entry: typeof listener = (event) => listener(event);
      lists[name] = [...lists[name], entry];
      return () => {
        lists[name] = lists[name].filter((other) => other !== entry);
      };
    },
    get stats() {
      return { ...stats };
    },
  };
}
