import { neededToList as needs } from '../list/routes.js';
import type { AdminRoute } from '../visit.js';
import { runScreen, undoRun } from './report.js';
import { bulkAction } from './start.js';

export const bulkRoutes: readonly AdminRoute[] = [
  { path: '/list/:type/bulk', needs, post: bulkAction },
  { path: '/list/:type/runs/:run', needs, get: runScreen },
  { path: '/list/:type/runs/:run/undo', needs, post: undoRun },
];
