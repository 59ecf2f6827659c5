/** The names that a config file may have. The first one that exists is used. */
export const CONFIG_FILES = ["site.config.ts", "site.config.mts", "site.config.js", "site.config.mjs"];
