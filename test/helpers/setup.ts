import { findBrowser } from "./find-browser.ts";

export default function setup() {
  if (findBrowser()) return;
  const missing = "No Chromium is on PATH or in TYPECASE_BROWSER";
  if (process.env.TYPECASE_REQUIRE_BROWSER) throw new Error(`${missing}, and the browser tests must run.`);
  console.warn(`${missing}, so the browser tests are skipped.`);
}
