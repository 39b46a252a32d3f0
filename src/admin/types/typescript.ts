import { category, tag } from '../../content/built-in.js';
import type { StoredField, StoredFields } from '../../fields/catalogue.js';
import { isRecord } from '../../kernel/check.js';
import { mapValues } from '../../kernel/collections.js';
import type { StoredTaxonomy, StoredType } from '../../schema/definitions.js';
import { withSettings } from '../../schema/extension.js';
import { CORE_COLUMNS } from '../../schema/list-options.js';
import { nameOf } from '../../schema/names.js';
import type { ResolvedType } from '../../schema/schema.js';
import { usableTaxonomy, usableType } from '../../schema/usable.js';
import type { Admin } from '../visit.js';
import { camelCase } from './names.js';
import { type Definition, isType } from './subject.js';

const WIDTH = 88;
const BUILT_IN = new Map<string, string>([
  [category.name, 'category'],
  [tag.name, 'tag'],
]);
const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield
  category tag field defineSite defineTaxonomy defineType`.split(/\s+/);

/** Source text, as opposed to a string. With arguments it is a call. */
class Code {
  readonly text: string;
  readonly args: readonly unknown[] | undefined;

  constructor(text: string, args?: readonly unknown[]) {
    [this.text, this.args] = [text, args];
  }
}

const quoted = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}'`;

const keyOf = (key: string): string =>
  key === '__proto__' ? `[${quoted(key)}]` : /^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key);

function print(value: unknown, indent = '', used = 0): string {
  if (value instanceof Code) {
    const args = value.args?.map((one) => print(one, indent, used + value.text.length));
    return args ? `${value.text}(${args.join(', ')})` : value.text;
  }
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => print(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${keyOf(key)}: ${print(item, inner, key.length + 2)}`);
  const [open, close, gap] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', items.length > 0 ? ' ' : ''];
  const flat = open + gap + items.join(', ') + gap + close;
  if (!flat.includes('\n') && indent.length + used + flat.length <= WIDTH) return flat;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}${close}`;
}

const isBare = (value: unknown): boolean =>
  value === undefined ||
  (typeof value === 'object' && Object.values(value ?? {}).every((item) => item === undefined));

const fieldsCode = (fields: StoredFields = {}): object => mapValues(fields, fieldCode);

function fieldCode({ kind, choices, to, taxonomy, fields, layouts, pattern, ...rest }: StoredField): Code {
  const options = {
    ...rest,
    pattern: pattern === undefined ? undefined : new Code(String(new RegExp(String(pattern)))),
  };
  const first = [
    choices,
    taxonomy,
    Array.isArray(to) && to.length === 1 ? to[0] : to,
    fields && fieldsCode(fields as StoredFields),
    isRecord(layouts) ? mapValues(layouts as Record<string, StoredFields>, fieldsCode) : undefined,
  ].filter((argument) => argument !== undefined);
  return new Code(`field.${kind}`, isBare(options) ? first : [...first, options]);
}

function declaration(
  variable: string,
  maker: string,
  { name, labels, fields, ...rest }: Definition,
  more: object = {},
): string {
  const options = Object.entries({ name, labels, ...rest, ...more, fields: fieldsCode(fields) }).filter(
    // An empty list of parts differs from none.
    ([key, value]) => key === 'supports' || !isBare(value),
  );
  return `export const ${variable} = ${print(new Code(maker, [Object.fromEntries(options)]), '', variable.length + 16)};`;
}

/** A stored type's list passes over a column that is gone and a total that is no number, which code may not name. */
function listInCode(
  list: NonNullable<StoredType['list']>,
  { fields, taxonomies, lookup }: ResolvedType,
): object {
  const columns = [...CORE_COLUMNS, ...Object.keys(fields), ...taxonomies.map(nameOf)];
  const bare = (key: string): string => key.replace(/^(fields|terms)\./, '');
  return {
    ...list,
    columns: list.columns?.filter((key) => columns.includes(bare(key))),
    totals: list.totals?.filter((key) => lookup.keys.get(bare(key))?.total),
  };
}

/** A config file that declares what a stored definition does. A type's stored taxonomies come with it. */
export function toTypeScript(
  admin: Pick<Admin, 'schema' | 'definitions' | 'extensions' | 'settingsGroups'>,
  stored: Definition,
): string {
  const { schema, definitions } = admin;
  const typeNames = [...schema.types.keys()];
  const taken = new Set(RESERVED);
  function variableFor(name: string, suffix: string): string {
    let variable = camelCase(name).replace(/^(?![a-z])/, '_');
    while (taken.has(variable)) variable += suffix;
    taken.add(variable);
    return variable;
  }
  const imports = new Set(['defineSite']);
  const parts: string[] = [];
  function declare(variable: string, maker: string, usable: Definition, more?: object): Code {
    imports.add(maker);
    if (!isBare(usable.fields)) imports.add('field');
    parts.push(declaration(variable, maker, usable, more));
    return new Code(variable);
  }
  function declareTaxonomy(taxonomy: StoredTaxonomy, listedBy?: string): Code {
    const usable = usableTaxonomy(taxonomy, { typeNames, taxonomyNames: [...schema.taxonomies.keys()] });
    const { path } = schema.taxonomy(taxonomy.name);
    return declare(variableFor(taxonomy.name, 'Taxonomy'), 'defineTaxonomy', {
      ...usable,
      path: path === taxonomy.name ? undefined : path,
      types: usable.types.filter((name) => name !== listedBy),
    });
  }
  function referTo(name: string): Code {
    const [own, builtIn] = [definitions.taxonomies.find((one) => one.name === name), BUILT_IN.get(name)];
    if (own) return declareTaxonomy(own, stored.name);
    const variable = builtIn ?? variableFor(name, 'Taxonomy');
    if (builtIn) imports.add(builtIn);
    else
      parts.push(`// Code declares the taxonomy "${name}" already. Import that declaration as ${variable}.`);
    return new Code(variable);
  }
  function declareType(type: StoredType): Code {
    const variable = variableFor(type.name, 'Type');
    const declared = schema.type(type.name);
    const surroundings = {
      typeNames,
      taxonomies: [...schema.taxonomies.values()],
      extensions: withSettings([...admin.extensions], admin.settingsGroups),
    };
    const usable = usableType(type, surroundings);
    const own = declared.taxonomies.map(({ name }) => name);
    const listed = own.filter(
      (name) => usable.taxonomies.includes(name) || definitions.taxonomies.some((one) => one.name === name),
    );
    return declare(variable, 'defineType', usable, {
      ...(declared.public && declared.archive === null && { archive: false }),
      list: usable.list && listInCode(usable.list, declared),
      taxonomies: listed.map(referTo),
    });
  }
  const site = isType(stored) ? { types: [declareType(stored)] } : { taxonomies: [declareTaxonomy(stored)] };
  const head = `import { ${[...imports].sort().join(', ')} } from 'quoin';`;
  return `${[head, ...parts, `export default ${print(new Code('defineSite', [site]))};`].join('\n\n')}\n`;
}
