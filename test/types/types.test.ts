import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const ts = createRequire(import.meta.url)('typescript');

test('right uses of the API compile, and each line marked as wrong does not', () => {
  const config = ts.getParsedCommandLineOfConfigFile(join(import.meta.dirname, 'tsconfig.json'), {}, ts.sys);
  const program = ts.createProgram(config.fileNames, config.options);
  // The source has its own check, so only as much of it is worked out as these files use.
  const faults = config.fileNames.flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  expect(config.fileNames).not.toEqual([]);
  expect(ts.formatDiagnostics([...config.errors, ...faults], ts.createCompilerHost(config.options))).toBe('');
});
