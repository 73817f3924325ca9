import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { check } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { changeTrack, discardTrack, listTracks, summarize } from "../store/tracks.js";
import { name } from "../values.js";
import { createAtlas } from "../view/atlas.js";
import { createDetails } from "../view/details.js";
import { bbox, decimal, idList, idOf, route, timeRange } from "./route.js";

const rangeSchema = z.object(timeRange);
const changeSchema = z.strictObject({ name: name.optional(), recording: z.literal(false).optional() });
const viewSchema = z.object({
  bbox,
  width: decimal.pipe(z.number().min(1).max(16_384)),
  tracks: idList.optional(),
});

export function addTrackRoutes(app: FastifyInstance, { store, tidy }: Logger): void {
  const atlas = createAtlas(store);
  const details = createDetails(store);

  route(app, "GET /api/tracks", () => ({
    tracks: listTracks(store)
      .map(summarize)
      .sort((a, b) => (b.endTime ?? 0) - (a.endTime ?? 0) || b.id - a.id),
  }));
  route(app, "GET /api/tracks/:id", (request) => details(idOf(request), check(rangeSchema, request.query)));
  route(app, "PATCH /api/tracks/:id", (request) =>
    summarize(changeTrack(store, idOf(request), check(changeSchema, request.body))),
  );
  route(app, "DELETE /api/tracks/:id", (request) => {
    discardTrack(store, idOf(request));
    return void tidy();
  });
  route(app, "GET /api/view", ({ query }) => {
    const { bbox, width, tracks } = check(viewSchema, query);
    return atlas.view(bbox, { width, trackIds: tracks });
  });
}
