import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from "fastify";
import type { Routes } from "../api.js";

type ReplyOf<Name extends keyof Routes> = Routes[Name] extends { reply: infer Reply } ? Reply : undefined;

/** Adds a JSON route, whose handler must give the reply that `Routes` promises. */
export function route<Name extends keyof Routes>(
  app: FastifyInstance,
  name: Name,
  handler: (request: FastifyRequest, reply: FastifyReply) => ReplyOf<Name> | Promise<ReplyOf<Name>>,
  options: { bodyLimit?: number } = {},
): void {
  const [method, url] = name.split(" ") as [HTTPMethods, string];
  app.route({
    method,
    url,
    ...options,
    handler: async (request, reply) => (await handler(request, reply)) ?? reply.code(204).send(),
  });
}

/** Aborts when the client has gone, or has been answered. */
export function signalOf(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  reply.raw.once("close", () => controller.abort());
  return controller.signal;
}
