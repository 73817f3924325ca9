export { createDecoder, type GrblDecoder, type GrblEvent } from "./decode.js";
export { type GrblOptions, openGrbl } from "./driver.js";
export { encode, type GrblAxes, type GrblCommand } from "./encode.js";
export type { GrblState, GrblStatus } from "./status.js";
export { createStreamer, type GrblStreamer } from "./streamer.js";
