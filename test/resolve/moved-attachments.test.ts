import sharp from "sharp";
import { expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { built, config, md } from "../helpers/site.ts";

const photo = await sharp({ create: { width: 500, height: 50, channels: 3, background: "red" } })
  .png()
  .toBuffer();
const BODY = "![](about/team.png) [notes](about/notes.mdx)";
const FILES = {
  "site.config.ts": config({ url: "https://example.com/x/" }),
  "content/about.md": md({ title: "About" }, BODY),
  "content/about/team.png": photo,
  "content/about/notes.mdx": "linked",
  "content/about/unlinked.mdx": "unlinked",
  "content/about/jobs.md": md({ title: "Jobs" }),
  "content/about/jobs/form one.pdf": "form",
};
const KEPT = ["team.png", "team.png.400w.webp", "team.png.500w.webp", "notes.mdx", "jobs/form one.pdf"];

test("attachments stay at each former URL, as copies and as rules", async () => {
  const site = await built(FILES);
  for (const slug of ["us", "we"])
    await site.write({ "content/about.md": md({ slug }, BODY) }).build({ strict: true });
  for (const former of ["about", "us"]) {
    for (const name of KEPT) expect(site.page(`/${former}/${name}`)).toBe(site.page(`/we/${name}`));
    expect(site.page("/_redirects")).toContain(
      `/x/${former}/jobs/form%20one.pdf /x/we/jobs/form%20one.pdf 301`,
    );
  }
  expect(Object.keys(site.output()).join() + site.page("/_redirects")).not.toContain("unlinked");

  await site.write({ "content/about.md": md({ slug: "we", draft: true }, BODY) }).build({ strict: true });
  expect(Object.keys(site.output()).filter((name) => /team|notes|form/.test(name))).toEqual([]);
});

test("a live file wins over a former URL, and a link to a former URL leads to the current one", async () => {
  const site = await built(FILES);
  await site
    .write({
      "content/about.md": md({ title: "About", slug: "us" }, BODY),
      "content/new.md": md({ slug: "about" }, "[x](/about/notes.mdx)"),
      "content/new/team.png": "new",
    })
    .build();
  expect(site.page("/about/team.png")).toBe("new");
  expect(site.has("/about/team.png.400w.webp")).toBe(false);
  expect(site.page("/_redirects")).not.toContain("team.png");
  expect(site.page("/about/")).toContain('href="/x/us/notes.mdx"');
});

test("a term's attachments stay too, and so do those of a post that `move` renames", async () => {
  const term = (slug) => ({ "content/sea.md": md({ taxonomy: "tag", title: "Sea", slug }) });
  const site = await built({
    ...FILES,
    ...term("sea"),
    "content/sea/map.pdf": "map",
    "content/posts/a.md": md({ tags: ["Sea"] }),
  });
  expect(site.write(term("ocean")).cli("move", "content/about.md", "content/us.md").status).toBe(0);
  await site.build({ frozen: true });
  expect(site.page("/tag/sea/map.pdf")).toBe("map");
  for (const name of KEPT) expect(site.page(`/about/${name}`)).toBe(site.page(`/us/${name}`));
});

test("the preview serves them after the editor changes a slug", async () => {
  const site = await editorOf(FILES);
  await site.edit("content/about.md", { slug: "us" });
  for (const name of KEPT.toReversed()) {
    expect((await site.get(encodeURI(`/x/about/${name}`))).status, name).toBe(200);
    expect((await site.get(encodeURI(`/x/us/${name}`))).status, name).toBe(200);
  }
  expect((await site.get("/x/about/unlinked.mdx")).status).toBe(404);
});
