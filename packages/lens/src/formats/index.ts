export { readLensfun } from "./lensfun-reader.js";
export type { LensfunLabels } from "./lensfun-writer.js";
export { type ReadLensOptions, readLens } from "./read-lens.js";
export type { FileContent, ReadLimits, ReadOptions } from "./source.js";
export { type LensFormat, type WriteLensOptions, writeLens } from "./write-lens.js";
