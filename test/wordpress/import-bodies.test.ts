// The importer's short cuts, each held to the library that it spares.
import fc from "fast-check";
import { toMarkdown } from "mdast-util-to-markdown";
import { expect, test } from "vitest";
import { blocks } from "../../src/wordpress/body/blocks.ts";
import { parseRegular } from "../../src/wordpress/body/regular-html.ts";
import { parseAsBrowser } from "../../src/wordpress/body/tree.ts";
import { STYLE, writeMarkdown } from "../../src/wordpress/body/write-markdown.ts";
import { imported, item, wxr } from "../helpers/wxr.ts";

const from = (text) => fc.constantFrom(...text.split("¦"));
const words = from("tea¦Tea¦ ¦ and ¦é¦日本¦, ¦. ");
const signs = from(
  "1¦1. ¦2)¦-¦- ¦+¦=¦:¦!¦(¦)¦[¦]¦#¦*¦_¦`¦~¦|¦\\¦\"¦'¦@¦$¦{¦/¦%¦\n¦\t¦\u00a0¦&amp;¦&lt;¦&gt;¦&copy¦&#32;¦ < ¦&¦🎉",
);
const text = fc
  .array(fc.oneof({ weight: 2, arbitrary: words }, signs), { maxLength: 4 })
  .map((all) => all.join(""));
const attributes = from(
  '¦¦¦¦ href="/a_b-c.md#d"¦ href="https://a.example/?b=1&amp;c&copy=2"¦ href=a(b)¦ HREF="a" href="b" title=\'T\'¦/¦ src=a.png alt',
);

function htmlOf(names, strays) {
  return fc.letrec((tie) => ({
    nodes: fc
      .array(fc.oneof({ maxDepth: 3 }, text, tie("element"), tie("element"), ...strays), { maxLength: 4 })
      .map((all) => all.join("")),
    element: fc
      .tuple(names, attributes, tie("nodes"))
      .map(
        ([name, given, inner]) =>
          `<${name}${given}>${/^(br|hr|img)$/.test(name) ? "" : `${inner}</${name}>`}`,
      ),
  })).nodes;
}

test("regular HTML gets the tree that a browser gives it", () => {
  const names = from("p¦P¦h2¦h3¦div¦div¦ul¦li¦blockquote¦figure¦a¦b¦em¦span¦code¦br¦hr¦img¦pre¦table");
  const stray = from("<p>¦</p>¦<li>¦<b>¦</b>¦</br>¦</h3>¦<a>¦<!-- c -->¦<div/>¦<b¦</>¦\r¦\0");
  let regular = 0;
  const property = fc.property(fc.oneof(htmlOf(names, []), htmlOf(names, [stray])), (html) => {
    const tree = parseRegular(html);
    if (tree && html.includes("</")) regular++;
    if (tree) expect(tree).toEqual(parseAsBrowser(html));
  });
  fc.assert(property, { seed: 18, numRuns: 8000 });
  expect(regular).toBeGreaterThan(500);
});

test("plain lines are written as the library writes them", () => {
  const line = htmlOf(from("a¦a¦b¦em¦em¦del"), [text, words]);
  const property = fc.property(from("p¦h2¦li¦blockquote"), line, (name, html) => {
    const children = blocks(
      parseAsBrowser(name === "li" ? `<ul><li>${html}</ul>` : `<${name}>${html}</${name}>`),
    );
    expect(writeMarkdown(children)).toBe(toMarkdown({ type: "root", children }, STYLE).trimEnd());
  });
  fc.assert(property, { seed: 18, numRuns: 8000 });
});

test("a large export, whose bodies another thread writes, gives each post its own", async () => {
  const body = (id) => `<p>Number <b>n${id}</b>, after <a href="/p1/">one</a>.</p>[odd_code id="${id}"]`;
  const ids = Array.from({ length: 1030 }, (_, index) => index + 1);
  const site = await imported(
    wxr([...ids.map((id) => item({ id, body: body(id) })), item({ type: "page", slug: "bare" })]),
  );
  const bodies = ids.map((id) => site.source(`content/posts/p${id}.md`).split("---\n\n")[1]);
  expect(bodies).toEqual(
    ids.map((id) => `Number **n${id}**, after [one](p1.md).\n\n[odd_code id="${id}"]\n`),
  );
  expect(site.report).toMatch(/These pages are empty.*bare\.md/s);
});
