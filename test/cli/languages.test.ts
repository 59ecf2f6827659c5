import { expect, test } from "vitest";
import { repositoryAt } from "../helpers/git.ts";
import { config, md, site } from "../helpers/site.ts";

test("new, explain, routes and translations work on a site with languages", () => {
  const made = site({
    "site.config.ts": config({
      languages: { en: {}, de: {} },
      postTypes: { page: { fields: { size: { type: "number", required: true }, motto: "string" } } },
    }),
    ...Object.fromEntries(
      ["a", "b", "c", "ü d"].map((name) => [`content/en/${name}.md`, md({ title: name, size: 1 })]),
    ),
    "content/de/ü d.md": md({ title: "D" }),
    "content/de/c.md": md({ title: "C", draft: true }),
  });
  const gaps = () =>
    JSON.parse(made.cli("translations", "--json").stdout).map(
      ({ state, original }) => `${state} ${original.slice(11)}`,
    );

  expect(made.cli("new", "page", "Ah", "--language", "DE", "--translates", "a").status).toBe(0);
  expect(made.source("content/de/a.md")).toBe(
    "---\ntitle: Ah\nslug: ah\nstatus: draft\nmotto: # string\n---\n\n",
  );
  made.write({ "content/de/a.md": md({ slug: "ah" }) });
  expect(made.cli("new", "page", "A", "--language", "de").stderr).toContain(
    "translates content/en/a.md already",
  );
  expect(made.cli("new", "page", "A", "--language", "it").stderr).toContain("The site has en and de");
  expect(made.cli("explain", "content/de/a.md").stdout).toMatch(
    /Language +de\nTranslations +en: \/a\/\nTranslates +content\/en\/a.md/,
  );
  expect(JSON.parse(made.cli("routes", "--json").stdout)).toContainEqual(
    expect.objectContaining({ path: "/de/ah/", language: "de" }),
  );

  const git = repositoryAt(made.root);
  expect(gaps()).toEqual(["missing b.md", "unpublished c.md"]);
  made.write({ "content/en/ü d.md": md({ title: "New", size: 2 }) });
  expect(gaps()).toContain("outdated ü d.md");
  git.commit("Two");
  expect(made.cli("translations").stdout).toMatch(/de: 2 of 4 translated.*de\/ü d.md is older than/s);
  made.write({ "content/de/ü d.md": md({ title: "Neu" }) });
  expect(gaps()).toHaveLength(2);
});
