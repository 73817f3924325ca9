import { BandMatrix } from "../band-matrix.js";
import type { Sightings } from "../sightings.js";
import { addScaled, dot } from "../vector.js";
import type { Linearized, PoseVector } from "./linearize.js";

/** Tracks that span at most this many frames enter the preconditioner exactly. */
const BAND_FRAMES = 24;
const MAX_ITERATIONS = 500;

/**
 * Solves the normal equations of rotations and directions. Directions are eliminated (a Schur complement) and
 * the rotations found by conjugate gradients, so time and memory grow with the number of sightings. Long tracks
 * tie all frames together and converge by themselves; chains of short ones would not, and get a banded
 * Cholesky factor as preconditioner.
 */
export class PoseSolver {
  /** The inverse of each track's summed stiffness: xx, xy, yy. */
  private readonly compliance: Float64Array;
  private readonly preconditioner: BandMatrix;
  private readonly shifts: Float64Array;
  /** Room for the forces on the sightings of one track. */
  private readonly forces: Float64Array;

  constructor(
    private readonly sightings: Sightings,
    private readonly system: Linearized,
    private readonly anchor: number,
  ) {
    this.compliance = this.invertTracks();
    this.shifts = new Float64Array(2 * sightings.trackCount);
    this.forces = new Float64Array(6 * sightings.frameCount);
    let preconditioner = this.buildPreconditioner(BAND_FRAMES, 1e-9);
    if (!preconditioner.factor()) {
      preconditioner = this.buildPreconditioner(1, 1e-3);
      preconditioner.factor();
    }
    this.preconditioner = preconditioner;
  }

  /** `tolerance` is relative to the load. `start` may hold the turns of an earlier, similar solution. */
  solve(load: PoseVector, tolerance: number, start?: Float64Array): PoseVector {
    const size = load.frames.length;
    const frames = start?.slice() ?? new Float64Array(size);
    const noLoad = new Float64Array(load.tracks.length);
    const residual = this.holdAnchor(load.frames.slice());
    const goal = tolerance ** 2 * dot(residual, this.preconditioner.solve(residual.slice()));
    addScaled(residual, this.holdAnchor(this.torques(frames, load.tracks)), -1);
    const direction = new Float64Array(size);
    let previous = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const eased = this.preconditioner.solve(residual.slice());
      const energy = dot(residual, eased);
      if (!(energy > goal)) break;
      for (let at = 0; at < size; at++) direction[at] = eased[at]! + (energy / previous) * direction[at]!;
      const response = this.holdAnchor(this.torques(direction, noLoad));
      const curvature = dot(direction, response);
      if (!(curvature > 0)) break;
      addScaled(frames, direction, energy / curvature);
      addScaled(residual, response, -energy / curvature);
      previous = energy;
    }
    this.torques(frames, load.tracks);
    return { frames, tracks: this.shifts.slice() };
  }

  /** The torque on each frame after these turns, once every track has settled under its load. Sets `shifts`. */
  private torques(turns: Float64Array, trackLoads: Float64Array): Float64Array {
    const { trackCount, trackStart, frame } = this.sightings;
    const { levers, stiffness } = this.system;
    const { compliance, shifts, forces } = this;
    const torques = new Float64Array(turns.length);
    for (let track = 0; track < trackCount; track++) {
      const ax = levers[6 * track]!;
      const ay = levers[6 * track + 1]!;
      const az = levers[6 * track + 2]!;
      const bx = levers[6 * track + 3]!;
      const by = levers[6 * track + 4]!;
      const bz = levers[6 * track + 5]!;
      const first = trackStart[track]!;
      const end = trackStart[track + 1]!;
      let loadA = trackLoads[2 * track]!;
      let loadB = trackLoads[2 * track + 1]!;
      for (let at = first, local = 0; at < end; at++, local += 2) {
        const turn = 3 * frame[at]!;
        const a = ax * turns[turn]! + ay * turns[turn + 1]! + az * turns[turn + 2]!;
        const b = bx * turns[turn]! + by * turns[turn + 1]! + bz * turns[turn + 2]!;
        const forceA = stiffness[3 * at]! * a + stiffness[3 * at + 1]! * b;
        const forceB = stiffness[3 * at + 1]! * a + stiffness[3 * at + 2]! * b;
        forces[local] = forceA;
        forces[local + 1] = forceB;
        loadA -= forceA;
        loadB -= forceB;
      }
      const shiftA = compliance[3 * track]! * loadA + compliance[3 * track + 1]! * loadB;
      const shiftB = compliance[3 * track + 1]! * loadA + compliance[3 * track + 2]! * loadB;
      shifts[2 * track] = shiftA;
      shifts[2 * track + 1] = shiftB;
      for (let at = first, local = 0; at < end; at++, local += 2) {
        const turn = 3 * frame[at]!;
        const forceA = forces[local]! + stiffness[3 * at]! * shiftA + stiffness[3 * at + 1]! * shiftB;
        const forceB = forces[local + 1]! + stiffness[3 * at + 1]! * shiftA + stiffness[3 * at + 2]! * shiftB;
        torques[turn]! += ax * forceA + bx * forceB;
        torques[turn + 1]! += ay * forceA + by * forceB;
        torques[turn + 2]! += az * forceA + bz * forceB;
      }
    }
    return torques;
  }

  private holdAnchor(frames: Float64Array): Float64Array {
    return frames.fill(0, 3 * this.anchor, 3 * this.anchor + 3);
  }

  private invertTracks(): Float64Array {
    const { trackCount, trackStart } = this.sightings;
    const { stiffness } = this.system;
    const compliance = new Float64Array(3 * trackCount);
    for (let track = 0; track < trackCount; track++) {
      let xx = 0;
      let xy = 0;
      let yy = 0;
      for (let at = trackStart[track]!; at < trackStart[track + 1]!; at++) {
        xx += stiffness[3 * at]!;
        xy += stiffness[3 * at + 1]!;
        yy += stiffness[3 * at + 2]!;
      }
      const determinant = xx * yy - xy * xy;
      if (determinant > 0) compliance.set([yy / determinant, -xy / determinant, xx / determinant], 3 * track);
    }
    return compliance;
  }

  private buildPreconditioner(bandFrames: number, damping: number): BandMatrix {
    const { trackCount, trackStart, frame, frameCount } = this.sightings;
    const spanOf = (track: number) =>
      trackStart[track] === trackStart[track + 1]
        ? 0
        : frame[trackStart[track + 1]! - 1]! - frame[trackStart[track]!]! + 1;
    let widest = 1;
    for (let track = 0; track < trackCount; track++) {
      if (spanOf(track) <= bandFrames) widest = Math.max(widest, spanOf(track));
    }
    const matrix = new BandMatrix(3 * frameCount, 3 * widest - 1);
    for (let track = 0; track < trackCount; track++) this.addTrack(matrix, track, spanOf(track) <= widest);
    for (let row = 0; row < matrix.size; row++) {
      const diagonal = matrix.rowStart(row) + row;
      matrix.values[diagonal] = matrix.values[diagonal]! * (1 + damping) + damping;
    }
    return matrix;
  }

  private addTrack(matrix: BandMatrix, track: number, isShort: boolean): void {
    const { trackStart, frame } = this.sightings;
    const { levers, stiffness } = this.system;
    const { compliance, anchor, forces } = this;
    const { values } = matrix;
    const first = trackStart[track]!;
    for (let at = first; at < trackStart[track + 1]!; at++) {
      if (frame[at] === anchor) continue;
      for (let axis = 0; axis < 3; axis++) {
        const a = levers[6 * track + axis]!;
        const b = levers[6 * track + 3 + axis]!;
        const forceA = stiffness[3 * at]! * a + stiffness[3 * at + 1]! * b;
        const forceB = stiffness[3 * at + 1]! * a + stiffness[3 * at + 2]! * b;
        const row = matrix.rowStart(3 * frame[at]! + axis);
        for (let other = 0; other <= axis; other++) {
          values[row + 3 * frame[at]! + other]! +=
            forceA * levers[6 * track + other]! + forceB * levers[6 * track + 3 + other]!;
        }
        if (!isShort) continue;
        forces[6 * (at - first) + 2 * axis] = forceA;
        forces[6 * (at - first) + 2 * axis + 1] = forceB;
        const shiftA = compliance[3 * track]! * forceA + compliance[3 * track + 1]! * forceB;
        const shiftB = compliance[3 * track + 1]! * forceA + compliance[3 * track + 2]! * forceB;
        for (let earlier = first; earlier <= at; earlier++) {
          if (frame[earlier] === anchor) continue;
          for (let other = 0; other <= (earlier === at ? axis : 2); other++) {
            const force = 6 * (earlier - first) + 2 * other;
            values[row + 3 * frame[earlier]! + other]! -=
              shiftA * forces[force]! + shiftB * forces[force + 1]!;
          }
        }
      }
    }
  }
}
