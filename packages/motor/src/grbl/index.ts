export type { Motor } from "../control/motor.js";
export type { Transport } from "../transport/transport.js";
export type { GrblAlarmName, GrblErrorName } from "./codes.js";
export { createDecoder, type GrblDecoder, type GrblEvent } from "./decode.js";
export { type GrblOptions, openGrbl } from "./driver.js";
export { encode, type GrblAxes, type GrblCommand } from "./encode.js";
export type { GrblState, GrblStatus } from "./status.js";
export { createStreamer, type GrblStreamer, type GrblStreamerOptions } from "./streamer.js";
