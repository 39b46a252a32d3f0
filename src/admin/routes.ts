import { bulkRoutes } from './bulk/routes.js';
import { commentRoutes } from './comments/comments.js';
import { dashboardRoutes } from './dashboard/dashboard.js';
import { editRoutes } from './edit/routes.js';
import { listRoutes } from './list/routes.js';
import { mediaRoutes } from './media/library.js';
import { menuRoutes } from './menus/menus.js';
import { pageRoutes } from './pages/pages.js';
import { addPluginRoutes } from './plugins/add.js';
import { pluginRoutes } from './plugins/installed.js';
import { revisionRoutes } from './revisions/revisions.js';
import { settingsRoutes } from './settings/settings.js';
import { shortcodeRoutes } from './shortcodes/chooser.js';
import { linkRoutes } from './sign-in/links.js';
import { signInRoutes } from './sign-in/sign-in.js';
import { spreadsheetRoutes } from './spreadsheets/routes.js';
import { termRoutes } from './terms/terms.js';
import { typeRoutes } from './types/routes.js';
import { accessRoutes } from './users/access.js';
import { userRoutes } from './users/users.js';
import type { AdminRoute } from './visit.js';
import { wordPressRoutes } from './wordpress/routes.js';

/** Every address of the admin. */
export const ROUTES: readonly AdminRoute[] = [
  ...signInRoutes,
  ...linkRoutes,
  ...dashboardRoutes,
  ...editRoutes,
  ...listRoutes,
  ...bulkRoutes,
  ...revisionRoutes,
  ...mediaRoutes,
  ...shortcodeRoutes,
  ...termRoutes,
  ...commentRoutes,
  ...menuRoutes,
  ...spreadsheetRoutes,
  ...wordPressRoutes,
  ...typeRoutes,
  ...settingsRoutes,
  ...pageRoutes,
  ...pluginRoutes,
  ...addPluginRoutes,
  ...userRoutes,
  ...accessRoutes,
];
