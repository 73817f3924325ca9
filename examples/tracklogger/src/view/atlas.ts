import type { Box } from "@ediza/track";
import type { View } from "../api.js";
import type { FollowedTracks } from "../store/follow-tracks.js";
import type { Store } from "../store/store.js";
import { type DrawnTrack, drawView } from "./draw.js";
import { decodeShape, type Shape } from "./shape.js";
import { toSheets } from "./sheet.js";

interface LoadedTrack extends DrawnTrack {
  lastPieceId: number;
  firstSequences: number[];
  shapes: Shape[];
}

/** Every track's shapes, held in memory and brought up to date when a view is asked for. */
export function createAtlas(store: Store, stored: FollowedTracks) {
  const tracks = new Map<number, LoadedTrack>();
  const stale = new Set<number>();

  /** A piece never changes: its successor has a higher id and the same first sequence. */
  function load(id: number): void {
    const track = tracks.get(id) ?? { id, lastPieceId: 0, firstSequences: [], shapes: [], sheets: [] };
    tracks.set(id, track);
    const { firstSequences, shapes } = track;
    const options = { selection: { id: { gt: track.lastPieceId } }, sortOrder: "firstSequence" } as const;
    const pieces = store.resolver.query(store.uri("pieces/:trackId", { trackId: id }), options).toArray();
    for (const { id: pieceId, firstSequence, shape } of pieces) {
      const index = firstSequences.findLastIndex((sequence) => sequence < firstSequence) + 1;
      const replaced = firstSequences[index] === firstSequence ? 1 : 0;
      firstSequences.splice(index, replaced, firstSequence);
      shapes.splice(index, replaced, decodeShape(shape));
      track.lastPieceId = Math.max(track.lastPieceId, pieceId);
    }
    track.sheets = toSheets(shapes, track.sheets);
    stale.delete(id);
  }

  stored.onChange(({ changed, removed }) => {
    for (const { track } of changed) stale.add(track.id);
    for (const id of removed) {
      stale.delete(id);
      tracks.delete(id);
    }
  });
  stored.ids().forEach(load);

  return {
    view(bbox: Box, { width, trackIds }: { width: number; trackIds?: readonly number[] }): View {
      stale.forEach(load);
      const wanted = trackIds && new Set(trackIds);
      const shown = [...tracks.values()].filter(({ id }) => wanted?.has(id) ?? true);
      return drawView(
        shown.sort((a, b) => b.id - a.id),
        bbox,
        width,
      );
    },
  };
}
