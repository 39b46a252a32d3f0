import type { Values } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { issuesOf } from '../kernel/check.js';
import { type Issue, QueryError, ValidationError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import type { Store } from '../query/store.js';
import { pathFault } from '../schema/chosen-path.js';
import { type Settings, settingsShape, writeSettings } from '../schema/settings.js';
import { type SettingsGroup, writeSettingsGroup } from '../schema/settings-group.js';
import type { Actor } from '../users/roles.js';
import { missingReferences, patchFields } from './field-patch.js';
import { requireCapabilities } from './permissions.js';

export async function updateSettings(store: Store, patch: Partial<Settings>): Promise<void> {
  const issues = issuesOf(settingsShape, patch);
  if (issues.length === 0) {
    const pages = (['frontPage', 'postsPage'] as const).flatMap((path) => {
      const id = patch[path];
      return id ? [{ path, id, target: { kind: 'post', types: ['page'] } as const }] : [];
    });
    issues.push(...(await missingReferences(store, pages)));
  }
  if (issues.length > 0) throw new ValidationError('A setting', issues);
  await store.reconfigure(() => writeSettings(store.db, patch));
}

export function groupNamed({ storedSettings }: Store, group: SettingsGroup | string): SettingsGroup {
  const found = typeof group === 'string' ? storedSettings.get(group) : group;
  if (found) return found;
  throw new QueryError(
    `There are no settings "${group}". ${suggest(String(group), [...storedSettings.keys()])}`,
  );
}

export function settingsOf(store: Store, group: SettingsGroup | string): Values {
  const { name, fields } = groupNamed(store, group);
  return readFields(fields, store.settingsGroups.get(name) ?? {});
}

/** Changes some of a group's settings. What the patch does not name stays. */
export function saveSettingsGroup(
  store: Store,
  group: SettingsGroup,
  patch: unknown,
  actor?: Actor,
): Promise<void> {
  return store.reconfigure(async () => {
    requireCapabilities(actor, 'change these settings', [group.needs]);
    const issues: Issue[] = [];
    const stored = JSON.stringify(store.settingsGroups.get(group.name) ?? {});
    const fields = await patchFields(
      store,
      group.fields,
      stored,
      { fields: patch },
      { issues, require: 'touched', actor },
    );
    for (const [name, value] of Object.entries(readFields(group.fields, JSON.parse(fields)))) {
      const message = pathFault(store.schema, group.name, name, value);
      if (message) issues.push({ path: `fields.${name}`, message });
    }
    if (issues.length > 0) throw new ValidationError('A setting', issues);
    await writeSettingsGroup(store.db, group.name, fields);
  });
}
