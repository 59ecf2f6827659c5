import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { filesInManual } from "../helpers/manual.ts";
import { previewed } from "../helpers/preview.ts";
import { built, md, REPOSITORY, readTree, site } from "../helpers/site.ts";

/** A site with one plugin, "p", whose keys start on line 3 of its file. */
const withPlugin = (keys, files = {}, settings = "") => ({
  "site.config.ts": `import p from "./p.ts";\nexport default { title: "T", url: "https://example.com/x/", plugins: [p], ${settings} };`,
  "p.ts": `export default {\n  name: "p",\n${keys}\n};`,
  ...files,
});

describe("the manual's example", () => {
  const files = filesInManual("plugins.md");

  test("builds, and shows in check, routes and explain", () => {
    const result = site({ ...files, "content/a.md": "[When](/schedule/)" });
    expect(result.cli("build", "--strict")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 events are in"),
    });
    expect(result.page("/event/opening/")).toMatch(/name="generator".*<strong>dusk.*Meet in the boathouse/s);
    expect(result.page("/schedule/")).toContain('July 10, 2027: <a href="/event/opening/">');
    expect(result.json("/events.json")).toEqual([
      {
        title: "Opening",
        permalink: "https://example.com/event/opening/",
        start: "2027-07-10T19:00:00.000Z",
      },
    ]);
    expect(result.page("/sitemap.xml")).toContain("/schedule/");
    expect(result.cli("check")).toMatchObject({
      status: 0,
      stdout: expect.not.stringContaining("events are in"),
    });
    expect(JSON.parse(result.cli("routes", "--json").stdout)).toContainEqual({
      path: "/schedule/",
      kind: "plugin",
      source: "plugin:events",
      template: "schedule",
    });
    expect(result.cli("explain", "/schedule/").stdout).toContain("plugins/events/templates/schedule.eta");
  });

  test("passes the type checker", () => {
    const result = site({ ...files, "package.json": '{ "type": "module" }', "node_modules/.keep": "" });
    fs.symlinkSync(REPOSITORY, result.path("node_modules/typecase"));
    const options = `--noEmit --strict --skipLibCheck --module nodenext --types node --typeRoots ${REPOSITORY}node_modules/@types`;
    const tsc = path.join(REPOSITORY, "node_modules/typescript/bin/tsc");
    const run = spawnSync(process.execPath, [tsc, ...options.split(" "), "plugins/events/index.ts"], {
      cwd: result.root,
      encoding: "utf8",
    });
    expect([run.stdout, run.status]).toEqual(["", 0]);
  });

  test("works from an installed package", async () => {
    const moved = Object.entries(files).map(([name, text]) => [
      name.replace("plugins/events", "node_modules/events-plugin"),
      text.replace("./plugins/events/index.ts", "events-plugin"),
    ]);
    const result = site({
      ...Object.fromEntries(moved),
      "node_modules/events-plugin/package.json": '{ "exports": "./index.ts" }',
    });
    expect(result.cli("build", "--strict").status).toBe(0);
    expect(result.page("/schedule/")).toContain("Opening");
  });

  test("follows its data, its code and its templates in the preview", async () => {
    const result = await previewed(files);
    const edit = (name, from, to) => result.write({ [name]: result.source(name).replace(from, to) });
    // Request each page before its edit, so that a stale copy would show.
    expect(await result.text("/event/opening/")).toMatch(/dusk.*Meet in/s);
    edit("events.json", "dusk", "dawn");
    await expect.poll(() => result.text("/event/opening/")).toContain("dawn");
    edit("plugins/events/index.ts", "Meet in", "Come to");
    await expect.poll(() => result.text("/event/opening/")).toContain("Come to");
    expect(await result.text("/schedule/")).toContain("<h1>Schedule");
    edit("plugins/events/templates/schedule.eta", "<h1>", "<h1>Our ");
    await expect.poll(() => result.text("/schedule/")).toContain("Our Schedule");
    edit("events.json", "[", "");
    await expect.poll(() => result.text("/schedule/")).toContain("failed in load");
    result.write({ "events.json": "[]" });
    await expect.poll(() => result.text("/events.json")).toBe("[]");
  });
});

test("the site's settings and files win over a plugin's, key by key and file by file", async () => {
  const result = await built(
    withPlugin(
      `folder: "kit", config: { params: { a: 1, b: 1 }, words: { own: "Own" }, helpers: { one: () => "plugin" },
       postTypes: { event: { rewrite: { slug: "on", feeds: false }, hasArchive: true, fields: { room: { type: "string", default: "Hall" } } } } }`,
      {
        "kit/templates/single-event.eta":
          '<%= JSON.stringify(it.site.params) %> <%= it.words.own %> <%= it.one() %> <%= it.post.fields.room %> <%~ include("part") %>',
        "kit/templates/part.eta": "plugin",
        "kit/static/kit.txt": "kit",
        "templates/part.eta": "site",
        "content/events/a.md": "",
      },
      'params: { b: 2 }, helpers: { one: () => "site" }, postTypes: { event: { rewrite: { slug: "at" } } }',
    ),
  );
  expect(result.page("/at/a/")).toBe("{&quot;a&quot;:1,&quot;b&quot;:2} Own site Hall site");
  expect([result.has("/at/"), result.has("/at/feed/index.xml"), result.page("/kit.txt")]).toEqual([
    true,
    false,
    "kit",
  ]);
});

test("posts from a load hook get parents, terms, draft status and redirects, as files do", async () => {
  const rows = (title) => `load: () => [
    { id: 1, title: "${title}", parent: "harbour", date: new Date(0), content: "[Up](harbour.md)" },
    { type: "post", title: "News", tags: ["sea"] },
    { taxonomy: "tag", title: "The sea", slug: "sea" },
    { title: "Hush", status: "draft" },
  ],`;
  const result = await built(
    withPlugin(rows("Opening"), { "content/harbour.md": "", "content/kid.md": md({ parent: "opening" }) }),
    { strict: true },
  );
  expect(result.page("/harbour/opening/")).toContain('href="/x/harbour/">Up');
  expect([result.has("/harbour/opening/kid/"), result.page("/tag/sea/").includes("The sea")]).toEqual([
    true,
    true,
  ]);
  expect(JSON.stringify(result.output())).not.toContain("Hush");
  await result
    .write(withPlugin(rows("Start"), { "content/kid.md": md({ parent: "start" }) }))
    .build({ strict: true });
  expect(result.page("/harbour/opening/")).toContain("url=/x/harbour/start/");
});

test("a content filter runs once for each body, and its result shows in pages, feeds and the API", async () => {
  const posts = Array.from({ length: 50 }, (_, index) => [
    `content/posts/p${index}.md`,
    md({ id: index + 1 }, "word\n\n<!--more-->\n\n<!--nextpage-->\n\nrest"),
  ]);
  const result = await built({
    ...Object.fromEntries(posts),
    "site.config.ts": `let calls = 0;
      const content = (html) => html.replace("word", "call-" + ++calls);
      export default { url: "https://example.com/", api: true, plugins: [{ name: "p", content }] };`,
  });
  const [call] = result.page("/p0/").match(/call-\d+/);
  for (const path of ["/", "/feed/index.xml", "/wp-json/wp/v2/posts/1/index.json"])
    expect(result.page(path)).toContain(`${call}<`);
  expect(new Set(JSON.stringify(result.output()).match(/call-\d+/g)).size).toBe(50);
  expect([result.page("/p0/").includes("rest"), result.page("/p0/2/").includes("rest")]).toEqual([
    false,
    true,
  ]);
});

test("routes make text, bytes, copies, folders and pages, which pass through the page filters in order", async () => {
  const result = await built({
    "site.config.ts": `
      const filter = (name) => ({ name, page: async (html, { route, post }) => html + [name, route.kind, post?.slug].join() });
      const routes = ({ site, cache }) => [
        { path: "/late.txt", render: async () => { await new Promise((done) => setTimeout(done, 50)); return site.query({ type: "note" })[0].content; } },
        { path: "/bytes.bin", render: () => new Uint8Array([65]) },
        { path: "/copy.txt", file: "source.txt" },
        { path: "/folder/", files: async () => ({ "a/b.txt": String(await cache("key", Math.random)) }) },
        { path: "/made/", kind: "made", noindex: true, render: () => site.posts.find(({ slug }) => slug === "a").content },
        { path: "/old/", render: () => "" },
        { path: "/robots.txt", existing: "extend", render: ({ original }) => original + " more" },
        { path: "/kept.txt", existing: "keep", render: () => "plugin" },
      ];
      const early = { name: "early", routes: ({ site }) => void site.posts.map((post) => post.type === "page" && post.content) };
      export default { url: "https://example.com/", postTypes: { note: { public: false } }, menus: { main: [{ url: "/made/" }] },
        markdown: { engine: "remark" }, plugins: [early, false, [filter("one"), filter("two")], { name: "r", routes }] };`,
    "source.txt": "copy",
    "static/robots.txt": "own",
    "static/kept.txt": "own",
    "templates/page.eta": "",
    "content/a.md": md({ aliases: ["/old/"] }, "[Made](../made/)"),
    "content/notes/n.md": "[File](/f.txt)",
    "content/f.txt": "used",
  });
  const random = result.page("/folder/a/b.txt");
  expect((await result.build({ strict: true })).output()).toMatchObject({
    "a/index.html": "one,page,atwo,page,a",
    "made/index.html": '<p><a href="/made/">Made</a></p>\none,made,two,made,',
    "old/index.html": "one,plugin,two,plugin,",
    "f.txt": "used",
    "bytes.bin": "A",
    "copy.txt": "copy",
    "folder/a/b.txt": random,
    "robots.txt": "own more",
    "kept.txt": "own",
  });
  expect(result.page("/sitemap.xml")).toContain("/old/");
  expect(result.page("/sitemap.xml")).not.toContain("/made/");
});

test("plugins can share an output folder, links into it are checked, and they can extend built-in files", async () => {
  const result = await built({
    "site.config.ts": `const plugin = (name) => ({ name, routes: () => [
      { path: "/d/", files: () => ({ [name + ".txt"]: name }) },
      { path: "/robots.txt", existing: "extend", render: ({ original }) => original + name },
      { path: "/_redirects", existing: "extend", render: ({ original = "" }) => original + "/" + name + "/* /\\n" },
    ] });
    export default { url: "https://example.com/", plugins: [plugin("a"), plugin("b")] };`,
    "content/a.md": "[a](/d/a.txt) [b](/d/b.txt) [c](/d/c.txt)",
  });
  expect(result.warnings).toMatchObject([{ message: "The link to /d/c.txt leads nowhere." }]);
  expect(result.page("/robots.txt")).toMatch(/^User-agent.*\nab$/s);
  expect(result.page("/_redirects")).toMatch(/^\/feed\/ .*\/a\/\* \/\n\/b\/\* \/\n$/s);
  expect(result.cli("explain", "/d/a.txt").stdout).toContain("plugin:a");
});

test("in the preview, a draft at a plugin's path is a notice, and other pages still work", async () => {
  const result = await previewed(
    withPlugin('routes: () => [{ path: "/a/", render: () => "" }],', { "content/a.md": md({ draft: true }) }),
  );
  expect(await result.get("/x/")).toMatchObject({
    status: 200,
    text: expect.stringContaining('data-notice="content/a.md'),
  });
});

test("a warning from the check hook points at the key's line", async () => {
  const keys =
    'check: ({ site, warn }) => warn({ post: site.posts[0], key: "b", message: "Odd.", hint: "Mend." }),';
  const { warnings } = await built(withPlugin(keys, { "content/a.md": md({ a: 1, b: 2 }) }));
  expect(warnings).toMatchObject([
    { file: "content/a.md", line: 3, message: 'Odd. (says the plugin "p")', hint: "Mend." },
  ]);
});

test("templates and plugins see only the documented surface, and cannot change it", async () => {
  const result = await built({
    "content/posts/a.md": md({ title: "A", date: "2024-03-01", list: [1], tags: ["sea"] }, "Text"),
    "templates/single.eta": `<% it.post.title = "B"; it.post.date.setFullYear(1999); it.post.fields.list.push(2); it.post.terms.tag.pop() %><%~
      JSON.stringify({ post: it.post, hidden: [it.post.entry, it.post.site, it.post.isVisible, it.post.terms.tag[0].entry] }) %>`,
  });
  const { post, hidden } = result.json("/a/");
  expect(hidden).toEqual([null, null, null, null]);
  expect(post).toMatchObject({
    title: "A",
    date: "2024-03-01T00:00:00.000Z",
    content: "<p>Text</p>\n",
    fields: { list: [1] },
  });
  expect(post.terms.tag).toEqual([{ title: "sea", slug: "sea", url: "/tag/sea/" }]);
});

describe("a bad plugin is an error with its name, file and line, and nothing is written", () => {
  test.each([
    ["an unknown hook", "rutes: () => [],", 3, /"rutes".*Did you mean "routes"/],
    ["WordPress's name for a hook", "the_content: (html) => html,", 3, /Did you mean "content"/],
    ["a hook that is not a function", "routes: [],", 3, /no function/],
    ["a missing folder", 'folder: "nowhere",', 3, /not there/],
    ["a wrong setting", "config: {\npostTypes: { event: { hasArchiv: true } } },", 4, /hasArchive/],
    [
      "a setting that names an unknown type",
      'config: { postTypes: {\nevent: { parent: "nope" } } },',
      4,
      /Unknown post type "nope"/,
    ],
    ["a throw", 'load() {\nthrow new Error("Boom");\n},', 4, /failed in load: Boom/],
    ["a rejection", 'async check() {\nawait 0;\nthrow new Error("Boom");\n},', 5, /failed in check: Boom/],
    ["a thrown string", 'routes() {\nthrow "Boom";\n},', 3, /failed in routes: Boom/],
    ["a wrong query", 'check({ site }) {\nsite.query({ type: "pgae" });\n},', 4, /Did you mean "page"/],
    [
      "a throw while rendering",
      'routes: () => [{ path: "/a.txt",\nrender: async () => null.x }],',
      4,
      /Cannot read/,
    ],
    ["a content filter with no text", "content() {},", 3, /returned nothing from its content filter/],
    ["an async content filter", "content: async (html) => html,", 3, /cannot wait/],
    [
      "a wrong option",
      'routes: () => [{ path: "/b/", template: "404", existing: "replace" }],',
      3,
      /"keep" or "extend"/,
    ],
    [
      "a page filter with no text",
      "config: { postTypes: { page: {} } },\npage: () => 1,",
      4,
      /returned a number from its page filter/,
    ],
    ["a file with no text", 'routes: () => [{ path: "/a.json", render: () => ({}) }],', 3, /JSON.stringify/],
    [
      "a path that leaves the site",
      'routes: () => [{ path: "/../a.txt", render: () => "" }],',
      3,
      /leaves the site/,
    ],
    [
      "a file in a folder route that leaves the site",
      'routes: () => [{ path: "/f/", files: () => ({ "../../a": "" }) }],',
      3,
      /leaves the site/,
    ],
    [
      "a path that clashes",
      'routes: () => [{ path: "/a/", template: "index" }],',
      3,
      /Two things.*content\/a.md/,
    ],
    [
      "a missing template",
      'routes: () => [{ path: "/b/", template: "archiv" }],',
      3,
      /Did you mean "archive"/,
    ],
    [
      "a loaded post with a wrong value",
      'load: () => [{ title: "One", date: "soon" }],',
      3,
      /"soon" is no date.*"One"/,
    ],
    ["a loaded post with no name", "load: () => [{}],", 3, /no title/],
    ["two loaded posts at one URL", 'load: () => [{ title: "B" }, { title: "B" }],', 3, /item 1.*item 2/],
    ["a load hook that returns no list", "load: () => ({}),", 3, /returned an object/],
    ["an error that the plugin reports", 'check: ({ error }) => error({ message: "No." }),', 3, /No\./],
  ])("%s", async (_, keys, line, text) => {
    const result = site(withPlugin(keys, { "content/a.md": "A" }));
    const errors = await result.errors({ cache: false });
    expect(errors).toMatchObject([{ file: "p.ts", line, message: expect.stringContaining('"p"') }]);
    expect(`${errors[0].message} ${errors[0].hint}`).toMatch(text);
    expect(Object.keys(readTree(result.root))).toEqual(["content/a.md", "p.ts", "site.config.ts"]);
  });

  test("a throw in an installed package", async () => {
    const result = site({
      "site.config.ts": 'import p from "pack"; export default { plugins: [p] };',
      "node_modules/pack/index.js": 'module.exports = { name: "p",\nload() {\nJSON.parse("{"); } };',
    });
    expect(await result.errors()).toMatchObject([{ file: "node_modules/pack/index.js", line: 3 }]);
  });

  test.each([
    ["[function events() {}]", /Call it: events\(\)/],
    ["[{}]", /Give it a name/],
    [
      '[{ name: "a", config: { postTypes: { e: {} } } }, { name: "b", config: { postTypes: { e: { public: false } } } }]',
      /"a" and "b" declare the post type "e"/,
    ],
  ])("plugins: %s", async (plugins, text) => {
    const errors = await site({ "site.config.ts": `export default {\nplugins: ${plugins} };` }).errors();
    expect(errors.map(({ line, message, hint }) => [line, `${message} ${hint}`])).toEqual([
      [2, expect.stringMatching(text)],
    ]);
  });
});
