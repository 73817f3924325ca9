export { type CsvColumn, type CsvOptions, csvColumns, type DateOrder } from "./csv/options.js";
export { TrackError, type TrackErrorCode, type TrackErrorDetails, type TrackLimitName } from "./error.js";
export {
  createTrackMeter,
  type MeasureOptions,
  measureTrack,
  type TrackMeter,
  type TrackStatistics,
} from "./measure/measure-track.js";
export type {
  Box,
  Fix,
  Labels,
  Route,
  Segments,
  TextFormat,
  Track,
  TrackDocument,
  TrackFormat,
  TrackPoint,
  TrackRemedy,
  TrackStreamEvent,
  TrackWarning,
  TrackWarningCode,
} from "./model.js";
export type { ReadOptions, TrackLimits } from "./read/options.js";
export { type ReadResult, readTrack } from "./read/read-track.js";
export {
  type ReadProgress,
  type ReadStreamOptions,
  readTrackStream,
  type TrackSource,
  type WebStream,
} from "./read/read-track-stream.js";
export type { TrackInput } from "./read/reader.js";
export { type ThinOptions, thinTrack } from "./thin/thin-track.js";
export type { Projection } from "./thin/view.js";
export { trackMediaTypes } from "./write/media-types.js";
export { writeTrack } from "./write/write-track.js";
export { type TrackEvents, type WriteStreamOptions, writeTrackStream } from "./write/write-track-stream.js";
export type { WriteOptions } from "./write/writer.js";
