import type { Damage } from "./decode/sentence-reader.js";
import { type Chunk, createDecoder, type DecoderOptions, type DecoderStats } from "./decoder.js";
import type { NmeaFix } from "./fix.js";

export interface ReadOptions extends DecoderOptions {
  /** Called for each sentence that is skipped. */
  onDamage?: (damage: Damage) => void;
}

export interface StreamOptions extends ReadOptions {
  /** Checked before each fix and after each chunk. */
  signal?: AbortSignal;
}

function collect(options: ReadOptions) {
  const decoder = createDecoder(options);
  const fixes: NmeaFix[] = [];
  decoder.on("fix", (fix) => fixes.push(fix));
  if (options.onDamage) decoder.on("damage", options.onDamage);
  return { decoder, fixes };
}

/**
 * Every fix of a whole log.
 *
 * @example
 * const { fixes, stats } = readFixes(await readFile("walk.nmea"));
 */
export function readFixes(log: Chunk, options: ReadOptions = {}): { fixes: NmeaFix[]; stats: DecoderStats } {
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
  options: StreamOptions = {},
): AsyncGenerator<NmeaFix, void, undefined> {
  const { signal } = options;
  const { decoder, fixes } = collect(options);
  function* ready() {
    signal?.throwIfAborted();
    for (const fix of fixes.splice(0)) {
      yield fix;
      signal?.throwIfAborted();
    }
  }

  signal?.throwIfAborted();
  try {
    for await (const chunk of chunks) {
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
