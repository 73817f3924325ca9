import { courseBetween, formatPosition, type Position } from "@ediza/location";
import { current } from "../live/positions.js";
import { units } from "../ui/display.js";
import { compassPoint, inWords } from "../ui/units.js";

/** Such as "1.20 km NE". */
export function courseInWords(from: Position, to: Position): string {
  const { distance, bearing } = courseBetween(from, to);
  const length = inWords(units.value.distance(distance));
  return distance < 1 ? length : `${length} ${compassPoint(bearing)}`;
}

/** How far a position is from the live one, and which way. */
export function Course({ to }: { to: Position }) {
  return current.value ? courseInWords(current.value.fix, to) : null;
}

export function Whereabouts({ position, altitude }: { position: Position; altitude?: number }) {
  return (
    <dl class="properties">
      <div>
        <dt>Position</dt>
        <dd class="select-all">{formatPosition(position)}</dd>
      </div>
      {altitude !== undefined && (
        <div>
          <dt>Altitude</dt>
          <dd>{inWords(units.value.height(altitude))}</dd>
        </div>
      )}
      {current.value && (
        <div>
          <dt>From you</dt>
          <dd>
            <Course to={position} />
          </dd>
        </div>
      )}
    </dl>
  );
}
