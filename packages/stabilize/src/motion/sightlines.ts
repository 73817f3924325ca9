import type { Lens } from "@ediza/lens";
import type { Footage } from "../footage.js";

/** The tracks of some footage as unit rays, through one lens. */
export class Sightlines {
  /** `[x, y, z, ...]` for every track in turn; see `slot`. */
  readonly rays: Float32Array;
  /** For each frame, the tracks seen in it. */
  readonly seenIn: number[][];
  /** The angle, in radians, of one tracked pixel at the centre. */
  readonly pixelAngle: number;
  readonly trackCount: number;
  /** The error to expect of each track, in tracked pixels. */
  readonly noise: Float64Array;
  private readonly starts: Int32Array;

  constructor(
    readonly footage: Footage,
    readonly lens: Lens,
  ) {
    const { tracks } = footage;
    this.trackCount = tracks.length;
    this.pixelAngle = footage.pixelSize / lens.fx!;
    this.noise = Float64Array.from(tracks, ({ noise = 0 }) => noise / footage.pixelSize);
    this.seenIn = footage.light.map(() => []);
    this.starts = new Int32Array(tracks.length + 1);
    tracks.forEach(({ points }, track) => {
      this.starts[track + 1] = this.starts[track]! + 1.5 * points.length;
    });
    this.rays = new Float32Array(this.starts[tracks.length]!);
    tracks.forEach(({ firstFrame, points }, track) => {
      const output = this.rays.subarray(this.starts[track], this.starts[track + 1]);
      lens.pixelsToRays(points, { output });
      for (let i = 0; i < output.length; i += 3) {
        if (!Number.isNaN(output[i])) this.seenIn[firstFrame + i / 3]!.push(track);
      }
    });
  }

  /** Where a track's ray for a frame starts in `rays`, or -1 if it was not seen there. */
  slot(track: number, frame: number): number {
    const start = this.starts[track]!;
    const slot = start + 3 * (frame - this.footage.tracks[track]!.firstFrame);
    return slot < start || slot >= this.starts[track + 1]! || Number.isNaN(this.rays[slot]) ? -1 : slot;
  }
}
