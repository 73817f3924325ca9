import { measureTrack } from "@ediza/track";
import { encodeShape } from "../view/shape.js";
import { isBreak, POINT_ORDER, type PointRow } from "./points.js";
import type { Store } from "./store.js";
import type { StoredTrack } from "./tracks.js";

/** Short enough to rebuild for every position that arrives, long enough for a view to pass over few. */
const MAX_PIECE_POINTS = 256;
/** The `firstSequence` of a track's first piece, so that every point has a piece, however early it is. */
export const TRACK_START = Number.MIN_SAFE_INTEGER;

const VERTEX_COLUMNS = ["sequence", "startsSegment", "latitude", "longitude"] as const;
type Vertex = Pick<PointRow, (typeof VERTEX_COLUMNS)[number]>;

/** The lines of a run, the last of which goes on to the point that follows it. */
function linesOf(track: StoredTrack, run: readonly Vertex[], next: Vertex | undefined): Vertex[][] {
  const lines: Vertex[][] = [];
  run.forEach((point, index) => {
    if (isBreak(track, run[index - 1], point)) lines.push([]);
    lines.at(-1)!.push(point);
  });
  if (next && !isBreak(track, run.at(-1), next)) lines.at(-1)!.push(next);
  return lines;
}

/** Stores consecutive points as pieces of about equal length, and adds their distance to `track`. */
export function insertPieces(
  { resolver, uri }: Store,
  track: StoredTrack,
  points: readonly Vertex[],
  { firstSequence, next }: { firstSequence: number; next: Vertex | undefined },
): void {
  const length = Math.ceil(points.length / Math.ceil(points.length / MAX_PIECE_POINTS));
  const pieces = [];
  for (let start = 0, end = 0; start < points.length; start = end) {
    end = Math.min(start + length, points.length);
    while (points[end]?.sequence === points[end - 1]!.sequence) end++;
    const lines = linesOf(track, points.slice(start, end), points[end] ?? next);
    const { distance } = measureTrack(lines);
    track.distance += distance;
    pieces.push({
      firstSequence: start === 0 ? firstSequence : points[start]!.sequence,
      distance,
      shape: encodeShape(lines),
    });
  }
  resolver.bulkInsert(uri("pieces/:trackId", { trackId: track.id }), pieces);
}

/** Rebuilds the pieces in which new points have landed, and corrects the distance of `track`. */
export function rebuildPieces(store: Store, track: StoredTrack, sequences: readonly number[]): void {
  const { resolver, uri } = store;
  const pieces = uri("pieces/:trackId", { trackId: track.id });
  const points = uri("points/:trackId", { trackId: track.id });
  const findPiece = (firstSequence: { lte: number } | { gt: number }) =>
    resolver
      .query(pieces, {
        projection: ["id", "firstSequence", "distance"],
        selection: { firstSequence },
        sortOrder: "lte" in firstSequence ? "firstSequence desc" : "firstSequence",
      })
      .first();

  let rebuiltUpTo = TRACK_START;
  for (const sequence of sequences.toSorted((a, b) => a - b)) {
    if (sequence < rebuiltUpTo) continue;
    const piece = findPiece({ lte: sequence });
    const firstSequence = piece?.firstSequence ?? TRACK_START;
    rebuiltUpTo = findPiece({ gt: sequence })?.firstSequence ?? Number.MAX_SAFE_INTEGER;
    const read = (range: { gte: number; lt?: number }) =>
      resolver.query(points, {
        projection: VERTEX_COLUMNS,
        selection: { sequence: range },
        sortOrder: POINT_ORDER,
      });

    if (piece) resolver.delete(pieces, { selection: { id: piece.id } });
    track.distance -= piece?.distance ?? 0;
    const next = read({ gte: rebuiltUpTo }).first() ?? undefined;
    insertPieces(store, track, read({ gte: firstSequence, lt: rebuiltUpTo }).toArray(), {
      firstSequence,
      next,
    });
  }
}
