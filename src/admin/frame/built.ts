import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { own } from '../../kernel/check.js';
import { type Html, raw } from '../../kernel/html.js';
import type { Message } from '../../languages/extract.js';

const DIST = new URL('dist/', pathToFileURL(createRequire(import.meta.url).resolve('quoin/package.json')));

/** The admin's bundled scripts and styles. */
export const BROWSER_FOLDER = new URL('browser/', DIST);

let messages: readonly Message[] | undefined;

/** What the admin's scripts give to `t`. */
export function browserMessages(): readonly Message[] {
  messages ??= JSON.parse(readFileSync(new URL('browser-messages.json', DIST), 'utf8')) as Message[];
  return messages;
}

let shapes: Readonly<Record<string, string>> | undefined;

/** A Lucide icon by its name, or a pin for a name that is none. */
export function icon(name: string): Html {
  shapes ??= JSON.parse(readFileSync(new URL('icons.json', DIST), 'utf8')) as Record<string, string>;
  return raw(
    `<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">${own(shapes, name) ?? shapes.pin}</svg>`,
  );
}
