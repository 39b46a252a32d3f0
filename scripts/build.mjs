// Compiles the TypeScript into dist/ and puts each style sheet beside its module.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, statSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

for (const folder of ['src', 'themes', 'examples']) {
  cpSync(folder, `dist/${folder}`, {
    recursive: true,
    filter: (path) => path.endsWith('.css') || statSync(path).isDirectory(),
  });
}
chmodSync('dist/src/cli/main.js', 0o755);
