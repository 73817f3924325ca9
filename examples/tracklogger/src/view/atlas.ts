import type { Box } from "@ediza/track";
import type { View } from "../api.js";
import type { Store } from "../store/store.js";
import { drawView } from "./draw.js";
import { decodeShape, type Shape } from "./shape.js";
import { type Sheet, toSheets } from "./sheet.js";

export type Atlas = ReturnType<typeof createAtlas>;

/** Every track's shapes, held in memory and brought up to date when a view is asked for. */
export function createAtlas({ resolver, uri }: Store) {
  const tracks = new Map<
    number,
    { id: number; firstSequences: number[]; shapes: Shape[]; sheets: Sheet[] }
  >();
  let visible: number[] = [];
  const changed = new Set<number>();
  let lastPieceId = 0;
  let isStale = true;
  resolver.observe(uri("tracks"), () => {
    isStale = true;
  });

  /** A piece never changes: its successor has a higher id and the same first sequence. */
  function update(): void {
    for (const piece of resolver.query(uri("pieces"), {
      selection: { id: { gt: lastPieceId } },
      sortOrder: "id",
    })) {
      const { trackId: id, firstSequence } = piece;
      if (!tracks.has(id)) tracks.set(id, { id, firstSequences: [], shapes: [], sheets: [] });
      const { firstSequences, shapes } = tracks.get(id)!;
      const index = firstSequences.findLastIndex((sequence) => sequence < firstSequence) + 1;
      const replaced = firstSequences[index] === firstSequence ? 1 : 0;
      firstSequences.splice(index, replaced, firstSequence);
      shapes.splice(index, replaced, decodeShape(piece.shape));
      lastPieceId = piece.id;
      changed.add(id);
    }
    for (const id of changed) {
      const track = tracks.get(id)!;
      track.sheets = toSheets(track.shapes, track.sheets);
    }
    changed.clear();
    const rows = resolver
      .query(uri("tracks"), { projection: ["id", "hiddenBy"], sortOrder: "id desc" })
      .toArray();
    const existing = new Set(rows.map(({ id }) => id));
    for (const id of tracks.keys()) if (!existing.has(id)) tracks.delete(id);
    visible = rows.filter(({ hiddenBy }) => hiddenBy === null).map(({ id }) => id);
    isStale = false;
  }
  update();

  return {
    view(bbox: Box, { width, trackIds }: { width: number; trackIds?: readonly number[] }): View {
      if (isStale) update();
      const wanted = trackIds && new Set(trackIds);
      const shown = visible.filter((id) => wanted?.has(id) ?? true).flatMap((id) => tracks.get(id) ?? []);
      return drawView(shown, bbox, width);
    },
  };
}
