/** Value at x of the polynomial whose terms rise from the constant. One kind of array keeps this loop fast. */
export function polynomial(terms: Float64Array, x: number): number {
  let sum = 0;
  for (let power = terms.length - 1; power >= 0; power--) sum = sum * x + terms[power]!;
  return sum;
}

function derivativeTerms(terms: Float64Array): Float64Array {
  return terms.slice(1).map((term, index) => term * (index + 1));
}

/** Terms in r of 1 + k1 r² + k2 r⁴ + ... */
export function evenTerms(coefficients: readonly number[]): number[] {
  return [1, ...coefficients.flatMap((coefficient) => [0, coefficient])];
}

/** The map r -> r g(r), where g is a ratio of polynomials. It is one-to-one up to the fold. */
export interface RadialCurve {
  gain(r: number): number;
  /** The r before the fold that maps to `value`, or NaN. */
  invert(value: number): number;
  /** The first r at which the curve stops rising, or Infinity. */
  readonly foldRadius: number;
  readonly foldValue: number;
}

const FOLD_SAMPLES = 1024;

export function createRadialCurve(
  numeratorTerms: readonly number[],
  denominatorTerms: readonly number[] = [1],
): RadialCurve {
  const numerator = Float64Array.from(numeratorTerms);
  const denominator = Float64Array.from(denominatorTerms);
  const numeratorSlope = derivativeTerms(numerator);
  const denominatorSlope = derivativeTerms(denominator);
  const gain = (r: number) => polynomial(numerator, r) / polynomial(denominator, r);
  const slope = (r: number, g: number) =>
    g +
    (r * (polynomial(numeratorSlope, r) - g * polynomial(denominatorSlope, r))) / polynomial(denominator, r);
  const foldRadius = firstFailure((r) => polynomial(denominator, r) > 0 && slope(r, gain(r)) > 0);
  const foldValue = foldRadius === Infinity ? Infinity : foldRadius * gain(foldRadius);

  // Newton's method inside a shrinking bracket, so that it cannot jump to a root beyond the fold.
  function invert(value: number): number {
    if (!(value <= foldValue)) return Number.NaN;
    let low = 0;
    let high = foldRadius;
    let r = value < high ? value : high / 2;
    for (let iteration = 0; iteration < 200; iteration++) {
      const g = gain(r);
      const miss = r * g - value;
      if (Math.abs(miss) <= 1e-14 * value) return r;
      if (miss > 0) high = r;
      else low = r;
      r -= miss / slope(r, g);
      if (!(r > low && r < high)) r = high === Infinity ? 2 * low : (low + high) / 2;
      if (high - low <= 1e-15 * low) return r;
    }
    return Number.NaN;
  }

  return { gain, invert, foldRadius, foldValue };
}

/** The r up to which a condition holds. Even steps in atan r reach every radius, densest where lenses live. */
function firstFailure(holds: (r: number) => boolean): number {
  let good = 0;
  for (let sample = 0; sample < FOLD_SAMPLES; sample++) {
    let bad = Math.tan((sample / FOLD_SAMPLES) * (Math.PI / 2));
    if (holds(bad)) {
      good = bad;
      continue;
    }
    for (let halving = 0; halving < 50; halving++) {
      const middle = (good + bad) / 2;
      if (holds(middle)) good = middle;
      else bad = middle;
    }
    return good;
  }
  return Infinity;
}
