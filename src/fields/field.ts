import type { Scalar } from '../db/backend.js';
import { type Issue, QuoinError } from '../kernel/errors.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Html } from '../kernel/html.js';
import type { DateFormats } from '../kernel/time.js';
import type { FieldCell } from './cell.js';
import type { Condition } from './condition.js';
import type { FieldForm } from './form/form.js';
import type { Media } from './media.js';

/** Thrown by a field type for a value that is not of its kind. */
export class InvalidValue extends QuoinError {}

/** What a form gives in place of a text that its field would misread. A save refuses it with this message. */
export class Unreadable {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

/** The values of a set of fields, by name. */
export type Values = Readonly<Record<string, unknown>>;

/** A JSON Schema. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** What a field is to Advanced Custom Fields. */
export interface AcfIdentity {
  /** Such as `field_62a5855ccb871`. */
  readonly key: string;
  /** Such as `date_picker`. */
  readonly type: string;
  /** Its name there, where that is another. */
  readonly name?: string;
  /** How its values are stored, where that is not ACF's usual way: a date's `dd/mm/yy`, or a colour's `rgba`. */
  readonly format?: string;
}

/** The options that every field takes. */
export interface FieldOptions<Value = never> {
  /** Made from the field's name unless given. */
  readonly label?: string;
  /** Help for the person who fills it in. */
  readonly description?: string;
  /** The meta box that holds it on the edit screen. */
  readonly box?: string;
  /** Keeps it off the edit screen and out of a theme's list of fields, for a value that code sets. */
  readonly hidden?: boolean;
  /** Must have a value once the post leaves draft, unless `showIf` hides it. */
  readonly required?: boolean;
  /** Whether visitors may see it. A field is private unless this is set. */
  readonly public?: boolean;
  /** Whether the site's search finds its words. Only a public field can be searched. */
  readonly searchable?: boolean;
  /** Set to `false` for a field that no query will use, which saves its index. */
  readonly queryable?: boolean;
  /** Shows the field only while its neighbours have these values. */
  readonly showIf?: Condition;
  /** Keeps a type's field to the posts that pass these tests of `id`, `status`, `parent`, `template`, `terms`, `page` and `file`. */
  readonly showOn?: Condition;
  /** Stands above it on the edit screen, and starts a section. */
  readonly heading?: string;
  /** Plain text that stands above it on the edit screen. */
  readonly note?: string;
  /** Gives its values ACF's forms in imports and exports, and puts it under `acf` in the API. */
  readonly acf?: AcfIdentity;
  /** Returns a message to refuse the value. It is not called for an empty one. */
  readonly validate?: (value: Value, neighbours: Values) => string | undefined;
}

/** What an id in a field points at. */
export interface Target {
  /** `media` is an attachment that is used for its file. */
  readonly kind: 'post' | 'media' | 'user' | 'term';
  /** The taxonomy of a term. */
  readonly taxonomy?: string;
  /** Whether the post that holds a term is also filed under it. */
  readonly assigns?: boolean | undefined;
  /** The post types that are allowed. Any is, when this is left out. */
  readonly types?: readonly string[];
  /** The kinds of file that are allowed: `image/*`, `application/pdf` or `.pdf`. */
  readonly accept?: readonly string[] | undefined;
  /** The largest upload, in bytes. */
  readonly maxSize?: number | undefined;
}

/** How one comparable part of a value is indexed. */
export interface Index<Part = unknown> {
  /** `longText` can be matched, more slowly, and is not kept in the type's lookup table. */
  readonly storage: 'integer' | 'real' | 'text' | 'longText';
  /** Turns a part, or what a query compares it with, into its indexed form. Throws `InvalidValue`. */
  encode(part: unknown): Scalar;
  /** Whether the start of a value stands for a period: `2026-03` for all of March. */
  readonly periods?: boolean;
  /** Makes the part summable: turns a total of indexed numbers back into a value. */
  readonly total?: (indexed: string, group: string | null) => Part;
  /** The name of the part by which totals are kept apart, such as a currency. */
  readonly totalBy?: string;
}

/** Something in a field that a query can name. */
export interface FieldKey extends Index {
  /** What follows the field's name: nothing, `.currency` or `.speakers.name`. */
  readonly suffix: string;
  readonly many: boolean;
  readonly target?: Target | undefined;
  parts(value: unknown): unknown[];
}

/** What a field may use while it shows its value. */
export interface Display extends DateFormats {
  /** A post that the field refers to, if visitors may see it. */
  post(id: number): { readonly title: string; readonly link: string | null } | undefined;
  media(id: number): Media | undefined;
  user(id: number): { readonly name: string } | undefined;
  term(id: number): { readonly name: string; readonly link: string | null } | undefined;
  /** Gives content its paragraphs and runs its shortcodes. */
  richText(html: string): Promise<Html>;
}

/** Where a value sits, and the list that its faults are added to. */
export interface Place {
  readonly path: string;
  readonly issues: Issue[];
}

export const within = ({ path, issues }: Place, name: string | number): Place => ({
  path: path ? `${path}.${name}` : String(name),
  issues,
});

/** What a check of values looks for. */
export interface Check extends Place {
  /** Whether required fields must have a value. */
  readonly complete: boolean;
}

export type MapReference = (target: Target, id: number) => number | null;

/** A declared field. Make one with `field.text()` and the like. */
export interface Field<Value = unknown, Input = unknown, Keys = unknown> {
  readonly kind: string;
  readonly options: FieldOptions & { readonly default?: unknown; readonly many?: boolean };
  readonly keys: readonly FieldKey[];
  /** The fields of a group or row, or the layouts of flexible rows as groups. */
  readonly inner?: Fields;
  /** The schema of one value, where its index does not tell. */
  readonly json?: JsonSchema | undefined;
  /** For the compiler only: what is read, what a save takes, and what queries compare with. */
  readonly types?: { readonly value: Value; readonly input: Input; readonly keys: Keys };
  /** Set on a field whose value follows from its neighbours and is never stored. */
  readonly compute?: (neighbours: Values) => unknown;
  /** The value of what is stored. What does not fit reads as empty, and is noted in `place`. */
  read(stored: unknown, place?: Place): unknown;
  /** What to store for an input. Faults are noted in `place`. */
  accept(input: unknown, stored: unknown, place: Place): unknown;
  /** Notes the rules that a value breaks. What equals `previous` was accepted before, and passes. */
  check(value: unknown, previous: unknown, check: Check): void;
  /** Replaces each post, term or user id in a stored value. An id that maps to `null` is dropped. */
  mapReferences(stored: unknown, map: MapReference): unknown;
  /** Replaces each piece of HTML in a stored value. */
  mapHtml(stored: unknown, map: (html: string) => string): unknown;
  readonly form: FieldForm;
  readonly cell: FieldCell;
  /** One value, or one item of a list, as WordPress's meta holds it, where that is not the value itself. */
  toMeta?(item: unknown): unknown;
  /** The words of a value, for the search index. */
  toText(value: unknown): string;
  show(value: unknown, display: Display): Awaitable<Html>;
}

/** Fields by name. */
export type Fields = Readonly<Record<string, Field>>;

type TypesOf<F extends Field> = NonNullable<F['types']>;

/** What is read from a set of fields. */
export type FieldValues<F extends Fields> = { readonly [Name in keyof F]: TypesOf<F[Name]>['value'] };

/** For the compiler: whether a field is required, and whether a condition can hide it. */
export interface Demand<Required, If> {
  readonly demand?: { readonly required: Required; readonly showIf: If };
}

/** What a form or a request gives once it has been validated: a required field has a value. */
export type ValidValues<F extends Fields> = {
  readonly [Name in keyof F]: 'demand' extends keyof F[Name]
    ? F[Name] extends Demand<true, undefined>
      ? NonNullable<TypesOf<F[Name]>['value']>
      : TypesOf<F[Name]>['value']
    : TypesOf<F[Name]>['value'];
};

/** What a save takes for a set of fields. `null` clears one. */
export type FieldInputs<F extends Fields> = [keyof F] extends [never]
  ? Readonly<Record<string, never>>
  : { readonly [Name in keyof F]?: TypesOf<F[Name]>['input'] };

type KeyEntries<F extends Fields> = {
  [Name in keyof F & string]: {
    [Suffix in keyof TypesOf<F[Name]>['keys'] & string]: [
      `${Name}${Suffix}`,
      TypesOf<F[Name]>['keys'][Suffix],
    ];
  }[keyof TypesOf<F[Name]>['keys'] & string];
}[keyof F & string];

/** The keys that a query can name in a set of fields, each with its `KeyTypes`. */
export type FieldKeys<F extends Fields, Prefix extends string = ''> = {
  [Entry in KeyEntries<F> as `${Prefix}${Entry[0]}`]: Entry[1];
};

/** For the compiler: the parts that a key holds, and what a query may compare them with. */
export interface KeyTypes<Part, Operand = Part> {
  readonly part: Part;
  readonly operand: Operand;
}

export const isBlank = (value: unknown): value is undefined | null | '' =>
  value === undefined || value === null || value === '';

/** Whether a value is nothing, an empty list, or a group of such values. */
export function isEmpty(value: unknown): boolean {
  if (isBlank(value)) return true;
  if (Array.isArray(value)) return value.length === 0;
  return typeof value === 'object' && Object.values(value).every(isEmpty);
}
