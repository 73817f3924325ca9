/** The words of a server's HTML, a line for each row or paragraph. A parsed document runs and loads nothing. */
export function textOfHtml(html: string): string {
  // Attributes hold no words, and the parser would report each handler among them to the security policy.
  const bare = html.replace(/\s+/g, " ").replace(/<([a-z][a-z\d]*) [^<>]*>/gi, "<$1>");
  const { body } = new DOMParser().parseFromString(bare, "text/html");
  for (const element of body.querySelectorAll("script, style, template")) element.remove();
  for (const cell of body.querySelectorAll("td:not(:last-child), th:not(:last-child)")) cell.append(" · ");
  for (const block of body.querySelectorAll("tr, p, div, li, br, caption, h1, h2, h3, h4, h5, h6")) {
    block.after("\n");
  }
  return (body.textContent ?? "")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}
