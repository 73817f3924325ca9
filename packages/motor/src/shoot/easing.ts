/** Distance covered by `progress` in a ramp that takes `length`, whose speed rises from 0 to 1 as a half cosine. */
function ramp(progress: number, length: number): number {
  return progress / 2 - (length / (2 * Math.PI)) * Math.sin((Math.PI * progress) / length);
}

/** Share of the distance covered at `progress` of the time. Neither speed nor acceleration jumps. */
export function eased(progress: number, easeIn: number, easeOut: number): number {
  const total = 1 - (easeIn + easeOut) / 2;
  if (progress < easeIn) return ramp(progress, easeIn) / total;
  if (1 - progress < easeOut) return 1 - ramp(1 - progress, easeOut) / total;
  return (progress - easeIn / 2) / total;
}
