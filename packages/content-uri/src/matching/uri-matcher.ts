import { ContentUriError, show } from "../error.js";
import { isProviderName } from "../uri/content-uri.js";
import { parseUri, type UriLike } from "../uri/parse.js";
import {
  createPathFinder,
  decodeSegment,
  END,
  endsSegment,
  nextSegment,
  plainEnd,
  segmentEnd,
  spellingOf,
  spells,
} from "./scan.js";

export interface UriPattern<Value> {
  authority: string;
  path: string | null;
  value: Value;
}

export interface UnreachablePattern<Value> extends UriPattern<Value> {
  /** An earlier wildcard takes its URIs, it was added again later, or it has an empty segment, which no URI has. */
  reason: "shadowed" | "replaced" | "empty-segment";
  /** The pattern that is to blame, if one is. */
  by: UriPattern<Value> | null;
}

interface MatcherNode<Value> {
  token: string;
  /** Null for wildcards too. */
  spelling: number[] | null;
  /** In order of insertion, which decides the match. */
  children: MatcherNode<Value>[];
  createdBy: UriPattern<Value> | null;
  ending: UriPattern<Value> | null;
}

/** The authority, then the path as Java's `split` cuts it: trailing empty tokens go, unless the path is empty. */
function tokensOf(authority: string, path: string | null): string[] {
  if (path === null) return [authority];
  const tokens = (path.length > 1 && path[0] === "/" ? path.slice(1) : path).split("/");
  while (path !== "" && tokens[tokens.length - 1] === "") tokens.pop();
  return [authority, ...tokens];
}

function firstFitting<Value>(
  node: MatcherNode<Value>,
  segment: string | null,
): MatcherNode<Value> | undefined {
  return node.children.find(
    ({ token }) =>
      token === "*" || (token === "#" ? segment !== null && !/\D/.test(segment) : token === segment),
  );
}

function isDigits(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text.charCodeAt(at) < 48 || text.charCodeAt(at) > 57) return false;
  return true;
}

/** Walks down from an authority's node along the path that starts at `from`. */
function walk<Value>(authorityNode: MatcherNode<Value>, text: string, from: number): Value | undefined {
  let node = authorityNode;
  nextLevel: for (let start = nextSegment(text, from); start !== END; start = nextSegment(text, start)) {
    const { children } = node;
    const firstCode = text.charCodeAt(start);
    for (let index = 0; index < children.length; index++) {
      const child = children[index]!;
      const { spelling } = child;
      let end: number;
      if (spelling !== null) {
        if (spelling[0] !== firstCode || !spells(text, start, spelling)) continue;
        end = start + spelling.length;
      } else {
        end = plainEnd(text, start);
        const fits = child.token === "*" || (child.token === "#" && isDigits(text, start, end));
        if (!fits || !endsSegment(text, end)) continue;
      }
      node = child;
      start = end;
      continue nextLevel;
    }
    // No child takes a segment with escapes above, since an earlier one might fit it once decoded.
    const end = segmentEnd(text, start);
    const child = firstFitting(node, decodeSegment(text, start, end));
    if (!child) return undefined;
    node = child;
    start = end;
  }
  return node.ending?.value;
}

/**
 * Android's `UriMatcher`, for values of any type. `*` matches one segment and `#` one of ASCII digits. At each level
 * the first pattern added that fits wins, with no backtracking; `findUnreachable` shows what that hides.
 */
export class UriMatcher<Value = unknown> {
  private readonly root: MatcherNode<Value> = {
    token: "",
    spelling: null,
    children: [],
    createdBy: null,
    ending: null,
  };
  private readonly patterns: UriPattern<Value>[] = [];
  /** Short cuts past the parser, for text that starts with a known authority. */
  private readonly authorities: { findPath(text: string): number; node: MatcherNode<Value> }[] = [];
  private readonly rootValue: Value | undefined;

  /** `rootValue` is the result for a URI with neither authority nor segments. */
  constructor(rootValue?: Value) {
    this.rootValue = rootValue;
  }

  /** A path of `null` or `"/"` matches the bare authority. Adding a pattern again replaces its value. */
  add(authority: string, path: string | null, value: Value): this {
    if (typeof authority !== "string" || (typeof path !== "string" && path !== null)) {
      throw new ContentUriError(
        "invalid-route",
        `A pattern is an authority and a path or null, not ${show(authority)} and ${show(path)}.`,
      );
    }
    if (value === undefined || (typeof value === "number" && value < 0)) {
      throw new ContentUriError(
        "invalid-route",
        `The value of ${show(path)} cannot be ${value}: undefined and negative numbers stand for no match.`,
      );
    }
    const pattern = { authority, path, value };
    let node = this.root;
    for (const token of tokensOf(authority, path)) {
      let child = node.children.find((candidate) => candidate.token === token);
      if (!child) {
        const spelling = token === "*" ? null : spellingOf(token);
        child = { token, spelling, children: [], createdBy: pattern, ending: null };
        node.children.push(child);
        if (node === this.root && isProviderName(authority)) {
          this.authorities.push({
            findPath: createPathFinder(authority),
            node: firstFitting(node, authority)!,
          });
        }
      }
      node = child;
    }
    node.ending = pattern;
    this.patterns.push(pattern);
    return this;
  }

  /** Scheme, query and fragment play no part, and a user id counts as part of the authority. */
  match(uri: UriLike): Value | undefined {
    const text = typeof uri === "string" ? uri : parseUri(uri).toString();
    for (let index = 0; index < this.authorities.length; index++) {
      const { findPath, node } = this.authorities[index]!;
      const start = findPath(text);
      if (start !== END) return walk(node, text, start);
    }
    const { authority, pathSegments, encodedPath } = parseUri(uri);
    if (authority === null && pathSegments.length === 0) return this.rootValue;
    const node = firstFitting(this.root, authority);
    return node && walk(node, encodedPath!, 0);
  }

  /** The patterns whose value `match` can never give. Assert in a test that there are none. */
  findUnreachable(): UnreachablePattern<Value>[] {
    return this.patterns.flatMap((pattern): UnreachablePattern<Value> | [] => {
      let node = this.root;
      for (const [level, token] of tokensOf(pattern.authority, pattern.path).entries()) {
        if (token === "" && level > 0) return { ...pattern, reason: "empty-segment", by: null };
        const wantsOnlyDigits = token === "#" || !/\D/.test(token);
        node = node.children.find(
          (child) => child.token === token || child.token === "*" || (child.token === "#" && wantsOnlyDigits),
        )!;
        if (node.token !== token) return { ...pattern, reason: "shadowed", by: node.createdBy };
      }
      return node.ending === pattern ? [] : { ...pattern, reason: "replaced", by: node.ending };
    });
  }
}
