import { posix } from "node:path";
import { Eta } from "eta";

/** A call such as `include("card")`. The last group shows whether the name goes on: `"cards/" + type`. */
const CALL = /\b(?:include(?:Async)?|layout)\s*\(\s*(["'`])(.*?)(\$\{|\1\s*\+|\1)/g;

/** The code in a template's tags. Empty if the template is not valid, which is reported when it runs. */
function codeOf(text: string): string {
  try {
    return new Eta()
      .parse(text)
      .map((node) => (typeof node === "string" ? "" : node.val))
      .join("\n");
  } catch {
    return "";
  }
}

/** The other templates, out of `names`, that the template `from` includes or uses as its layout. */
export function templatesUsedBy(from: string, text: string, names: readonly string[]): string[] {
  const used = [...codeOf(text).matchAll(CALL)].flatMap(([, quote, written = "", end]) => {
    const name = written.replace(/^theme:/, "").replace(/\.eta$/, "");
    // A name that is computed from its start could be any template.
    if (/^[./]*$/.test(name)) return [];
    const fromTop = posix.join("/", name).slice(1);
    const beside = name.startsWith("/") ? fromTop : posix.join(posix.dirname(from), name);
    const matching = (start: string): string[] =>
      names.filter((each) => (end === quote ? each === start : each.startsWith(start)));
    return [beside, fromTop].map(matching).find((found) => found.length > 0) ?? [];
  });
  return used.filter((name) => name !== from);
}
