// Common mistakes and unusual choices in content, and the warnings that they get.
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { built, config, md, site } from "../helpers/site.ts";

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

  test("is replaced by static/404.html", async () => {
    expect((await built({ ...files, "static/404.html": "mine" })).page("/404.html")).toBe("mine");
  });
});
