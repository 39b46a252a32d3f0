import { z } from 'zod';

/** A type or taxonomy, or its name. */
export type Named = string | { readonly name: string };

export const nameOf = (named: Named): string => (typeof named === 'string' ? named : named.name);

export const nameShape = z
  .string()
  .regex(/^[a-z0-9_-]{1,40}$/, 'A name has up to 40 small letters, digits, "_" and "-"')
  .refine((name) => name !== 'any' && !(name in Object.prototype), 'This name is reserved');

export const restBaseShape = z.string().regex(/^[a-z0-9_-]+$/, 'It has small letters, digits, "_" and "-"');

export const namedShape = z.union([z.string(), z.object({ name: z.string() })]);

/** The first segments of addresses that Quoin answers itself. */
export const RESERVED_SEGMENTS: ReadonlySet<string> = new Set(
  'admin wp-admin wp-json healthz _assets _actions uploads feed favicon.ico sitemap.xml robots.txt'.split(
    ' ',
  ),
);

export const pathShape = z
  .string()
  .regex(
    /^(?:[^\s/?#%\\]+(?:\/[^\s/?#%\\]+)*)?$/,
    'Write it like "cars" or "stock/cars", with no outer slashes',
  )
  .refine((path) => !RESERVED_SEGMENTS.has(path.split('/')[0] ?? ''), 'Quoin uses this address itself');
