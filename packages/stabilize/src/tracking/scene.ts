import { IDENTITY } from "../math/rotation.js";
import { strongestCorner } from "./corners.js";
import { createFeature, type Feature, isInView, PATCH_RADIUS, recordSighting } from "./feature.js";
import { followFeatures } from "./follow.js";
import { Grid } from "./grid.js";
import { findJump } from "./jump.js";
import type { Landmarks } from "./landmarks.js";
import type { Plane } from "./plane.js";

export interface PreparedFrame {
  index: number;
  pyramid: Plane[];
  landmarks: Landmarks;
}

export interface SceneSettings {
  /** The frame is divided into cells of this side, and each is given one feature. */
  cellSide: number;
  allows(x: number, y: number): boolean;
  /** Receives each feature once it is no longer followed. */
  retire(feature: Feature): void;
}

const FEWEST_FOUND = 6;
/** A few features find a fair likeness in any picture, but hardly a close one. */
const CHANCE_SHARE = 0.1;
const SURE_CORRELATION = 0.85;
const MOST_MISSES = 4;
const MOST_FRAMES_OUT_OF_VIEW = 40;
const MOST_PER_CELL = 2;
/** Squared levels per pixel at half size. JPEG noise in a clear sky stays below it. */
const FAINTEST_CORNER = 0.3;
/** A corner below this is followed at half size, where its patch sees more texture and less noise. */
const FAINT_CORNER = 6;
/** While few features are lost, an empty cell is searched on one frame in this many. */
const SEARCH_EVERY = 4;

/** The features of one run of frames that show the same place. */
export class Scene {
  private features: Feature[] = [];
  private landmarks: Landmarks;
  private lastFound = 0;

  constructor(
    first: PreparedFrame,
    private readonly settings: SceneSettings,
  ) {
    this.landmarks = first.landmarks;
    this.replenish(first, 1);
  }

  get isEmpty(): boolean {
    return this.features.length < FEWEST_FOUND;
  }

  /** Follows the features into a frame. If it shows something else, nothing changes and the result is false. */
  advance(frame: PreparedFrame): boolean {
    const base = frame.pyramid[0]!;
    // Faint texture gives too few landmarks, but its features may still be found near where they were.
    const jump = findJump(this.landmarks, frame.landmarks, base) ?? { homography: IDENTITY, matches: [] };
    const sightings = followFeatures(this.features, frame.pyramid, jump, this.settings.cellSide);
    const countAbove = (least: number) => sightings.filter(({ correlation }) => correlation > least).length;
    const found = countAbove(0);
    const isBeyondChance = found >= FEWEST_FOUND + CHANCE_SHARE * sightings.length;
    if (!isBeyondChance && countAbove(SURE_CORRELATION) < FEWEST_FOUND) return false;

    this.features.forEach((feature, index) => {
      const sighting = sightings[index]!;
      feature.pose = sighting.pose;
      if (sighting.correlation > 0) recordSighting(feature, sighting, frame.index);
      else if (isInView(feature, sighting.pose, base)) feature.misses++;
    });
    this.landmarks = frame.landmarks;
    this.replenish(frame, found < 0.85 * this.lastFound ? 1 : SEARCH_EVERY);
    return true;
  }

  close(): void {
    for (const feature of this.features.splice(0)) this.settings.retire(feature);
  }

  private replenish({ index, pyramid }: PreparedFrame, every: number): void {
    const { cellSide, allows, retire } = this.settings;
    const grid = new Grid<Feature>(pyramid[0]!, cellSide);
    this.features = this.features.filter((feature) => {
      const cell = grid.at(feature.pose.x, feature.pose.y);
      const isSeen = feature.lastFrame === index;
      const patience = feature.lastFrame > feature.firstFrame ? MOST_MISSES : 1;
      const stays = isSeen
        ? cell.length < MOST_PER_CELL
        : feature.misses <= patience && index - feature.lastFrame < MOST_FRAMES_OUT_OF_VIEW;
      if (!stays) retire(feature);
      else if (isSeen) cell.push(feature);
      return stays;
    });

    const level = Math.min(1, pyramid.length - 1);
    const factor = 2 ** level;
    const side = cellSide / factor;
    grid.cells.forEach((cell, number) => {
      if (cell.length > 0 || (number + index) % every !== 0) return;
      const [left, top] = [(number % grid.columns) * side, Math.floor(number / grid.columns) * side];
      const corner = strongestCorner(
        pyramid[level]!,
        left,
        top,
        side,
        Math.ceil((PATCH_RADIUS + 3) / factor),
      );
      if (!corner || corner.strength < FAINTEST_CORNER) return;
      const [x, y] = [corner.x * factor, corner.y * factor];
      const isCrowded = grid
        .around(x, y, Number.POSITIVE_INFINITY, 1)
        .some(({ pose }) => Math.abs(pose.x - x) + Math.abs(pose.y - y) < 0.45 * cellSide);
      const finest = corner.strength < FAINT_CORNER ? level : 0;
      const feature = !isCrowded && allows(x, y) && createFeature(pyramid, x, y, finest, index);
      if (!feature) return;
      cell.push(feature);
      this.features.push(feature);
    });
    this.lastFound = grid.cells.reduce((count, cell) => count + cell.length, 0);
  }
}
