import { readFile } from 'node:fs/promises';
import { SourceMap } from 'node:module';
import { extname } from 'node:path';
import type { Loader, Metafile } from 'esbuild';
import { messageOf, QuoinError } from '../kernel/errors.js';

/** A text that code gives to `t`. */
export interface Message {
  readonly text: string;
  readonly context?: string | undefined;
  readonly plural?: string | undefined;
}

/** One place where it does. */
export interface Use extends Message {
  readonly line: number;
  /** What a comment that starts with "Translators:" says of it. */
  readonly comment: string | undefined;
}

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;

const CALL = /(?<![\w$.])t(?:\.(plural|context|html|later))?\(/g;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[\s\S])*`/y;
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  v: '\v',
  0: '\0',
};

function stringAt(code: string, index: number): string | undefined {
  STRING.lastIndex = index;
  return STRING.exec(code)?.[0];
}

/** The value of an argument that is one string, with nothing put into it. */
function literalOf(argument = ''): string | undefined {
  if (stringAt(argument, 0) !== argument || /^`.*(?<!\\)\$\{/s.test(argument)) return undefined;
  return argument
    .slice(1, -1)
    .replace(/\\(?:x(\w{2})|u\{(\w+)\}|u(\w{4})|(.))/gs, (_, x, long, short, letter) =>
      letter ? (ESCAPES[letter] ?? letter) : String.fromCodePoint(Number.parseInt(x ?? long ?? short, 16)),
    );
}

/** The code of the first three arguments of the call whose bracket ends at `start`. */
function argumentsAt(code: string, start: number): string[] {
  const found: string[] = [];
  for (let [index, from, depth] = [start, start, 0]; index < code.length && depth >= 0; index++) {
    const letter = code[index] as string;
    index += (stringAt(code, index)?.length ?? 1) - 1;
    depth += Number('([{'.includes(letter)) - Number(')]}'.includes(letter));
    if (depth < 0 || (depth === 0 && letter === ',')) {
      if (found.push(code.slice(from, index).trim()) === 3) break;
      from = index + 1;
    }
  }
  return found;
}

function messageFrom(method: string | undefined, given: readonly string[]): Message | undefined {
  const [first, second, third] = given.map(literalOf);
  if (method === 'plural') return second && third ? { text: second, plural: third } : undefined;
  if (method === 'context') return first && second ? { context: first, text: second } : undefined;
  return first ? { text: first } : undefined;
}

/** The comment stands on the line of the call, or directly above it. */
function commentAbove(lines: readonly string[], line: number): string | undefined {
  let start = line;
  while (/^\s*(\/\/|\{?\/\*|\*)/.test(lines[start - 1] ?? '')) start--;
  const above = lines.slice(start, line).join('\n');
  const said =
    /(?:\/\/|\/\*)\s*translators:(.*?)(?:\*\/|$)/i.exec(lines[line] ?? '') ??
    /\btranslators:(.*?)(?:\*\/|$)/is.exec(above);
  return said?.[1]?.replace(/\s*\n\s*(\/\/|\*)?\s*/g, ' ').trim();
}

/**
 * The calls of `t` in a source file. esbuild first writes it as plain JavaScript, with joined strings and no comments.
 * What then looks like a call is one if the source map has a place for it, which it has for nothing inside a string.
 */
export async function usesIn(file: string): Promise<Use[]> {
  const source = await readFile(file, 'utf8');
  if (!/\bt\s*[(.]/.test(source)) return [];
  const loader = extname(file)
    .replace(/^\.[cm]?/, '')
    .replace(/^js$/, 'jsx') as Loader;
  const { code, map } = await (await import('esbuild'))
    .transform(source, { loader, sourcefile: file, sourcemap: true, sourcesContent: false, charset: 'utf8' })
    .catch((error: unknown) => {
      throw new QuoinError(`A file cannot be read: ${messageOf(error).replace(/^.*\n/, '')}`);
    });
  const [places, lines] = [new SourceMap(JSON.parse(map)), source.split(/\r\n?|\n/)];
  const uses: Use[] = [];
  let offset = 0;
  for (const [row, text] of code.split('\n').entries()) {
    for (const { 0: call, 1: method, index } of text.matchAll(CALL)) {
      const place = places.findEntry(row, index);
      if (!('originalLine' in place) || place.generatedLine !== row || place.generatedColumn !== index)
        continue;
      const message = messageFrom(method, argumentsAt(code, offset + index + call.length));
      if (message)
        uses.push({
          ...message,
          line: place.originalLine + 1,
          comment: commentAbove(lines, place.originalLine),
        });
    }
    offset += text.length + 1;
  }
  return uses;
}

/** The texts of a bundled script: those of each file in it that imports the browser's `t`. */
export async function messagesOfBundle({ inputs }: Metafile): Promise<Message[]> {
  const files = Object.entries(inputs)
    .filter(([, { imports }]) =>
      imports.some(({ path }) => /browser\/(api|translate)\.browser\.ts$/.test(path)),
    )
    .map(([file]) => file);
  const uses = await Promise.all(files.map(usesIn));
  return uses.flat().map(({ text, context, plural }) => ({ text, context, plural }));
}
