import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import * as z from "zod";
import type { BatchReceipt } from "../api.js";
import { check } from "../check.js";
import { checkLimit, TrackloggerError } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { readOsmand } from "../logging/osmand.js";
import { checkDevice, checkPosition, MAX_POSITIONS } from "../logging/position.js";
import type { Position } from "../store/positions.js";
import { route } from "./route.js";

const batchSchema = z.strictObject({ device: z.string(), positions: z.array(z.unknown()) });

/** Traccar takes positions at the root, where many apps therefore send them. */
export function isPositionAtRoot({ routeOptions, method, query }: FastifyRequest): boolean {
  const hasDevice = () => Object.keys(query as object).some((name) => /^(id|device_?id)$/i.test(name));
  return routeOptions.url === "/" && (method === "POST" || hasDevice());
}

export function addPositionRoutes(
  app: FastifyInstance,
  logger: Logger,
  sendPage: (reply: FastifyReply) => FastifyReply,
) {
  route(app, "GET /api/positions", () => ({ positions: logger.positions() }));

  route(app, "POST /api/positions", async ({ body }) => {
    const batch = check(batchSchema, body);
    checkLimit("The batch", batch.positions.length, MAX_POSITIONS, "positions");
    const device = checkDevice(batch.device);
    const positions: Position[] = [];
    const rejected: BatchReceipt["rejected"] = [];
    batch.positions.forEach((position, index) => {
      try {
        const point = checkPosition(position);
        positions.push({ point, startsSegment: (position as Position).startsSegment === true });
      } catch (error) {
        if (!(error instanceof TrackloggerError)) throw error;
        rejected.push({ index, message: error.message });
      }
    });
    const added = await logger.record(device, positions);
    return { added, duplicates: positions.length - added, rejected };
  });

  async function receive({ url, body }: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const query = url.includes("?") ? url.slice(url.indexOf("?")) : "";
    const { device, points } = readOsmand(
      { query, body: body as string | undefined },
      logger.settings().speedUnits,
    );
    await logger.record(
      device,
      points.map((point) => ({ point })),
    );
    return reply
      .type("text/plain")
      .send(points.length > 0 ? "OK\n" : "There is no fix in it, so nothing was stored\n");
  }

  app.register(async (phones) => {
    // Apps label their bodies loosely, so the content decides how one is read.
    phones.removeAllContentTypeParsers();
    phones.addContentTypeParser("*", { parseAs: "string" }, (_request, body, done) => done(null, body));
    phones.route({ method: ["GET", "POST"], url: "/osmand", exposeHeadRoute: false, handler: receive });
    phones.route({
      method: ["GET", "POST"],
      url: "/",
      exposeHeadRoute: false,
      handler: (request, reply) => (isPositionAtRoot(request) ? receive(request, reply) : sendPage(reply)),
    });
  });
}
