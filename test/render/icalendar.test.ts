import ICAL from "ical.js";
import { expect, test } from "vitest";
import { filesInManual } from "../helpers/manual.ts";
import { built, config, md } from "../helpers/site.ts";

const eventsIn = (text) => new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent");

/** A calendar with one event for each page, made of these lines. */
async function calendar(lines, pages, { timezone = "Europe/Vienna", before = "" } = {}) {
  const result = await built({
    "site.config.ts": config({ timezone, outputs: { "/a.ics": "a" } }),
    "templates/a.eta": `BEGIN:VCALENDAR\nVERSION:2.0\n${before}
      <% for (const post of it.query({ type: "page", orderBy: "slug" })) { %>
      BEGIN:VEVENT\n${lines.join("\n")}\nEND:VEVENT\n<% } %>\nEND:VCALENDAR`,
    ...Object.fromEntries(pages.map((keys, index) => [`content/p${index}.md`, md(keys)])),
  });
  const text = result.page("/a.ics");
  return { text, events: eventsIn(text) };
}

const instantOf = (event, name) => event.getFirstPropertyValue(name).toJSDate().toISOString();

test("a date after TZID is in that zone, and a parser finds the same instant", async () => {
  const dates = [
    "2024-07-10T17:00",
    "2024-12-31T23:30",
    "2024-03-31T01:00",
    "2024-10-27T01:30",
    "2001-01-10T18:00",
  ].map((time) => `${time}:00.000Z`);
  const { text, events } = await calendar(
    [
      "DTSTART;TZID=<%= it.site.timezone %>:<%= post.date %>",
      'DTEND;TZID="Australia/Sydney":<%= post.date %>',
    ],
    dates.map((date) => ({ date })),
  );
  expect(text).toContain("DTSTART;TZID=Europe/Vienna:20240710T190000\r\n");
  expect(text).toContain('DTEND;TZID="Australia/Sydney":20240711T030000\r\n');
  // Vienna has 02:30 twice on that day.
  expect(text).toContain("DTSTART:20241027T013000Z\r\n");
  for (const name of ["dtstart", "dtend"])
    expect(events.map((event) => instantOf(event, name))).toEqual(dates);
});

test("a repeating event keeps its hour in later summers", async () => {
  const { events } = await calendar(
    ["DTSTART;TZID=Europe/Vienna:<%= post.date %>", "RRULE:<%= post.title %>"],
    [{ date: "2024-01-10 19:00", title: "FREQ=YEARLY;BYMONTH=1,7" }],
  );
  const repeats = new ICAL.Event(events[0]).iterator();
  const times = Array.from({ length: 6 }, () => repeats.next().toJSDate().toISOString());
  expect(times.slice(4)).toEqual(["2026-01-10T18:00:00.000Z", "2026-07-10T17:00:00.000Z"]);
});

test("an unknown zone gives UTC, and a template's own VTIMEZONE is kept", async () => {
  const { text } = await calendar(
    ["DTSTART;TZID=Harbour:<%= post.date %>", "DTEND;TZID=Europe/Viena:<%= post.date %>"],
    [{ date: "2024-07-10 19:00" }],
    { before: "BEGIN:VTIMEZONE\nTZID:Harbour\nEND:VTIMEZONE" },
  );
  expect(text).toContain("DTSTART;TZID=Harbour:20240710T190000\r\nDTEND:20240710T170000Z\r\n");
  expect(text.match(/BEGIN:VTIMEZONE/g)).toHaveLength(1);
});

test("parameters, URLs and text each come back as they were written", async () => {
  const titles = ["Doe, Jane", 'Jane "J" Doe; of: here', "a\\b^n\nEND:VEVENT", "Plain"];
  const { events } = await calendar(
    [
      "ORGANIZER;CN=<%= post.title %>;ROLE=CHAIR:mailto:a@example.com",
      'ATTENDEE;CN="Dr <%= post.title %>":mailto:b@example.com',
      "SUMMARY;LANGUAGE=en:<%= post.title %>",
      'URL:<%= "https://example.com/a,b;c" %>',
    ],
    titles.map((title) => ({ title })),
  );
  expect(events).toHaveLength(titles.length);
  for (const event of events) {
    const title = event.getFirstPropertyValue("summary");
    expect(event.getFirstProperty("organizer").getParameter("cn")).toBe(title);
    expect(event.getFirstProperty("organizer").getParameter("role")).toBe("CHAIR");
    expect(event.getFirstProperty("attendee").getParameter("cn")).toBe(`Dr ${title}`);
    expect(event.getFirstPropertyValue("url")).toBe("https://example.com/a,b;c");
  }
  expect(events[1].getFirstPropertyValue("summary")).toBe(titles[1]);
});

test("the recipe has whole days, which end on the day after the last", async () => {
  const result = await built({
    ...filesInManual("recipes.md", "Upcoming events"),
    "content/events/a.md": md({ start: "2024-10-27" }),
    "content/events/b.md": md({ start: "2024-12-30", end: "2024-12-31" }),
    "content/events/c.md": md({ start: "2025-01-01 10:00", end: "2025-01-01 12:00" }),
  });
  const spans = eventsIn(result.page("/calendar.ics")).map((event) =>
    ["dtstart", "dtend"].map((name) => event.getFirstPropertyValue(name)?.toString()),
  );
  expect(spans.sort()).toEqual([
    ["2024-10-27", "2024-10-28"],
    ["2024-12-30", "2025-01-01"],
    ["2025-01-01T09:00:00Z", "2025-01-01T11:00:00Z"],
    ["2099-07-10T17:00:00Z", undefined],
  ]);
});

test("addDays keeps the time of day when clocks change, and gives way to a site's own helper", async () => {
  const result = await built({
    "site.config.ts": config({ timezone: "Europe/Vienna" }),
    "templates/page.eta": "<%= it.addDays(it.post.date, 1) %>",
    "content/a.md": md({ date: "2024-03-30 19:00" }),
  });
  expect(result.page("/a/")).toBe("2024-03-31T19:00:00+02:00");
  await result.write({ "site.config.ts": 'export default { helpers: { addDays: () => "own" } };' }).build();
  expect(result.page("/a/")).toBe("own");
});
