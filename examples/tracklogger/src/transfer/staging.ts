import type { Labels, TrackPoint } from "@ediza/track";
import { TrackloggerError } from "../failure.js";
import { insertPieces, TRACK_START } from "../store/pieces.js";
import { toRow } from "../store/points.js";
import type { Store } from "../store/store.js";
import { extendTrack, type Origin, type StoredTrack, saveTrack } from "../store/tracks.js";

const BATCH_POINTS = 8192;
/** A track costs as much to write as this many points. */
const TRACK_WEIGHT = 32;
const TOUCH_INTERVAL_MS = 30_000;

interface Line {
  kind: StoredTrack["kind"];
  labels: Labels;
  /** Once it has a row. */
  track?: StoredTrack;
  waiting: TrackPoint[];
  /** The places in the line, from 0, at which a segment starts among the waiting points. */
  segmentStarts: Set<number>;
  length: number;
}

export type Staging = ReturnType<typeof createStaging>;

/**
 * Writes a file's tracks as hidden ones, in short transactions. One transaction for all of it would stop the logging,
 * and other processes, for as long as the file takes.
 */
export function createStaging(store: Store, origin: Origin) {
  const { resolver, uri } = store;
  let touchedAt = Date.now();
  const id = resolver.insert(uri("imports"), { touchedAt }).id!;
  const tracks: StoredTrack[] = [];
  let lines: Line[] = [];
  let weight = 0;

  function touch(): void {
    touchedAt = Date.now();
    if (resolver.update(uri("imports/:id", { id }), { touchedAt }) > 0) return;
    throw new TrackloggerError(
      "busy",
      "The import stood still for too long, and was given up. Run it again.",
    );
  }

  function startTrack({ kind, labels }: Line): StoredTrack {
    const row = resolver.insert(uri("tracks"), { kind, labels, origin, hiddenBy: id });
    tracks.push(resolver.query(uri("tracks/:id", { id: row.id! })).first() as StoredTrack);
    return tracks.at(-1)!;
  }

  /** An open line keeps its last point back, which its last piece must reach. */
  function write(line: Line, isOpen: boolean): void {
    line.track ??= startTrack(line);
    const { track, waiting, segmentStarts } = line;
    const start = track.points;
    const rows = waiting.map((point, index) =>
      toRow(point, start + index, segmentStarts.delete(start + index)),
    );
    const next = isOpen ? rows.pop() : undefined;
    if (next?.startsSegment) segmentStarts.add(next.sequence);
    resolver.bulkInsert(uri("points/:trackId", { trackId: track.id }), rows);
    insertPieces(store, track, rows, { firstSequence: start === 0 ? TRACK_START : start, next });
    extendTrack(track, waiting.splice(0, rows.length));
    saveTrack(store, track);
  }

  function flush(open: Line | undefined): void {
    store.transaction(() => {
      touch();
      for (const line of lines) write(line, line === open);
    });
    lines = open ? [open] : [];
    weight = 0;
  }

  return {
    startLine(kind: Line["kind"], labels: Labels): void {
      if (weight >= BATCH_POINTS) flush(undefined);
      lines.push({ kind, labels, waiting: [], segmentStarts: new Set(), length: 0 });
      weight += TRACK_WEIGHT;
    },
    startSegment(): void {
      const line = lines.at(-1)!;
      line.segmentStarts.add(line.length);
    },
    addPoints(points: readonly TrackPoint[]): void {
      const line = lines.at(-1)!;
      for (const point of points) line.waiting.push(point);
      line.length += points.length;
      weight += points.length;
      if (weight >= BATCH_POINTS) flush(line);
    },
    /** Writes what is left, and returns the file's tracks. */
    finish(): StoredTrack[] {
      flush(undefined);
      return tracks;
    },
    /** Shows that the import is alive, during long work that writes nothing. */
    keepAlive(): void {
      if (Date.now() - touchedAt > TOUCH_INTERVAL_MS) touch();
    },
    /** Throws if the import has been given up. */
    touch,
    /** Leaves what is still hidden to `sweep`. */
    close: () => void resolver.delete(uri("imports/:id", { id })),
  };
}
