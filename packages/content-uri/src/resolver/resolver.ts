import { checkArray, checkOptions, checkString } from "../checks.js";
import type { UriLike } from "../uri/parse.js";
import { type ContentClient, createClient } from "./client.js";
import type { GrantOptions, ProviderPermissions } from "./permissions.js";
import type { ContentProvider } from "./provider.js";
import { createRegistry, localUri } from "./registry.js";

export interface ResolverOptions {
  providers?: readonly ContentProvider[];
  /**
   * Receives what an observer throws, which never reaches the writer, whose change has committed.
   * Default: report it as an unhandled rejection.
   */
  onObserverError?: (error: unknown) => void;
}

export interface ClientOptions {
  /** The names of the providers' permissions that the client holds. */
  permissions?: readonly string[];
}

export interface RevokeOptions {
  /** Default: every client. */
  client?: string;
}

/** A client that may do everything, and decides what other clients may do. */
export interface ContentResolver extends ContentClient {
  /** Returns the function that unregisters the provider and revokes its grants, without closing it. */
  register(provider: ContentProvider, permissions?: ProviderPermissions): () => void;
  /** A view of this resolver that is limited to `permissions` and to what is granted to `name`. */
  createClient(name: string, options?: ClientOptions): ContentClient;
  grantUriPermission(uri: UriLike, client: string, options?: GrantOptions): void;
  /** Revokes the grants at or below `uri`, of one client or of all. */
  revokeUriPermission(uri: UriLike, options?: RevokeOptions): void;
  /** Drops all observers and closes all registered providers. */
  close(): void;
}

/** Routes calls to providers by authority, like Android's `ContentResolver`, within one JavaScript process. */
export function createResolver(options: ResolverOptions = {}): ContentResolver {
  checkOptions(options, ["providers", "onObserverError"], "createResolver");
  const { providers = [], onObserverError = (error) => void Promise.reject(error) } = options;
  const registry = createRegistry(onObserverError);
  for (const provider of checkArray("providers", providers)) registry.register(provider, {});
  return {
    ...createClient(registry, null),
    register(provider, permissions = {}) {
      checkOptions(permissions, ["readPermission", "writePermission"], "register");
      return registry.register(provider, permissions);
    },
    createClient(name, clientOptions = {}) {
      checkOptions(clientOptions, ["permissions"], "createClient");
      const permissions = new Set(checkArray("permissions", clientOptions.permissions ?? []));
      return createClient(registry, { name: checkString("A client's name", name), permissions });
    },
    grantUriPermission(target, client, grant = {}) {
      checkOptions(grant, ["read", "write", "prefix"], "grantUriPermission");
      const uri = localUri(target);
      registry.get(uri);
      registry.grants.add(checkString("A client's name", client), uri, grant);
    },
    revokeUriPermission(uri, revocation = {}) {
      checkOptions(revocation, ["client"], "revokeUriPermission");
      registry.grants.revoke(localUri(uri), revocation.client);
    },
    close: registry.close,
  };
}
