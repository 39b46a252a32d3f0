import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { samples } from './samples.js';

const ts = createRequire(import.meta.url)('typescript');
const config = ts.getParsedCommandLineOfConfigFile(join(import.meta.dirname, 'tsconfig.json'), {}, ts.sys);
const manual = samples();
const disk = ts.createCompilerHost(config.options);
const host = Object.assign(ts.createCompilerHost(config.options), {
  readFile: (path) => manual.get(path) ?? disk.readFile(path),
  fileExists: (path) => manual.has(path) || disk.fileExists(path),
  directoryExists: undefined,
});
let program;

// The source has its own check, so only as much of it is worked out as these files use.
function faultsIn(files) {
  program ??= ts.createProgram([...config.fileNames, ...manual.keys()], config.options, host);
  const faults = files.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
  return ts.formatDiagnostics([...config.errors, ...faults], host);
}

test('right uses of the API compile, and each line marked as wrong does not', () => {
  expect(config.fileNames).not.toEqual([]);
  expect(faultsIn(config.fileNames)).toBe('');
});

test('every code sample of the manual compiles', () => {
  expect(manual.size).toBeGreaterThan(50);
  expect(faultsIn([...manual.keys()])).toBe('');
});
