import type { Uri } from "../uri/parse.js";

export type Access = "read" | "write";

/** What a client must hold to use a provider. Where none is named, only a grant lets a client in. */
export interface ProviderPermissions {
  readPermission?: string;
  writePermission?: string;
}

export interface GrantOptions {
  /** Default: true. */
  read?: boolean;
  /** Default: false. */
  write?: boolean;
  /** Also covers every URI below this one, by whole segments. Default: false. */
  prefix?: boolean;
}

export interface Caller {
  name: string;
  permissions: ReadonlySet<string>;
}

interface Grant extends Required<GrantOptions> {
  uri: Uri;
}

export function isAtOrBelow(uri: Uri, ancestor: Uri): boolean {
  return (
    uri.authority === ancestor.authority &&
    ancestor.pathSegments.every((segment, index) => segment === uri.pathSegments[index])
  );
}

function covers(grant: Grant, uri: Uri): boolean {
  if (!isAtOrBelow(uri, grant.uri)) return false;
  const below = uri.pathSegments.slice(grant.uri.pathSegments.length);
  // A provider that maps segments to files would follow ".." out of the granted folder.
  if (grant.prefix) return !below.some((segment) => segment.split("/").includes(".."));
  // A provider may read the query as part of a row's name, so an exact grant fixes it too.
  return below.length === 0 && uri.encodedQuery === grant.uri.encodedQuery;
}

export function createGrants() {
  const byClient = new Map<string, Map<string, Grant>>();
  return {
    add(client: string, uri: Uri, { read = true, write = false, prefix = false }: GrantOptions): void {
      if (!byClient.has(client)) byClient.set(client, new Map());
      byClient.get(client)!.set([read, write, prefix, uri].join(" "), { uri, read, write, prefix });
    },

    /** Removes the grants at or below `uri`. */
    revoke(uri: Uri, onlyClient?: string): void {
      for (const [client, grants] of byClient) {
        if (onlyClient !== undefined && client !== onlyClient) continue;
        for (const [key, grant] of grants) if (isAtOrBelow(grant.uri, uri)) grants.delete(key);
        if (grants.size === 0) byClient.delete(client);
      }
    },

    allows(client: string, uri: Uri, access: Access): boolean {
      for (const grant of byClient.get(client)?.values() ?? [])
        if (grant[access] && covers(grant, uri)) return true;
      return false;
    },
  };
}
