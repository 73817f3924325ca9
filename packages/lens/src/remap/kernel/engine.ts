import { host, instantiate, type Kernel, type KernelMemory } from "../platform.js";
import { KERNEL_BASE64, SHARED_FLAG } from "./binary.generated.js";
import { Crew } from "./crew.js";

const PAGE_BYTES = 65536;
/** 2 GB, which keeps addresses positive in 32 bits. */
const MAX_PAGES = 32768;

/** The kernel could not finish a job, though a simpler way of rendering can. */
export class KernelFailure extends Error {}

/** An instance of the kernel. It has a crew if its memory is shared. */
export interface Engine {
  readonly kernel: Kernel;
  readonly memory: KernelMemory;
  readonly crew: Crew | undefined;
}

/** Gives undefined where WebAssembly or its SIMD is missing or forbidden, or the memory is refused. */
export async function createEngine(isShared: boolean): Promise<Engine | undefined> {
  const { WebAssembly } = host();
  if (!WebAssembly) return undefined;
  try {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    if (isShared) bytes[SHARED_FLAG.index] = SHARED_FLAG.value;
    const module = await WebAssembly.compile(bytes);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: isShared });
    const kernel = await instantiate(module, memory);
    return { kernel, memory, crew: isShared ? new Crew(module, memory) : undefined };
  } catch {
    return undefined;
  }
}

/** Grows the memory to at least `bytes`. Earlier views of it may be void afterwards. */
export function reserve(memory: KernelMemory, bytes: number): ArrayBufferLike {
  const pages = Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES);
  try {
    if (pages > 0) memory.grow(pages);
  } catch (cause) {
    throw new KernelFailure(`The kernel cannot have ${bytes} bytes of memory.`, { cause });
  }
  return memory.buffer;
}
