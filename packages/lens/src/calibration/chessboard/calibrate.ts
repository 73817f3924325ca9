import { checkFlags, checkOptions, checkPoint, oneOf, positive, refuse } from "../../checks.js";
import { LensError } from "../../error.js";
import type { OpenCvModel } from "../../model/profile.js";
import { type ImageSize, toSize } from "../../model/size.js";
import { ASPECT, CENTRE, DENOMINATOR, FOCAL, FreeCamera, RADIAL, TANGENTIAL } from "../camera.js";
import { transpose, type Vector3, vectorAt } from "../matrix3.js";
import { reachOf, reachWarnings } from "../reach.js";
import { type Calibration, refuseCalibration } from "../result.js";
import { describeUncertainty, requireKnownFocalLength } from "../uncertainty.js";
import { dot } from "../vector.js";
import { type Corner, POSE_UNKNOWNS, viewCost } from "./board-pose.js";
import { type BoardFit, cameraEquations, firstFit, refine, toFit, type Views } from "./fit-boards.js";

/** One photo's inner corners, row by row; null for a corner that was not found. */
export type ChessboardView = readonly (ArrayLike<number> | null | undefined)[];

/** `width` and `height` are those of the photos. */
export interface ChessboardCalibrationOptions extends ImageSize {
  /** Inner corners in a row, and rows of them. */
  boardWidth: number;
  boardHeight: number;
  /** In metres. It scales `translation` and nothing else. Defaults to 1. */
  squareSize?: number;
  /** Defaults to `brown`. */
  model?: OpenCvModel;
  /** How many `brown` coefficients to solve. Defaults to 5. */
  terms?: 4 | 5 | 8;
  /** `false` solves `fy` apart from `fx`. */
  squarePixels?: boolean;
}

export interface ChessboardCalibration extends Calibration {
  /**
   * For each view, its error in pixels, and the pose that takes the board, from its first corner, to the camera: a
   * matrix, row by row, and a shift in the unit of `squareSize`.
   */
  views: { rms: number; rotation: number[]; translation: [x: number, y: number, z: number] }[];
}

const MIN_VIEWS = 2;
const MIN_CORNERS = 6;
const MIN_TILT_DEGREES = 5;
const ADVICE = "Photograph the board tilted in several directions, and in every part of the picture.";

/** Finds a lens from the corners of a flat chessboard in several photos, by least squares as OpenCV does. */
export function calibrateFromChessboard(
  photos: readonly ChessboardView[],
  options: ChessboardCalibrationOptions,
): ChessboardCalibration {
  checkBoardOptions(options);
  const size = toSize(options, 2);
  const views = toViews(photos, options);
  const count = views.reduce((sum, corners) => sum + corners.length, 0);
  const { fit, free, warnings } = fitWithoutFolding(
    firstFit(options.model ?? "brown", size, views),
    views,
    options,
  );
  const rmsAfter = Math.sqrt(fit.cost / count);
  if (rmsAfter > Math.max(3, Math.hypot(size.width, size.height) / 400)) {
    refuseCalibration(
      `The best lens misses the corners by ${rmsAfter.toFixed(1)} px.`,
      "Check boardWidth and boardHeight, the corners' order and the model.",
    );
  }
  requireTilt(fit);
  const lens = fit.camera.toLens();
  if (lens.foldOver)
    refuseCalibration(
      `Every lens that fits these corners folds the picture's corners over.`,
      `Try the fisheye model. ${ADVICE}`,
    );

  const redundancy = 2 * count - POSE_UNKNOWNS * views.length - free.length;
  const factor = redundancy > 0 && cameraEquations(fit, views, free)?.factor();
  const noise = Math.max(1e-4, fit.cost / redundancy);
  const uncertainty = describeUncertainty(fit.camera, free, (weights) =>
    factor ? noise * dot(weights, factor.solve(weights.slice())) : Infinity,
  );
  requireKnownFocalLength(uncertainty, lens, ADVICE);

  const pinhole = toFit(FreeCamera.centred("brown", size, lens.fx!), fit.poses, views);
  const rmsBefore = Math.sqrt(refine(pinhole, views, [FOCAL, ...CENTRE]).cost / count);
  const described = describeViews(fit, views, options);
  const typical = described.map(({ rms }) => rms).sort((a, b) => a - b)[views.length >> 1]!;
  for (const [view, { rms }] of described.entries()) {
    if (rms > Math.max(0.5, 4 * typical))
      warnings.push(
        `View ${view} misses by ${rms.toFixed(2)} px, far more than the others. Check its corners.`,
      );
  }
  warnings.push(
    ...reachWarnings(
      reachOf(
        views.flatMap((corners) => corners.flatMap(({ pixel }) => pixel)),
        size,
      ),
    ),
  );
  return { lens, rmsBefore, rmsAfter, uncertainty, warnings, views: described };
}

function checkBoardOptions(options: ChessboardCalibrationOptions): void {
  checkOptions(options, [
    "width",
    "height",
    "boardWidth",
    "boardHeight",
    "squareSize",
    "model",
    "terms",
    "squarePixels",
  ]);
  const { squareSize = 1, model = "brown", terms = 5 } = options;
  for (const side of ["boardWidth", "boardHeight"] as const) {
    if (!(Number.isInteger(options[side]) && options[side] >= 2))
      refuse(side, options[side], "a count of inner corners, at least 2");
  }
  oneOf("model", model, ["brown", "fisheye"]);
  oneOf("terms", terms, [4, 5, 8]);
  positive("squareSize", squareSize);
  checkFlags(options, ["squarePixels"]);
}

function toViews(
  photos: readonly ChessboardView[],
  { boardWidth, boardHeight }: ChessboardCalibrationOptions,
): Views {
  if (!Array.isArray(photos))
    throw new LensError(
      "invalid-argument",
      "The views must be an array with a list of corners for each photo.",
    );
  const views = photos.map((pixels: ChessboardView, view) => {
    if (!Array.isArray(pixels) || pixels.length !== boardWidth * boardHeight) {
      throw new LensError(
        "invalid-argument",
        `View ${view} must list ${boardWidth * boardHeight} corners, each [x, y] or null.`,
      );
    }
    const corners = pixels.flatMap((pixel, index): Corner[] => {
      if (pixel === null || pixel === undefined) return [];
      checkPoint(`Corner ${index} of view ${view}`, pixel);
      if (!Number.isFinite(pixel[0]) || !Number.isFinite(pixel[1])) return [];
      const board = [
        (index % boardWidth) - (boardWidth - 1) / 2,
        Math.floor(index / boardWidth) - (boardHeight - 1) / 2,
      ] as const;
      return [{ board, pixel: [pixel[0], pixel[1]] }];
    });
    const spans = (axis: 0 | 1) => corners.some(({ board }) => board[axis] !== corners[0]!.board[axis]);
    if (corners.length >= MIN_CORNERS && spans(0) && spans(1)) return corners;
    return refuseCalibration(
      `View ${view} needs at least ${MIN_CORNERS} corners that are not in one line.`,
      "Leave it out.",
    );
  });
  return views.length >= MIN_VIEWS
    ? views
    : refuseCalibration(`A lens needs at least ${MIN_VIEWS} views, and there are ${views.length}.`, ADVICE);
}

/** Solves every term asked for, then gives up the highest ones until the curve rises all the way to the corners. */
function fitWithoutFolding(
  first: BoardFit,
  views: Views,
  { terms = 5, squarePixels }: ChessboardCalibrationOptions,
) {
  const { model } = first.camera;
  const [k1 = 0, ...higher] = RADIAL[model];
  const basics = [FOCAL, k1];
  const always = [
    ...basics,
    ...CENTRE,
    ...(squarePixels === false ? [ASPECT] : []),
    ...(model === "brown" ? TANGENTIAL : []),
  ];
  const optional = higher.slice(0, model === "brown" && terms === 4 ? 1 : undefined).map((place) => [place]);
  if (model === "brown" && terms === 8) optional.push(DENOMINATOR);
  const start = refine(first, views, basics);
  for (let kept = optional.length; ; kept--) {
    const free = [...always, ...optional.slice(0, kept).flat()];
    const fit = refine(start, views, free);
    if (kept > 0 && fit.camera.toLens().foldOver) continue;
    const dropped = optional.slice(kept).flat().length;
    return {
      fit,
      free,
      warnings:
        dropped > 0
          ? [`${dropped} of the radial terms stay 0, since solving them would fold the corners over.`]
          : [],
    };
  }
}

/** Parallel boards look the same from any distance with a matching focal length. */
function requireTilt({ poses }: BoardFit): void {
  const normals = poses.map(({ rotation }) => vectorAt(transpose(rotation), 2));
  const limit = Math.cos((MIN_TILT_DEGREES * Math.PI) / 180);
  if (normals.some((normal) => Math.abs(dot(normal, normals[0]!)) < limit)) return;
  refuseCalibration(
    `The board faces the same way in every view, which leaves the focal length undetermined.`,
    ADVICE,
  );
}

function describeViews(
  { camera, poses }: BoardFit,
  views: Views,
  { boardWidth, boardHeight, squareSize = 1 }: ChessboardCalibrationOptions,
) {
  const firstCorner = [(1 - boardWidth) / 2, (1 - boardHeight) / 2, 0];
  return poses.map((pose, view) => ({
    rms: Math.sqrt(viewCost(camera, pose, views[view]!) / views[view]!.length),
    rotation: [...pose.rotation],
    translation: pose.translation.map(
      (middle, axis) => squareSize * (middle + dot(vectorAt(pose.rotation, axis), firstCorner)),
    ) as Vector3,
  }));
}
