import ICAL from "ical.js";
import { expect, test } from "vitest";
import { filesInManual } from "../helpers/manual.ts";
import { built, md, site } from "../helpers/site.ts";

async function recipe(heading, more = {}) {
  const result = await built({ ...filesInManual("recipes.md", heading), ...more }, { strict: true });
  expect(result.cli("check").stderr).toBe("");
  return result;
}

test("upcoming events, with a calendar that a real parser reads", async () => {
  const title = `Past\nEND:VEVENT, a; b\\c ${"é😀".repeat(40)}`;
  const result = await recipe("Upcoming events", {
    "content/events/past.md": md({ title, start: "2001-01-01" }),
  });
  const text = result.page("/calendar.ics");
  const events = new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents("vevent")
    .map((event) => new ICAL.Event(event));
  expect(events.map(({ summary, startDate, location }) => [summary, startDate.toString(), location])).toEqual(
    [
      ["Lanterns, boats; and a band", "2099-07-10T17:00:00Z", "The boathouse"],
      [title, "2001-01-01", ""],
    ],
  );
  expect(Math.max(...text.split("\r\n").map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
  expect(text).not.toMatch(/[^\r]\n|\r\n\r\n/);
  expect(result.page("/upcoming/")).toMatch(/href="\/events\/2099-07-10\/".*Lanterns/s);
  expect(result.page("/upcoming/")).not.toContain("Past");
  expect(result.page("/events/2099-07-10/")).toMatch(/July 10, 2099 at 7:00[\u00a0\u202f]PM.*The boathouse/s);
  expect(result.page("/venue/boathouse/")).toMatch(/What&#39;s on here.*Lanterns/s);
});

test("a catalogue from a spreadsheet", async () => {
  const result = await recipe("A catalogue");
  expect(result.page("/shop/")).toMatch(/Rope.*€19\.90.*Brass bell.*€1,249\.50/s);
  expect(result.page("/product/brass-bell/")).toMatch(/0071.*<strong>very.*href="\/range\/deck\/"/s);
  expect(result.page("/prices.csv")).toBe('Product,Price\nBrass bell,1249.5\n"Rope, 10 m",19.9\n');
});

test("documentation with a sidebar", async () => {
  const page = (await recipe("Documentation")).page("/lamp/lighting/");
  expect(page).toMatch(
    /typecase\.css.*assets\/manual-\w+\.css.*aria-current="page">Lighting it.*alert-warning.*id="wick"/s,
  );
});

test("an Obsidian vault", async () => {
  const result = await recipe("An Obsidian vault");
  expect(result.page("/spring-tides/")).toMatch(
    /href="\/sky\/moon-phases\/#full-moon">full moon.*<math.*Rule of thumb.*Leave slack/s,
  );
  expect(result.page("/nets/notes/")).toContain('<a href="/spring-tides/">Why so high?</a>');
  expect(result.page("/sky/moon-phases/")).toMatch(
    /<img src="\/Files\/moon\.svg" alt="" width="120".*Mentioned in.*Spring tides/s,
  );
});

test("the tutorial leads from init to a site under a sub-path", async () => {
  const result = site({ "site.config.ts": null });
  expect(result.cli("init").status).toBe(0);
  result.write({ "content/projects": null, ...filesInManual("tutorial.md") });
  expect(result.cli("check")).toMatchObject({ status: 0, stderr: "" });
  await result.build({ strict: true, url: "https://ann.example/harbour/" });
  expect(result.page("/walks/lantern-round/")).toContain(
    '45 minutes, with <a href="/harbour/guides/captain-gull/">',
  );
  for (const list of ["/walks/", "/area/old-quay/", "/guides/captain-gull/"])
    expect(result.page(list)).toContain("The lantern round");

  const name = "content/walks/lantern-round.md";
  const text = result.source(name);
  expect(await result.write({ [name]: text.replace("-gull", "-gul") }).errors()).toMatchObject([
    { file: name, line: 4, hint: expect.stringContaining("captain-gull") },
  ]);
  await result.write({ [name]: text.replace("minutes", "slug: by-lantern\nminutes") }).build();
  expect(result.page("/walks/lantern-round/")).toContain("/walks/by-lantern/");
});
