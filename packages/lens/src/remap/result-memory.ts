import { host, nodeThreads } from "./platform.js";

// glibc takes every block above 32 MB fresh from the system, and the page faults of filling a new 22 MP result
// can cost more than resampling it. It does recycle a block of any size that fits a gap in its heap. So a gap
// is opened, by allocating pieces below that limit and freeing all but the last, and results then reuse the pages
// of those that the garbage collector has freed. Under any other allocator this changes nothing.

const PIECE_BYTES = 31 * 2 ** 20;
/** Up to three are in use. glibc picks the smallest room that fits, so the untouched rest must stay the largest. */
const RESULTS_IN_GAP = 6;
const MAX_GAP_BYTES = 2 ** 30;

/** The last piece stops the heap from shrinking over the gap. Untouched pages take no memory. */
let gap: { bytes: number; lastPiece: ArrayBuffer } | undefined;

/** An ordinary `ArrayBuffer`, which may hold old data: the caller must write every byte. */
export function allocateResult(bytes: number): ArrayBuffer {
  if (!isRecycled(bytes)) return new ArrayBuffer(bytes);
  const gapBytes = Math.min(RESULTS_IN_GAP * bytes, MAX_GAP_BYTES);
  if (gapBytes > (gap?.bytes ?? 0)) openGap(gapBytes);
  return allocateUntouched(bytes);
}

/**
 * Moves a finished result into a new `ArrayBuffer` object, without a copy. V8 counts its bytes anew, and so collects
 * dropped results at every call and not at every other, which keeps one or two fewer in memory.
 */
export function handOver(result: ArrayBuffer): ArrayBuffer {
  if (!isRecycled(result.byteLength) || typeof structuredClone !== "function") return result;
  return structuredClone(result, { transfer: [result] });
}

/** Lets the heap shrink again. */
export function releaseResultMemory(): void {
  if (gap) free([gap.lastPiece]);
  gap = undefined;
}

function isRecycled(bytes: number): boolean {
  const fits = bytes > PIECE_BYTES && 2 * bytes <= MAX_GAP_BYTES;
  return fits && host().process?.platform === "linux" && nodeThreads() !== undefined;
}

function openGap(bytes: number): void {
  releaseResultMemory();
  const allocatePieces = () =>
    Array.from({ length: Math.ceil(bytes / PIECE_BYTES) }, () => allocateUntouched(PIECE_BYTES));
  // glibc grows its heap for pieces of this size only once it has given one back to the system.
  free(allocatePieces());
  const pieces = allocatePieces();
  gap = { bytes, lastPiece: allocateUntouched(PIECE_BYTES) };
  free(pieces);
}

function allocateUntouched(bytes: number): ArrayBuffer {
  return host().process!.getBuiltinModule!("buffer").Buffer.allocUnsafeSlow(bytes).buffer;
}

/** Sending buffers to a closed port frees them now, and not at some later collection. */
function free(buffers: ArrayBuffer[]): void {
  const { port1 } = new (nodeThreads()!.MessageChannel)();
  port1.close();
  port1.postMessage(undefined, buffers);
}
