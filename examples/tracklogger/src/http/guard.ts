import { createHash, timingSafeEqual, X509Certificate } from "node:crypto";
import { isIP } from "node:net";
import { hostname as machineName } from "node:os";
import type { FastifyRequest } from "fastify";
import { quote, TrackloggerError } from "../failure.js";

export interface Access {
  /** Wanted from every client once it is set. */
  token?: string;
  /** Names by which clients reach the service, besides this machine's and the certificate's. */
  allowedHosts?: readonly string[];
  tls?: { cert: Buffer; key: Buffer };
}

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|\[::1\])$/i.test(host) || (isIP(host) === 4 && host.startsWith("127."));
}

const digest = (text: string) => createHash("sha256").update(text).digest();
const forbidden = (message: string) => new TrackloggerError("forbidden", message);

function hostOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).host : undefined;
}

function tokenOf({ headers, query }: FastifyRequest): unknown {
  // First, since the header may be meant for a proxy in front.
  const { token } = query as { token?: unknown };
  if (token !== undefined) return token;
  const [, scheme, credentials = ""] = /^(\w+) +(.+)$/.exec(headers.authorization ?? "") ?? [];
  if (scheme?.toLowerCase() === "bearer") return credentials;
  // Some phone apps have fields only for a user and a password.
  const userAndPassword = Buffer.from(credentials, "base64").toString();
  return scheme?.toLowerCase() === "basic" ? userAndPassword.replace(/^[^:]*:/, "") : undefined;
}

export function createGuard({ token, allowedHosts = [], tls }: Access) {
  const certificate = tls && new X509Certificate(tls.cert);
  const names = new Set(
    [...allowedHosts, machineName(), `${machineName()}.local`].map((name) => name.toLowerCase()),
  );
  const tokenDigest = token === undefined ? undefined : digest(token);

  return {
    /** Another site can point a name of its own at this address, and would then count as the same origin. */
    checkHost({ headers: { host = "" } }: FastifyRequest): void {
      const name = (/^(\[[\da-f:.]+\]|[\w.-]+?)\.?(:\d+)?$/i.exec(host)?.[1] ?? "").toLowerCase();
      if (isLoopback(name)) return;
      const isOurs = () =>
        isIP(name.replace(/^\[|\]$/g, "")) !== 0 || names.has(name) || certificate?.checkHost(name);
      if (tokenDigest && name && isOurs()) return;
      throw forbidden(
        `This service does not go by the name ${quote(host)}. To add it, use --allow-host and a token.`,
      );
    },

    /** A browser says who is asking, even for an image, which is all that it takes to call /osmand. */
    checkOrigin({ headers }: FastifyRequest): void {
      const { host, origin, referer, accept = "", "sec-fetch-site": site } = headers;
      const isOurs = (url: string) => {
        const scheme = /^https?:/.exec(url)?.[0];
        return scheme !== undefined && hostOf(url) === hostOf(`${scheme}//${host}`);
      };
      const isForeign =
        [origin, referer].some((url) => url !== undefined && !isOurs(url)) ||
        // A browser too old for Sec-Fetch-Site, on a page that hides its address, still asks for an image.
        (site === undefined
          ? !tokenDigest && !referer && accept.startsWith("image/")
          : !/^(same-origin|none)$/.test(site));
      if (isForeign) throw forbidden("Other sites may not use this service.");
    },

    checkToken(request: FastifyRequest): void {
      if (!tokenDigest) return;
      const given = tokenOf(request);
      // A query turns an unescaped + into a space, which no token holds.
      if (typeof given === "string" && timingSafeEqual(digest(given.replaceAll(" ", "+")), tokenDigest))
        return;
      throw new TrackloggerError(
        "unauthorized",
        given === undefined
          ? "This service needs its token. Send it as Authorization: Bearer TOKEN, or as token=TOKEN in the address."
          : "The token is wrong.",
      );
    },
  };
}
