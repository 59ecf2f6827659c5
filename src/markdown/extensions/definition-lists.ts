const LINES = String.raw`(?:(?!</?p[ >])[\s\S])`;
/** A paragraph of terms with definitions in it, or in the paragraphs after it. */
const ENTRY = new RegExp(
  String.raw`<p>(?!: )${LINES}+?(?:\n|</p>\n<p>): ${LINES}*</p>\n?(?:<p>: ${LINES}*</p>\n?)*`,
  "y",
);
const DEFINITION = /(?:\n|<p>): /g;

function toItems(entry: string): string {
  const [terms = "", ...definitions] = entry
    .replace(/<\/?p>/g, "")
    .trim()
    .split(/\n: +/);
  const items = terms.split("\n").map((term) => `<dt>${term}</dt>\n`);
  for (const [index, definition] of definitions.entries()) {
    // With no empty line between two entries, the line before the next colon is that one's term.
    const cut =
      index < definitions.length - 1 && !entry.includes(`${definition}</p>`)
        ? definition.lastIndexOf("\n")
        : -1;
    items.push(`<dd>${cut < 0 ? definition : definition.slice(0, cut)}</dd>\n`);
    if (cut >= 0) items.push(`<dt>${definition.slice(cut + 1)}</dt>\n`);
  }
  return items.join("");
}

/** Turns each line with `: definition` lines under it into an entry of a `<dl>`. */
export function withDefinitionLists(html: string): string {
  let result = "";
  let from = 0;
  for (const { index } of html.includes(": ") ? html.matchAll(DEFINITION) : []) {
    const start = html.lastIndexOf("<p>", index - 1);
    if (start < from) continue;
    ENTRY.lastIndex = start;
    const [entry] = ENTRY.exec(html) ?? [];
    if (entry === undefined) continue;
    const goesOn = start === from && from > 0;
    result = goesOn ? result.slice(0, -"</dl>\n".length) : `${result}${html.slice(from, start)}<dl>\n`;
    result += `${toItems(entry)}</dl>\n`;
    from = start + entry.length;
  }
  return result + html.slice(from);
}
