import { PassThrough } from "node:stream";
import type { FastifyInstance } from "fastify";
import { TrackloggerError } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { changeSettings } from "../store/settings.js";
import { route } from "./route.js";

const MAX_LISTENERS = 100;
/** A listener that is this far behind is cut off. It reconnects and loads the present state. */
const MAX_UNSENT_BYTES = 8 * 2 ** 20;
const HEARTBEAT_MS = 15_000;

export function addStatusRoutes(app: FastifyInstance, logger: Logger): void {
  route(app, "GET /api/status", logger.status);
  route(app, "GET /api/settings", logger.settings);
  route(app, "PATCH /api/settings", ({ body }) => changeSettings(logger.store, body));

  let listeners = 0;
  app.get("/api/events", { exposeHeadRoute: false }, (_request, reply) => {
    if (listeners >= MAX_LISTENERS) {
      throw new TrackloggerError("busy", `${MAX_LISTENERS} pages are listening already. Close one.`);
    }
    const stream = new PassThrough();
    function write(text: string): void {
      if (stream.writableLength > MAX_UNSENT_BYTES) reply.raw.destroy();
      else stream.write(text);
    }
    write("retry: 1000\n\n");
    const stop = logger.listen((name, event) => write(`event: ${name}\ndata: ${JSON.stringify(event)}\n\n`));
    const heartbeat = setInterval(() => write("event: ping\ndata: {}\n\n"), HEARTBEAT_MS);
    listeners++;
    reply.raw.once("close", () => {
      listeners--;
      clearInterval(heartbeat);
      stop();
    });
    // The second header keeps nginx from holding events back.
    return reply.type("text/event-stream; charset=utf-8").header("x-accel-buffering", "no").send(stream);
  });
}
