import { expect, test } from "vitest";
import { built, config, LIBRARY_TYPES, md, readTree, site } from "../helpers/site.ts";

const library = {
  "site.config.ts": config({ postTypes: LIBRARY_TYPES }),
  "content/authors/ann-lee.md": md(),
};
const configured = (lines) => ({ "site.config.ts": `export default {\n${lines.join("\n")}\n};\n` });

test.each([
  [
    "a missing parent",
    { ...library, "content/books/a.md": md({ title: "A", parent: "ann-le" }) },
    "content/books/a.md:3",
    /matches no post/,
    /Did you mean "ann-lee"/,
  ],
  [
    "a wrongly typed parent",
    { ...library, "content/chapters/a.md": md({ parent: "ann-lee" }) },
    "content/chapters/a.md:2",
    /type "authors".*type "books"/,
    /Name a post/,
  ],
  [
    "a parent for a type that has none",
    { "content/a.md": md(), "content/posts/b.md": md({ parent: "a" }) },
    "content/posts/b.md:2",
    /has no parents/,
    /hierarchical/,
  ],
  [
    "an ambiguous parent",
    {
      "content/a/x.md": md({ permalink: "/1/" }),
      "content/b/x.md": md(),
      "content/c.md": md({ parent: "x" }),
    },
    "content/c.md:2",
    /a\/x.md and content\/b\/x.md/,
    /a\/x.md/,
  ],
  [
    "a parent cycle",
    { "content/a.md": md({ parent: "b" }), "content/b.md": md({ parent: "a" }) },
    "content/a.md:2",
    /cycle: a .* → b .* → a/,
    /Remove/,
  ],
  [
    "a cycle of terms",
    {
      "content/a.md": md({ taxonomy: "category", parent: "b" }),
      "content/b.md": md({ taxonomy: "category", parent: "a" }),
      "content/posts/p.md": md({ category: "a" }),
    },
    "content/a.md:3",
    /cycle/,
    /Remove/,
  ],
  [
    "a tag that cannot be filled",
    { ...library, "content/books/a.md": md() },
    "content/books/a.md:1",
    /%authors%/,
    /Give it a parent/,
  ],
  [
    "two posts at one URL",
    { "content/a.md": md(), "content/posts/b.md": md({ title: "B", slug: "a" }) },
    "content/posts/b.md:3",
    /\/a\/: content\/a.md and content\/posts\/b.md/,
    /another slug/,
  ],
  [
    "a page at an archive's URL",
    { ...library, "content/x.md": md({ slug: "authors" }) },
    "content/x.md:2",
    /type archive of "authors" and content\/x.md/,
    /another slug/,
  ],
  [
    "an unknown type",
    { ...library, "content/a.md": md({ title: "A", type: "bokos" }) },
    "content/a.md:3",
    /Unknown type "bokos"/,
    /Did you mean "books"/,
  ],
  [
    "an unknown status",
    { "content/a.md": md({ status: "sold" }) },
    "content/a.md:2",
    /"sold" is not a status/,
    /fields:/,
  ],
  [
    "broken YAML",
    { "content/a.md": "---\ntitle: A\ntags: [a, b\ndate: 2024-01-01\n---\n" },
    "content/a.md:3",
    /not valid YAML/,
    /Close the bracket/,
  ],
  [
    "an unknown config key",
    configured([
      'title: "hasArchive",',
      "postTypes: {",
      "a: { hasArchive: true },",
      "b: { has_archive: true },",
      "},",
    ]),
    "site.config.ts:5",
    /"has_archive" in postTypes.b/,
    /Did you mean "hasArchive"/,
  ],
  [
    "a wrong config value",
    configured(['title: "T",', 'postsPerPage: "ten",']),
    "site.config.ts:3",
    /cannot be "ten"/,
    /a number/,
  ],
  [
    "an unknown permalink tag",
    configured(['title: "T",', 'permalink: "/%postnam%/",']),
    "site.config.ts:3",
    /%postnam%/,
    /Did you mean "%postname%"/,
  ],
  [
    "an unknown parent type",
    configured(["postTypes: { book: {},", 'part: { parent: "boko" } },']),
    "site.config.ts:3",
    /"boko"/,
    /Did you mean "book"/,
  ],
  [
    "a reserved name",
    configured(["postTypes: {", "attachment: {} },"]),
    "site.config.ts:3",
    /reserved/,
    /another/,
  ],
  [
    "an unknown time zone",
    configured(['timezone: "Vienna",']),
    "site.config.ts:2",
    /no timezone/,
    /Europe\/Vienna/,
  ],
  [
    "a config that does not parse",
    configured(['title: "T",', "url: ,"]),
    "site.config.ts:3",
    /cannot be loaded/,
    /./,
  ],
  [
    "a config that throws",
    configured(['title: "T",', "url: nowhere.url,"]),
    "site.config.ts:3",
    /nowhere is not defined/,
    /./,
  ],
  [
    "a package that is not installed",
    { "site.config.ts": '\nimport x from "not-installed";\nexport default { x };' },
    "site.config.ts:2",
    /not-installed/,
    /npm install/,
  ],
])("%s is one error, with a place, an excerpt and a hint", async (_, files, place, message, hint) => {
  const errors = await site(files).errors();
  expect(errors.map(({ file, line }) => `${file}:${line}`)).toEqual([place]);
  expect(errors[0].message).toMatch(message);
  expect(errors[0].hint).toMatch(hint);
  expect(errors[0].excerpt).toContain(`> ${errors[0].line} |`);
});

test("one run reports problems of every stage, exits 1 and changes nothing", async () => {
  const result = await built({ "content/good.md": md() });
  result.write({
    "site.config.ts": config({ posts_per_page: 3 }),
    "content/good.md": md({ title: "Changed" }),
    "content/yaml.md": "---\ntitle: 'open\n---\n",
    "content/child-of-broken.md": md({ parent: "yaml" }),
    "content/orphan.md": md({ parent: "nobody" }),
    "content/typed.md": md({ type: "nothing" }),
    "templates/page.eta": "<%= it.no.such %>",
  });
  const before = readTree(result.out);
  const { status, stderr, stdout } = result.cli("build");
  expect(status).toBe(1);
  expect(stderr.match(/^\S+(?=: error)/gm).sort()).toEqual([
    "content/orphan.md:2",
    "content/typed.md:2",
    "content/yaml.md:2",
    "site.config.ts:4",
    "templates/page.eta:1",
  ]);
  expect(stderr + stdout).not.toMatch(/^\s+at /m);
  expect(readTree(result.out)).toEqual(before);
});

test.each(["js", "javascript", "JS", "coffee"])("front matter marked %s is never run", async (language) => {
  const errors = await site({
    "content/a.md": `---${language}\n{ title: (globalThis.wasRun = "yes") }\n---\n`,
  }).errors();
  expect(errors).toMatchObject([
    { file: "content/a.md", line: 1, message: expect.stringContaining("never run") },
  ]);
  expect(globalThis.wasRun).toBeUndefined();
});

test("a draft's mistakes are not reported until drafts are included", async () => {
  const drafted = site({ "content/a.md": md({ draft: true, parent: "nobody", date: "someday" }) });
  expect((await drafted.build()).warnings).toEqual([]);
  expect(await drafted.errors({ drafts: true })).toHaveLength(2);
});

test("the parent of a flat type is ignored, as in WordPress", async () => {
  const result = await built({ "content/posts/a.md": md(), "content/posts/b.md": md({ parent: "a" }) });
  expect(result.has("/b/")).toBe(true);
  expect(result.warnings).toMatchObject([{ code: "flat-parent" }]);
});

test("a parent is ambiguous even if one of its two matches is unpublished", async () => {
  const errors = await site({
    "content/ann/poems.md": md(),
    "content/bob/poems.md": md({ date: "2999-01-01" }),
    "content/secret.md": md({ parent: "poems" }),
  }).errors();
  expect(errors).toMatchObject([{ file: "content/secret.md", message: expect.stringContaining("several") }]);
});

test("a wrong value neither hides a post's other errors nor causes new ones", async () => {
  const errors = await site({
    "site.config.ts": config({ permalink: "/%year%/%postname%/", menus: { main: [{ post: "b" }] } }),
    "content/a.md": md({ order: "first", permalink: "/z/" }),
    "content/z.md": md(),
    "content/posts/b.md": md({ date: "someday" }),
  }).errors();
  expect(errors.map(({ code }) => code)).toEqual([
    "front-matter-value",
    "front-matter-value",
    "url-conflict",
  ]);
});
