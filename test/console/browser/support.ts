import type { Browser, BrowserContextOptions, Locator } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../../scripts/chromium.ts";
import { PATIENTLY } from "../../support/hosting.ts";

export const MARKUP = "<img src=x onerror=alert(1)><b>bold</b> &amp;";

/** One Chromium for the file. The result opens a page, whose test fails if it throws or leaves its origin. */
export function useChromium() {
  let browser: Browser | undefined;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  return async (url: string, options: BrowserContextOptions = {}) => {
    const page = await (browser as Browser).newPage({ viewport: { width: 1200, height: 800 }, ...options });
    const faults: string[] = [];
    page.setDefaultTimeout(PATIENTLY.timeout);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content.Security|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await page.locator("main > *").waitFor();
    return page;
  };
}

/** The texts of the elements in sight, to be matched once they get there. */
export function eventually(locator: Locator) {
  const read = async () =>
    (await locator.filter({ visible: true }).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
  return expect.poll(read, PATIENTLY);
}

/** Reaches an element by Tab alone, and presses a key there. */
export async function tabTo(target: Locator, key = "Enter") {
  const { keyboard } = target.page();
  for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
    expect(presses, "presses of Tab").toBeLessThan(80);
    await keyboard.press("Tab");
  }
  await keyboard.press(key);
}
