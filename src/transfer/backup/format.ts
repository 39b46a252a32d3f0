import { z } from 'zod';

// docs/backups.md describes the format. Every later release reads it, so a change takes a new number beside this one.
export const FORMAT = 1;

export const ABOUT = 'backup.json';
export const END = 'end.json';
export const UPLOADS = 'uploads/';
export const ROWS = /^tables\/(\w+)\/\d+\.jsonl$/;
export const CHECKSUMS = /^checksums\/\d+\.sha256$/;

/** The most entries that one list of checksums covers. */
export const MAX_LISTED = 1000;
/** Of an entry that is read whole: any but an upload. */
export const MAX_ENTRY_BYTES = 400 * 1024 ** 2;

const numbered = (number: number): string => String(number).padStart(6, '0');
export const rowsName = (table: string, number: number): string =>
  `tables/${table}/${numbered(number)}.jsonl`;
export const checksumsName = (number: number): string => `checksums/${numbered(number)}.sha256`;

/** A line as `sha256sum` writes it. */
export const checksumLine = (digest: string, name: string): string => `${digest}  ${name}\n`;

const name = z.string().regex(/^\w{1,63}$/);

const tableShape = z.object({
  name,
  /** Only a plugin's table has these two. Quoin's own are made by its migrations. */
  columns: z
    .array(
      z.object({
        name,
        type: z.enum(['integer', 'real', 'text']),
        required: z.boolean(),
        default: z.union([z.string(), z.number()]).optional(),
      }),
    )
    .optional(),
  indexes: z
    .array(z.object({ name: z.string().regex(/^[\w:]{1,63}$/), unique: z.boolean(), columns: z.array(name) }))
    .optional(),
});

export const aboutShape = z.object({
  format: z.literal(FORMAT),
  /** The release that wrote it. */
  quoin: z.string(),
  /** How many migrations its tables have had. */
  database: z.int().positive(),
  created: z.iso.datetime(),
  tables: z.array(tableShape),
});

export type About = z.infer<typeof aboutShape>;
export type StoredTable = z.infer<typeof tableShape>;

/** What the last entry says: the SHA-256 of all lists of checksums, one after another. */
export const endOf = (digest: string): string => `${JSON.stringify({ checksums: digest })}\n`;
