import { Readable } from "node:stream";
import { trackMediaTypes } from "@ediza/track";
import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { check, describeFailure, TrackloggerError } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { getTrack, summarize } from "../store/tracks.js";
import { exportTracks } from "../transfer/export.js";
import { importTracks } from "../transfer/import.js";
import { FORMATS, tableOptions } from "../transfer/options.js";
import { idList, route, signalOf, timeRange } from "./route.js";

const MAX_UPLOAD_BYTES = 2 ** 31;
const MAX_IMPORTS = 4;

const importSchema = tableOptions.extend({
  name: z.string().max(255).optional(),
  recover: z.stringbool().optional(),
  encoding: z.string().max(40).optional(),
});
const exportSchema = z.object({ format: z.enum(FORMATS), tracks: idList.optional(), ...timeRange });

/** Only letters, digits and a few marks of a track's name reach the header, and with them no path. */
function attachment(name: string, extension: string): string {
  const stem = [...name.replace(/[^\p{L}\p{M}\p{N} _-]+/gu, " ").trim()].slice(0, 60).join("") || "tracks";
  const ascii = stem.replace(/[^ -~]/gu, "_");
  return `attachment; filename="${ascii}.${extension}"; filename*=UTF-8''${encodeURIComponent(stem)}.${extension}`;
}

export function addTransferRoutes(app: FastifyInstance, { store, tidy, report }: Logger): void {
  const imports = new Set<Promise<unknown>>();
  app.addHook("onClose", async () => void (await Promise.allSettled(imports)));

  app.register(async (uploads) => {
    uploads.removeAllContentTypeParsers();
    uploads.addContentTypeParser("*", (_request, _body, done) => done(null));
    route(uploads, "POST /api/import", async ({ query, headers, raw }, reply) => {
      const { name, recover, encoding, ...csv } = check(importSchema, query);
      if (/^multipart\//i.test(headers["content-type"] ?? "")) {
        throw new TrackloggerError(
          "invalid-argument",
          "Send the file itself as the body, not a form that holds it.",
        );
      }
      if (Number(headers["content-length"]) > MAX_UPLOAD_BYTES) {
        throw new TrackloggerError("limit-exceeded", "The file is over 2 GiB. Use `tracklogger import`.");
      }
      if (imports.size >= MAX_IMPORTS) {
        throw new TrackloggerError(
          "busy",
          `${MAX_IMPORTS} imports are running. Try again when one has ended.`,
        );
      }
      // The connection is silent while a long file is compared with what is stored.
      raw.once("end", () => reply.raw.setTimeout(0));
      // Left open after a fault, or the client would see a broken connection in place of the reason.
      const body = raw.iterator({ destroyOnReturn: false });
      const limits = { maxBytes: MAX_UPLOAD_BYTES };
      const running = importTracks(store, body, {
        name,
        recover,
        encoding,
        csv,
        limits,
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
    });
  });

  app.get("/api/export", ({ query }, reply) => {
    const { format, tracks, from, to } = check(exportSchema, query);
    const chunks = exportTracks(store, format, { trackIds: tracks, from, to });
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
