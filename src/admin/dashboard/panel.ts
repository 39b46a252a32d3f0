import { z } from 'zod';
import { aFunction } from '../../kernel/check.js';
import { type Awaitable, defineFilter } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { User } from '../../users/users.js';

/** A panel of the dashboard. One that renders nothing is left out. */
export interface DashboardPanel {
  readonly id: string;
  readonly title: string;
  /** The capability that shows it. */
  readonly needs: string;
  render(user: User): Awaitable<Html>;
}

export const panelShape = z.strictObject({
  id: z.string(),
  title: z.string(),
  needs: z.string(),
  render: aFunction,
});

export const panelsFilter = defineFilter<readonly DashboardPanel[], [user: User]>('admin.panels');
