import { z } from 'zod';
import type { Definitions } from '../../schema/definitions.js';
import { type Settings, settingsShape } from '../../schema/settings.js';
import { FileFault } from './errors.js';

// What WXR has no place for goes into elements of Quoin's own, as JSON. WordPress passes over them.
export const NAMESPACE = 'urn:quoin:export:1';
export const MORE = 'quoin:more';
export const SITE = 'quoin:site';

const moreShape = z
  .object({
    /** Where the slug for WordPress is another. */
    slug: z.string(),
    /** The undeclared values that are not text, with their types. */
    values: z.record(z.string(), z.unknown()),
    /** The addresses that redirect to a post. */
    paths: z.array(z.string()),
    /** What each link that is written as an earlier site had it stands for. */
    links: z.record(z.string(), z.string()),
    /** The type whose archive a menu item leads to. */
    archive: z.string(),
    /** Whether that item shows the archive's name, and has no label of its own. */
    isUnnamed: z.boolean(),
    bio: z.string(),
  })
  .partial();

/** What Quoin adds to an item, a term or an author. */
export type More = z.infer<typeof moreShape>;

/** What Quoin adds to the head of an export. */
export interface Carried extends Definitions {
  readonly settings: Partial<Settings>;
}

const definition = { name: z.string(), fields: z.record(z.string(), z.looseObject({ kind: z.string() })) };
const siteShape = z.object({
  types: z.array(z.looseObject({ ...definition, taxonomies: z.array(z.string()) })),
  taxonomies: z.array(z.looseObject({ ...definition, types: z.array(z.string()) }).partial({ fields: true })),
  fieldSets: z
    .array(z.looseObject({ ...definition, of: z.enum(['type', 'taxonomy', 'user', 'settings']) }))
    .optional(),
  settings: settingsShape.strip(),
});

function read<Value>(shape: z.ZodType<Value>, name: string, text: string, line?: number): Value {
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    throw new FileFault(`<${name}> is not as Quoin wrote it. Export the site again.`, line);
  }
}

export const toMore = (text: string, line?: number): More | undefined =>
  text === '' ? undefined : read(moreShape, MORE, text, line);

export const toCarried = (text: string, line: number): Carried =>
  read(siteShape, SITE, text, line) as Carried;
