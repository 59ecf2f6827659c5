import fc from "fast-check";
import { Parser, Tokenizer } from "parse5";
import { expect, onTestFinished, test, vi } from "vitest";
import { EVERY_TAG } from "../../src/support/html/tag-finder.ts";

test("the tag finder finds the tags that parse5 does", () => {
  function tagsByParse5(html) {
    const tags = new Map();
    const note = (isClosing) => (token) => {
      const attributes = Object.fromEntries(token.attrs.map(({ name, value }) => [name, value]));
      const { startOffset: start, endOffset: end } = token.location;
      if (!tags.has(start)) tags.set(start, { name: token.tagName, isClosing, start, end, attributes });
    };
    class Listener extends Parser {
      onStartTag(token) {
        note(false)(token);
        super.onStartTag(token);
      }
      onEndTag(token) {
        // The finder takes a script's closing tag for part of the script.
        if (!this.isInText) note(true)(token);
        else tags.set(token.location.startOffset, undefined);
        super.onEndTag(token);
      }
      get isInText() {
        return (
          /^(script|style|textarea|title|xmp|iframe)$/.test(this.openElements.current?.tagName) &&
          !this.currentNotInHTML
        );
      }
    }
    Listener.parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
    return [...tags.values()].filter(Boolean);
  }
  const names = "a p script style textarea title xmp iframe noscript svg math select desc scripts".split(" ");
  const marks = [
    "<",
    ">",
    "/",
    "=",
    '"',
    "'",
    " ",
    "\n",
    "\u00a0",
    "b",
    "-",
    "!",
    "&amp;",
    "<a ",
    "<!--",
    "-->",
    "--!>",
    "</",
    "<?",
    "<![CDATA[",
    "]]>",
  ];
  const pieces = [...marks, ...marks, ...names.flatMap((name) => [`<${name}>`, `</${name}>`, `<${name}/>`])];
  // The finder hands hard cases to parse5, and comparing parse5 with itself would prove little.
  const parse5Runs = vi.spyOn(Tokenizer.prototype, "write");
  onTestFinished(() => parse5Runs.mockRestore());
  const tagsFound = { byItself: 0, withParse5: 0 };
  const property = fc.property(
    fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" }),
    (parts) => {
      const html = parts.join("");
      parse5Runs.mockClear();
      const found = EVERY_TAG.all(html)
        .filter(({ name }) => name !== "!--")
        .map(({ name, isClosing, opening, attributes }) => ({ name, isClosing, ...opening, attributes }));
      tagsFound[parse5Runs.mock.calls.length === 0 ? "byItself" : "withParse5"] += found.length;
      expect(found).toEqual(tagsByParse5(html));
    },
  );
  fc.assert(property, { seed: 4, numRuns: 10_000 });
  expect(tagsFound.byItself).toBeGreaterThan(10_000);
  expect(tagsFound.withParse5).toBeGreaterThan(1000);
});
