// The parts of the host that resampling uses. They are typed here because a main entry has no DOM types, and
// looked up at each use because any of them may be missing.

export interface KernelMemory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): number;
}

export interface Kernel {
  renderBand(header: number): void;
}

interface Host {
  WebAssembly?: {
    compile(bytes: Uint8Array): Promise<object>;
    instantiate(module: object, imports: object): Promise<{ exports: Kernel }>;
    Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => KernelMemory;
  };
  Worker?: new (url: string) => { postMessage(message: unknown): void; terminate(): void; onerror: unknown };
  process?: Partial<Pick<NodeJS.Process, "getBuiltinModule" | "platform">>;
  crossOriginIsolated?: boolean;
}

export function host(): Host {
  return globalThis as Host;
}

export function nodeThreads() {
  return host().process?.getBuiltinModule?.("worker_threads");
}

export async function instantiate(module: object, memory: KernelMemory): Promise<Kernel> {
  return (await host().WebAssembly!.instantiate(module, { env: { memory } })).exports;
}
