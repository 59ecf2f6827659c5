import { config, md } from "./site.ts";

export const LAW = `---
# Checked in May
title: 'Law'
parent: vienna
years:  4 # at least
room: 007
code: 007
Tags: old, Fresh
start: 5 May 2024
level: Bachelor
tiers:
  - { name: Day, price: 25.0, note: kept }
  - { name: Night, price: 30 }
fields:
  status: open
---

Of *things*, and __more__.[^1]

[^1]: A note.
`;

const FIELDS = {
  years: { type: "number", max: 6, required: true, description: "In full-time study" },
  code: { type: "string", pattern: "\\d+" },
  status: "string",
  summary: "text",
  start: "date",
  opens: "time",
  site: "url",
  contact: "email",
  level: { type: "select", options: { ba: "Bachelor", ma: "Master" } },
  open: { type: "boolean", default: true },
  photo: "image",
  gallery: { type: "image", list: true },
  syllabus: "file",
  marks: { type: "number", list: true },
  see: { type: "reference", to: "study", list: true },
  hall: { type: "reference", to: "hall" },
  focus: { type: "term", to: "tag" },
  office: { fields: { street: "string", floor: "number" } },
  tiers: { list: true, fields: { name: "string", price: { type: "number", min: 0 } } },
  parts: { layouts: { quote: { fields: { words: "markdown" } }, rule: {} } },
};

/** A site with every kind of field, and with `cms` on its test backend. */
export function campus(options = {}) {
  return {
    "site.config.ts": config({
      cms: { backend: { name: "test-repo" } },
      postTypes: {
        uni: { label: "Universities", labels: { singular: "University" }, hasArchive: true },
        study: { parent: "uni", hierarchical: true, taxonomies: ["tag", "category"], fields: FIELDS },
        hall: { from: "data/halls.csv" },
      },
      menus: { main: [{ post: "about" }] },
      ...options,
    }),
    "data/halls.csv": "title\nAula",
    "content/about.md": "# About us\n\nHello.\n",
    "content/unis/index.md": md({ title: "Our universities" }, "All of them."),
    "content/unis/vienna/index.md": md({ title: "Vienna" }),
    "content/unis/graz.md": '+++\r\ntitle = "Graz" # as on its seal\r\n+++\r\n\r\nOn the Mur.\r\n\r\n',
    "content/studies/law.md": LAW,
    "content/posts/2024-01-15-hello.md": md({ title: "Hello", categories: ["News > Local"] }, "First."),
  };
}
