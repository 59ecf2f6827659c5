import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { campus } from "../helpers/campus.ts";
import { signIn } from "../helpers/hosted.ts";
import { md, REPOSITORY, readTree } from "../helpers/site.ts";

/** These tests need only the top of a form, and a small window is much quicker to draw. */
const SMALL = { viewport: { width: 1280, height: 1000 } };

/** The example site's files, with `cms` on. */
function exampleSite() {
  const files = ["content", "plugins", "templates", "static"].flatMap((folder) =>
    Object.entries(readTree(path.join(REPOSITORY, folder), null)).map(([name, bytes]) => [
      `${folder}/${name}`,
      bytes,
    ]),
  );
  const config = fs.readFileSync(path.join(REPOSITORY, "site.config.ts"), "utf8");
  return {
    ...Object.fromEntries(files),
    "site.config.ts": config.replace("search: true", 'cms: { backend: { name: "test-repo" } }'),
  };
}

describeInBrowser("the hosted editor's lists", (openPage) => {
  test("show all of the example site, and save each post where it lies", async () => {
    const { site, page, role, list, rows, openListed, save } = await signIn(openPage, exampleSite(), SMALL);
    expect(site.warnings).toEqual([]);
    const { posts } = await site.load();
    for (const type of ["study", "books", "chapters", "uni", "post"]) {
      const own = posts.filter((post) => post.type === type && !post.source.endsWith(".de.md"));
      expect(own.length, type).toBeGreaterThan(1);
      await list(type);
      const titles = async () => (await rows()).filter((title) => title !== "Introduction");
      await expect.poll(titles, { message: type }).toEqual(own.map(({ title }) => title).sort());
    }

    const file = "content/authors/maren-tollow/nine-knots/the-bowline.md";
    const before = site.source(file);
    await openListed("chapters", "The bowline");
    await role("textbox", "Title").first().fill("A bowline");
    await page
      .getByRole("radio", { name: /German/ })
      .last()
      .click();
    const german = page.getByRole("group", { name: /^Edit .German. Content/ });
    await german.getByRole("button", { name: /^Enable/ }).click();
    await role("textbox", "Title", german).fill("Der Palstek");
    expect(await save()).toEqual([file.replace(".md", ".de.md"), file]);
    expect(site.source(file)).toBe(before.replace("The bowline", "A bowline"));

    await openListed("chapters", "A bowline");
    await page
      .getByRole("radio", { name: /German/ })
      .last()
      .click();
    await role("textbox", "Title", german).fill("Ein Palstek");
    expect(await save()).toEqual([file.replace(".md", ".de.md")]);

    // This term has a German file and no English one.
    await openListed("discipline", "Wetter", "Name");
    await role("textbox", "Name").first().fill("Wetterkunde");
    expect(await save()).toEqual(["content/terms/weather.de.md"]);
    expect(site.cli("check")).toMatchObject({ status: 0, stderr: "" });
  });

  test("show every kind of file with its status", async () => {
    const posts = {
      "content/_drafts/idea.md": md({ title: "Idea" }),
      "content/misc/soon.md": md({ type: "post", title: "Soon", date: "2999-01-01" }),
      "content/posts/soon.markdown": md({ title: "Old", slug: "old", status: "pending" }),
      "content/posts/markup.html": md({ title: "Markup" }, "<p>As <b>HTML</b></p>"),
    };
    const others = {
      "content/posts/_index.md": md({ title: "Our news" }),
      "content/posts/plain.html": "<p>An attachment</p>",
      "content/team/_index.md": md({ title: "Team" }),
      "content/team/ann.md": md({ title: "Ann" }),
    };
    const { site, role, field, list, rows, openListed, save, refusal } = await signIn(
      openPage,
      {
        ...campus(),
        ...posts,
        ...others,
      },
      SMALL,
    );
    await list("post");
    await expect
      .poll(rows)
      .toEqual([
        "Hello",
        "Idea — Draft",
        "Introduction",
        "Markup",
        "Old — Pending review",
        "Soon — Scheduled",
      ]);

    for (const [collection, title, file] of [
      ["post", "Idea", "content/_drafts/idea.md"],
      ["post", "Old", "content/posts/soon.markdown"],
      ["post", "Markup", "content/posts/markup.html"],
      ["post", "Introduction", "content/posts/_index.md"],
      ["page", "Team", "content/team/_index.md"],
    ]) {
      const before = site.source(file);
      await openListed(collection, title);
      const old = await role("textbox", "Title").inputValue();
      await role("textbox", "Title").fill(`${old} 2`);
      expect(await save()).toEqual([file]);
      expect(site.source(file)).toBe(before.replace(old, `${old} 2`));
    }

    await openListed("post", "Idea 2");
    await role("radio", "Published").click();
    await save();
    await expect.poll(rows).toContain("Idea 2");

    await openListed("page", "Ann");
    await field("Parent").getByRole("combobox").click();
    await role("option", "(None)").click();
    expect(await refusal()).toContain('lies in the folder of "Team 2"');
  });
});
