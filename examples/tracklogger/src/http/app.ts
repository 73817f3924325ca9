import { existsSync } from "node:fs";
import { join } from "node:path";
import fastifyStatic from "@fastify/static";
import fastify, {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from "fastify";
import { describeFailure, quote, TrackloggerError } from "../failure.js";
import type { Logger } from "../logging/logger.js";
import { refuseConnection, toFailure } from "./failures.js";
import { type Access, createGuard } from "./guard.js";
import { addPlaceRoutes } from "./place-routes.js";
import { addPositionRoutes, isPositionAtRoot } from "./position-routes.js";
import { addStatusRoutes } from "./status-routes.js";
import { addTrackRoutes } from "./track-routes.js";
import { addTransferRoutes } from "./transfer-routes.js";
import { addWmsRelay } from "./wms-relay.js";

const MAX_BODY_BYTES = 2 ** 20;
const MAX_CONNECTIONS = 1000;
const IDLE_TIMEOUT_MS = 120_000;
const REQUEST_TIMEOUT_MS = 3_600_000;

const COMMON_HEADERS = {
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  // Tile servers refuse requests that do not say where they come from.
  "referrer-policy": "strict-origin",
};
const DATA_HEADERS = {
  ...COMMON_HEADERS,
  "cache-control": "no-store",
  "content-security-policy": "sandbox allow-downloads; default-src 'none'; frame-ancestors 'none'",
};
const PAGE_HEADERS = {
  ...COMMON_HEADERS,
  "cross-origin-opener-policy": "same-origin",
  // The page shows maps from any server that the user names.
  "content-security-policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src * data: blob:; connect-src * data: blob:; " +
    "worker-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
};

/** The page's own files hold nothing of the user's, so a link may lead to them and they can ask for the token. */
function isForPage(request: FastifyRequest): boolean {
  const { url } = request.routeOptions;
  return url === "/*" || (url === "/" && !isPositionAtRoot(request));
}

/** Many clients call every request JSON, even a DELETE without a body. */
function acceptOnlyJson(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) =>
    body === "" ? done(null) : parse(request, body, done),
  );
}

export function createApp(
  logger: Logger,
  { pageFolder, ...access }: Access & { pageFolder: string },
): FastifyInstance {
  function sendFailure(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
    const { status, ...failure } = toFailure(error, MAX_BODY_BYTES);
    if (status === 500 && !reply.raw.destroyed) {
      logger.report(`${request.method} ${request.routeOptions.url}: ${describeFailure(error)}`);
    }
    if (status === 401) reply.header("www-authenticate", "Bearer");
    return reply.code(status).removeHeader("content-disposition").type("application/json").send(failure);
  }

  const app = fastify({
    https: access.tls ?? null,
    bodyLimit: MAX_BODY_BYTES,
    connectionTimeout: IDLE_TIMEOUT_MS,
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true },
    clientErrorHandler: refuseConnection,
    frameworkErrors: sendFailure,
  }) as unknown as FastifyInstance;
  app.server.maxConnections = MAX_CONNECTIONS;

  const guard = createGuard(access);
  app.addHook("onRequest", async (request, reply) => {
    const isPublic = isForPage(request);
    reply.headers(isPublic ? PAGE_HEADERS : DATA_HEADERS);
    guard.checkHost(request);
    if (isPublic) return;
    guard.checkOrigin(request);
    guard.checkToken(request);
  });
  app.setErrorHandler(sendFailure);
  app.setNotFoundHandler(({ method, url }) => {
    throw new TrackloggerError("not-found", `There is nothing at ${method} ${quote(url.split("?")[0]!)}.`);
  });
  acceptOnlyJson(app);

  app.register(fastifyStatic, { root: pageFolder });
  addPositionRoutes(app, logger, (reply) => {
    if (existsSync(join(pageFolder, "index.html"))) return reply.sendFile("index.html");
    throw new TrackloggerError("not-found", "The page has not been built. Run `npm run build`.");
  });
  addStatusRoutes(app, logger);
  addTrackRoutes(app, logger);
  addTransferRoutes(app, logger);
  addPlaceRoutes(app, logger);
  addWmsRelay(app);
  return app;
}
