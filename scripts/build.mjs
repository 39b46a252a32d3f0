// Compiles the TypeScript into dist/, puts each style sheet beside its module, and bundles the admin's browser code.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, statSync } from 'node:fs';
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
  entryPoints: { admin: 'src/admin/browser/main.browser.ts', style: 'src/admin/styles/admin.css' },
  outdir: 'dist/browser',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
});
chmodSync('dist/src/cli/main.js', 0o755);
