import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { editorOf } from "../helpers/editor.ts";
import { built, config, md } from "../helpers/site.ts";

test("Media lists a file as used only where a post shows it", async () => {
  const site = await editorOf({
    "content/a.md": md({ title: "A", image: "a/new.png" }),
    "content/a/new.png": "",
    "content/a/old.png": "",
    "content/b.md": md({ title: "B" }, "[gallery]"),
    "content/b/shown.png": "",
  });
  expect((await site.call("media")).items).toMatchObject([
    { file: "content/a/new.png", uses: [{ title: "A" }] },
    { file: "content/a/old.png", uses: [], owner: "A" },
    { file: "content/b/shown.png", uses: [{ title: "B" }] },
  ]);
});

test("Media counts the rows of a data file that use a file, and links to their forms", async () => {
  const site = await editorOf({
    "site.config.ts": config({ postTypes: { hall: { from: "data/halls.csv", fields: { plan: "file" } } } }),
    "data/halls.csv":
      "title,image,plan,content\nAula,/content/media/a.svg,,\nBarn,,/content/media/b.pdf,![A](/content/media/a.svg)\n",
    "content/media/a.svg": "<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'/>",
    "content/media/b.pdf": "",
  });
  const [picture, plan] = (await site.call("media")).items;
  expect(picture.uses).toMatchObject([{ title: "Aula" }, { title: "Barn" }]);
  expect(plan.uses).toMatchObject([{ title: "Barn" }]);
  expect((await site.call("open", { file: plan.uses[0].file })).facts.title).toBe("Barn");
});

test("a save names the terms that it makes, such as one that was renamed while the form was open", async () => {
  const site = await editorOf({
    "site.config.ts": config({ languages: { en: {}, de: {} } }),
    "content/posts/a.md": md({ title: "A", categories: ["City > Harbour"] }),
    "content/posts/b.md": md({ title: "B", categories: ["City"] }),
    "content/posts/b.de.md": md({ title: "Be" }),
  });
  const notesFor = async (categories) => (await site.edit("content/posts/b.md", { categories })).report.notes;
  expect(await notesFor(["City > Harbour"])).toEqual([]);
  expect(await notesFor(["City > Harbour", "Town > Harbour"])).toEqual(["“Town > Harbour” is a new term."]);
});

test("a bulk change does not write a term into a post that already inherits it", async () => {
  const law = md({ title: "Law", parent: "graz" });
  const site = await editorOf({
    "site.config.ts": config({
      postTypes: { uni: { taxonomies: ["tag"] }, study: { parent: "uni", inherit: ["tag"] } },
    }),
    "content/unis/graz.md": md({ title: "Graz", tags: ["South"] }),
    "content/studies/law.md": law,
    "content/studies/art.md": md({ title: "Art" }),
  });
  const files = ["content/studies/law.md", "content/studies/art.md"];
  expect(await site.call("bulk", { files, taxonomy: "tag", add: "South" })).toMatchObject({ changed: 1 });
  expect(files.map((file) => site.source(file))).toEqual([law, expect.stringContaining("South")]);
});

test("the term filter finds posts of child terms, of any status and in any language", async () => {
  const post = (title, status, term) => md({ title, status, categories: [term] });
  const site = await editorOf({
    "site.config.ts": config({ languages: { en: {}, de: {} } }),
    "content/fiction.md": md({ taxonomy: "category", title: "Fiction" }),
    "content/fiction.de.md": md({ title: "Belletristik" }),
    "content/posts/a.md": post("Live", "publish", "Fiction > Crime"),
    "content/posts/b.md": post("Private", "private", "crime"),
    "content/posts/b.de.md": md({ title: "Privat" }),
    "content/posts/c.md": post("Trashed", "trash", "Fiction > Horror"),
    "content/posts/d.de.md": post("Deutsch", "publish", "Belletristik"),
    "content/posts/e.md": post("Other", "private", "Travel"),
  });
  const titles = async (query) =>
    (await site.call("list", { list: "post", term: "category/Fiction", ...query })).items
      .map(({ title }) => title)
      .sort();
  expect(await titles({})).toEqual(["Live", "Private"]);
  expect(await titles({ status: "trash" })).toEqual(["Trashed"]);
  expect(await titles({ language: "de" })).toEqual(["Deutsch", "Privat"]);
  for (const term of ["category/Fiction", "category/Belletristik"])
    expect(await titles({ language: "*", term })).toEqual(["Deutsch", "Live", "Privat", "Private"]);
});

test("neither editor offers a template that another includes or uses as a layout", async () => {
  const files = {
    "site.config.ts": config({ cms: { backend: { name: "github", repo: "a/b" } } }),
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the template has a template string
    "templates/wide.eta": '<% layout("./frame") %>include("landing")<%~ include(`cards/${it.post.type}`) %>',
    "templates/landing.eta": "<%~ include('/bits/hero.eta') %>",
    "templates/frame.eta": "<%~ it.body %>",
    "templates/cards/page.eta": "",
    "templates/bits/hero.eta": '<%~ include("badge") %>',
    "templates/bits/badge.eta": "",
    "templates/shop/partials/unused.eta": "",
  };
  expect((await (await editorOf(files)).call("schema")).templates.sort()).toEqual(["landing", "wide"]);
  const hosted = Object.entries((await built(files)).output())
    .filter(([name]) => /^admin\/.*(json|ya?ml|html)$/.test(name))
    .join();
  expect(hosted).toContain('"landing"');
  expect(hosted).not.toContain("bits/hero");
});

test("the preview shows a draft that lacks a required field, with its translation, children and files", async () => {
  const site = await editorOf({
    "site.config.ts": config({
      languages: { en: {}, de: {} },
      postTypes: { event: { hierarchical: true, fields: { start: { type: "date", required: true } } } },
    }),
    "content/events/x.md": md({ title: "Fair", draft: true }, "Stalls"),
    "content/events/x.de.md": md({ title: "Messe" }, "Buden"),
    "content/events/x/y.md": md({ draft: true, start: "2027-01-01" }, "Child"),
    "content/events/x/map.pdf": "Map",
  });
  const pages = {
    "/event/x/": "Stalls",
    "/de/event/x/": "Buden",
    "/event/x/y/": "Child",
    "/event/x/map.pdf": "Map",
  };
  for (const [url, text] of Object.entries(pages))
    expect(await site.get(url), url).toMatchObject({ status: 200, text: expect.stringContaining(text) });
  expect((await site.get("/event/x/")).text).toContain("is required");
  expect((await site.get("/nothing/")).status).toBe(404);
});

test("a draft row that lacks a required field breaks no page of the preview", async () => {
  const site = await editorOf({
    "site.config.ts": config({
      postTypes: {
        event: { from: "data/e.csv", hasArchive: true, fields: { start: { type: "date", required: true } } },
      },
    }),
    "templates/archive.eta": "<%= it.posts.map((post) => post.title + post.fields.start.getTime()) %>",
    "data/e.csv": "title,status,start\nFair,publish,2027-01-01\nBall,draft,\n",
  });
  for (const [url, text] of Object.entries({
    "/event/": "Fair",
    "/event/fair/": "Fair",
    "/event/ball/": "Ball",
  }))
    expect(await site.get(url), url).toMatchObject({ status: 200, text: expect.stringContaining(text) });
});

test("a page that the menu names can be trashed and restored, and the site still builds", async () => {
  const site = await editorOf({
    "site.config.ts": config({ menus: { main: [{ post: "a" }] } }),
    "content/a.md": md({ title: "A" }),
  });
  await site.build();
  for (const status of ["trash", "draft", "publish"]) {
    await site.edit("content/a.md", { status });
    await site.build({ frozen: true, strict: true });
    expect(site.has("/a/")).toBe(status === "publish");
  }
});

describeInBrowser("a list", (open) => {
  test("has its labels and its scroll position after Back", async () => {
    const posts = Array.from({ length: 45 }, (_, index) => [
      `content/posts/p${index}.md`,
      md({ title: `Post ${index + 10}`, categories: ["Fiction > Crime"] }),
    ]);
    const site = await editorOf(Object.fromEntries(posts));
    const page = await open(`${site.server.editorUrl}?list=post`);
    const term = page.getByLabel("Term", { exact: true });
    await term.fill("Cri");
    await page.getByRole("option", { name: "Crime" }).click();
    await expect.poll(() => term.inputValue()).toBe("Crime");
    const link = page.getByRole("link", { name: "Post 50", exact: true });
    await link.evaluate((element) => element.scrollIntoView({ block: "center" }));
    const top = await page.evaluate(() => scrollY);
    expect(top).toBeGreaterThan(500);
    await link.click();
    await page.getByLabel("Title", { exact: true }).waitFor();
    await page.goBack();
    await expect.poll(() => page.evaluate(() => scrollY), { timeout: 10_000 }).toBe(top);
    expect(await term.inputValue()).toBe("Crime");
  });
});

test("a bulk change says why an inherited term or a scheduled post stays as it is", async () => {
  const site = await editorOf({
    "site.config.ts": config({
      postTypes: { uni: { taxonomies: ["tag"] }, study: { parent: "uni", inherit: ["tag"] } },
    }),
    "content/unis/graz.md": md({ title: "Graz", tags: ["South"] }),
    "content/studies/law.md": md({ title: "Law", parent: "graz" }),
    "content/posts/soon.md": md({ title: "Soon", date: "2999-01-01" }),
  });
  const files = ["content/studies/law.md"];
  expect(await site.call("bulk", { files, taxonomy: "tag", add: "south" })).toMatchObject({
    changed: 0,
    notes: ["“Law” inherits “South” from a parent."],
  });
  expect(await site.call("bulk", { files, taxonomy: "tag", remove: "South" })).toMatchObject({
    changed: 0,
    notes: ["“Law” inherits “South” from a parent. Remove it there."],
  });
  expect(await site.call("bulk", { files: ["content/posts/soon.md"], status: "publish" })).toMatchObject({
    changed: 0,
    notes: ["“Soon” stays scheduled. To publish a post now, change its date."],
  });
  const both = { files: [...files, "content/unis/graz.md"], taxonomy: "tag", remove: "South" };
  expect((await site.call("bulk", both)).notes.join(" ")).not.toContain("inherits");
});
