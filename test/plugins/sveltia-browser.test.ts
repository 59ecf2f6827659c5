import sharp from "sharp";
import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { campus, LAW } from "../helpers/campus.ts";
import { signIn } from "../helpers/hosted.ts";
import { md } from "../helpers/site.ts";

const PHOTO = await sharp({ create: { width: 8, height: 8, channels: 3, background: "teal" } })
  .png()
  .toBuffer();

describeInBrowser("the hosted editor", (openPage) => {
  const signedIn = (files, options) => signIn(openPage, files, options);

  test("creates a study under a university, edits other posts, and what it wrote builds", async () => {
    const { site, page, outside, role, field, open, pick, save } = await signedIn(
      campus({ url: "https://example.com/x/" }),
      { base: "/x" },
    );
    await open("study/new");
    await role("textbox", "Title").fill("Art: Old & New");
    await pick("Parent", "Vienna");
    await role("textbox", "Text").fill("Paint *well*.");
    await role("spinbutton", "Years").fill("3");
    await role("textbox", "Code").fill("012");
    await role("radio", "Aula").click();
    await role("checkbox", "News › Local").click();
    await field("Tags: not listed above").getByRole("textbox").fill("Brushes");
    await field("Tiers").getByRole("button", { name: /^Add/ }).click();
    await role("textbox", "Name").fill("Evening");
    await role("spinbutton", "Price").fill("12.5");
    await field("Photo").getByRole("button", { name: "Browse" }).click();
    await page
      .locator("dialog input[type=file]")
      .first()
      .setInputFiles({ name: "Our Hall.png", mimeType: "image/png", buffer: PHOTO });
    await role("button", "Insert").click();
    await field("Photo")
      .getByRole("button", { name: /^Replace/ })
      .waitFor();
    await role("textbox", "Photo: description").fill("The hall");
    expect(await save()).toEqual(["content/studies/art-old-new.md", "content/studies/our-hall.png"]);
    expect(
      site.source("content/studies/art-old-new.md").replace(/date: .*/, "date: …"),
    ).toMatchInlineSnapshot(`
      "---
      title: "Art: Old & New"
      parent: vienna
      years: 3
      code: 012
      photo:
        src: our-hall.png
        alt: The hall
      hall: aula
      tiers:
        - name: Evening
          price: 12.5
      categories: [News > Local]
      tags: [Brushes]
      date: …
      ---

      Paint *well*.
      "
    `);

    await open("study/entries/law");
    await role("spinbutton", "Years").fill("5");
    await role("textbox", "Name").first().fill("Morning");
    await role("checkbox", "News").click();
    await pick("See", "Art");
    expect(await save()).toEqual(["content/studies/law.md"]);
    expect(site.source("content/studies/law.md")).toBe(
      LAW.replace("4 #", "5 #")
        .replace("Day", "Morning")
        .replace("open\n", "open\nsee: [art-old-new]\ncategories: [News]\n"),
    );

    await open("uni/entries/graz");
    await role("textbox", "Title").fill("Graz an der Mur");
    await role("textbox", "Slug").fill("mur");
    await save();
    expect(site.source("content/unis/graz.md")).toBe(
      '+++\r\ntitle = "Graz an der Mur" # as on its seal\r\nslug = "mur"\r\naliases = [ "/uni/graz/" ]\r\n+++\r\n\r\nOn the Mur.\r\n\r\n',
    );

    expect(site.cli("check")).toMatchObject({ status: 0, stderr: "" });
    await site.build();
    expect(site.page("/study/vienna/art-old-new/")).toMatch(/alt="The hall"[\s\S]*Evening/);
    expect(site.page("/uni/graz/")).toContain("/x/uni/mur/");
    expect(outside).toEqual([]);
  });

  test("a save that changes no value changes no byte", async () => {
    const { role, open, save } = await signedIn(campus());
    for (const route of [
      "study/entries/law",
      "uni/entries/graz",
      "uni/entries/index",
      "page/entries/about",
      "post/entries/2024-01-15-hello",
    ]) {
      await open(route);
      // Sveltia enables Save only after an edit. It trims this trailing space, so no value changes.
      await role("textbox", "Title").fill(`${await role("textbox", "Title").inputValue()} `);
      expect(await save(), route).toEqual([]);
    }
  });

  test("refuses a save that would fail typecase check, and says why", async () => {
    const { role, open, pick, refusal, save } = await signedIn({
      ...campus(),
      "content/oak.md": md({ type: "uni" }),
      "content/studies/tort.md": md({ title: "Tort", parent: "law", years: 1 }),
    });
    await open("page/entries/about");
    // The test backend has no permalinks.json, so a draft in a menu counts as a mistake.
    await role("radio", "Draft").click();
    expect(await refusal()).toContain("menu");

    await open("study/entries/law");
    await role("textbox", "Site").fill("example.org");
    expect(await refusal()).toContain("Start it with https://");
    await role("textbox", "Site").fill("");
    await pick("Parent", "Tort");
    expect(await refusal()).toMatch(/circle|cycle|own ancestor/);

    await open("page/new");
    await role("textbox", "Title").fill("Oak");
    expect(await refusal()).toContain("already a file named content/oak.md");

    await role("textbox", "Title").fill("Index");
    expect(await refusal()).toContain("has a meaning of its own");
    await role("textbox", "Title").fill("Admin");
    expect(await refusal()).toContain("/admin/");
    await role("textbox", "Title").fill("Hello");
    expect(await refusal()).toContain("/hello/");
    await role("textbox", "Slug").fill("hello-again");
    expect(await save()).toEqual(["content/hello.md"]);
  });

  test("rows keep what the form does not show, and a term keeps its posts", async () => {
    const rows = (...names) =>
      names.map((name) => `  - { name: ${name}, note: of ${name} } # ${name}\n`).join("");
    const { site, role, field, open, save, refusal } = await signedIn({
      ...campus(),
      "content/studies/art.md": `---\ntitle: Art\nyears: 1\ncategories: [Fine arts]\ntiers:\n${rows("Day", "Night")}---\n`,
      "content/terms/category/arts.md": md({ taxonomy: "category", title: "Fine arts" }),
    });
    await open("study/entries/art");
    await field("Tiers").getByRole("button", { name: "Remove" }).first().click();
    await expect.poll(() => role("textbox", "Name").count()).toBe(1);
    await role("textbox", "Name").fill("Late");
    await save();
    expect(site.source("content/studies/art.md")).toContain(
      "tiers:\n  - { name: Late, note: of Night } # Night\n---",
    );

    await open("category/entries/arts", "Name");
    await role("textbox", "Name").fill("Crafts");
    expect(await refusal()).toContain("1 post would no longer have this term");
  });

  test("asks before a save that changes other pages", async () => {
    const { site, page, role, open, saveAndAnswer } = await signedIn(campus());
    await open("uni/entries/vienna/index");
    await role("radio", "Trash").click();
    const { notices, files } = await saveAndAnswer("Cancel");
    expect([notices, files]).toEqual([["This also takes 1 page off the site: “Law”."], []]);
    expect(await page.getByRole("alertdialog").count()).toBe(0);

    await role("radio", "Published").click();
    await role("textbox", "Slug").fill("wien");
    expect(await saveAndAnswer("Continue")).toEqual({
      notices: ["This also moves 1 page, with no redirect from /study/vienna/law/."],
      files: ["content/unis/vienna/index.md"],
    });

    await open("page/entries/about");
    await role("radio", "Trash").click();
    expect((await saveAndAnswer("Continue")).notices).toEqual(["This also removes an item from a menu."]);
    expect(site.cli("build", "--frozen")).toMatchObject({ status: 0 });
  });

  test('"Now" is the time in the site\'s zone', async () => {
    const { site, page, role, field, open, save } = await signedIn(campus({ timezone: "Asia/Tokyo" }), {
      timezoneId: "America/Los_Angeles",
    });
    await page.clock.setFixedTime("2025-03-01T20:30:00Z");
    await open("study/entries/law");
    for (const label of ["Date", "Opens"]) await role("button", "Now", field(label)).click();
    await role("button", "Today", field("Start")).click();
    await save();
    const text = site.source("content/studies/law.md");
    expect(text).toContain("date: 2025-03-02 05:30\n");
    expect(text).toContain("start: 2025-03-02\n");
    expect(text).toMatch(/opens: "?05:30/);
  });

  test("line breaks and italics look the same in the editor and on the site", async () => {
    const { site, page, field, open, save } = await signedIn({
      ...campus(),
      "content/about.md": md({ title: "About" }, "One\nline, un*believ*able  \nand broken"),
    });
    await open("page/entries/about");
    const preview = page.locator("[data-rich-text-preview]").first();
    await expect.poll(() => preview.innerText()).toBe("One line, unbelievable\nand broken");

    await field("Text")
      .getByRole("button", { name: /Markdown/ })
      .click();
    const richText = field("Text").locator("[contenteditable=true]");
    await expect.poll(() => richText.innerText()).toBe("One line, unbelievable\nand broken");
    await richText.click();
    await page.keyboard.press("Control+End");
    await page.keyboard.press("Shift+Enter");
    await page.keyboard.type("re");
    await page.keyboard.press("Control+i");
    await page.keyboard.type("done");
    const shown = "One line, unbelievable\nand broken\nredone";
    await expect.poll(() => preview.innerText()).toBe(shown);
    expect(await richText.innerText()).toBe(shown);
    await save();
    await site.build();
    expect(site.page("/about/")).toContain(
      "One\nline, un<em>believ</em>able<br>\nand broken<br>\nre<em>done</em>",
    );
  });

  test("a translation states only what differs", async () => {
    const { site, page, role, open, save, saveAndAnswer } = await signedIn({
      ...campus({ languages: { en: {}, de: {} } }),
      "content/studies/law.de.md": "---\ntitle: Jus # kurz\nyears: 5\n---\n",
    });
    const german = page.getByRole("group", { name: /^Edit .German. Content/ });
    const showGerman = () =>
      page
        .getByRole("radio", { name: /German/ })
        .last()
        .click();
    await open("study/entries/law");
    await showGerman();
    await role("textbox", "Title", german).fill("Recht");
    await role("textbox", "Name", german).first().fill("Tag");
    expect(await save()).toEqual(["content/studies/law.de.md"]);
    expect(site.source("content/studies/law.de.md")).toMatchInlineSnapshot(`
      "---
      title: Recht # kurz
      years: 5
      tiers:
        - name: Tag
          price: 25.0
          note: kept
        - name: Night
          price: 30
      ---
      "
    `);

    await open("uni/entries/vienna/index");
    await showGerman();
    await german.getByRole("button", { name: /^Enable/ }).click();
    await role("textbox", "Title", german).fill("Wien");
    await role("textbox", "Slug", german).fill("wien");
    expect(await saveAndAnswer("Continue")).toEqual({
      notices: [expect.stringContaining("This also moves 1 page")],
      files: ["content/unis/vienna/index.de.md"],
    });
    expect(site.source("content/unis/vienna/index.de.md")).toBe("---\ntitle: Wien\nslug: wien\n---\n\n");

    await open("uni/new");
    await role("textbox", "Title").first().fill("Linz");
    await showGerman();
    await german.getByRole("button", { name: /^Enable/ }).click();
    await role("textbox", "Title", german).fill("Linz an der Donau");
    await role("radio", "Draft").first().click();
    expect(await save()).toEqual(["content/unis/linz.de.md", "content/unis/linz.md"]);
    expect(await site.urls({ drafts: true })).toHaveProperty(["unis/linz.de.md"]);
    expect(await site.urls()).not.toHaveProperty(["unis/linz.de.md"]);
    expect(site.cli("check")).toMatchObject({ status: 0, stderr: "" });
    expect((await site.urls())["studies/law.de.md"]).toBe("/de/study/wien/law/");

    await open("study/entries/law");
    await role("radio", "Trash").first().click();
    expect((await saveAndAnswer("Cancel")).notices).toEqual([
      "This also takes 1 page off the site: “Recht” (de).",
    ]);
  });
});
