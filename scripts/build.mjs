// Compiles the TypeScript into dist/, puts each style sheet beside its module, and bundles the admin's browser code.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

for (const folder of ['src', 'themes', 'examples']) {
  cpSync(folder, `dist/${folder}`, {
    recursive: true,
    filter: (path) => path.endsWith('.css') || statSync(path).isDirectory(),
  });
}
await build({
  entryPoints: {
    admin: 'src/admin/browser/main.browser.ts',
    style: 'src/admin/styles/admin.css',
    bar: 'src/admin/styles/bar.css',
  },
  outdir: 'dist/browser',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
});

// A type can name any Lucide icon, and the admin writes it into its pages.
const icons = Object.entries(JSON.parse(readFileSync('node_modules/lucide-static/icon-nodes.json', 'utf8')));
const toMarkup = ([tag, attributes]) =>
  `<${tag} ${Object.entries(attributes)
    .map(([name, value]) => `${name}="${value}"`)
    .join(' ')}/>`;
writeFileSync(
  'dist/icons.json',
  JSON.stringify(Object.fromEntries(icons.map(([name, nodes]) => [name, nodes.map(toMarkup).join('')]))),
);
cpSync('node_modules/lucide-static/LICENSE', 'dist/icons.LICENSE');

chmodSync('dist/src/cli/main.js', 0o755);
