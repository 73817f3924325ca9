import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { listAlerts } from "../logging/alerts.js";
import type { Logger } from "../logging/logger.js";
import { createLookups } from "../lookup.js";
import { addPlace, changePlace, deletePlace, describePlace, listPlaces } from "../store/places.js";
import { decimal, latitude, longitude } from "../values.js";
import { bbox, decimals, idOf, queryOf, wholeNumber } from "./query.js";
import { route, signalOf } from "./route.js";

/** A map that has been dragged round the world gives longitudes past ±180. */
const anyLongitude = z
  .number()
  .transform((degrees) => (Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360)))
  .pipe(longitude);
const locale = z.string().max(35).optional();
const townsSchema = z.strictObject({ bbox });
const alertsSchema = z.strictObject({ after: wholeNumber.optional() });
const searchSchema = z.strictObject({
  q: z.string().trim().min(1).max(1000),
  near: decimals
    .pipe(z.tuple([anyLongitude, latitude], "must be longitude,latitude"))
    .transform(([longitude, latitude]) => ({ longitude, latitude }))
    .optional(),
  locale,
});
const reverseSchema = z.strictObject({
  latitude: decimal.pipe(latitude),
  longitude: decimal.pipe(anyLongitude),
  locale,
});

export function addPlaceRoutes(app: FastifyInstance, { store, settings }: Logger): void {
  route(app, "GET /api/places", () => ({ places: listPlaces(store).map(describePlace) }));
  route(app, "POST /api/places", ({ body }) => describePlace(addPlace(store, body)));
  route(app, "PATCH /api/places/:id", (request) =>
    describePlace(changePlace(store, idOf(request), request.body)),
  );
  route(app, "DELETE /api/places/:id", (request) => void deletePlace(store, idOf(request)));
  route(app, "GET /api/alerts", (request) => ({ alerts: listAlerts(store, queryOf(request, alertsSchema)) }));

  const lookups = createLookups(store, () => settings().geocoder);
  app.addHook("onClose", async () => lookups.close());
  route(app, "GET /api/towns", (request) => lookups.towns(queryOf(request, townsSchema).bbox));
  route(app, "GET /api/search", (request, reply) => {
    const { q, ...options } = queryOf(request, searchSchema);
    return lookups.search(q, { ...options, signal: signalOf(reply) });
  });
  route(app, "GET /api/reverse", (request, reply) => {
    const { locale, ...position } = queryOf(request, reverseSchema);
    return lookups.reverse(position, { locale, signal: signalOf(reply) });
  });
}
