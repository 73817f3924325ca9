import { token, tokenRefused } from "./token.js";
import type { Failure, FailureCode, Remedy, Routes } from "./types.js";

type Part<Route extends keyof Routes, Name extends string> =
  Routes[Route] extends Record<Name, infer Value> ? Value : undefined;

interface Call<Route extends keyof Routes> {
  id?: number;
  query?: Part<Route, "query">;
  body?: Part<Route, "body"> extends Uint8Array ? Blob : Part<Route, "body">;
  signal?: AbortSignal;
}

const TIMEOUT_MS = 30_000;

export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly remedies: Remedy[];

  constructor(
    readonly code: FailureCode | "http-error",
    message: string,
    options: ErrorOptions & { remedies?: Remedy[] } = {},
  ) {
    super(message, options);
    this.remedies = options.remedies ?? [];
  }
}

/** Relative, so that the page also works under a proxy's path. */
function addressOf(route: keyof Routes, query: object = {}, id?: number): string {
  const path = route.replace(/^\w+ \//, "").replace(":id", String(id));
  const entries = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, value]),
  );
  return entries.length ? `${path}?${new URLSearchParams(entries)}` : path;
}

/** For links and EventSource, which cannot send the token as a header. */
export function linkTo<Route extends keyof Routes>(route: Route, query?: Part<Route, "query">): string {
  return addressOf(route, { ...(query ?? {}), token: token.value });
}

/** The service's reply, whatever its status. */
export async function send<Route extends keyof Routes>(
  route: Route,
  call: Call<Route> = {},
): Promise<Response> {
  const { id, query, body, signal } = call;
  const isFile = body instanceof Blob;
  const headers: Record<string, string> = {};
  if (token.peek()) headers.Authorization = `Bearer ${token.peek()}`;
  if (body) headers["Content-Type"] = isFile ? "application/octet-stream" : "application/json";
  // An import takes as long as its file is large.
  const signals = [signal, isFile ? undefined : AbortSignal.timeout(TIMEOUT_MS)];
  try {
    return await fetch(addressOf(route, query ?? {}, id), {
      method: route.split(" ")[0],
      headers,
      body: isFile ? body : JSON.stringify(body),
      signal: AbortSignal.any(signals.filter((one) => one !== undefined)),
    });
  } catch (cause) {
    signal?.throwIfAborted();
    throw new ServiceError("network-error", "The Tracklogger service is out of reach.", { cause });
  }
}

export async function failureOf(response: Response): Promise<ServiceError> {
  if (response.status === 401) tokenRefused.value = true;
  const failure: Partial<Failure> | null = await response.json().catch(() => null);
  // A proxy in front of the service has failures of its own.
  if (!failure?.error?.message)
    return new ServiceError("http-error", `The service answered HTTP ${response.status}.`);
  const { code, message, remedies } = failure.error;
  return new ServiceError(code, message, { remedies });
}

export async function request<Route extends keyof Routes>(
  route: Route,
  call?: Call<Route>,
): Promise<Part<Route, "reply">> {
  const response = await send(route, call);
  if (!response.ok) throw await failureOf(response);
  return response.status === 204 ? (undefined as Part<Route, "reply">) : response.json();
}
