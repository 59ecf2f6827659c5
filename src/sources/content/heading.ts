import type { Markup } from "../../schema/values/source.js";
import { textOf } from "../../support/html/text.js";
import { requireNow } from "../../support/package.js";

/** The text of the `# Heading` that a body opens with, if it does. A file with no `title` uses it. */
export function headingOf({ text, format }: Markup): string | undefined {
  const line = format === "markdown" ? /^\s*# +([^\n]{1,500})/.exec(text)?.[1] : undefined;
  if (line === undefined) return undefined;
  const heading = line.replace(/ #+\s*$|\[\^[^\]\s]+\]/g, "").trim();
  if (!/[*`_[<&\\]/.test(heading)) return heading;
  const { micromark }: typeof import("micromark") = requireNow("micromark");
  // Angle brackets count as HTML only if they look like it, so that `Vec<T>` keeps its `<T>`.
  const allowDangerousHtml = /<\/|<(img|w?br|!--)/i.test(heading);
  const definitions = text.includes("]:") ? (text.match(/^\[[^\]^\n]+\]: *\S+/gm) ?? []) : [];
  return textOf(micromark([`# ${heading}`, ...definitions].join("\n"), { allowDangerousHtml })) || undefined;
}
