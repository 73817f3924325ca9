export type { ReadLimits } from "../limits.js";
export { readLensfun } from "./lensfun-reader.js";
export { type ReadLensOptions, readLens } from "./read-lens.js";
export type { FileContent, ReadOptions } from "./source.js";
export { type LensFormat, type WriteLensOptions, writeLens } from "./write-lens.js";
