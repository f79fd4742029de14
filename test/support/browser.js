import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

/** Runs Chromium for the tests of a file. Gives a function that opens a page, on which any exception fails the test. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const executablePath = process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
    if (!executablePath)
      throw new Error("chromium is not on PATH; on Debian, install it with `apt-get install chromium`");
    browser = await chromium.launch({ executablePath, args: FLAGS });
  });
  afterAll(() => browser?.close());

  return async (url, options) => {
    const page = await browser.newPage(options);
    const exceptions = [];
    page.on("pageerror", (error) => exceptions.push(error));
    page.setDefaultTimeout(120_000);
    onTestFinished(async () => {
      await page.close();
      expect(exceptions).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
