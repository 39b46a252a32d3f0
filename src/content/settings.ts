import { issuesOf } from '../kernel/check.js';
import { ValidationError } from '../kernel/errors.js';
import type { Store } from '../query/store.js';
import { type Settings, settingsShape, writeSettings } from '../schema/settings.js';
import { missingReferences } from './field-patch.js';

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
