import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const file = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic', importSource: 'quoin' } },
  resolve: {
    alias: [
      { find: /^quoin$/, replacement: file('src/index.ts') },
      { find: /^quoin\/jsx(-dev)?-runtime$/, replacement: file('src/kernel/jsx-runtime.ts') },
      { find: /^quoin\/testing$/, replacement: file('src/testing/index.ts') },
      { find: /^quoin\/plugins\/([\w-]+)$/, replacement: file('plugins/$1/index.tsx') },
      { find: /^quoin\/themes\/(\w+)$/, replacement: file('themes/$1/index.ts') },
      { find: /^#test\/(.+)$/, replacement: file('test/support/$1.ts') },
    ],
  },
  test: {
    include: ['{src,test,plugins,themes,examples}/**/*.test.{ts,tsx}'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/after-each-file.ts',
    // Loading the source again for each file would take longer than most files' tests.
    isolate: false,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // No test may depend on the zone of the machine that runs it.
    env: { TZ: 'Pacific/Chatham' },
  },
});
