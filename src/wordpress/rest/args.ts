import { z } from 'zod';
import { textShape } from '../../content/input.js';
import type { JsonSchema } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import { fromUtc, type LocalTime, parseLocalTime } from '../../kernel/time.js';
import { invalidParams, missingParams } from './errors.js';

// Parameters come as text in an address or a form, and typed in JSON. Each shape here takes both.

/** The parameters of an endpoint. Others that are sent are passed over, as in WordPress. */
export type Args = z.ZodObject<Record<string, z.ZodType>, z.core.$ZodObjectConfig>;

type Arg<Value> = z.ZodType<Value, unknown>;

export const NO_ARGS = z.object({});

export const text = textShape;

const toNumber = (value: unknown): unknown =>
  typeof value === 'string' && /^\s*[-+]?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value;

export const integer = (shape = z.int('Expected a whole number')): Arg<number> =>
  z.preprocess(toNumber, shape);

/** An id, or 0 for none. */
export const idOrNone = integer(z.int('Expected an id').min(0, 'Expected an id'));

const FLAGS: Readonly<Record<string, boolean>> = { true: true, 1: true, false: false, 0: false };

export const flag: Arg<boolean> = z.preprocess(
  (value) => (typeof value === 'object' ? value : (own(FLAGS, String(value).toLowerCase()) ?? value)),
  z.boolean('Expected true or false'),
);

/** `a,b`, `a b`, a list, or one value. */
export function toItems(value: unknown): unknown {
  if (typeof value === 'string') return value.split(/[\s,]+/).filter(Boolean);
  return typeof value === 'number' ? [value] : value;
}

const MAX_ITEMS = 1000;

// Each item is checked before their number is, so those past the first too many are dropped.
const firstItems = (items: unknown): unknown =>
  Array.isArray(items) ? items.slice(0, MAX_ITEMS + 1) : items;

export const list = <Item>(item: Arg<Item>): Arg<Item[]> =>
  z.preprocess(
    (value) => firstItems(toItems(value)),
    z.array(item, 'Expected a list').max(MAX_ITEMS, `Expected at most ${MAX_ITEMS} items`),
  );

export const ids = list(integer());

/** An empty list, such as `include=`, narrows nothing. */
export const ifAny = <Item>(items: readonly Item[] | undefined): readonly Item[] | undefined =>
  items?.length ? items : undefined;

/** Text, which may be wrapped as it was read: `{ raw, rendered }`. */
export const markup: Arg<string | undefined> = z
  .preprocess((value) => (isRecord(value) ? (value.raw ?? undefined) : value), text.optional())
  .meta({ type: ['string', 'object'], properties: { raw: { type: 'string' } } });

const MOMENT =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.\d+)?(?:(Z)|([-+ ])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;

function partsOf(given: string): { local: LocalTime; offset: number | undefined } | undefined {
  const [, day, time, utc, sign, hours, minutes = 0] = MOMENT.exec(given) ?? [];
  const local = parseLocalTime(`${day}T${time}`);
  if (!local || local < '0002' || local > '9999') return undefined;
  // A plus that was not encoded arrives as a space.
  const offset = sign ? (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) : undefined;
  return { local, offset: utc ? 0 : offset };
}

export const moment = z
  .string()
  .refine(partsOf, 'Expected a date and time such as 2026-03-29T19:30:00')
  .meta({ examples: ['2026-03-29T19:30:00', '2026-03-29T17:30:00Z'] });

/** What a `moment` means. Without an offset it is a time on the site's clock, or with `isUtc` in UTC. */
export function readMoment(given: string, { isUtc = false } = {}): Date | LocalTime {
  const { local = '', offset = isUtc ? 0 : undefined } = partsOf(given) ?? {};
  return offset === undefined ? local : new Date(fromUtc(local).getTime() - offset * 60_000);
}

export const contextArgs = {
  context: z.enum(['view', 'embed', 'edit']).default('view').describe('How much of each item to give.'),
};

export const forceArgs = { force: flag.default(false).describe('Deletes it for good.') };

/** The checked parameters. As in WordPress, `null` is the same as leaving one out, unless it has a meaning. */
export function readArgs(args: Args, sent: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const given = Object.fromEntries(
    Object.entries(sent).filter(
      ([name, value]) => value !== null || own(args.shape, name)?.safeParse(null).success,
    ),
  );
  const { data, error } = args.safeParse(given);
  if (data) return data;
  const missing = error.issues.map(({ path }) => String(path[0])).filter((name) => given[name] === undefined);
  if (missing.length > 0) throw missingParams(missing);
  throw invalidParams(
    error.issues.map(({ path, message }) => ({
      path: path.join('.'),
      message: message.replace(/\.?$/, '.'),
    })),
  );
}

/** The parameters as JSON Schema. One that its endpoint checks later can say `isRequired` in its metadata. */
export function describeArgs(args: Args): { name: string; required: boolean; schema: JsonSchema }[] {
  return Object.entries(args.shape).map(([name, arg]) => {
    const {
      $schema: _dialect,
      isRequired,
      ...schema
    } = z.toJSONSchema(arg, {
      override({ jsonSchema }) {
        if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
        if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      },
    });
    return { name, required: isRequired === true || !arg.safeParse(undefined).success, schema };
  });
}
