/** The first of these that a site has is its config. */
export const CONFIG_FILES = ["site.config.ts", "site.config.mts", "site.config.js", "site.config.mjs"];
