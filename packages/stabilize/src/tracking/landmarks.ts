import { createRandom } from "../math/statistics.js";
import { centreCorner, strongestCorner } from "./corners.js";
import { type Plane, rescale } from "./plane.js";

/** Corners of a small copy of a frame, which can be recognised after a jump of any length. */
export interface Landmarks {
  /** `[x, y, ...]` in pixels of the pyramid's base. */
  points: number[];
  /** BRIEF descriptors, with the sampling pattern turned and scaled to undo a change of view. */
  describe(roll: number, scale: number): Int32Array;
}

export interface Match {
  fromX: number;
  fromY: number;
  toX: number;
  toY: number;
}

const LONGEST_SIDE = 640;
const WANTED = 420;
const WORDS = 8;
const PATTERN_RADIUS = 10;
const MARGIN = 8;
const FAINTEST = 0.1;
const MOST_DIFFERING_BITS = 72;

export function findLandmarks(pyramid: readonly Plane[]): Landmarks {
  const plane =
    pyramid.find((level) => Math.max(level.width, level.height) <= LONGEST_SIDE) ?? pyramid.at(-1)!;
  const factor = 2 ** pyramid.indexOf(plane);
  const side = Math.max(9, Math.sqrt((plane.width * plane.height) / WANTED));
  const points: number[] = [];
  const addresses = new Set<number>();
  for (let top = 0; top < plane.height; top += side) {
    for (let left = 0; left < plane.width; left += side) {
      const rough = strongestCorner(plane, left, top, side, MARGIN);
      if (!rough || rough.strength < FAINTEST) continue;
      const { x, y } = centreCorner(plane, rough);
      if (addresses.has(y * plane.width + x)) continue;
      addresses.add(y * plane.width + x);
      points.push(rescale(x, factor), rescale(y, factor));
    }
  }
  const soft = soften(plane);
  const upright = describe(soft, plane.width, addresses, 0, 1);
  return {
    points,
    describe: (roll, scale) =>
      roll === 0 && scale === 1 ? upright : describe(soft, plane.width, addresses, roll, scale),
  };
}

/** Pairs of landmarks that are each other's best likeness, and at most `reach` pixels apart. */
export function matchLandmarks(
  from: Landmarks,
  to: Landmarks,
  reach: number,
  roll: number,
  scale: number,
): Match[] {
  const a = from.describe(0, 1);
  const b = to.describe(roll, scale);
  const [fromPoints, toPoints] = [from.points, to.points];
  const toCount = toPoints.length / 2;
  const closest = new Int32Array(toCount).fill(MOST_DIFFERING_BITS);
  const claimedBy = new Int32Array(toCount).fill(-1);
  for (let i = 0; i < fromPoints.length / 2; i++) {
    const x = fromPoints[2 * i]!;
    const y = fromPoints[2 * i + 1]!;
    let best = 96;
    let second = 96;
    let partner = -1;
    for (let j = 0; j < toCount; j++) {
      if (Math.abs(toPoints[2 * j]! - x) > reach || Math.abs(toPoints[2 * j + 1]! - y) > reach) continue;
      let bits = 0;
      // Unrelated words differ in 16 bits each, so most pairs can be given up early.
      for (let word = 0; word < WORDS; word++) {
        bits += countBits(a[i * WORDS + word]! ^ b[j * WORDS + word]!);
        if (bits > 18 + 10 * word) {
          bits = 256;
          break;
        }
      }
      if (bits < best) {
        second = best;
        best = bits;
        partner = j;
      } else if (bits < second) second = bits;
    }
    if (partner >= 0 && best < 0.9 * second && best < closest[partner]!) {
      closest[partner] = best;
      claimedBy[partner] = i;
    }
  }
  const matches: Match[] = [];
  claimedBy.forEach((i, j) => {
    if (i < 0) return;
    matches.push({
      fromX: fromPoints[2 * i]!,
      fromY: fromPoints[2 * i + 1]!,
      toX: toPoints[2 * j]!,
      toY: toPoints[2 * j + 1]!,
    });
  });
  return matches;
}

function describe(
  soft: Uint16Array,
  width: number,
  addresses: Set<number>,
  roll: number,
  scale: number,
): Int32Array {
  const random = createRandom(1);
  const offsets = Int32Array.from({ length: 64 * WORDS }, () => {
    const radius = scale * PATTERN_RADIUS * random() ** 0.7;
    const angle = 2 * Math.PI * random() + roll;
    return Math.round(radius * Math.sin(angle)) * width + Math.round(radius * Math.cos(angle));
  });
  const last = soft.length - 1;
  const descriptors = new Int32Array(addresses.size * WORDS);
  let slot = 0;
  for (const at of addresses) {
    for (let test = 0; test < offsets.length; slot++) {
      let word = 0;
      for (let bit = 0; bit < 32; bit++, test += 2) {
        const one = soft[Math.min(last, Math.max(0, at + offsets[test]!))]!;
        const other = soft[Math.min(last, Math.max(0, at + offsets[test + 1]!))]!;
        word = (word << 1) | ((one - other) >>> 31);
      }
      descriptors[slot] = word;
    }
  }
  return descriptors;
}

/** Sums of three by three pixels. */
function soften({ data, width }: Plane): Uint16Array {
  const sums = new Uint16Array(data.length);
  let before = 0;
  let here = 0;
  for (let at = width; at < data.length - width - 1; at++) {
    const after = data[at + 1 - width]! + data[at + 1]! + data[at + 1 + width]!;
    sums[at] = before + here + after;
    before = here;
    here = after;
  }
  return sums;
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
