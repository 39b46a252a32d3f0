import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const pagesIn = (folder, recursive) =>
  readdirSync(join(ROOT, folder), { recursive })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(ROOT, folder, name));
const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('each link in the manual leads to a file and a heading, and the README lists each page', () => {
  const pages = [
    ...pagesIn('.', false),
    ...['docs', 'plugins', 'examples'].flatMap((one) => pagesIn(one, true)),
  ];
  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
      },
    ),
  );
  const readme = proseOf(join(ROOT, 'README.md'));
  const unlisted = pagesIn('docs').filter((page) => !readme.includes(`(${page.slice(ROOT.length + 1)})`));
  expect({ broken, unlisted }).toEqual({ broken: [], unlisted: [] });
});
