import { connect, type Socket } from "node:net";
import { checkText, invalidArgument } from "../check.js";

export interface Address {
  host: string;
  port: number;
}

/** Checks an address, and returns it as messages show it. */
export function checkAddress({ host, port }: Address): string {
  checkText("host", host);
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw invalidArgument("port", "a whole number from 1 to 65535", port);
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function openSocket({ host, port }: Address): Socket {
  // The reader sees an error through the iterator. This keeps one that comes before or after from crashing Node.
  return connect({ host, port }).on("error", () => {});
}
