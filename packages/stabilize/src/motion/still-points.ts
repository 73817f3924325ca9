import { lastFrameOf, pointAt } from "../footage.js";
import { between, toTurn } from "../math/rotation.js";
import { clamp, evenSample, mean, median, quantile } from "../math/statistics.js";
import { findLayers, type Layer, type Layering } from "./layers.js";
import type { Sightlines } from "./sightlines.js";

export interface StillPoints {
  tracks: Set<number>;
  /** The typical number of frames over which the same points stay in view. */
  lifetime: number;
  /** The typical scatter that was allowed them, in tracked pixels. */
  tolerance: number;
}

/** `near` gives, from 0 to 1, how close a track is to a place that the user called still. */
export type Preference = (track: number) => number;

const FRAMES_PER_STRETCH = 12;
/** A stretch ends when no more than this share of its first frame's points are left. */
const SURVIVORS = 0.25;
/** The most, as a natural logarithm of odds, that steady travel can count against a layer. */
const TRAVEL_PENALTY = 4;
const CONTINUITY_BONUS = 5;

/**
 * Picks the points that are still and far. Any rigid layer could be the still one, seen by another camera path, so
 * this weighs three signs: the layer covers much of the picture, it lies between sky and foreground, and the camera
 * sways about it without travelling. The strength of the texture counts for nothing.
 */
export function findStillPoints(sightlines: Sightlines, near?: Preference): StillPoints {
  const stretches = divide(sightlines)
    .map((frames) => ({ frames, ...findLayers(sightlines, frames) }))
    .filter(({ layers }) => layers.length > 0);

  // Viterbi: each layer continues the best chain of layers through the stretches before it.
  interface Chain {
    score: number;
    layer?: Layer;
    layering?: Layering;
    before?: Chain;
  }
  let chains: Chain[] = [{ score: 0 }];
  for (const stretch of stretches) {
    const earlier = chains;
    chains = stretch.layers.map((layer) => {
      const own =
        coverage(layer, stretch.frames, sightlines, near) - travel(layer, stretch.frames, sightlines);
      return best(
        earlier.map((before) => {
          const shared = before.layer ? overlap(before.layer, before.layering!, layer, stretch) : 0;
          return { score: before.score + own + CONTINUITY_BONUS * shared, layer, layering: stretch, before };
        }),
      );
    });
  }
  const tracks = new Set<number>();
  for (let chain: Chain | undefined = best(chains); chain?.layer; chain = chain.before) {
    for (const track of chain.layer.members.keys()) tracks.add(track);
  }
  const lengths = stretches.map(({ frames }) => frames.at(-1)! - frames[0]! + 1);
  return {
    tracks,
    tolerance: median(stretches.map(({ tolerance }) => tolerance)),
    lifetime:
      lengths.reduce((sum, length) => sum + length ** 2, 0) /
      lengths.reduce((sum, length) => sum + length, 1e-9),
  };
}

function best<Item extends { score: number }>(items: Item[]): Item {
  return items.reduce((one, other) => (other.score > one.score ? other : one));
}

/** Cuts the footage into stretches as long as the points last, and samples frames from each. */
function divide({ seenIn, footage }: Sightlines): number[][] {
  const stretches: number[][] = [];
  let covered = 0;
  for (let start = 0; start < seenIn.length - 1; ) {
    const ends = seenIn[start]!.map((track) => lastFrameOf(footage.tracks[track]!)).filter(
      (end) => end > start,
    );
    const end = Math.floor(quantile(ends, 1 - SURVIVORS));
    if (!(end > covered)) {
      start++;
      continue;
    }
    const first = new Set(seenIn[start]);
    const frames = Array.from({ length: end - start + 1 }, (_, i) => start + i).filter(
      (frame) => seenIn[frame]!.filter((track) => first.has(track)).length >= 0.3 * SURVIVORS * ends.length,
    );
    stretches.push(evenSample(frames, FRAMES_PER_STRETCH));
    covered = end;
    start += Math.ceil(0.6 * (end - start));
  }
  return stretches;
}

/** Twice the logarithm of the area, with the top and the bottom of the frame counting less. */
function coverage({ members }: Layer, frames: number[], { footage }: Sightlines, near?: Preference): number {
  let area = 1e-9;
  for (const [track, firmness] of members) {
    const frame = frames.find((candidate) => pointAt(footage.tracks[track]!, candidate))!;
    const down = clamp(pointAt(footage.tracks[track]!, frame)![1] / footage.height, 0, 1);
    area += firmness * (near ? near(track) + 1e-4 : 0.12 + Math.sin(Math.PI * down) ** 2);
  }
  return (near ? 6 : 2) * Math.log(area);
}

/** Grows as the camera, seen from the layer, moves steadily by more than it sways. */
function travel({ rotations }: Layer, frames: number[], { pixelAngle }: Sightlines): number {
  const known = frames.flatMap((frame, i) => (rotations[i] ? [{ frame, rotation: rotations[i] }] : []));
  const centre = mean(known.map(({ frame }) => frame));
  const times = known.map(({ frame }) => frame - centre);
  const spread = mean(times.map((time) => time ** 2));
  const turns = known.map(({ rotation }) => toTurn(between(known[0]!.rotation, rotation)));
  let surprise = 0;
  for (let axis = 0; axis < 2; axis++) {
    const angles = turns.map((turn) => turn[axis]! / pixelAngle);
    const level = mean(angles);
    const slope = mean(angles.map((angle, i) => angle * times[i]!)) / spread;
    const sway = mean(angles.map((angle, i) => (angle - level - slope * times[i]!) ** 2));
    surprise += (slope ** 2 * spread) / (0.25 * sway + 0.05);
  }
  // A few frames cannot tell travel from sway.
  return clamp((known.length - 1) / 8, 0, 1) * Math.min(TRAVEL_PENALTY, 1.5 * Math.log1p(surprise));
}

/** The share of their members that two layers have in common, among the tracks that both judged. */
function overlap(one: Layer, oneStretch: Layering, other: Layer, otherStretch: Layering): number {
  const ofOne = [...one.members.keys()].filter((track) => otherStretch.judged.has(track));
  const ofOther = [...other.members.keys()].filter((track) => oneStretch.judged.has(track));
  const common = ofOne.filter((track) => other.members.has(track)).length;
  return common / (Math.min(ofOne.length, ofOther.length) + 2);
}
