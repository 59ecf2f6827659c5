import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { findBrowser } from "./find-browser.ts";

const BROWSER = findBrowser();

/** A suite whose tests get a function that opens a page. It is skipped on a machine with no Chromium. */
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
