import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { config, md } from "../helpers/site.ts";

const SITE = {
  "site.config.ts": config({
    url: "https://example.com/sub/",
    search: true,
    languages: { en: {}, de: {}, fr: {}, ja: {} },
    taxonomies: { desk: { public: false }, author: { fields: { home: "text" } } },
  }),
  "content/posts/boat.md": md(
    { title: "Boat", date: "2024-01-01", categories: ["Rigging"], author: "Ines Varga", desk: "Backroom" },
    "A plan for the installation, running by the sea—wall.",
  ),
  "content/terms/author/ines-varga.md": md(
    { taxonomy: "author", title: "Ines Varga", home: "Quillmouth" },
    "A shipwright.",
  ),
  "content/terms/category/rigging.md": md({ taxonomy: "category", title: "Rigging", parent: "crafts" }),
  "content/terms/category/crafts.md": md({ taxonomy: "category", title: "Crafts" }),
  "content/port.md": md({ title: "Port" }, "A quay."),
  "content/port.de.md": md({ title: "Hafen" }, "Am Hafen&shy;büro liegt das Se&shy;gel&shy;la&shy;ger."),
  "content/port.fr.md": md({ title: "Quai" }, "Il y a l’hôtel."),
  "content/port.ja.md": md({ title: "港" }, "東京の港に船があります。Typecase a"),
};

describeInBrowser("the search page", (open) => {
  /** Types a query, and returns the titles that it finds. */
  async function titlesFor(page, query) {
    const status = page.locator("#tc-search-status");
    await status.evaluate((element) => element.replaceChildren());
    await page.getByRole("searchbox").fill(query);
    await status.filter({ hasText: /\d/ }).waitFor();
    return (await page.locator(".entry h2").allInnerTexts()).sort().join();
  }

  test("finds what the site has and nothing else, in each language", async () => {
    const { server } = await previewed(SITE);
    const expected = {
      "": {
        Amsterdam: "",
        planet: "",
        "zzz boat": "",
        runs: "Boat",
        inst: "Boat",
        installat: "Boat",
        '"a plan"': "Boat",
        wall: "Boat",
        "sea—wall": "Boat",
        rigging: "Boat",
        crafts: "Boat",
        Varga: "Boat,Ines Varga",
        shipwright: "Ines Varga",
        backroom: "",
        quillmouth: "",
        uncategorized: "",
      },
      "de/": { Amsterdam: "", büro: "Hafen", Hafenbüro: "Hafen", Lager: "Hafen", Segel: "Hafen" },
      "ja/": { 東京の港: "港", typec: "港", Amsterdam: "" },
      "fr/": { "l'hôtel": "Quai", "l’hôtel": "Quai", hotels: "Quai", hôtel: "Quai" },
    };
    const found = {};
    let page;
    for (const [folder, queries] of Object.entries(expected)) {
      page = await open(`${server.url}${folder}search/`);
      found[folder] = {};
      for (const query of Object.keys(queries)) found[folder][query] = await titlesFor(page, query);
    }
    expect(found).toEqual(expected);
    expect(await page.innerText(".excerpt mark")).toBe("l’hôtel.");
  });

  test("says so, in the page's language, when a part of the index fails to load", async () => {
    const { server } = await previewed(SITE);
    const page = await open("about:blank");
    for (const file of ["pagefind.js", "entry.json", ".pf_index", ".pf_fragment"]) {
      await page.unrouteAll();
      await page.route(
        ({ pathname }) => pathname.includes(file),
        (route) => route.fulfill({ status: 404 }),
      );
      await page.goto(`${server.url}de/search/?q=Hafen`);
      const status = () => page.innerText("#tc-search-status");
      await expect.poll(status, { message: file }).toContain("nicht geladen");
    }
  });
});
