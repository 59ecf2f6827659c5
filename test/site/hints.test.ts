import { describe, expect, test } from "vitest";
import { built, cli, config, md, site } from "../helpers/site.ts";

describe("a message has the right place and hint for", () => {
  const events = {
    "site.config.ts": config({ postTypes: { event: { fields: { start: "date" } } } }),
    "content/events/a.md": md({ start: "2027-07-10" }),
  };
  const inTemplate = (line) => ({
    ...events,
    "templates/single.eta": `<p>\n<% const a = 1; %>\n</p>\n${line}\n`,
  });
  const TEMPLATE = "templates/single.eta:4";

  test.each([
    [
      "a date in a query",
      inTemplate('<%= it.query({ all: [{ where: { start: { gte: "now" } } }] }) %>'),
      TEMPLATE,
      /new Date/,
    ],
    ["a template's image", inTemplate('<%~ it.image("/nope.png") %>'), TEMPLATE, /Mend the link/],
    ["a query's order", inTemplate('<%= it.query({ orderBy: "strat" }) %>'), TEMPLATE, /"start"/],
    ["a query's key", inTemplate("<%= it.query({ where: { strat: 1 } }) %>"), TEMPLATE, /"start"/],
    ["await", inTemplate("<%= await it.url() %>"), TEMPLATE, /cannot wait/],
    ["await in a statement", inTemplate("<% const b = await fetch(a); %>"), TEMPLATE, /cannot wait/],
    [
      "a shortcode's own link",
      { "templates/shortcodes/x.eta": '\n<%= it.link("/nope/") %>', "content/a.md": "[x]" },
      "templates/shortcodes/x.eta:2",
      /Mend the link/,
    ],
    [
      "a type's order",
      {
        "site.config.ts":
          'export default { url: "https://example.com/",\npostTypes: { page: { orderBy: "strat" } } }',
        "content/a.md": md({ start: 1 }),
      },
      "site.config.ts:2",
      /"start"/,
    ],
    [
      "a no-break space",
      { "content/a.md": "---\na: 1\ntitle:\u00a0A\nb: 2\n---\n" },
      "content/a.md:3",
      /no-break/,
    ],
    ["a lone no-break space", { "content/a.md": "---\ntitle:\u00a0A\n---\n" }, "content/a.md:2", /no-break/],
    ["a full-width colon", { "content/a.md": "---\ntitle：A\nb: 2\n---\n" }, "content/a.md:2", /full-width/],
    [
      "a permalink that names a file",
      { "content/a.md": md({ permalink: "/festival.ics" }) },
      "content/a.md:2",
      /closing slash/,
    ],
    [
      "a clash caused by rewrite.withFront",
      {
        "site.config.ts": config({
          permalink: "/blog/%postname%/",
          postTypes: { event: { hasArchive: "events" } },
        }),
        "content/posts/events.md": "",
      },
      "content/posts/events.md:1",
      /withFront: false } to postTypes.event/,
    ],
    [
      "half of a character",
      { "site.config.ts": config({ search: true }), "content/a.md": '---\ntitle: "A \\ud83d"\n---\nText' },
      "content/a.md:2",
      /Type the character/,
    ],
  ])("%s", async (_, files, place, hint) => {
    const found = await site(files)
      .build()
      .then(
        ({ warnings }) => warnings,
        ({ diagnostics }) => diagnostics,
      );
    expect(found.map((each) => [`${each.file}:${each.line}`, each.hint])).toEqual([
      [place, expect.stringMatching(hint)],
    ]);
  });

  test("nothing when a query uses a key that no post has yet", async () => {
    const template =
      '<%= it.query({ orderBy: ["weight", "title"], where: { featured: true, rate: null, stars: 5 } }) %><%= it.query({ orderBy: ["weight", "title"] }) %>';
    expect((await built(inTemplate(template))).warnings).toEqual([]);
  });
});

test.each([
  [
    "sharp",
    /@img.sharp-/,
    { "content/a.md": "![a](a.png)", "content/b.md": "![a](a.png)", "content/a.png": "" },
  ],
  ["Pagefind", /@pagefind/, { "site.config.ts": config({ search: true }), "content/a.md": "A" }],
  ["esbuild", /@esbuild/, { "content/a.md": "A" }],
])("%s with no binary is one error, and no stack trace", (name, pattern, files) => {
  const result = site({
    ...files,
    "hide.cjs": `const Module = require("node:module"), resolve = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) => resolve(${pattern}.test(name) ? "hidden" : name, ...rest);`,
  });
  const { status, stderr } = cli(result.root, ["build"], {
    NODE_OPTIONS: `--require ${result.path("hide.cjs")}`,
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^error: ${name}.*\n.*include=optional.*\n\nFailed with 1 error`)),
  ]);
});
