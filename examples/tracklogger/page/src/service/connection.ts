import { signal } from "@preact/signals";
import { warn } from "../ui/notices.js";
import { linkTo, request, ServiceError } from "./request.js";
import { token, tokenRefused } from "./token.js";
import type { LiveEvents } from "./types.js";

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 8_000;
/** The service pings every 15 s. A phone that walks out of range gets no error, only silence. */
const SILENCE_MS = 40_000;

export const connection = signal<"connecting" | "connected" | "lost">("connecting");

const listeners: [name: string, listener: (event: MessageEvent<string>) => void][] = [];
const loaders: (() => Promise<void>)[] = [];
let source: EventSource | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let retryDelayMs = FIRST_RETRY_MS;

/** Call it before `startConnection`. */
export function onEvent<Name extends keyof LiveEvents>(
  name: Name,
  listener: (data: LiveEvents[Name]) => void,
) {
  listeners.push([name, (event) => listener(JSON.parse(event.data))]);
}

/** Runs on every connection, since events may have been missed in between. */
export function onConnect(load: () => Promise<void>): void {
  loaders.push(load);
}

/** For work that the user did not ask for. The status line already says when the service is gone. */
export function warnUnlessUnreachable(error: unknown): void {
  if (!tokenRefused.peek() && !(error instanceof ServiceError && error.code === "network-error")) warn(error);
}

function schedule(action: () => void, delayMs: number) {
  clearTimeout(timer);
  timer = setTimeout(action, delayMs);
}

function lose() {
  source?.close();
  connection.value = "lost";
  schedule(connect, retryDelayMs);
  retryDelayMs = Math.min(retryDelayMs * 2, MAX_RETRY_MS);
  // EventSource does not tell why it failed. A plain request finds out whether a token is wanted.
  request("GET /api/status").catch(() => {});
}

function connect() {
  const heard = () => schedule(lose, SILENCE_MS);
  source?.close();
  source = new EventSource(linkTo("GET /api/events"));
  heard();
  source.addEventListener("error", lose);
  source.addEventListener("open", () => {
    retryDelayMs = FIRST_RETRY_MS;
    tokenRefused.value = false;
    connection.value = "connected";
    for (const load of loaders) load().catch(warnUnlessUnreachable);
  });
  source.addEventListener("ping", heard);
  for (const [name, listener] of listeners) source.addEventListener(name, listener);
}

export function startConnection(): void {
  token.subscribe(connect);
  addEventListener("online", connect);
  addEventListener("offline", lose);
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && connection.value === "lost") connect();
  });
}
