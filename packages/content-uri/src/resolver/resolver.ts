import { checkOptions } from "../options.js";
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

/** A client that may do everything, and decides what other clients may do. */
export interface ContentResolver extends ContentClient {
  /** Returns the function that unregisters the provider and revokes its grants, without closing it. */
  register(provider: ContentProvider, permissions?: ProviderPermissions): () => void;
  /** A view of this resolver that is limited to `permissions` and to what is granted to `name`. */
  createClient(name: string, options?: { permissions?: readonly string[] }): ContentClient;
  grantUriPermission(uri: UriLike, client: string, options?: GrantOptions): void;
  /** Revokes the grants at or below `uri`, of one client or of all. */
  revokeUriPermission(uri: UriLike, options?: { client?: string }): void;
  /** Drops all observers and closes all registered providers. */
  close(): void;
}

/** Routes calls to providers by authority, like Android's `ContentResolver`, within one JavaScript process. */
export function createResolver(options: ResolverOptions = {}): ContentResolver {
  checkOptions(options, ["providers", "onObserverError"], "createResolver");
  const { providers = [], onObserverError = (error) => void Promise.reject(error) } = options;
  const registry = createRegistry(onObserverError);
  for (const provider of providers) registry.register(provider, {});
  return {
    ...createClient(registry, null),
    register(provider, permissions = {}) {
      checkOptions(permissions, ["readPermission", "writePermission"], "register");
      return registry.register(provider, permissions);
    },
    createClient: (name, { permissions } = {}) =>
      createClient(registry, { name, permissions: new Set(permissions) }),
    grantUriPermission(target, client, grant = {}) {
      checkOptions(grant, ["read", "write", "prefix"], "grantUriPermission");
      const uri = localUri(target);
      registry.get(uri);
      registry.grants.add(client, uri, grant);
    },
    revokeUriPermission: (uri, { client } = {}) => registry.grants.revoke(localUri(uri), client),
    close: registry.close,
  };
}
