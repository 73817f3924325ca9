/** Median of the first `count` values, in linear time. It reorders them, and none may be NaN. */
export function median(values: Float64Array, count = values.length): number {
  const middle = count >> 1;
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[middle]!;
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left]! < pivot) left++;
      while (values[right]! > pivot) right--;
      if (left > right) break;
      const swapped = values[left]!;
      values[left++] = values[right]!;
      values[right--] = swapped;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
  return count > 0 ? values[middle]! : Number.NaN;
}
