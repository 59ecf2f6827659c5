import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { repositoryAt } from "../helpers/git.ts";
import { LIBRARY } from "../helpers/library.ts";
import { previewed, request } from "../helpers/preview.ts";
import { config, md, readTree, scratchFolder } from "../helpers/site.ts";

test("a new slug records the old URL, and keeps children and links", async () => {
  const made = await editorOf(LIBRARY);
  expect(await made.edit("content/authors/ann.md", { slug: "anne" })).toMatchObject({
    report: { updated: ["content/books/tide.md"] },
  });
  expect(made.source("content/authors/ann.md")).toBe(
    LIBRARY["content/authors/ann.md"].replace("a-ebb", "anne"),
  );
  expect(made.source("content/books/tide.md")).toBe(
    LIBRARY["content/books/tide.md"].replace("a-ebb", "anne").replace("a-ebb", "anne"),
  );
  await made.build({ strict: true });
  expect(made.page("/authors/a-ebb/tide/")).toContain("url=/authors/anne/tide/");
});

test("a new post with an existing post's slug does not take over that post's children", async () => {
  const made = await editorOf({
    "content/a/b.md": "",
    "content/a.md": "",
    "content/d.md": "",
    "content/c.md": "---\nparent: b\n---\n",
  });
  const opened = await made.call("open", { new: "page" });
  await made.call("save", { ...opened, data: { ...opened.data, title: "B", parent: "d" } });
  expect(made.source("content/c.md")).toBe("---\nparent: a/b\n---\n");
});

test("a term that gets another name and slug keeps its posts", async () => {
  const made = await editorOf({
    "content/t.md": md({ taxonomy: "tag", title: "Sea", slug: "sea" }),
    "content/posts/a.md": "---\ntags: Sea, Sky\n---\n",
  });
  await made.edit("content/t.md", { title: "Ocean", slug: "ocean" });
  expect(made.source("content/posts/a.md")).toBe("---\ntags: Ocean, Sky\n---\n");
});

test("a term with no file keeps its posts and its URL when it is renamed", async () => {
  const made = await editorOf({ "content/posts/a.md": "---\ntags: [Foo]\n---\n" });
  const opened = await made.call("open", { new: "tag", term: "Foo" });
  await made.call("save", { ...opened, data: { ...opened.data, title: "Bar", slug: "bar" } });
  expect(made.source("content/posts/a.md")).toContain("tags: [Bar]");
  expect((await made.build({ strict: true })).page("/tag/foo/")).toContain("url=/tag/bar/");
});

test("trashing a parent reports the children that it holds back, and attachments are sandboxed", async () => {
  const made = await editorOf({ "content/a.md": "", "content/a/b.md": "", "content/a/c.svg": "<svg/>" });
  expect((await made.get("/a/c.svg")).headers["content-security-policy"]).toBe("sandbox");
  expect(await made.call("bulk", { files: ["content/a.md"], status: "trash" })).toMatchObject({ changed: 1 });
  expect(made.notices).toEqual([expect.stringContaining("takes 1 page off the site")]);
  expect((await made.call("list", { list: "page" })).items.at(-1)).toMatchObject({
    title: "B",
    isHeldBack: true,
  });
});

test("an unchanged save writes nothing, and only a draft may be saved with errors", async () => {
  const made = await editorOf(LIBRARY);
  const { ino } = fs.statSync(made.path("content/books/tide.md"));
  expect(await made.edit("content/books/tide.md", {})).not.toHaveProperty("problems");
  expect((await made.edit("content/books/tide.md", { pages: "many" })).problems).toMatchObject([
    { keys: ["pages"] },
  ]);
  expect([
    fs.statSync(made.path("content/books/tide.md")).ino,
    fs.existsSync(made.path("permalinks.json")),
  ]).toEqual([ino, false]);
  await made.edit("content/books/tide.md", { pages: "many", status: "draft" });
  expect(made.source("content/books/tide.md")).toContain("pages: many\r\nstatus: draft\r\n");
});

test("nothing is published by accident", async () => {
  const made = await editorOf({
    "site.config.ts": config({ languages: { en: {}, de: {} } }),
    "content/a.md": md({ status: "draft", date: "2020-01-01" }),
    "content/a.de.md": md(),
    "content/_drafts/b.md": md({ status: "publish" }, "<img src='c.svg' srcset=\"c.svg 2x\">"),
    "content/_drafts/c.svg": "",
  });
  expect(await made.edit("content/a.md", { status: "future" })).toHaveProperty("problems");
  await made.call("bulk", { files: ["content/a.de.md"], status: "draft" });
  expect(made.source("content/a.de.md")).toContain("status: draft");
  made.cli("move", "_drafts/b.md", "posts/");
  expect(made.source("content/posts/b.md")).toBe(
    md({ status: "draft" }, "<img src='../_drafts/c.svg' srcset=\"../_drafts/c.svg 2x\">"),
  );
});

test("the parent picker offers only allowed types, and not the post or its descendants", async () => {
  const made = await editorOf({
    "content/a.md": "",
    "content/a/b.md": "",
    "content/c.md": "",
    "content/posts/d.md": "",
  });
  expect(
    await made.call("posts", { search: "", types: ["page"], from: "content/a.md", as: "parent" }),
  ).toMatchObject([{ value: "c" }]);
});

test("a copy is a draft with the same images, and the media library lists both posts as using them", async () => {
  const made = await editorOf({
    "content/a/index.md": md({ title: "A", id: 4, aliases: ["/b/"] }, "![](x.png)"),
    "content/a/x.png": "",
  });
  await made.call("duplicate", { file: "content/a/index.md" });
  expect(made.source("content/a-copy.md")).toBe('---\ntitle: "A (copy)"\nstatus: draft\n---\n![](a/x.png)\n');
  expect((await made.call("media")).items[0].uses.map(({ title }) => title).sort()).toEqual([
    "A",
    "A (copy)",
  ]);
});

describe("access to the editor", () => {
  test("nothing outside content/ is read or written", async () => {
    const outside = scratchFolder();
    const made = await editorOf({ "content/a.md": "A", "templates/x.md": "X" });
    fs.symlinkSync(made.path("templates"), made.path("content/in"));
    fs.symlinkSync(outside, made.path("content/out"));
    // The same calls succeed inside content/, so the path alone is why the others are refused.
    const save = (file) => made.call("save", { address: { file }, hash: "", base: "", data: {}, body: "B" });
    expect(await made.call("open", { file: "content/a.md" })).not.toHaveProperty("problems");
    expect(await save("content/b.md")).not.toHaveProperty("problems");
    expect(made.source("content/b.md")).toContain("B");
    for (const file of [
      "site.config.ts",
      "content/../templates/x.md",
      "content/in/x.md",
      "content/out/y.md",
      "content/.git/z.md",
      "content/a.js",
    ]) {
      expect(await made.call("open", { file }), file).toHaveProperty("problems");
      expect(await save(file), file).toHaveProperty("problems");
    }
    expect(await made.call("upload?name=../../x.png&from=content/a.md", Buffer.from("1"))).toEqual({
      href: "a/x.png",
    });
    expect(await made.call("upload?name=x.png&from=content/a.md", Buffer.from("2"))).toEqual({
      href: "a/x-2.png",
    });
    expect(await made.call("upload?name=x.html", Buffer.from("1"))).toHaveProperty("problems");
    expect(await made.call("upload?name=x.png", Buffer.alloc(50 * 2 ** 20 + 1))).toMatchObject({
      problems: [{ code: "limit" }],
    });
    expect([readTree(outside), readTree(made.path("templates"))]).toEqual([{}, { "x.md": "X" }]);
  });

  test("another origin is refused, and another machine needs the secret", async () => {
    const { server } = await editorOf({ "content/a.md": "" });
    const statusOf = async (headers, method = "GET", name = "editor.js") =>
      (await request(server.port, `/__typecase/admin/${name}`, { method, headers })).status;
    expect(await statusOf({})).toBe(200);
    expect(await statusOf({ "X-Typecase": "editor" }, "POST", "schema")).not.toBe(403);
    expect(await statusOf({}, "POST", "schema")).toBe(403);
    expect(await statusOf({ "X-Typecase": "editor", Origin: "http://127.0.0.1:1" }, "POST", "schema")).toBe(
      403,
    );
    expect(await statusOf({ "Sec-Fetch-Site": "cross-site" })).toBe(403);
    const remote = { "X-Forwarded-For": "192.0.2.1" };
    expect(await statusOf({ ...remote, Cookie: "a=b" }, "GET", "?key=guess")).toBe(403);
  });

  test("the secret lets another machine in", async () => {
    const { Access } = await import("../../src/editor/access.ts");
    const access = new Access();
    const from = { socket: { remoteAddress: "192.0.2.1", localPort: 1 }, headers: { host: "127.0.0.1:1" } };
    const cookie = access.cookieFor(from).split(";")[0];
    expect([access.allows(from), access.allows({ ...from, headers: { cookie } })]).toEqual([false, true]);
  });

  test("serve has no editor unless it is asked for", async () => {
    const { server } = await previewed({ "content/a.md": "" });
    expect([(await request(server.port, "/__typecase/admin/")).status, server.editorUrl]).toEqual([
      404,
      undefined,
    ]);
  });
});

test("a commit has only the chosen content, and its names and message stay text", async () => {
  const made = await editorOf({ "content/a.md": "A", "content/gone.md": "", "notes.txt": "" });
  expect(await made.call("changes")).toBe(null);
  const git = repositoryAt(made.root);
  made.write({ "content/a.md": "B", "content/*.md": "", "content/gone.md": null, "notes.txt": "Staged" });
  git("add", "notes.txt");
  expect(await made.call("commit", { files: ["notes.txt"], message: "No" })).toHaveProperty("problems");
  expect(
    await made.call("commit", { files: ["content/*.md", "content/gone.md"], message: "--amend $(x) #1" }),
  ).toEqual({});
  expect([git("log", "--format=%s"), git("status", "--short")]).toEqual([
    "--amend $(x) #1\nStart\n",
    " M content/a.md\nM  notes.txt\n",
  ]);

  const remote = scratchFolder();
  git("init", "--bare", remote);
  git("remote", "add", "origin", remote);
  expect(await made.call("push")).toMatchObject({ sent: 2 });
  expect(git("--git-dir", remote, "log", "--all", "--format=%s")).toContain("--amend");
});
