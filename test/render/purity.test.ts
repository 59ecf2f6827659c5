import sharp from "sharp";
import { expect, test } from "vitest";
import { VIEW_ID } from "../../src/resolve/model/view-ids.ts";
import { Project } from "../../src/site/project.ts";
import { Problems } from "../../src/support/diagnostics/diagnostic.ts";
import { built, config, md, site } from "../helpers/site.ts";

const photo = await sharp({ create: { width: 500, height: 100, channels: 3, background: "red" } })
  .png()
  .toBuffer();

async function load({ root }) {
  const problems = new Problems();
  return { snapshot: await new Project(root, { cache: "off" }).load(problems), problems };
}

/** Renders the paths in order. Each result is reduced to what can be compared. */
async function renderEach({ plan, renderer }, paths) {
  const results = {};
  for (const path of paths) {
    const { output, failure, usedFiles, problems } = await renderer.render(plan.routes.get(path));
    results[path] = {
      output: failure?.message ?? output,
      usedFiles: usedFiles.map((file) => file.path.replace(/-\w{10}\./, ".")).sort(),
      problems: problems.map(({ code, file }) => `${code} ${file}`).sort(),
    };
  }
  return results;
}

const PLUGIN = `{
  name: "p",
  routes: ({ site, warn }) => [{
    path: "/late.txt",
    async render() {
      await new Promise((resolve) => setImmediate(resolve));
      warn({ message: "Late.", file: "late" });
      return site.posts.find(({ slug }) => slug === "a").content;
    },
  }],
}`;
const template = (name) => md({ template: name });
const A = "it.query({ type: 'page', where: { slug: 'a' } })[0]";
const files = (options) => ({
  "site.config.ts": `export default { url: "https://example.com/", ${options} plugins: [${PLUGIN}],
    postTypes: { page: { fields: { note: "markdown" } } } };`,
  "content/a.md": md({ note: "[gone](/gone-too/)" }, "![](media/p.png) [file](media/f.pdf) [dead](/gone/)"),
  "content/media/p.png": photo,
  "content/media/f.pdf": "PDF",
  "content/media/broken.png": "no image",
  "assets/a.txt": "asset",
  "templates/page.eta": "<%~ it.post.content %>",
  ...Object.fromEntries(
    Object.entries({
      body: `<%~ ${A}.content %>`,
      excerpt: `<%= ${A}.excerpt %>`,
      count: `<%= ${A}.wordCount %>`,
      media1: '<%~ it.image("/media/p.png") + it.image("/media/broken.png") + it.asset("a.txt") %>',
      media2: '<%~ it.image("/media/p.png") + it.image("/media/broken.png") + it.asset("a.txt") %>',
      query: '<%= it.query({ type: "page", where: { note: "x" } }).length %>',
      fails: `<%= ${A}.excerpt.no.such %>`,
    }).flatMap(([name, text]) => [
      [`content/${name}.md`, template(name)],
      [`templates/${name}.eta`, text],
    ]),
  ),
});
const PATHS = [
  "/a/",
  "/body/",
  "/excerpt/",
  "/count/",
  "/media1/",
  "/media2/",
  "/query/",
  "/fails/",
  "/late.txt",
];
const COPIES = ["/media/p.png.400w.webp", "/media/p.png.500w.webp"];

test.each(["", 'markdown: { engine: "remark" },'])(
  "a route's result is the same in any order, with no call before it (%s)",
  async (options) => {
    const source = site(files(options));
    const { snapshot, problems } = await load(source);
    const before = { routes: [...snapshot.plan.routes.values()], problems: problems.all };
    const results = await renderEach(snapshot, PATHS);

    const ofBody = {
      usedFiles: ["/media/f.pdf", "/media/p.png", ...COPIES],
      problems: ["dead-link content/a.md"],
    };
    for (const path of ["/body/", "/excerpt/", "/count/", "/fails/"])
      expect(results[path]).toMatchObject(ofBody);
    expect(results["/late.txt"]).toMatchObject({ ...ofBody, problems: [...ofBody.problems, "p late"] });
    expect(results["/media2/"]).toMatchObject({
      usedFiles: ["/assets/a.txt", "/media/broken.png", "/media/p.png", ...COPIES],
      problems: ["broken-image content/media/broken.png"],
    });
    expect(results["/query/"]).toEqual({ output: "0", usedFiles: [], problems: [] });
    expect(results["/fails/"].output).toContain("The template failed");

    expect(await renderEach(snapshot, PATHS)).toEqual(results);
    expect(await renderEach((await load(source)).snapshot, PATHS.toReversed())).toEqual(results);
    const concurrent = (await load(source)).snapshot;
    const atOnce = await Promise.all(PATHS.map((path) => renderEach(concurrent, [path])));
    expect(Object.assign({}, ...atOnce)).toEqual(results);

    expect([...snapshot.plan.routes.values()]).toEqual(before.routes);
    expect(problems.all).toEqual(before.problems);
    expect(snapshot.collector.usedFiles.size).toBe(0);
  },
);

test("the first render converts Markdown for an asynchronous engine by itself", async () => {
  const source = site({
    "site.config.ts": config({ markdown: { engine: "remark" } }),
    "content/a.md": md({}, "*Hi*"),
    "templates/page.eta": "<%~ it.post.content %>",
  });
  const results = await renderEach((await load(source)).snapshot, ["/a/"]);
  expect(results["/a/"].output.trim()).toBe("<p><em>Hi</em></p>");
});

test("a link to a resized image publishes it, though no page shows the image", async () => {
  const result = await built({
    "content/a.md": "[Small](media/p.png.400w.webp)",
    "content/media/p.png": photo,
  });
  expect(result.warnings).toEqual([]);
  expect(result.page("/a/")).toContain('href="/media/p.png.400w.webp"');
  expect(result.has("/media/p.png.400w.webp")).toBe(true);
});

test("a used file that clashes with a plugin's route is an error, also when a hook read it first", async () => {
  const source = site({
    "site.config.ts": `export default { url: "https://example.com/", plugins: [{ name: "p",
      routes: ({ site }) => [{ path: "/media/f.pdf", source: site.posts[0].content && "x", render: () => "" }] }] };`,
    "content/a.md": "[file](media/f.pdf)",
    "content/media/f.pdf": "PDF",
  });
  expect((await source.errors()).map(({ code }) => code)).toEqual(["url-conflict"]);
});

test("a page filter and a done hook see the files that pages used", async () => {
  const result = await built({
    "site.config.ts": `import fs from "node:fs";
      export default { url: "https://example.com/", plugins: [{ name: "p",
        page: (html, { post, site }) => (post ? site.routeAt("/media/f.pdf").kind : html),
        done: ({ out, site }) => fs.writeFileSync(out + "/kind.txt", site.routeAt("/media/f.pdf").kind) }] };`,
    "content/a.md": "[file](media/f.pdf)",
    "content/media/f.pdf": "PDF",
  });
  expect(result.page("/a/")).toBe("attachment");
  expect(result.page("/kind.txt")).toBe("attachment");
});

test("views keep their ids when another post is added", async () => {
  const source = site({
    "site.config.ts": `export default { helpers: { idOf: (view) => globalThis.viewIdOf(view) } };`,
    "content/posts/2024-01-01-a.md": md({ categories: ["News"] }),
    "templates/home.eta": `<% const post = it.posts.at(-1) %><%= [post, post.terms.category[0], it.route, it.site,
      it.pagination, it.postType, it.site.taxonomies.tag].map(it.idOf).join(" ") %>`,
  });
  globalThis.viewIdOf = (view) => view[VIEW_ID];
  const ids = async () => (await renderEach((await load(source)).snapshot, ["/"]))["/"].output;
  const expected =
    "post:en:content/posts/2024-01-01-a.md term:en:category:news route:/ site:/ pagination:/ postType:en:post taxonomy:en:tag";
  expect(await ids()).toBe(expected);
  source.write({ "content/posts/2025-01-01-b.md": md({ categories: ["Art"] }) });
  expect(await ids()).toBe(expected);
});
