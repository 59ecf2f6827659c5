import { config } from "./site.ts";

/** A bilingual site whose studies have their parents from their folders. */
export const CAMPUSES = {
  "site.config.ts": config({
    languages: { en: {}, de: {} },
    postTypes: {
      uni: { hasArchive: true, permalink: "/unis/%postname%/" },
      study: {
        parent: "uni",
        permalink: "/unis/%uni%/%postname%/",
        taxonomies: ["tag"],
        fields: { see: { type: "reference", to: "uni" }, fee: "number", note: "string" },
      },
    },
  }),
  "content/unis/north/index.md": "---\ntitle: North\n---\n",
  "content/unis/north/index.de.md": "---\ntitle: Nord\n---\n",
  "content/unis/north/tides.md": "---\ntype: study\ntitle: Tides\n---\n",
  "content/unis/north/tides.de.md": "---\ntitle: Gezeiten\n---\n",
  "content/unis/south/index.md": "---\ntitle: South\n---\n",
};
