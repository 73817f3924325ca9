import { host, nodeThreads } from "./platform.js";

// glibc takes every block above 32 MB fresh from the system, and the page faults of filling a new 22 MP result
// can cost more than resampling it. It does recycle a block of any size that fits a gap in its heap. So a gap
// is opened, by allocating pieces below that limit and freeing all but the last, and results then reuse the pages
// of those that the garbage collector has freed. Under any other allocator this changes nothing.

const PIECE_BYTES = 31 * 2 ** 20;
/** The result being written, the one the caller holds, and two that await collection. */
const RESULTS_IN_GAP = 4;
const MAX_GAP_BYTES = 2 ** 30;

/** The last piece stops the heap from shrinking over the gap. Untouched pages take no memory. */
let gap: { bytes: number; lastPiece: ArrayBuffer } | undefined;

/** An ordinary `ArrayBuffer`, which may hold old data: the caller must write every byte. */
export function allocateResult(bytes: number): ArrayBuffer {
  if (bytes <= PIECE_BYTES || host().process?.platform !== "linux" || !nodeThreads())
    return new ArrayBuffer(bytes);
  const gapBytes = RESULTS_IN_GAP * bytes;
  if (gapBytes > (gap?.bytes ?? 0) && gapBytes <= MAX_GAP_BYTES) openGap(gapBytes);
  return allocateUntouched(bytes);
}

/** Lets the heap shrink again. */
export function releaseResultMemory(): void {
  if (gap) free([gap.lastPiece]);
  gap = undefined;
}

function openGap(bytes: number): void {
  releaseResultMemory();
  // glibc serves blocks of this size from its heap only once it has seen a larger one freed.
  free([allocateUntouched(PIECE_BYTES + 2 ** 19)]);
  const pieces = Array.from({ length: Math.ceil(bytes / PIECE_BYTES) }, () => allocateUntouched(PIECE_BYTES));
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
