import { z } from 'zod';
import type { Database } from '../db/database.js';
import type { Fields, Values } from '../fields/field.js';
import { checkFields } from '../fields/field-set.js';
import { checkDeclaration } from '../kernel/check.js';
import { humanize } from '../kernel/text.js';
import { nameShape } from './names.js';
import { type MenuPlace, menuShape } from './post-type.js';

/** Settings of a plugin, theme or site, which are made from fields. */
export interface SettingsGroup<F extends Fields = Fields> {
  readonly kind: 'settings';
  readonly name: string;
  /** The heading of its page. The default is made from the name. */
  readonly title: string;
  readonly description: string;
  /** The capability that changes them. The default is `manage_options`. */
  readonly needs: string;
  /** The default is under Settings. */
  readonly menu: MenuPlace | false;
  /** Those with the same `box` stand together. */
  readonly fields: F;
}

const shape = z
  .strictObject({ title: z.string(), description: z.string(), needs: z.string().min(1), menu: menuShape })
  .partial()
  .extend({ name: nameShape, fields: z.record(z.string(), z.unknown()) });

/** Declares settings. `site.settingsPage` gives them a page in the admin, and `site.settingsOf` reads them. */
export function defineSettings<F extends Fields>(
  options: Pick<SettingsGroup<F>, 'name' | 'fields'> & Partial<Omit<SettingsGroup<F>, 'kind'>>,
): SettingsGroup<F> {
  const subject = `The settings "${options?.name}"`;
  checkDeclaration(subject, shape, options);
  checkFields(subject, options.fields);
  const { name, fields, title = humanize(name), description = '', needs = 'manage_options' } = options;
  return {
    kind: 'settings',
    name,
    fields,
    title,
    description,
    needs,
    menu: options.menu ?? { under: 'settings' },
  };
}

/** What is stored of each group, by its name. */
export async function readSettingsGroups(db: Database): Promise<Map<string, Values>> {
  const rows = await db.kysely.selectFrom('settings_groups').selectAll().execute();
  return new Map(rows.map(({ name, fields }) => [name, JSON.parse(fields)]));
}

/** `fields` is JSON. */
export async function writeSettingsGroup(db: Database, name: string, fields: string): Promise<void> {
  await db.kysely
    .insertInto('settings_groups')
    .values({ name, fields })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ fields }))
    .execute();
}
