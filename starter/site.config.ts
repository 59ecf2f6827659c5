import { defineConfig } from "typecase";

export default defineConfig({
  title: "My site",
  description: "Notes and projects.",
  // Where the site will be published. Feeds, the sitemap and canonical links use it.
  url: "https://example.com/",
  permalink: "/%year%/%monthnum%/%postname%/",
  postTypes: {
    // Files in content/projects/ have this type, and are listed at /projects/.
    project: {
      hasArchive: true,
      rewrite: { slug: "projects" },
      taxonomies: ["tag"],
      fields: { started: "date", website: "url" },
    },
  },
});
