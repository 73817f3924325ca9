import { Readable } from "node:stream";
import { trackMediaTypes } from "@ediza/track";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import type { ImportReport } from "../api.js";
import { describeFailure, invalid, TrackloggerError } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { getTrack, summarize } from "../store/tracks.js";
import { parseRange } from "../time.js";
import { exportTracks } from "../transfer/export.js";
import { importTracks } from "../transfer/import.js";
import { FORMATS, fileOptions, toReadOptions } from "../transfer/options.js";
import { idList, queryOf, rangeEnds } from "./query.js";
import { route, signalOf } from "./route.js";

const MAX_UPLOAD_BYTES = 2 ** 31;
const MAX_IMPORTS = 4;

const importSchema = fileOptions.extend({ name: z.string().max(255).optional() });
const exportSchema = z.strictObject({
  format: z.string().toLowerCase().pipe(z.enum(FORMATS)).default("gpx"),
  tracks: idList.optional(),
  ...rangeEnds,
});

/** Only letters, digits and a few marks of a track's name reach the header, and with them no path. */
function attachment(name: string, extension: string): string {
  const stem = [...name.replace(/[^\p{L}\p{M}\p{N} _-]+/gu, " ").trim()].slice(0, 60).join("") || "tracks";
  const ascii = stem.replace(/[^ -~]/gu, "_");
  return `attachment; filename="${ascii}.${extension}"; filename*=UTF-8''${encodeURIComponent(stem)}.${extension}`;
}

export function addTransferRoutes(app: FastifyInstance, { store, tidy, report }: Logger): void {
  const imports = new Set<Promise<unknown>>();
  app.addHook("onClose", async () => void (await Promise.allSettled(imports)));

  async function upload(request: FastifyRequest, reply: FastifyReply): Promise<ImportReport> {
    const { name, ...options } = queryOf(request, importSchema);
    const { headers, raw } = request;
    if (/^multipart\//i.test(headers["content-type"] ?? ""))
      throw invalid("Send the file itself as the body, not a form that holds it.");
    if (Number(headers["content-length"]) > MAX_UPLOAD_BYTES)
      throw new TrackloggerError("limit-exceeded", "The file is over 2 GiB. Use `tracklogger import`.");
    if (imports.size >= MAX_IMPORTS)
      throw new TrackloggerError("busy", `${MAX_IMPORTS} imports are running. Try again when one has ended.`);
    // The connection is silent while a long file is compared with what is stored.
    raw.once("end", () => reply.raw.setTimeout(0));
    // Left open after a fault, or the client would see a broken connection in place of the reason.
    const body = raw.iterator({ destroyOnReturn: false });
    const running = importTracks(store, body, {
      ...toReadOptions(options),
      name,
      limits: { maxBytes: MAX_UPLOAD_BYTES },
      signal: signalOf(reply),
    });
    imports.add(running);
    try {
      return await running;
    } finally {
      imports.delete(running);
      raw.resume();
      tidy();
    }
  }

  app.register(async (uploads) => {
    uploads.removeAllContentTypeParsers();
    uploads.addContentTypeParser("*", (_request, _body, done) => done(null));
    route(uploads, "POST /api/import", upload, { bodyLimit: MAX_UPLOAD_BYTES });
  });

  app.get("/api/export", { exposeHeadRoute: false }, (request, reply) => {
    const { format, tracks, ...ends } = queryOf(request, exportSchema);
    const chunks = exportTracks(store, format, { trackIds: tracks, ...parseRange(ends) });
    const name = tracks?.length === 1 ? summarize(getTrack(store, tracks[0]!)).name : "tracks";
    const body = Readable.from(chunks, { objectMode: false });
    // Once the download has begun, all that the client sees of a fault is a broken connection.
    body.once("error", (error) => report(`An export failed. ${describeFailure(error)}`));
    return reply
      .type(trackMediaTypes[format])
      .header("content-disposition", attachment(name, format))
      .send(body);
  });
}
