export { ContentUriError, type ContentUriErrorCode } from "./error.js";
export type { ParameterSchema, ParameterType } from "./matching/parameters.js";
export {
  createRouter,
  type RouteDefinition,
  type RouteMatch,
  type RouteParams,
  type Router,
} from "./matching/router.js";
export {
  DIRECTORY_MIME_TYPE,
  dirMimeType,
  itemMimeType,
  matchesMimeType,
  normalizeMimeType,
  parseCursorMimeType,
  ROOT_MIME_TYPE,
} from "./mime.js";
export type { BatchOperation, BatchResult } from "./resolver/batch.js";
export type { ContentClient } from "./resolver/client.js";
export type { Change, ChangeKind, NotifyOptions, ObserveOptions, Observer } from "./resolver/observers.js";
export type { GrantOptions, ProviderPermissions } from "./resolver/permissions.js";
export type { ContentProvider, InsertOptions, InsertResult, ProviderContext } from "./resolver/provider.js";
export type {
  Comparison,
  Cursor,
  QueryOptions,
  Row,
  RowOf,
  Selection,
  SelectionOptions,
  SortTerm,
  TypedUri,
  ValuesOf,
} from "./resolver/query.js";
export { type ContentResolver, createResolver, type ResolverOptions } from "./resolver/resolver.js";
export { type ContentUriOptions, contentUri } from "./uri/content-uri.js";
export { decodeUriPart } from "./uri/decode.js";
export { encodeUriPart } from "./uri/encode.js";
export { parseUri, type Uri, type UriLike } from "./uri/parse.js";
export { splitUserId, withUserId } from "./uri/user-id.js";
