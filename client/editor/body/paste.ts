import { gfm } from "@joplin/turndown-plugin-gfm";
import Turndown from "turndown";

/** Matches HTML that has real formatting. Code editors also copy HTML, but with none of these tags. */
const FORMATTING =
  /<(h[1-6]|a|b|strong|i|em|[ou]l|table|blockquote|img|pre|code|su[bp])[\s>]|docs-internal-guid/i;

const turndown = new Turndown({
  headingStyle: "atx",
  bulletListMarker: "-",
  codeBlockStyle: "fenced",
  emDelimiter: "*",
})
  .use(gfm)
  .remove(["script", "style", "title"])
  .keep(["sub", "sup"])
  .addRule("preformatted", {
    filter: (node) =>
      node.nodeName === "PRE" && node.firstChild?.nodeName !== "CODE" && !node.textContent.includes("```"),
    replacement: (_, { textContent }) => `\n\n\`\`\`\n${textContent.trimEnd()}\n\`\`\`\n\n`,
  })
  // Google Docs wraps copied text in a <b> that is not bold, and uses styled spans for bold and italic.
  .addRule("unbold", {
    filter: (node) => node.nodeName === "B" && /^(normal|400)$/.test(node.style.fontWeight),
    replacement: (content) => content,
  })
  .addRule("styled", {
    filter: (node) => node.nodeName === "SPAN" && !node.closest("h1, h2, h3, h4, h5, h6"),
    replacement(content, { style }) {
      const mark =
        (/^(bold|[6-9]00)$/.test(style.fontWeight) ? "**" : "") + (style.fontStyle === "italic" ? "*" : "");
      return content.trim() ? mark + content + mark : content;
    },
  });

// Also escape text that looks like an HTML tag or entity, so that it stays text in Markdown.
const escapeMarkdown = turndown.escape.bind(turndown);
turndown.escape = (text) => escapeMarkdown(text).replace(/<(?=[a-z/!])|&(?=#?\w+;)/gi, "\\$&");

/**
 * Converts pasted HTML to Markdown. Returns undefined if it has no formatting, so that plain text is pasted.
 */
export function toMarkdown(html: string): string | undefined {
  return FORMATTING.test(html)
    ? turndown.turndown(html).replace(/^( *)(-|\d+\.) {2,3}(?=\S)/gm, "$1$2 ")
    : undefined;
}
