import { ContentUriError, show } from "../error.js";
import { checkAuthority } from "../uri/content-uri.js";
import { parseBoundedUri } from "../uri/length-limit.js";
import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { withUserId } from "../uri/user-id.js";
import { type HostedProvider, hostProvider } from "./hosted-provider.js";
import { createObservers } from "./observers.js";
import { type Access, type Caller, createGrants, type ProviderPermissions } from "./permissions.js";
import type { ContentProvider } from "./provider.js";

/** The URI as providers, observers and grants see it: without a user id. */
export function localUri(uri: UriLike): Uri {
  const parsed = parseBoundedUri(uri);
  if (parsed.scheme === "content" && parsed.authority) return withUserId(parsed, null);
  throw new ContentUriError(
    "invalid-uri",
    `${show(parsed.toString())} does not start with content://authority.`,
  );
}

export type Registry = ReturnType<typeof createRegistry>;

/** What a resolver and all its clients share: providers, observers and grants. */
export function createRegistry(onObserverError: (error: unknown) => void) {
  const hosted = new Map<string | null, HostedProvider>();
  const observers = createObservers(onObserverError);
  const grants = createGrants();
  let isClosed = false;

  function checkOpen(): void {
    if (isClosed) throw new ContentUriError("closed", "The resolver is closed. Create a new one.");
  }

  function find(uri: Uri): HostedProvider | undefined {
    checkOpen();
    return hosted.get(uri.authority);
  }

  function neededPermission(uri: Uri, access: Access) {
    return hosted.get(uri.authority)?.permissions[`${access}Permission`];
  }

  function allows(caller: Caller | null, uri: Uri, access: Access): boolean {
    if (caller === null) return true;
    const needed = neededPermission(uri, access);
    return (
      (needed !== undefined && caller.permissions.has(needed)) || grants.allows(caller.name, uri, access)
    );
  }

  return {
    observers,
    grants,
    checkOpen,
    find,
    allows,

    get(uri: Uri): HostedProvider {
      const host = find(uri);
      if (host) return host;
      const known = Array.from(hosted.keys()).join(", ") || "none";
      throw new ContentUriError(
        "unknown-authority",
        `No provider is registered for ${show(uri.authority)}. Registered: ${known}.`,
      );
    },

    enforce(caller: Caller | null, uri: Uri, access: Access): void {
      if (allows(caller, uri, access)) return;
      const needed = neededPermission(uri, access);
      throw new ContentUriError(
        "permission-denied",
        `${show(caller?.name)} may not ${access} ${show(uri.toString())}. ` +
          `It needs ${needed === undefined ? "" : `the permission ${show(needed)} or `}a ${access} grant.`,
      );
    },

    register(provider: ContentProvider, permissions: ProviderPermissions): () => void {
      checkOpen();
      const authority = provider?.authority;
      checkAuthority(authority);
      if (hosted.has(authority)) {
        throw new ContentUriError(
          "duplicate-authority",
          `${authority} has a provider. Unregister that one first.`,
        );
      }
      const host = hostProvider(provider, { ...permissions }, observers);
      hosted.set(authority, host);
      return () => {
        if (hosted.get(authority) !== host) return;
        hosted.delete(authority);
        grants.revoke(parseUri(`content://${authority}`));
      };
    },

    close(): void {
      isClosed = true;
      observers.clear();
      const failures: unknown[] = [];
      for (const { provider } of hosted.values()) {
        try {
          provider.close?.();
        } catch (error) {
          failures.push(error);
        }
      }
      hosted.clear();
      if (failures.length > 0) throw failures[0];
    },
  };
}
