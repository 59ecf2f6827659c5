import { describe, expect, test } from "vitest";
import { filesInManual } from "../helpers/manual.ts";
import { built, config, md, site, TITLES } from "../helpers/site.ts";

const languages = (more = {}, declared = { en: {}, de: {} }) => ({
  "site.config.ts": config({ languages: declared, ...more }),
});
const CAMPUS = {
  ...languages(
    {
      postTypes: {
        uni: { hasArchive: true, taxonomies: ["region"] },
        study: {
          parent: "uni",
          hierarchical: true,
          hasArchive: true,
          taxonomies: ["region", "tag"],
          inherit: ["region"],
          archives: ["/study/%uni%/"],
          fields: {
            years: { type: "number", required: true },
            motto: "string",
            see: { type: "reference", to: "uni" },
          },
        },
      },
      taxonomies: { region: { hierarchical: true, rewrite: { hierarchical: true } } },
    },
    {
      en: {},
      de: {
        postTypes: {
          study: {
            rewrite: { slug: "studium" },
            archives: ["/studium/%uni%/"],
            fields: { years: { label: "Jahre" } },
          },
        },
        taxonomies: { region: { rewrite: { slug: "gegend" } } },
      },
      fr: {},
    },
  ),
  "content/unis/vienna/index.md": md({ title: "Vienna", region: "Europe > Austria" }),
  "content/unis/vienna/index.de.md": md({ title: "Wien", slug: "wien" }),
  "content/unis/graz.md": md({ title: "Graz", region: "Austria" }),
  "content/unis/vienna/law.md": md({
    type: "study",
    title: "Law",
    years: 4,
    motto: "Order",
    see: "vienna",
    date: "2020-01-02",
    ects: 240,
    note: "Hard",
    order: 3,
  }),
  "content/unis/vienna/law.de.md": md({ title: "Jus", slug: "jus" }),
  "content/art.md": md({ type: "study", title: "Art", parent: "graz", years: 2, see: "graz" }),
  "content/art.de.md": md({ title: "Kunst", slug: "kunst", years: 3 }),
  "content/terms/austria.de.md": md({ taxonomy: "region", title: "Österreich", slug: "at" }),
};
const hreflangs = (html) =>
  [...html.matchAll(/rel="alternate" hreflang="(.*?)" href="https:\/\/example.com(.*?)"/g)].map(
    ([, code, url]) => `${code} ${url}`,
  );
const switcher = (html) =>
  [.../<nav class="languages".*?<\/nav>/s.exec(html)[0].matchAll(/href="(.*?)"/g)].map(([, url]) => url);

test("the manual's example builds as it says", async () => {
  const result = await built(filesInManual("languages.md"), { strict: true });
  expect(result.page("/de/studium/wien/jus/")).toMatch(/<dt>Jahre<\/dt>\s*<dd>4/);
});

test("a translation states only what differs, and its relations are in its language", async () => {
  const result = await built(CAMPUS, { strict: true });
  const [law, art] = (await result.load()).query({ language: "DE", type: "study" });
  expect([law.url, art.url]).toEqual(["/de/studium/wien/jus/", "/de/studium/graz/kunst/"]);
  expect({ ...law.fields, see: law.fields.see.url }).toEqual({
    years: 4,
    motto: undefined,
    see: "/de/uni/wien/",
    ects: 240,
  });
  expect([law.order, law.date.toISOString(), law.language]).toEqual([3, "2020-01-02T00:00:00.000Z", "de"]);
  expect([art.fields.years, art.parent.url, art.fields.see.language]).toEqual([3, "/uni/graz/", "en"]);
  expect(art.terms.region.map(({ name, url, count }) => [name, url, count])).toEqual([
    ["Österreich", "/de/gegend/europe/at/", 3],
  ]);
  expect(art.terms.region[0].translations.map(({ url }) => url)).toEqual(["/region/europe/austria/"]);
  expect(law.translations.map(({ url }) => url)).toEqual(["/study/vienna/law/"]);
  expect(result.cli("check").stderr).toBe("");
});

test("each page links to its translations, in the head, the sitemap and the switcher", async () => {
  const result = await built(CAMPUS);
  for (const [english, german] of [
    ["/study/vienna/law/", "/de/studium/wien/jus/"],
    ["/study/vienna/", "/de/studium/wien/"],
    ["/region/europe/austria/", "/de/gegend/europe/at/"],
  ]) {
    for (const url of [english, german]) {
      expect(hreflangs(result.page(url))).toEqual([`en ${english}`, `de ${german}`, `x-default ${english}`]);
      expect(switcher(result.page(url))).toEqual([english, german, "/fr/"]);
    }
    expect(
      hreflangs(
        result
          .page("/sitemap.xml")
          .split("\n")
          .find((line) => line.includes(`${german}</loc>`)),
      ),
    ).toHaveLength(3);
  }
  expect(hreflangs(result.page("/uni/graz/"))).toEqual([]);
  expect(result.page("/de/studium/wien/jus/")).toMatch(/<html lang="de">.*Startseite.*<dt>Jahre/s);
});

test.each([
  [{ "about.md": {}, "about.de.md": {} }, ["/about/", "/de/about/"]],
  [{ "en/a/_index.md": {}, "de/a/_index.md": { slug: "x" }, "DE/a/b.md": {} }, ["/a/", "/de/x/", "/de/x/b/"]],
  [{ "_index.md": {}, "_index.pt-br.md": {}, "a.PT-BR.md": {} }, ["/", "/pt-br/", "/pt-br/a/"]],
  [{ "articles/a.md": { lang: "en" }, "articles/zh-hans/a.md": { lang: "zh_Hans" } }, ["/a/", "/zh-hans/a/"]],
  [
    { "a.md": { permalink: "/x/" }, "a.de.md": { permalink: "/x/" }, "a.pt-br.md": { permalink: "/y/" } },
    ["/x/", "/de/x/", "/y/"],
  ],
  [{ "posts/a.md": { translationKey: "k" }, "b.md": { lang: "de", translationKey: "k" } }, ["/a/", "/de/b/"]],
  [{ "index.md": {}, "posts/de/index.md": { permalink: "/de/" } }, ["/", "/de/"]],
  [{ "en/de/a.md": {}, "de.md": { slug: "x" } }, ["/x/a/", "/x/"]],
])("files mark their language: %j", async (files, urls) => {
  const written = Object.entries(files).map(([name, keys]) => [
    `content/${name}`,
    md({ title: "T", ...keys }),
  ]);
  const made = site({
    ...languages({}, { en: {}, de: {}, "pt-br": {}, "zh-Hans": {} }),
    ...Object.fromEntries(written),
  });
  const found = await made.urls();
  expect(Object.keys(files).map((name) => found[name])).toEqual(urls);
  expect((await made.build()).warnings).toEqual([]);
});

test("a term may be translated as Hugo sites do", async () => {
  const result = await built({
    ...languages(),
    "content/categories/syntax/_index.de.md": md({ title: "Satzbau" }),
    "content/posts/a.md": md({ categories: ["syntax"] }),
    "content/posts/a.de.md": md(),
  });
  expect(result.page("/de/category/syntax/")).toContain("<h1>Satzbau</h1>");
});

test("a word that two languages share keeps each one's meaning", async () => {
  const loaded = await site({
    ...languages({ postTypes: { post: { fields: { see: "reference" } } } }),
    "content/poison.md": md({ title: "Poison" }),
    "content/poison.de.md": md({ title: "Gift", slug: "gift" }),
    "content/present.md": md({ title: "Gift", slug: "gift" }),
    "content/present.de.md": md({ title: "Geschenk", slug: "geschenk" }),
    "content/tags/gift.de.md": md({ taxonomy: "tag", title: "Geschenk", slug: "geschenk" }),
    "content/tags/poison.de.md": md({ taxonomy: "tag", title: "Gift", slug: "gift" }),
    "content/posts/a.md": md({ title: "A", see: "gift", tags: ["Gift"] }),
    "content/posts/a.de.md": md({ title: "A" }),
    "content/posts/b.de.md": md({ title: "B", see: "gift", tags: ["Gift"] }),
  }).load();
  const found = loaded
    .query({ type: "post", language: "de" })
    .map(({ fields, terms }) => [fields.see.title, terms.tag[0].name]);
  expect(found).toEqual([
    ["Geschenk", "Geschenk"],
    ["Gift", "Gift"],
  ]);
});

test("links, files and menus lead to the page's language, or else to the default one", async () => {
  const menus = { main: [{ post: "b" }, { post: "c" }, { url: "/b/" }, { url: "/" }, { term: "tag/sea" }] };
  const result = await built(
    {
      ...languages({ url: "https://example.com/x/", menus, markdown: { wikilinks: true } }),
      "templates/page.eta":
        "<%~ it.post.content %>|<%= it.site.menus.main.map(({ url }) => url) %>|<%= it.post.attachments %>",
      "content/en/a/index.md": md({ title: "A" }),
      "content/en/a/map.txt": "",
      "content/de/a/index.md": md(
        { title: "A" },
        "[1](../b.md) [2](../c.md) [3](map.txt) [4](/en/a/index.md) [[Bee]]",
      ),
      "content/en/b.md": md({ title: "Bee" }),
      "content/de/b.md": md({ title: "Biene", slug: "biene" }),
      "content/en/c.md": md({ title: "C" }),
      "content/en/posts/d.md": md({ title: "D", tags: ["Sea"] }),
    },
    { strict: true },
  );
  const [body, menu, files] = result.page("/de/a/").split("|");
  expect(body.match(/(?<=href=").*?(?=")/g)).toEqual([
    "/x/de/biene/",
    "/x/c/",
    "/x/a/map.txt",
    "/x/a/",
    "/x/de/biene/",
  ]);
  expect([menu, files]).toEqual(["/x/de/biene/,/x/c/,/x/de/biene/,/x/de/,/x/tag/sea/", "/x/a/map.txt"]);
});

test("each language has its own lists, feeds, 404 page, API and outputs", async () => {
  const de = { title: "Probe", params: { a: { b: 2 } }, slugs: { page: "seite", feed: "rss" } };
  const result = await built({
    ...languages(
      { api: true, postsPerPage: 1, params: { a: { b: 1, c: 1 } }, outputs: { "/all.txt": "all" } },
      { en: {}, de },
    ),
    "templates/home.eta": TITLES,
    "templates/all.eta":
      '<%= JSON.stringify(it.site.params) %> <%= it.query() %> <%= it.query({ language: "*", offset: 1, limit: 2 }) %>',
    "content/posts/a.md": md({ title: "One", date: "2020-01-01" }),
    "content/posts/a.de.md": md({ title: "Eins" }, "a[^1]\n\n[^1]: b"),
    "content/posts/b.de.md": md({ title: "Zwei", date: "3. März 2021" }),
  });
  expect(["/", "/de/", "/de/seite/2/"].map((url) => result.page(url))).toEqual(["One", "Zwei", "Eins"]);
  expect(result.page("/de/all.txt")).toBe('{"a":{"b":2,"c":1}} Zwei,Eins One,Eins');
  expect(result.page("/de/rss/index.xml")).toMatch(/<title>Probe.*<language>de<.*Zwei.*Eins/s);
  expect(result.page("/feed/index.xml")).not.toContain("Eins");
  expect(result.page("/de/a/")).toMatch(/1\. Januar 2020.*Fußnoten.*Zurück zu Verweis 1/s);
  expect(result.page("/de/category/uncategorized/")).toContain("<h1>Allgemein</h1>");
  expect(result.page("/de/404.html")).toContain("Seite nicht gefunden");
  expect(result.page("/_redirects")).toMatch(/\/de\/\* \/de\/404.html 404\n$/);
  const [english] = result.json("/wp-json/wp/v2/posts/index.json");
  expect(result.json(`/de/wp-json/wp/v2/posts/${english.translations.de}/index.json`)).toMatchObject({
    lang: "de",
    title: { rendered: "Eins" },
  });
});

test("rows and plugins' posts can set lang", async () => {
  const made = site({
    "site.config.ts": `export default { languages: { en: {}, no: {} }, postTypes: { item: { from: "data/items.csv", fields: { price: "number" } } },
      plugins: [{ name: "p", load: () => [{ type: "page", slug: "a", order: 2 }, { slug: "b", lang: "no", translationKey: "k" }, { slug: "c", translationKey: "k", type: "post" }] }] };`,
    "data/items.csv": "slug,title,lang,price\nrope,Tau,no,\nrope,Rope,,4\n",
  });
  const posts = (await made.load()).query({ language: "no", orderBy: "slug" });
  expect(
    posts.map(({ url, type, fields, translations }) => [url, type, fields.price, translations[0].url]),
  ).toEqual([
    ["/no/b/", "post", undefined, "/c/"],
    ["/no/item/rope/", "item", 4, "/item/rope/"],
  ]);
});

test("a missing translation can get a temporary redirect to the original", async () => {
  const result = await built({
    ...CAMPUS,
    "site.config.ts": CAMPUS["site.config.ts"].replace("{", '{ untranslated: "redirect",'),
    "content/unis/vienna/fog.md": md({ type: "study", years: 1 }),
  });
  expect(result.page("/de/studium/wien/fog/")).toContain('content="0; url=/study/vienna/fog/"');
  expect(result.page("/_redirects")).toContain("/fr/uni/graz/ /uni/graz/ 302");
  expect(result.page("/sitemap.xml") + result.source("permalinks.json")).not.toContain("wien/fog");
});

test("nothing unpublished shows through a translation", async () => {
  const result = await built({
    ...languages({
      untranslated: "redirect",
      api: true,
      postTypes: { post: { fields: { price: "number" } } },
    }),
    "content/posts/a.md": md({ title: "A" }),
    "content/posts/a.de.md": md({ title: "Secret", slug: "secret", draft: true }),
    "content/posts/b/index.md": md({
      title: "Secret",
      slug: "secret-b",
      draft: true,
      tags: ["secret"],
      price: 98765,
      image: "secret.svg",
    }),
    "content/posts/b/secret.svg": "<svg/>",
    "content/posts/b/index.de.md": md({ title: "B", draft: false }),
    "content/posts/c.md": md({ title: "Secret", date: "2999-01-01" }),
    "content/posts/c.de.md": md({ title: "Secret" }),
    "content/posts/d.md": md({ title: "Secret", password: "x" }),
    "content/posts/d.de.md": md({ title: "Secret", status: "publish" }),
    "content/e.md": md({ title: "Secret", status: "private" }),
    "content/e.de.md": md({ title: "Secret", draft: false }),
    "content/g.md": md({ draft: true }),
    "content/g.de.md": md({ draft: false }),
    "content/g/h.md": md({ title: "Secret" }),
    "content/g/h.de.md": md({ parent: null }),
    "content/i.md": md({ title: "Secret", date: "2020-01-01", publishDate: "2999-01-01" }),
    "content/i.de.md": md({ title: "Secret", date: "2020-01-01" }),
    "content/j.md": md({ draft: true }),
    "content/j.de.md": md({ title: "Secret", status: null }),
    "content/e/f.de.md": md({ title: "Secret" }),
  });
  expect(JSON.stringify(result.output())).not.toMatch(/secret|98.?765/i);
  expect([result.has("/de/b/"), result.has("/b/"), switcher(result.page("/a/"))]).toEqual([
    true,
    false,
    ["/a/", "/de/"],
  ]);
});

describe("no URL is lost", () => {
  const settings = {
    api: true,
    outputs: { "/all.txt": "all", "/all/": "all" },
    postsPerPage: 1,
    postTypes: { book: { hasArchive: true } },
  };
  const FILES = {
    "site.config.ts": config(settings),
    "templates/all.eta": "all",
    "content/about.md": md({ title: "About" }),
    "content/about.de.md": md({ title: "Über" }),
    "content/about/de/terms.txt": "",
    "content/about/en/terms.txt": "",
    "content/posts/a.md": md({ title: "A", date: "2020-01-01", tags: ["x"] }),
    "content/posts/b.md": md({ title: "B", date: "2020-01-02" }),
    "content/posts/c.md": md({ title: "C", date: "2020-01-02", tags: ["y"], lang: "de" }),
  };

  test.each([[{}], [{ path: "/en/" }]])("when languages are added, with English at %j", async (en) => {
    const result = await built(FILES);
    // Lists may get shorter.
    const before = Object.keys(result.output()).filter((name) => !/page\/|wp-json.*\d/.test(name));
    expect(before).toEqual(expect.arrayContaining(["all.txt", "feed/index.xml", "about/de/terms.txt"]));
    result.write(languages(settings, { en, de: {} }));
    for (const _ of ["first", "second"]) {
      await result.build({ strict: true });
      const rules = result.page("/_redirects");
      expect(before.filter((name) => !result.has(name) && !rules.includes(`/${name} `))).toEqual([]);
    }
    expect(result.page("/tag/y/")).toContain("url=/de/tag/y/");
  });

  test("when the default language has a path, since / redirects there", async () => {
    const result = await built(languages({}, { en: { path: "en" }, de: {} }));
    expect([
      result.page("/").includes("url=/en/"),
      result.has("/404.html"),
      result.has("/feed/index.xml"),
    ]).toEqual([true, true, false]);
  });
});

test.each([
  [{ "a.md": { title: "A", lang: "de-AT" } }, "a.md", 3, /"de-AT" is not declared.*Did you mean "de"/],
  [{ "a.md": {}, "a.en.md": {} }, "a.md", 1, /content\/a.en.md are both the "en" version/],
  [{ "de/a.md": { title: "A", lang: "en" } }, "de/a.md", 3, /its lang says "en" and its folder says "de"/],
  [{ "en/a.de.md": {} }, "en/a.de.md", 1, /its suffix says "de" and its folder says "en"/],
  [{ "a.md": {}, "a.de.md": { type: "post" } }, "a.de.md", 2, /type "post".*content\/a.md.*type "page"/],
  [
    { "a.md": { permalink: "/de/b/" }, "b.de.md": {} },
    "b.de.md",
    1,
    /a.md \(language "en"\) and content\/b.de.md \(language "de"\)/,
  ],
  [{ "a.md": { parent: "nope" }, "a.de.md": {} }, "a.md", 2, /"nope" matches no post/],
])("a language error is reported once: %j", async (files, file, line, pattern) => {
  const written = Object.entries(files).map(([name, keys]) => [`content/${name}`, md(keys)]);
  const errors = await site({ ...languages(), ...Object.fromEntries(written) }).errors();
  expect(errors.map((error) => [error.file, error.line, `${error.message} ${error.hint}`])).toEqual([
    [`content/${file}`, line, expect.stringMatching(pattern)],
  ]);
});

test.each([
  [{ german: {} }, /"german" is no language/, '"german"'],
  [{ de: { path: "/" } }, /"en" and "de" both have the path/, '"path"'],
  [{ de: { postTypes: { psot: {} } } }, /no "psot".*Did you mean "post"/, '"psot"'],
  [{ de: { permalink: "/%jahr%/" } }, /Unknown permalink tag/, "%jahr%"],
  [{ de: { slugs: { pages: "x" } } }, /Did you mean "page"/, '"pages"'],
  [{ de: { menus: { main: [{ post: "nope" }] } } }, /"nope" matches no post/, "{"],
])("a language error in the config is reported at its line: %j", async (declared, pattern, onLine) => {
  const made = site(languages({}, { en: {}, ...declared }));
  const [error] = await made.errors();
  expect(`${error.message} ${error.hint}`).toMatch(pattern);
  expect([error.line > 4, made.source("site.config.ts").split("\n")[error.line - 1]]).toEqual([
    true,
    expect.stringContaining(onLine),
  ]);
});

test("two languages may nest posts in opposite ways", async () => {
  const urls = await site({
    ...languages(),
    "content/a.md": md(),
    "content/b.md": md({ parent: "a" }),
    "content/a.de.md": md({ parent: "b" }),
  }).urls();
  expect(urls["a.de.md"]).toBe("/de/b/a/");
});
