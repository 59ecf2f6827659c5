import { expect, test } from "vitest";
import { built, md } from "../helpers/site.ts";

const CONFIG = `class Counter { n = 0; list = []; add() { return ++this.n; } }
export default {
  url: "https://example.com/",
  params: {
    n: 0, nested: { n: 0, list: [2, 1] }, date: new Date(0), map: new Map([["a", { n: 0 }]]), set: new Set(),
    url: new URL("https://example.com/"), frozen: Object.freeze({ list: [] }),
    counter: new Counter(), tally: Object.assign([1], { total: 0 }), gone: { a: 1, b: 2 }, large: Array(1500).fill(0),
    rows: Array.from({ length: 1500 }, (_, n) => ({ n, tags: [] })),
  },
  menus: { main: [{ label: "Home", url: "/" }] },
  postTypes: { note: { fields: { size: { type: "select", options: ["s", "m"] }, day: "date" } } },
  plugins: [{
    name: "p",
    load: () => [{ type: "note", title: "N", date: "2024-01-01", day: "2024-01-02", content: "## H", extra: { list: [1] }, when: new Date(0) }],
    routes({ site }) {
      for (const post of site.posts) Object.assign(post, { rank: 1, marks: [] });
      const data = { n: 0 };
      return ["/x/", "/y/", "/z/"].map((path) => ({ path, template: "probe", data }));
    },
  }],
};`;

/** Each entry changes something that pages share, and gives what the page then sees. */
const CHANGES = {
  "++it.site.params.n": 1,
  "++it.site.params.nested.n": 1,
  "it.site.params.nested.list.push(3)": 3,
  "(it.site.params.nested.list.sort(), it.site.params.nested.list.join())": "1,2,3",
  "it.site.params.date.setTime(it.site.params.date.getTime() + 1)": 1,
  '++it.site.params.map.get("a").n': 1,
  "it.site.params.set.add({}).size": 1,
  '(it.site.params.url.pathname += "a")': "/a",
  "it.site.params.frozen.list.push(1)": 1,
  "it.site.params.rows.reverse()[0].n": 1499,
  "it.site.params.rows[0].n++": 1499,
  "it.site.params.rows[0].tags.push(1)": 1,
  "structuredClone(it.site.params.rows).length": 1500,
  "it.site.params.counter.add()": 1,
  "it.site.params.counter.list.push(1)": 1,
  "++it.site.params.tally.total": 1,
  "Object.keys(it.site.params.gone).join() + delete it.site.params.gone.a": "a,btrue",
  "(it.site.params.large = it.site.params.large.slice(1)).length": 1499,
  "++note.rank": 2,
  "note.marks.push(1)": 1,
  "++it.route.data.n": 1,
  "it.site.menus.main.push(1)": 2,
  '(it.words.home += "!")': "Home!",
  '(it.site.postTypes.note.labels.name += "!")': "Notes!",
  "it.site.postTypes.note.orderBy.push(1)": 2,
  "it.site.postTypes.note.fields.size.options.push(1)": 3,
  "it.site.taxonomies.tag.postTypes.push(1)": 2,
  "(it.site.postTypes.n = (it.site.postTypes.n ?? 0) + 1)": 1,
  "it.site.data.d.list.push(1)": 2,
  "it.site.data.d.n++": 0,
  "typeof it.site.data.d.day + typeof it.site.data.t.day": "stringstring",
  'it.query({ type: "note" }).push(1)': 2,
  "(note.score = (note.score ?? 0) + 1, note.score)": 1,
  "++note.toc[0].level": 3,
  "note.fields.extra.list.push(1)": 2,
  "note.fields.day.setUTCFullYear(note.fields.day.getUTCFullYear() + 1)": Date.UTC(2025, 0, 2),
  "note.date.setUTCFullYear(note.date.getUTCFullYear() + 1)": Date.UTC(2025, 0, 1),
  "note.fields.when.setTime(note.fields.when.getTime() + 1)": 1,
};

test("what a template changes shows on no other page", async () => {
  const entries = Object.keys(CHANGES).map((change) => `[${JSON.stringify(change)}, ${change}]`);
  const result = await built({
    "site.config.ts": CONFIG,
    "data/d.yaml": "list: [1]\nn: 0\nday: 2024-01-01",
    "data/t.toml": "day = 2024-01-01",
    "templates/probe.eta": `<% const [note] = it.query({ type: "note" }) %><%~ JSON.stringify(Object.fromEntries([${entries}])) %>`,
  });
  for (const path of ["/x/", "/y/", "/z/"]) expect(result.json(path)).toEqual(CHANGES);
});

const withConfig = (options, before = "") => ({
  "site.config.ts": `${before}\nexport default { url: "https://example.com/", ${options} };`,
  "content/a.md": md({ title: "A" }, "hello there"),
  "content/b.md": md({ title: "B" }, "bee"),
});
const pagesOf = (result) => ["/a/", "/b/"].map((path) => result.page(path).trim());
const manyPages = (body) =>
  Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`content/p${n}.md`, md({}, body)]));

test("a plugin may fill its own params through a closure", async () => {
  const result = await built({
    ...withConfig(
      `params: { own }, plugins: [{ name: "p", config: { params: { stats, list } },
        routes({ site }) { stats.count = site.posts.length; list.push("x"); own.n = 5; } }]`,
      "const stats = { count: 0 }, list = [], own = { n: 0 };",
    ),
    "templates/page.eta": "<%~ JSON.stringify(it.site.params) %>",
  });
  expect(result.json("/b/")).toEqual({ stats: { count: 2 }, list: ["x"], own: { n: 5 } });
});

test("what filters and a files function change stays, and done sees it", async () => {
  const result = await built({
    ...withConfig(
      `params: { n: 0 }, plugins: [{
        name: "p",
        routes: ({ site }) => [{ path: "/f/", files() { site.params.v = 1; for (const post of site.posts) post.k = 2; return {}; } }],
        content(html, { post, site }) { post.minutes = 7; site.params.bodies = (site.params.bodies ?? 0) + 1; return html; },
        async page(html, { post, site }) { await 0; if (post) (site.params.seen ??= []).push(post.slug); return html; },
        done({ out, site }) { fs.writeFileSync(out + "/done.json", JSON.stringify([site.params, site.posts.map((post) => post.minutes)])); },
      }]`,
      'import fs from "node:fs";',
    ),
    "templates/page.eta": `<% it.site.params.n++; const all = it.query({ type: "page" });
      for (const post of all) { post.score = 1; post.content } %><%= [it.site.params.n, it.site.params.v, it.post.k, all.map((post) => post.minutes + post.score)] %>`,
  });
  expect(pagesOf(result)).toEqual(["1,1,2,8,8", "1,1,2,8,8"]);
  expect(result.json("/done.json")).toEqual([{ n: 0, v: 1, bodies: 2, seen: ["a", "b"] }, [7, 7]]);
});

test("a page, its partials and the shortcodes of each body count by themselves", async () => {
  const result = await built({
    ...withConfig("params: { deep: { n: 0 } }"),
    "content/a.md": md({}, "[count] [count]"),
    "content/b.md": md({}, "[count] [count]"),
    "templates/shortcodes/count.eta": "<%= ++it.site.params.deep.n %>",
    "templates/count.eta": "<%= it.site.params.deep.n += 10 %>",
    "templates/page.eta":
      '<%~ include("count") %>|<%= it.query({ type: "page" }).map((post) => post.excerpt) %>|<%~ include("count") %>',
  });
  expect(pagesOf(result)).toEqual(["10|1 2,1 2|20", "10|1 2,1 2|20"]);
});

test("what a shortcode sets on its post is there whenever the body is read", async () => {
  const result = await built({
    ...withConfig(""),
    ...manyPages("[note] [note]"),
    "content/a.md": md({ template: "all" }),
    "content/z.md": md({ template: "all" }),
    "content/split.md": md({}, "[note] [note]\n\n<!--nextpage-->\n\nMore"),
    "templates/shortcodes/note.eta": "<%= (it.post.notes ??= []).push(1) %>",
    "templates/page.eta": "<%= it.post.notes?.push(1) %>",
    "templates/all.eta": `<%= [...new Set(it.query({ type: "page" }).filter(({ slug }) => /^p/.test(slug))
      .map((post) => (post.score = 1, post.content.trim() + post.notes.length)))] %>`,
  });
  for (const path of ["/a/", "/z/"]) expect(result.page(path)).toBe("&lt;p&gt;1 2&lt;/p&gt;2");
  for (const path of ["/p0/", "/p79/", "/split/", "/split/2/"]) expect(result.page(path)).toBe("3");
});

test.each([{}, manyPages("x")])("a body that a hook read does not depend on the cache (%#)", async (more) => {
  const result = await built({
    ...withConfig(`params: { v: "unset" }, plugins: [{ name: "p", routes({ site }) {
      site.params.v = "set";
      site.posts.find(({ slug }) => slug === "a").content;
      site.params.v = "later";
      for (const post of site.posts) post.content;
    } }]`),
    ...more,
    "content/a.md": md({}, "[v]"),
    "templates/shortcodes/v.eta": "v=<%= it.site.params.v %>",
    "templates/page.eta": "<%~ it.post.content.trim() %> <%= it.post.excerpt %> <%= it.site.params.v %>",
  });
  expect(result.page("/a/")).toBe("<p>v=set</p> v=set later");
});

test("a property added to a post is an ordinary property", async () => {
  const result = await built({
    ...withConfig(`plugins: [{ name: "p",
      routes({ site }) {
        for (const post of site.posts) Object.defineProperty(post, "words", { get() { return this.wordCount; } });
        return [{ path: "/ranks.json", render: () => JSON.stringify(site.posts.map((post) => ({ ...post }).rank)) }];
      },
      check({ site }) { for (const post of site.posts) post.rank = 2; } }]`),
    "templates/page.eta": `<% const { post } = it, mark = Symbol.for("mark");
      const before = it.query({ type: "page" }).some((each) => mark in each || String(each) === "X");
      post.score = 3; post[mark] = 1; post.toString = () => "X" %><%= [before, { ...post }.score, { ...post }.rank, "score" in post,
      Object.keys(post).slice(-3), post[mark], post, delete post.score, "score" in post, post.words > 0] %>`,
  });
  const expected = "false,3,2,true,rank,score,toString,1,X,true,false,true";
  expect(pagesOf(result)).toEqual([expected, expected]);
  expect(result.json("/ranks.json")).toEqual([2, 2]);
});

test.each([2, 1001])("templates get the real objects in params, with %i rows", async (count) => {
  const result = await built({
    ...withConfig(
      `params: { rows, first: rows[0], list: Object.assign([1], { total: 9 }), proxy: new Proxy({}, { get: (_, key) => "v" + String(key) }) },
      helpers: { labelOf: (row) => labels.get(row) },
      plugins: [{ name: "p", routes: ({ site }) => [{ path: "/r/", template: "r", data: { params: site.params } }] }]`,
      `const rows = Array.from({ length: ${count} }, (_, n) => ({ n })), labels = new Map([[rows[0], "hit"]]);`,
    ),
    "templates/page.eta": `<% const { params } = it.site; params.first.n++; for (const row of params.rows) row.n++
      %><%= [params.rows.indexOf(params.first), params.first.n, params.rows[1].n, it.labelOf(params.first), params.list.total, params.proxy.foo] %>`,
    "templates/r.eta": "<%= it.route.data.params === it.site.params %>",
  });
  expect(pagesOf(result)).toEqual(["0,2,2,hit,9,vfoo", "0,2,2,hit,9,vfoo"]);
  expect(result.page("/r/")).toBe("true");
});

test("a page that is rendered a second time for its repeated ids starts afresh", async () => {
  const result = await built({
    "site.config.ts": "export default { params: { n: 0 } };",
    "content/posts/2024-01-01-a.md": "A[^1]\n\n[^1]: Note",
    "content/posts/2024-01-02-b.md": "B[^1]\n\n[^1]: Note",
    "templates/home.eta": 'n=<%= ++it.site.params.n %> <%~ it.posts.map((post) => post.content).join("") %>',
  });
  expect(result.page("/")).toMatch(/^n=1 .*--2/s);
});

test("the JSON of a post and of a term has every property of its view", async () => {
  const result = await built({
    "site.config.ts": 'export default { postTypes: { post: { fields: { see: "reference" } } } };',
    "content/posts/2024-01-01-a.md": md({ title: "A", tags: ["T"] }),
    "content/posts/2024-01-02-b.md": md({ title: "B", see: "a" }, "[A](2024-01-01-a.md)"),
  });
  const [b, a] = (await result.load()).posts;
  const brief = { title: "B", slug: "b", url: b.url };
  expect(JSON.parse(JSON.stringify(a))).toMatchObject({
    linkedFrom: [brief],
    referenceGroups: [{ type: "post", label: "Posts", posts: [brief] }],
  });
  for (const view of [a, a.terms.tag[0]]) {
    const getters = [];
    for (let holder = view; holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
      getters.push(
        ...Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(([key, { get }]) =>
          get ? key : [],
        ),
      );
    expect(new Set(Object.keys(view.toJSON()))).toEqual(new Set(getters));
  }
});
