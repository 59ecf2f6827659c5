// What ordinary sites get wrong or do unusually, and what they are told of it.
import fs from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { built, cli, config, md, site, startCli } from "../helpers/site.ts";

const tagged = (...lists) =>
  built(Object.fromEntries(lists.map((tags, index) => [`content/posts/${index}.md`, `---\n${tags}\n---\n`])));

describe("terms", () => {
  test.each([
    ["año", "ano", 1],
    ["ano", "año", 1],
    ["resume", "Résumé", 1],
    ["Año Nuevo", "ano-nuevo", 0],
    ["Node.js", "node-js", 0],
    ["Tea", "tea", 0],
  ])("%s and %s merge with %i warnings", async (first, second, count) => {
    const { warnings } = await tagged(`tags: [${first}]`, `tags: [${second}]`);
    expect(warnings.map(({ code }) => code)).toEqual(Array(count).fill("merged-terms"));
  });

  test.each([
    ["tags: [no, null, ~]", "no,null"],
    ["terms:\n  tag:\n    - null\n    -", "null"],
    ["tags: null", ""],
  ])("in %j are %j", async (tags, names) => {
    expect(String((await (await tagged(tags)).load()).posts[0].terms.tag)).toBe(names);
  });
});

test("null is a word in a declared list of text, and no value in an undeclared one", async () => {
  const result = site({
    "site.config.ts": config({ postTypes: { page: { fields: { words: { type: "string", list: true } } } } }),
    "content/a.md": "---\nwords: [a, null]\ngaps: [1, null]\n---\n",
  });
  expect({ ...(await result.load()).posts[0].fields }).toEqual({ words: ["a", "null"], gaps: [1, null] });
});

test("each repeated key warns at its own line", async () => {
  const { warnings } = await tagged(
    "a: 1\na: 2\nb:\n  a: 1\n  c: { d: 1, d: 2 }\n  'a': 3\nl:\n  - a: 1\n  - a: 2\na: 4",
  );
  expect(warnings.map(({ line, message }) => [line, /"(.)"/.exec(message)[1]])).toEqual([
    [3, "a"],
    [6, "d"],
    [7, "a"],
    [11, "a"],
  ]);
});

test.each([
  ["ru", "windows-1251", "Привет, мир"],
  ["uk", "windows-1251", "Ліс"],
  ["zh-CN", "gbk", "你好，世界"],
  ["zh-TW", "big5", "你好，臺灣"],
  ["ja", "shift_jis", "こんにちは、表示"],
  ["ja", "euc-jp", "こんにちは、表示"],
  ["ko", "cp949", "안녕하세요 똠방"],
  ["pl", "windows-1250", "Zażółć gęślą"],
  ["sr-Latn", "windows-1250", "Đačić"],
  ["tr", "windows-1254", "İşığı"],
  ["th", "windows-874", "สวัสดี"],
])("a site in %s reads %s in its content, templates and config", async (language, encoding, text) => {
  const encoded = (source) => iconv.encode(source, encoding);
  const result = await built({
    "site.config.ts": encoded(config({ language, title: text })),
    "templates/page.eta": encoded(`${text}|<%= it.site.title %>|<%= it.post.title %>`),
    "content/a.md": encoded(md({ title: text })),
  });
  expect(result.page("/a/")).toBe([text, text, text].join("|"));
  expect(result.warnings).toMatchObject([
    { code: "encoding", line: 2, excerpt: expect.stringContaining(text) },
  ]);
});

describe("content/404.md", () => {
  const files = {
    "site.config.ts": config({ api: true }),
    "content/404.md": md({ title: "Adrift" }, "Turn back."),
    "content/a.md": "",
  };

  test("is the 404 page, and is listed nowhere", async () => {
    const result = await built(files);
    expect(result.page("/404.html")).toMatch(/noindex.*<h1>Adrift.*Turn back/s);
    const mentions = Object.entries(result.output()).filter(([, text]) => /Adrift|\/404/.test(text));
    expect(mentions.map(([name]) => name)).toEqual(["404.html"]);
  });

  test("takes the site's 404 template, or else that of its pages", async () => {
    const result = await built({ ...files, "templates/page.eta": "page <%= it.post.title %>" });
    expect(result.page("/404.html")).toBe("page Adrift");
    await result.write({ "templates/404.eta": "<%= it.route.kind %> <%= it.post.title %>" }).build();
    expect(result.page("/404.html")).toBe("404 Adrift");
  });

  test("gives way to one in static/", async () => {
    expect((await built({ ...files, "static/404.html": "mine" })).page("/404.html")).toBe("mine");
  });
});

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
      "a clash that the front causes",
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

  test("nothing, where a key is only unused so far", async () => {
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

test("the theme shows a time where one was written, midnight too", async () => {
  const result = await built({
    "site.config.ts": config({ postTypes: { page: { fields: { start: "date", end: "date" } } } }),
    "content/a.md": md({ start: "2027-07-10 00:00", end: "2027-07-11" }),
  });
  expect(result.page("/a/")).toMatch(/July 10, 2027 at 12:00\sAM<.*July 11, 2027</s);
});

describe("in the preview", () => {
  test.each([
    ["lacks a required field", md({ status: "draft" }), 500],
    ["takes a published URL", md({ draft: true, start: "2027-01-01", slug: "a", date: "2030-01-01" }), 404],
    ["is half typed", "---\nstatus: draft\ntitle: [\n---\n", 404],
    ["has a body that cannot be read", md({ draft: true, start: "2027-01-01" }, "> ".repeat(300)), 500],
  ])("a draft that %s spoils only its own page", async (_, draft, status) => {
    const result = await previewed({
      "site.config.ts": config({
        postTypes: { event: { hasArchive: true, fields: { start: { type: "date", required: true } } } },
      }),
      "templates/archive.eta": "<%= it.posts.map((post) => post.fields.start.getTime()) %>",
      "content/events/a.md": md({ start: "2027-07-10" }),
      "content/events/x.md": draft,
    });
    expect((await result.get("/event/x/")).status).toBe(status);
    for (const path of ["/event/", "/event/a/"])
      expect(await result.get(path)).toMatchObject({
        status: 200,
        text: expect.stringContaining('data-notice="content/events/x.md'),
      });
    result.write({ "content/events/x.md": md({ draft: true, start: "2027-01-01" }) });
    await expect
      .poll(async () => (await result.get("/event/x/")).text)
      .toMatch(/^(?!.*data-notice).*January 1/s);
  });

  test("more last bytes than a file has are all of it", async () => {
    const result = await previewed({ "static/a.txt": "a".repeat(100) });
    const { status, headers } = await result.get("/a.txt", { headers: { range: "bytes=-500" } });
    expect([status, headers["content-range"]]).toEqual([206, "bytes 0-99/100"]);
  });
});

test.each([
  ["SIGINT", "while (true);"],
  ["SIGINT", "for (const end = Date.now() + 5; Date.now() < end; );"],
  ["SIGTERM", "for (const end = Date.now() + 5; Date.now() < end; );"],
])("%s during %s leaves the output as it was", async (signal, code) => {
  const pages = Array.from({ length: 600 }, (_, index) => [`content/${index}.md`, ""]);
  const result = await built({ "content/a.md": "" });
  const before = fs.readdirSync(result.out);
  result.write({
    ...Object.fromEntries(pages),
    "templates/page.eta": `<% console.log("running"); ${code} %>`,
  });
  const run = startCli(result.root, ["build"]);
  await expect.poll(() => run.output).toContain("running");
  run.child.kill(signal);
  await run.exited;
  expect([run.child.signalCode, fs.readdirSync(result.out)]).toEqual([signal, before]);
});
