import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { ContentUriError } from "@ediza/content-uri";
import { GeocodeError } from "@ediza/geocode";
import { TrackError } from "@ediza/track";
import type { FastifyError } from "fastify";
import type { Failure, FailureCode } from "../api.js";
import { TrackloggerError } from "../failure.js";
import { toRemedies } from "../transfer/options.js";

/** The rest are faults of the request, with status 400. */
const STATUSES: Partial<Record<FailureCode, number>> = {
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "limit-exceeded": 413,
  internal: 500,
  "network-error": 502,
  "invalid-reply": 502,
  busy: 503,
  "storage-error": 503,
  timeout: 504,
  "disk-full": 507,
};

function storageCodeOf({ code }: ContentUriError): FailureCode {
  if (code === "disk-full" || code === "busy" || code === "limit-exceeded") return code;
  return code === "invalid-value" ? "invalid-argument" : "storage-error";
}

function describeKnown(error: Error): Failure["error"] | undefined {
  const { message } = error;
  if (error instanceof TrackloggerError && error.code !== "cannot-open") return { code: error.code, message };
  if (error instanceof ContentUriError) return { code: storageCodeOf(error), message };
  // Any other fault of a geocoder is answered from the gazetteer.
  if (error instanceof GeocodeError) return { code: "invalid-argument", message };
  if (!(error instanceof TrackError)) return undefined;
  return { code: error.code, message: error.reason, line: error.line, remedies: toRemedies(error.remedies) };
}

const refusal = (status: number, code: FailureCode, message: string) => ({
  status,
  error: { code, message },
});

/** The reply to an error. Status 500 is a bug, whose details stay in the service's log. */
export function toFailure(error: FastifyError, bodyLimit: number): { status: number } & Failure {
  const known = describeKnown(error);
  if (known) return { status: STATUSES[known.code] ?? 400, error: known };
  const status = error.statusCode ?? 500;
  if (status === 413)
    return refusal(
      status,
      "limit-exceeded",
      `The body is over the limit of ${bodyLimit.toLocaleString("en")} bytes.`,
    );
  if (status === 415)
    return refusal(status, "invalid-argument", "Send JSON, with Content-Type: application/json.");
  if (status < 500) return refusal(status, "invalid-argument", error.message);
  return refusal(500, "internal", "The service failed. Its log says why.");
}

/** Answers what Node refuses before it is a request, in the form of every other failure. */
export function refuseConnection({ code }: NodeJS.ErrnoException, socket: Socket): void {
  const { status, ...failure } =
    code === "HPE_HEADER_OVERFLOW"
      ? refusal(431, "limit-exceeded", "The address and headers are over the limit of 16 KiB.")
      : code === "ERR_HTTP_REQUEST_TIMEOUT"
        ? refusal(408, "timeout", "The request took too long to arrive.")
        : refusal(400, "invalid-argument", "The request is not HTTP.");
  const body = JSON.stringify(failure);
  const headers = `content-type: application/json\r\ncontent-length: ${body.length}\r\nconnection: close`;
  if (socket.writable)
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`);
  socket.destroy();
}
