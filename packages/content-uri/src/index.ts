export { ContentUriError, type ContentUriErrorCode } from "./error.js";
export { type DescribeOptions, describeUri, type UriDescription } from "./layouts/describe.js";
export type { DocumentTarget } from "./layouts/document-id.js";
export {
  buildChildDocumentsUri,
  buildDescendantUri,
  buildDocumentUri,
  buildDocumentUriUsingTree,
  buildTreeDocumentUri,
  getDocumentId,
  getTreeDocumentId,
  isSameDocument,
  type SameDocumentOptions,
} from "./layouts/documents.js";
export { buildDownloadUri, type DownloadCollection, type DownloadUriOptions } from "./layouts/downloads.js";
export { type FilePathOptions, getFilePath } from "./layouts/file-path.js";
export { buildFileProviderUri, type FileProviderConfig } from "./layouts/file-provider.js";
export {
  buildMediaStoreUri,
  buildPhotoPickerUri,
  type MediaCollection,
  type MediaStoreUriOptions,
  type PhotoPickerUriOptions,
} from "./layouts/media.js";
export { buildRecentDocumentsUri, buildRootUri, buildSearchDocumentsUri } from "./layouts/roots.js";
export { type ContentUri, checkContentUri, parseContentUri, type UriProblem } from "./layouts/strict.js";
export type { ParameterSchema, ParameterType } from "./matching/parameters.js";
export {
  createRouter,
  type RouteDefinition,
  type RouteMatch,
  type RouteParams,
  type Router,
} from "./matching/router.js";
export { type UnreachablePattern, UriMatcher, type UriPattern } from "./matching/uri-matcher.js";
export {
  type CursorMimeType,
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
export type { Access, GrantOptions, ProviderPermissions } from "./resolver/permissions.js";
export type { ContentProvider, InsertOptions, InsertResult, ProviderContext } from "./resolver/provider.js";
export type {
  Comparison,
  Cursor,
  QueryOptions,
  Row,
  RowOf,
  RowSelection,
  SelectionOptions,
  SortTerm,
  TypedUri,
  ValuesOf,
} from "./resolver/query.js";
export {
  type ClientOptions,
  type ContentResolver,
  createResolver,
  type ResolverOptions,
  type RevokeOptions,
} from "./resolver/resolver.js";
export { UriBuilder } from "./uri/builder.js";
export { buildContentUri, type ContentUriOptions, type UriValue } from "./uri/content-uri.js";
export { decodeUriPart } from "./uri/decode.js";
export { type EncodeOptions, encodeUriPart } from "./uri/encode.js";
export { parseId, removeId, tryParseId, withAppendedId } from "./uri/ids.js";
export type { IdLike } from "./uri/int64.js";
export { parseUri, type Uri, type UriLike } from "./uri/parse.js";
export { splitUserId, withUserId } from "./uri/user-id.js";
