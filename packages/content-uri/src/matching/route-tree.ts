import { ContentUriError, show } from "../error.js";
import { Misfit, type ParameterCodec, SCHEMA_RANK, TEXT_RANK } from "./parameters.js";
import type { Token } from "./route-path.js";
import {
  decodeSegment,
  END,
  endsSegment,
  nextSegment,
  plainEnd,
  segmentEnd,
  spellingOf,
  spells,
} from "./scan.js";

export interface Route {
  name: string;
  tokens: Token[];
  /** `codec` is null for `*rest`. */
  parameters: { name: string; position: number; codec: ParameterCodec | null }[];
}

export interface FoundRoute {
  name: string;
  params: Record<string, unknown>;
}

export interface RouteNode {
  literals: { text: string; spelling: number[] | null; firstCode: number; node: RouteNode }[];
  /** Most specific first. */
  parameters: { rank: number; node: RouteNode }[];
  ending: Route[];
  endingInRest: Route[];
}

export function createNode(): RouteNode {
  return { literals: [], parameters: [], ending: [], endingInRest: [] };
}

const findLiteral = (node: RouteNode, text: string) => node.literals.find((literal) => literal.text === text);

function childFor(node: RouteNode, route: Route, position: number): RouteNode {
  const { kind, text } = route.tokens[position]!;
  if (kind === "literal") {
    let literal = findLiteral(node, text);
    if (!literal) {
      const spelling = spellingOf(text);
      literal = { text, spelling, firstCode: spelling?.[0] ?? -1, node: createNode() };
      node.literals.push(literal);
    }
    return literal.node;
  }
  const { rank } = route.parameters.find((parameter) => parameter.position === position)!.codec!;
  let child = node.parameters.find((candidate) => candidate.rank === rank);
  if (!child) {
    child = { rank, node: createNode() };
    node.parameters.push(child);
    node.parameters.sort((a, b) => a.rank - b.rank);
  }
  return child.node;
}

export function addRoute(root: RouteNode, route: Route): void {
  const hasRest = route.tokens[route.tokens.length - 1]?.kind === "rest";
  let node = root;
  for (let position = 0; position < route.tokens.length - Number(hasRest); position++) {
    node = childFor(node, route, position);
  }
  const rivals = hasRest ? node.endingInRest : node.ending;
  if (rivals[0] && !route.parameters.some(({ codec }) => codec?.rank === SCHEMA_RANK)) {
    throw new ContentUriError(
      "invalid-route",
      `Routes ${show(rivals[0].name)} and ${show(route.name)} match the same URIs. Remove or narrow one.`,
    );
  }
  rivals.push(route);
  // Schemas cannot be ranked, so names break the tie and the order of declaration never matters.
  rivals.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The values taken by parameters so far, the latest first. */
interface Captured {
  value: string | string[];
  previous: Captured | null;
}

function valueAt(captured: Captured | null, stepsBack: number): Captured["value"] {
  let link = captured!;
  for (let step = 0; step < stepsBack; step++) link = link.previous!;
  return link.value;
}

/** The first of `routes` whose parameters accept what was captured. Reasons for refusal go to `misfits`. */
function accept(routes: Route[], captured: Captured | null, misfits?: string[]): FoundRoute | null {
  nextRoute: for (let rival = 0; rival < routes.length; rival++) {
    const route = routes[rival]!;
    const { parameters } = route;
    const params: Record<string, unknown> = {};
    for (let index = 0; index < parameters.length; index++) {
      const { name, codec } = parameters[index]!;
      const text = valueAt(captured, parameters.length - 1 - index);
      const isTyped = codec !== null && codec.rank !== TEXT_RANK;
      const value = isTyped ? codec.read(text as string) : text;
      if (isTyped && value instanceof Misfit) {
        misfits?.push(`${name} of route ${show(route.name)} is ${show(text)}: ${value.reason}`);
        continue nextRoute;
      }
      params[name] = value;
    }
    return { name: route.name, params };
  }
  return null;
}

function remainingSegments(text: string, from: number): string[] {
  const segments: string[] = [];
  for (let start = nextSegment(text, from); start !== END; ) {
    const end = segmentEnd(text, start);
    segments.push(decodeSegment(text, start, end));
    start = nextSegment(text, end);
  }
  return segments;
}

/** Matches the path that continues at `from`, depth-first with backtracking. Each node is visited at most once. */
export function findRoute(
  root: RouteNode,
  text: string,
  from: number,
  captured: Captured | null,
  misfits?: string[],
): FoundRoute | null {
  let node = root;
  let previous = captured;
  // A node's last alternative continues this loop; only earlier ones need a call to come back from.
  nextLevel: for (let start = nextSegment(text, from); start !== END; start = nextSegment(text, start)) {
    const { literals, parameters, endingInRest } = node;
    const firstCode = text.charCodeAt(start);
    let found: FoundRoute | null = null;
    for (let index = 0; index < literals.length; index++) {
      const literal = literals[index]!;
      if (literal.firstCode !== firstCode || !spells(text, start, literal.spelling!)) continue;
      const end = start + literal.spelling!.length;
      if (parameters.length + endingInRest.length === 0) {
        node = literal.node;
        start = end;
        continue nextLevel;
      }
      found = findRoute(literal.node, text, end, previous, misfits);
      if (found !== null) return found;
    }

    let end = plainEnd(text, start);
    let value = text.slice(start, end);
    if (!endsSegment(text, end)) {
      end = segmentEnd(text, end);
      value = decodeSegment(text, start, end);
      const literal = findLiteral(node, value);
      if (literal) found = findRoute(literal.node, text, end, previous, misfits);
    }
    for (let index = 0; found === null && index < parameters.length; index++) {
      if (index === parameters.length - 1 && endingInRest.length === 0) {
        node = parameters[index]!.node;
        previous = { value, previous };
        start = end;
        continue nextLevel;
      }
      found = findRoute(parameters[index]!.node, text, end, { value, previous }, misfits);
    }
    if (found !== null || endingInRest.length === 0) return found;
    return accept(endingInRest, { value: remainingSegments(text, start), previous }, misfits);
  }
  return accept(node.ending, previous, misfits);
}
