import fs from "node:fs";
import path from "node:path";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { elementsOf } from "../helpers/dom.ts";
import { built, config, md, scratchFolder, site } from "../helpers/site.ts";

/** A site with one post, "hush", whose title, terms, alias and files could each leak into the output. */
const withHush = (keys) => ({
  "site.config.ts": config({
    api: true,
    postTypes: { post: { hierarchical: true, fields: { see: "reference" } } },
  }),
  "templates/partials/footer.eta":
    "<%= Object.values(it.site.taxonomies).map(({ terms }) => terms) %> <%= it.query() %>",
  "content/posts/open/index.md": md({ see: "hush", tags: ["tea"] }, "[there](hush/index.md)"),
  "content/posts/open/shown.txt": "shown",
  "content/posts/open/hush/index.md": md(
    { ...keys, tags: ["hush", "TEA"], author: "Hush", aliases: ["/hush-old/"], see: "open" },
    "[a](<../hush plan.pdf>) [b](/hush.txt)",
  ),
  "content/posts/open/hush/child.md": md({ title: "Hush child" }),
  "content/posts/open/hush/own.txt": "hush",
  "content/posts/open/hush plan.pdf": "hush",
  "content/hush.txt": "hush",
});
const everythingIn = (result) => JSON.stringify(result.output()) + result.source("permalinks.json");

test.each([
  { draft: true },
  { status: "private" },
  { status: "trash" },
  { date: "2999-01-01" },
  { password: "x" },
])("nothing of a post with %j reaches any output", async (keys) => {
  const result = await built(withHush(keys));
  expect(result.page("/open/shown.txt")).toBe("shown");
  expect(everythingIn(result)).not.toMatch(/[Hh]ush|TEA/);
});

test("all of that post reaches the output once it is published", async () => {
  const published = everythingIn(await built(withHush({})));
  for (const part of [
    "Hush child",
    "tag/hush/",
    "author/hush/",
    "hush-old/",
    "hush/own.txt",
    "hush plan.pdf",
    '"hush.txt"',
  ])
    expect(published).toContain(part);
});

test("a draft's file in a published folder stays unpublished, however its link is spelled", async () => {
  const links = {
    "offer (1).pdf": "offer%20%281%29.pdf",
    "at 9.15\u202fAM.pdf": "at%209.15%E2%80%AFAM.pdf",
    "Q&A.pdf": "Q&amp;A.pdf",
    "secret_plan.pdf": "secret\\_plan.pdf",
    "salaries.xlsx": "Salaries.XLSX",
    Makefile: "Makefile",
  };
  const unnamed = ["_drafts/pic.pdf", "wip.mdx", "far.pdf"];
  const result = await built({
    ...Object.fromEntries(
      [...Object.keys(links), ...unnamed].map((name) => [`content/docs/${name}`, "hush"]),
    ),
    "content/docs/index.md": "",
    "content/docs/cover.txt": "shown",
    "content/docs/plan.md": md(
      { draft: true },
      Object.values(links)
        .map((link) => `[a](${link})`)
        .join(" "),
    ),
    "content/other/index.md": md({ draft: true }, "[its own](cover.txt) [b](../docs/far.pdf)"),
  });
  expect(Object.keys(result.output()).filter((name) => name.startsWith("docs/"))).toEqual([
    "docs/cover.txt",
    "docs/index.html",
  ]);
});

test("titles, terms and fields stay text everywhere", async () => {
  const odd = `</title></script><x-odd a="1" b='2'>&amp; ]]> \u0001\uFFFF`;
  const result = await built({
    "site.config.ts": config({
      title: odd,
      description: odd,
      api: true,
      postTypes: { post: { label: odd, hasArchive: true, fields: { note: "string" } } },
    }),
    "content/posts/a.md": md(
      {
        title: odd,
        excerpt: odd,
        tags: [odd],
        author: odd,
        note: odd,
        guid: odd,
        aliases: ["/old/"],
        comments: [{ id: odd, author: odd, content: odd }],
      },
      "a ]]> \u0002",
    ),
    "content/posts/b.md": md(),
  });
  const withOddText = Object.entries(result.output()).filter(([, text]) => text.includes("x-odd"));
  expect(withOddText.map(([name]) => path.extname(name))).toEqual(
    expect.arrayContaining([".html", ".xml", ".json"]),
  );
  for (const [name, text] of Object.entries(result.output())) {
    const content = Buffer.from(text, "latin1").toString();
    if (name.endsWith(".html"))
      expect(
        elementsOf(content).map((element) => element.name),
        name,
      ).not.toContain("x-odd");
    if (name.endsWith(".xml")) expect(() => new SaxesParser().write(content).close(), name).not.toThrow();
    if (name.endsWith(".json")) expect(() => JSON.parse(content), name).not.toThrow();
  }
  const elements = elementsOf(result.page("/a/"));
  expect(elements.find(({ name }) => name === "h1").children).toEqual([odd]);
  expect(
    JSON.parse(elements.find(({ name }) => name === "script").children[0]).itemListElement.at(-1).name,
  ).toBe(odd);
});

describe("nothing outside the site is read or written", () => {
  test.each([
    { permalink: "/../x/" },
    { permalink: "/a/%2e%2e/%2e%2e/x" },
    { url: "/..\\x" },
    { aliases: ["../../x"] },
    { aliases: ["/a\n/b /c"] },
  ])("%j is refused", async (keys) => {
    expect(await site({ "content/a.md": md(keys) }).errors()).toMatchObject([
      { file: "content/a.md", line: 2 },
    ]);
  });

  test("through a slug, a template name or a link", async () => {
    const result = await built({
      "secret.eta": "secret",
      "secret.txt": "secret",
      "content/a.md": md(
        { slug: "../../x", template: "../secret", image: "../secret.txt" },
        "[a](../secret.txt) [b](/../secret.txt)",
      ),
    });
    expect(result.has("/x/")).toBe(true);
    expect(Object.values(result.output())).not.toContain("secret");
  });

  test.each(["content/a.md", "content/folder", "static/a.txt", "templates/page.eta", "static"])(
    "the symbolic link %s is refused",
    async (name) => {
      const outside = scratchFolder();
      fs.writeFileSync(path.join(outside, "a.md"), "secret");
      const result = site({ [`${path.dirname(name)}/.keep`]: "" });
      fs.symlinkSync(name.includes(".") ? path.join(outside, "a.md") : outside, result.path(name));
      expect(await result.errors()).toMatchObject([{ code: "symbolic-link", file: name }]);
    },
  );

  test("a link within the site is followed, unless it loops", async () => {
    const result = site({ "notes/a.md": "A", "content/b.md": "B" });
    fs.symlinkSync("../notes", result.path("content/notes"));
    expect((await result.build()).has("/a/")).toBe(true);
    fs.symlinkSync("../content", result.path("notes/back"));
    expect(await result.errors()).toMatchObject([{ code: "symbolic-link" }]);
  });
});
