/** A parsed wiki link: `[[target#heading|text]]`. */
export interface WikiMark {
  readonly kind: "wiki";
  readonly source: string;
  /** A title, a slug or a file name. Empty for a link to a heading in the same post. */
  readonly target: string;
  readonly heading: string | undefined;
  readonly text: string | undefined;
  /** True for `![[photo.jpg]]`, which shows its target instead of linking to it. */
  readonly isEmbed: boolean;
}

export const WIKILINK = String.raw`!?\[\[(?<wiki>[^\][\n]{1,500})\]\](?!\()`;

export function toWikiMark(source: string): WikiMark {
  // Accept `\|` as well as `|`, because the bar must be escaped inside a table.
  const [address = "", ...label] = source.replace(/^!?\[\[|\]\]$/g, "").split(/\\?\|/);
  // A `#` starts a heading only if text follows it, so `[[C#]]` is a title.
  const [target = "", ...headings] = address.split(/#(?=[^\s#])/).map((part) => part.trim());
  const text = label.join("|").trim() || undefined;
  return {
    kind: "wiki",
    source,
    target: target.normalize("NFC"),
    heading: headings.at(-1),
    text,
    isEmbed: source.startsWith("!"),
  };
}

/** The words that a link shows: its own text, or else its target, as in `Moon › Full`. */
export function wordsOfLink({ target, heading, text }: WikiMark, isObsidian: boolean): string {
  const name = target.replace(/\.(md|markdown)$/i, "");
  // A block's id means nothing to a reader, so it is shown only if the link would otherwise be empty.
  const part = heading?.startsWith("^") ? isObsidian && !name && heading : heading;
  return text ?? [name, part].filter(Boolean).join(" › ");
}
