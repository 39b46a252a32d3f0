import { DeclarationError, quote } from '../../kernel/errors.js';
import { escapeRegExp } from '../../kernel/text.js';
import { RESERVED_SEGMENTS } from '../../schema/names.js';

type NameBefore<Text extends string> = Text extends `${infer Name}.${string}` ? Name : Text;
type NamesIn<Path extends string> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer After}`
    ? NameBefore<Name> | NamesIn<After>
    : NameBefore<Rest>
  : never;

/** The parts of a path that its pattern names: `/cars/:id` has `id`. */
export type PathParams<Path extends string> = string extends Path
  ? Readonly<Record<string, string>>
  : { readonly [Name in NamesIn<Path>]: string };

/** A path with named parts. It matches with or without a closing slash. */
export interface Pattern {
  match(path: string): Record<string, string> | undefined;
  fill(params: Readonly<Record<string, string>>): string;
}

export function patternOf(path: string): Pattern {
  if (typeof path !== 'string' || !/^(\/([^\s/?#:]+|:[a-z]\w*(\.\w+)?))+\/?$/i.test(path))
    throw new DeclarationError(`${quote(path)} is not a path. Write it like "/cars/:id/brochure.pdf".`);
  if (RESERVED_SEGMENTS.has(path.split('/')[1] ?? ''))
    throw new DeclarationError(`Quoin uses the address ${path} itself.`);
  const source = escapeRegExp(path.replace(/\/$/, '')).replace(/:(\w+)/g, '(?<$1>[^/]+)');
  const expression = new RegExp(`^${source}/?$`);
  return {
    match(given) {
      const found = given.includes('\0') ? null : expression.exec(given);
      return found ? { ...found.groups } : undefined;
    },
    fill: (params) => path.replace(/:(\w+)/g, (_, name: string) => params[name] ?? ''),
  };
}
