export {
  type ChessboardCalibration,
  type ChessboardCalibrationOptions,
  type ChessboardView,
  calibrateFromChessboard,
} from "./calibration/chessboard/calibrate.js";
export {
  calibrateFromDistances,
  type DistanceCalibrationOptions,
} from "./calibration/distances/calibrate.js";
export type { Calibration, Uncertainty } from "./calibration/result.js";
export {
  calibrateFromRotation,
  type RotationCalibration,
  type RotationCalibrationOptions,
} from "./calibration/rotation/calibrate.js";
export type { PointTrack } from "./calibration/sightings.js";
export { LensError, type LensErrorCode, type LensErrorDetails } from "./error.js";
export type { CameraEntry, LensDatabase, LensEntry, MountEntry } from "./lensfun/database.js";
export { findLens, type LensMatch, matchLens } from "./lensfun/find-lens.js";
export type { LensQuery } from "./lensfun/query.js";
export {
  type BatchOptions,
  type Channel,
  createLens,
  type DistortOptions,
  type Lens,
  type Pixel,
  type PointOptions,
  type Ray,
} from "./model/lens.js";
export type { FoldOver } from "./model/optics.js";
export type {
  ChromaticAberration,
  LensModel,
  LensOptions,
  LensProfile,
  OpenCvModel,
  Projection,
  RadiusUnit,
  Vignetting,
} from "./model/profile.js";
export { type CropArea, cropLens, resizeLens, rotateLens } from "./model/reframe.js";
export type { Rotation } from "./model/rotation.js";
export type { ImageSize } from "./model/size.js";
export { type CorrectedImage, type CorrectImageOptions, correctImage } from "./remap/correct-image.js";
export { type Correction, type CorrectionOptions, planCorrection } from "./remap/correction.js";
export type { Fit } from "./remap/fit.js";
export type { ImageLike, ImageSamples, ResampledImage } from "./remap/image.js";
export { type Mapping, type RemapOptions, remap } from "./remap/remap.js";
export type { Interpolation, ResampleOptions, Transfer } from "./remap/settings.js";
