import { ContentUriError } from "@ediza/content-uri";
import { GeocodeError } from "@ediza/geocode";
import { TrackError } from "@ediza/track";
import type { FastifyError } from "fastify";
import type { Failure } from "../api.js";
import { TrackloggerError, type TrackloggerErrorCode } from "../failure.js";

const STATUSES: Record<TrackloggerErrorCode, number> = {
  "invalid-argument": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "limit-exceeded": 413,
  "cannot-open": 500,
  unreachable: 502,
  busy: 503,
};

function statusOf(error: Error): number | undefined {
  if (error instanceof TrackloggerError) return STATUSES[error.code];
  if (error instanceof TrackError) return error.code === "limit-exceeded" ? 413 : 400;
  if (error instanceof GeocodeError) return error.code === "invalid-argument" ? 400 : 502;
  if (!(error instanceof ContentUriError)) return undefined;
  if (error.code === "invalid-value") return 400;
  return error.code === "disk-full" ? 507 : 503;
}

/** The reply to an error. Status 500 is a bug, whose details stay in the service's log. */
export function toFailure(
  error: FastifyError,
  { bodyLimit }: { bodyLimit?: number } = {},
): { status: number } & Failure {
  const known = statusOf(error);
  if (known) return { status: known, error: { code: error.code, message: error.message } };
  const status = error.statusCode ?? 500;
  if (status === 413) {
    return {
      status,
      error: { code: "limit-exceeded", message: `The body is over this route's ${bodyLimit} bytes.` },
    };
  }
  if (status < 500) return { status, error: { code: "invalid-argument", message: error.message } };
  return { status: 500, error: { code: "internal", message: "The service failed. Its log says why." } };
}
