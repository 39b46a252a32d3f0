// Compiles the TypeScript into dist/, puts each style sheet and sample file beside its module, and bundles the admin's browser code.
// With --types it starts afresh and writes the declarations too, which takes most of the time.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { build } from 'esbuild';

const FOLDERS = ['src', 'plugins', 'themes', 'examples'];

// npm also runs this for each install in a site or plugin that links to this folder, where a site may be running.
const isForLink =
  process.env.npm_lifecycle_event === 'prepare' &&
  realpathSync(process.env.npm_config_local_prefix ?? '.') !== realpathSync('.');
if (isForLink && existsSync('dist/src/cli/main.js')) process.exit();

if (process.argv.includes('--types')) {
  rmSync('dist', { recursive: true, force: true });
  const compiler = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'];
  const { status } = spawnSync(process.execPath, compiler, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

await build({
  entryPoints: FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  ).filter((path) => /(?<!\.test|\.browser|\.d)\.tsx?$/.test(path)),
  outdir: 'dist',
  outbase: '.',
  format: 'esm',
  target: 'es2023',
});

for (const folder of FOLDERS) {
  cpSync(folder, `dist/${folder}`, {
    recursive: true,
    // Scripts outside the admin are bundled by the running site, as any plugin's are.
    filter: (path) =>
      /\.(css|po)$|samples.[\w-]+\.(webp|pdf)$|README\.md$|^(?!src.admin).*\.browser\.ts$/.test(path) ||
      statSync(path).isDirectory(),
  });
}
cpSync('languages', 'dist/languages', { recursive: true });
rmSync('dist/templates', { recursive: true, force: true });
cpSync('templates', 'dist/templates', { recursive: true });

const { metafile } = await build({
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
  metafile: true,
  define: { QUOIN_SCRIPT: '"quoin-admin"' },
});
const { messagesOfBundle } = await import('../dist/src/languages/extract.js');
writeFileSync('dist/browser-messages.json', JSON.stringify(await messagesOfBundle(metafile)));

// The package has no sources to take texts and comments from, so it carries the templates.
if (process.argv.includes('--types'))
  await (await import('../dist/src/authoring/translation.js')).writeBundledTemplates();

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
