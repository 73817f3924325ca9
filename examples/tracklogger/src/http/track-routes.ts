import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { check } from "../check.js";
import type { Logger } from "../logging/logger.js";
import { changeTrack, discardTrack, listTracks, summarize } from "../store/tracks.js";
import { parseRange } from "../time.js";
import { decimal, name } from "../values.js";
import { createAtlas } from "../view/atlas.js";
import { createDetails } from "../view/details.js";
import { bbox, idList, idOf, queryOf, rangeEnds } from "./query.js";
import { route } from "./route.js";

const rangeSchema = z.strictObject(rangeEnds);
const changeSchema = z.strictObject({ name: name.optional(), recording: z.literal(false).optional() });
const viewSchema = z.strictObject({
  bbox,
  width: decimal.pipe(z.number().min(1).max(16_384)),
  tracks: idList.optional(),
});

export function addTrackRoutes(app: FastifyInstance, { store, tracks, tidy }: Logger): void {
  const atlas = createAtlas(store, tracks);
  const details = createDetails(store);

  route(app, "GET /api/tracks", () => ({
    tracks: listTracks(store)
      .map(summarize)
      .sort((a, b) => (b.endTime ?? 0) - (a.endTime ?? 0) || b.id - a.id),
  }));
  route(app, "GET /api/tracks/:id", (request) =>
    details(idOf(request), parseRange(queryOf(request, rangeSchema))),
  );
  route(app, "PATCH /api/tracks/:id", (request) =>
    summarize(changeTrack(store, idOf(request), check(changeSchema, request.body))),
  );
  route(app, "DELETE /api/tracks/:id", (request) => {
    discardTrack(store, idOf(request));
    return void tidy();
  });
  route(app, "GET /api/view", (request) => {
    const { bbox, width, tracks: trackIds } = queryOf(request, viewSchema);
    return atlas.view(bbox, { width, trackIds });
  });
}
