import { checkFunction, checkOptions, invalidArgument } from "./check.js";
import type { Damage } from "./decode/sentence-reader.js";
import {
  type Chunk,
  createDecoder,
  DECODER_OPTIONS,
  type DecoderOptions,
  type DecoderStats,
} from "./decoder.js";
import type { NmeaFix } from "./fix.js";
import { pull } from "./pull.js";

export interface ReadFixesOptions extends DecoderOptions {
  /** Called for each sentence that is skipped. */
  onDamage?: (damage: Damage) => void;
}

export interface StreamFixesOptions extends ReadFixesOptions {
  signal?: AbortSignal;
  /** The longest wait for the next chunk. Default: no limit. */
  timeoutMs?: number;
}

export interface FixLog {
  /** In the log's order. */
  fixes: NmeaFix[];
  stats: DecoderStats;
}

const READ_OPTIONS = [...DECODER_OPTIONS, "onDamage"] as const;

function collect({ clock, referenceTime, requireChecksum, onDamage }: ReadFixesOptions) {
  const decoder = createDecoder({ clock, referenceTime, requireChecksum });
  const fixes: NmeaFix[] = [];
  decoder.on("fix", (fix) => fixes.push(fix));
  if (onDamage !== undefined) {
    checkFunction("onDamage", onDamage);
    decoder.on("damage", onDamage);
  }
  return { decoder, fixes };
}

/**
 * Every fix of a whole log.
 *
 * @example
 * const { fixes, stats } = readFixes(await readFile("walk.nmea"));
 */
export function readFixes(log: Chunk, options: ReadFixesOptions = {}): FixLog {
  checkOptions(options, READ_OPTIONS);
  const { decoder, fixes } = collect(options);
  decoder.write(log);
  decoder.close();
  return { fixes, stats: decoder.stats };
}

/**
 * The fixes of a log of any size, in constant memory.
 *
 * @example
 * for await (const fix of streamFixes(createReadStream("voyage.nmea"))) console.log(fix.time);
 */
export async function* streamFixes(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  options: StreamFixesOptions = {},
): AsyncGenerator<NmeaFix, void, undefined> {
  checkOptions(options, [...READ_OPTIONS, "signal", "timeoutMs"]);
  const { signal, timeoutMs = Infinity } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    throw invalidArgument("signal", "an AbortSignal", signal);
  if (typeof timeoutMs !== "number" || !(timeoutMs > 0))
    throw invalidArgument("timeoutMs", "a number above 0", timeoutMs);
  const isList = typeof chunks === "object" && chunks !== null && !ArrayBuffer.isView(chunks);
  if (!isList || !(Symbol.asyncIterator in chunks || Symbol.iterator in chunks))
    throw invalidArgument("The input", "a stream or a list of chunks (readFixes takes a whole log)", chunks);
  const input = Symbol.asyncIterator in chunks ? pull(chunks, signal, timeoutMs) : chunks;
  // React Native's signals have no throwIfAborted.
  const checkSignal = () => {
    if (signal?.aborted) throw signal.reason;
  };
  const { decoder, fixes } = collect(options);
  function* ready() {
    checkSignal();
    for (const fix of fixes.splice(0)) {
      yield fix;
      checkSignal();
    }
  }

  checkSignal();
  try {
    for await (const chunk of input) {
      decoder.write(chunk);
      yield* ready();
    }
  } catch (error) {
    // What was read before the input failed is still good.
    decoder.close();
    yield* ready();
    throw error;
  }
  decoder.close();
  yield* ready();
}
