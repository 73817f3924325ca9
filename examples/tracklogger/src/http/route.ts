import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from "fastify";
import * as z from "zod";
import type { Routes } from "../api.js";
import { check } from "../failure.js";

type ReplyOf<Name extends keyof Routes> = Routes[Name] extends { reply: infer Reply } ? Reply : undefined;

/** Adds a JSON route, whose handler must give the reply that `Routes` promises. */
export function route<Name extends keyof Routes>(
  app: FastifyInstance,
  name: Name,
  handler: (request: FastifyRequest, reply: FastifyReply) => ReplyOf<Name> | Promise<ReplyOf<Name>>,
): void {
  const [method, url] = name.split(" ") as [HTTPMethods, string];
  app.route({
    method,
    url,
    handler: async (request, reply) => (await handler(request, reply)) ?? reply.code(204).send(),
  });
}

/** `z.coerce.number` would read an empty value as 0. */
export const decimal = z.string().trim().min(1).pipe(z.coerce.number());
export const wholeNumber = decimal.pipe(z.int().min(0));
export const decimals = z
  .string()
  .transform((text) => (text === "" ? [] : text.split(",")))
  .pipe(z.array(decimal));
export const idList = decimals.pipe(z.array(z.int().min(0)));
const degrees = z.number().min(-1e6).max(1e6);
export const bbox = decimals
  .pipe(z.tuple([degrees, degrees, degrees, degrees], "Must be west,south,east,north"))
  .refine(
    ([west, south, east, north]) => south < north && west !== east && west - east < 360,
    "Must enclose an area",
  );
export const timeRange = { from: decimal.pipe(z.int()).optional(), to: decimal.pipe(z.int()).optional() };

const idSchema = z.object({ id: wholeNumber });
export const idOf = (request: FastifyRequest) => check(idSchema, request.params).id;

/** Aborts when the client has gone, or has been answered. */
export function signalOf(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  reply.raw.once("close", () => controller.abort());
  return controller.signal;
}
