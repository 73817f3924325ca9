export { LensError, type LensErrorCode } from "./error.js";
export {
  type BatchOptions,
  type Channel,
  createLens,
  type DistortOptions,
  type Lens,
  type Pixel,
  type PointOptions,
  type Ray,
  type Rotation,
} from "./model/lens.js";
export type { FoldOver } from "./model/optics.js";
export type {
  ChromaticAberration,
  LensModel,
  LensOptions,
  LensProfile,
  Projection,
  RadiusUnit,
  Vignetting,
} from "./model/profile.js";
export { type CropArea, cropLens, resizeLens, rotateLens } from "./model/reframe.js";
