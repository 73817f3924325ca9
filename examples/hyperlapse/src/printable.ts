/** Text from a file, or a file's name, cannot steer the terminal or hide a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (control === "\t" ? " " : "\uFFFD"));
}
