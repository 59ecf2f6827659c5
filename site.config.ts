import { defineConfig } from "typecase";
import homework from "./plugins/homework/index.ts";

export default defineConfig({
  title: "Quillhaven Commons",
  description: "The library, colleges and school of an imaginary harbour town.",
  url: "https://quillhaven.example/",
  timezone: "Europe/London",
  permalink: "/%year%/%monthnum%/%postname%/",
  postsPerPage: 5,
  plugins: [homework()],
  postTypes: {
    // One URL across three types: /authors/<author>/<book>/<chapter>/.
    authors: {
      label: "Authors",
      hasArchive: true,
      orderBy: "title",
      fields: { born: "number", home: "string" },
    },
    books: {
      parent: "authors",
      permalink: "/authors/%authors%/%postname%/",
      hasArchive: true,
      menuIcon: "dashicons-book",
      taxonomies: ["genre"],
      fields: { shelf: { type: "string", label: "Shelf mark" }, pages: "number" },
    },
    chapters: { parent: "books", permalink: "/authors/%authors%/%books%/%postname%/", orderBy: "order" },

    uni: {
      labels: { name: "Universities", singular: "University" },
      rewrite: { slug: "universities" },
      hasArchive: true,
      orderBy: "title",
      taxonomies: ["region"],
      fields: { founded: "number", website: "url" },
    },
    // A study's parent is a university: /studies/<uni>/<study>/.
    study: {
      parent: "uni",
      hierarchical: true,
      rewrite: { slug: "studies" },
      hasArchive: true,
      orderBy: "title",
      taxonomies: ["region", "discipline"],
      inherit: ["region"],
      columns: ["level", "years", "discipline"],
      archives: ["/studies/%uni%/", "/studies/%uni%/in/%discipline%/"],
      fields: {
        level: { type: "select", options: ["Bachelor", "Master"], required: true },
        years: { type: "number", default: 3 },
        tutor: { type: "reference", to: "staff" },
      },
    },

    // The type comes from a plugin. The site adds the fields that point at its own types.
    homework: {
      fields: {
        reading: { type: "reference", to: "books", list: true },
        teacher: { type: "reference", to: "staff" },
      },
    },
    // A custom type beside pages, at /<name>/.
    staff: {
      labels: { name: "Staff", singular: "Member of staff" },
      permalink: "/%postname%/",
      hasArchive: true,
      orderBy: "title",
      fields: { role: "string", phone: "string", email: { type: "email", label: "E-mail" } },
    },
  },
  taxonomies: {
    genre: { hierarchical: true, rewrite: { hierarchical: true } },
    region: {},
    discipline: { hierarchical: true, rewrite: { slug: "field", hierarchical: true } },
    // The writers of the blog, who are not the library's authors.
    author: { labels: { name: "Contributors", singular: "Contributor" }, rewrite: { slug: "by" } },
  },
  menus: {
    main: [
      { label: "Library", archive: "books", children: [{ archive: "authors" }, { term: "genre/fiction" }] },
      { archive: "uni", children: [{ archive: "study" }] },
      { archive: "homework", children: [{ archive: "staff" }] },
      { post: "about" },
    ],
    footer: [{ post: "about/visiting" }, { post: "colophon" }, { label: "JSON API", url: "/wp-json/" }],
  },
  words: { allStudies: "All studies here" },
  // The universities and their studies are in German too: /de/studium/<uni>/<study>/.
  languages: {
    en: {},
    de: {
      description: "Die Hochschulen einer erfundenen Hafenstadt.",
      words: { allStudies: "Alle Studiengänge hier" },
      slugs: { page: "seite", search: "suche" },
      menus: {
        main: [{ archive: "uni" }, { archive: "study" }],
        footer: [{ label: "JSON-API", url: "/wp-json/" }],
      },
      postTypes: {
        uni: {
          labels: { name: "Hochschulen", singular: "Hochschule" },
          rewrite: { slug: "hochschulen" },
          fields: { founded: { label: "Gegründet" } },
        },
        study: {
          labels: { name: "Studiengänge", singular: "Studiengang" },
          rewrite: { slug: "studium" },
          archives: ["/studium/%uni%/", "/studium/%uni%/in/%discipline%/"],
          fields: { level: { label: "Abschluss" }, years: { label: "Jahre" }, tutor: { label: "Betreuung" } },
        },
      },
      taxonomies: {
        region: { label: "Regionen" },
        discipline: { labels: { name: "Fächer", singular: "Fach" }, rewrite: { slug: "fach" } },
      },
    },
  },
  markdown: { typography: true },
  helpers: { telephoneUrl: (number: string) => `tel:${number.replaceAll(" ", "")}` },
  search: true,
  api: true,
});
