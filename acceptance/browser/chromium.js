// A real Chromium, from the PATH or named by CHROMIUM, whose pages note every error.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const TIMEOUT_MS = 120_000;
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function executable() {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  const path = process.env.CHROMIUM ?? found;
  if (!path) throw new Error('No chromium on the PATH. Install it, or name it in CHROMIUM.');
  return path;
}

/** @param {import('playwright-core').BrowserContextOptions} [options] */
export async function openChromium(options) {
  const browser = await chromium.launch({
    executablePath: executable(),
    args: FLAGS,
    // The sandbox cannot start as root.
    chromiumSandbox: process.getuid?.() !== 0,
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  page.setDefaultTimeout(TIMEOUT_MS);
  /** @type {string[]} */
  const errors = [];
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} at ${message.location().url}`);
  });
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('dialog', (dialog) => {
    errors.push(`A script opened a dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  return { page, errors, close: () => browser.close() };
}
