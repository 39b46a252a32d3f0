import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as quoin from 'quoin';

const ROOT = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const exportsOf = (code) => [...code.matchAll(/^export (?:declare )?const (\w+)/gm)].map(([, name]) => name);

/**
 * The manual's code as files for the compiler, each padded so that its lines are those of its page. A sample that starts
 * with a file's name is that file, and imports what it uses. Any other may use the public API and `context.ts` unnamed.
 */
export function samples() {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const found = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...read(page).matchAll(/^```(?:tsx?|js)\n(.*?)^```/gms)].map(({ 1: code, index, input }) => ({
        page: page.replace(/^docs\/|\.md$/g, ''),
        code,
        line: input.slice(0, index).split('\n').length,
        name: /^\/\/ ([\w./-]+\.tsx?)\n/.exec(code)?.[1],
      })),
    );
  const given = {
    quoin: Object.keys(quoin),
    './types.ts': exportsOf(found.find(({ name }) => name === 'types.ts').code),
    '../context.ts': exportsOf(read('test/types/context.ts')),
  };
  const files = new Map();
  for (const { page, code, line, name } of found) {
    const isOwn = (word) =>
      new RegExp(`^(export )?const ${word}\\b|^(import|const) [^=;]*\\b${word}\\b`, 'm').test(code);
    const imports = Object.entries(name ? {} : given).map(
      ([from, words]) => `import { ${words.filter((word) => !isOwn(word))} } from '${from}';`,
    );
    const path = name && !files.has(name) ? name : `${page}.${line}.tsx`;
    files.set(path, `${imports.join(' ')} export {};${'\n'.repeat(line)}${code}`);
  }
  // The plugin that a sample test is for.
  files.set('index.tsx', "export { default } from './plugins/bargains.tsx';");
  return new Map([...files].map(([path, code]) => [join(import.meta.dirname, 'manual', path), code]));
}
