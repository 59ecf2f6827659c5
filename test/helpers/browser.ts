import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { findBrowser } from "./find-programs.ts";

const BROWSER = findBrowser();

/** Defines a suite whose tests get a function that opens a page. The suite is skipped if there is no Chromium. */
export function describeInBrowser(title, define) {
  describe.skipIf(!BROWSER)(title, () => {
    let browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: BROWSER });
    });
    afterAll(() => browser?.close());
    define(async (url, options) => {
      const page = await browser.newPage(options);
      onTestFinished(() => page.close());
      await page.goto(url);
      return page;
    });
  });
}
