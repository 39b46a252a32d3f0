import { neededFor, typeOf } from '../edit/subject.js';
import { redirect } from '../frame/notice.js';
import { type AdminRoute, idParam, sentValue, type Visit } from '../visit.js';
import { exportList } from './export.js';
import { filterScreen } from './filters.js';
import { listScreen } from './list.js';
import { chooseColumns, saveColumns } from './own-columns.js';
import { quickEdit } from './quick-edit.js';
import { backLink } from './state.js';
import { trashRoutes } from './trash.js';
import { moveBeside } from './tree.js';
import { removeView, saveView } from './views.js';

export const neededToList = (visit: Visit): string[] => [typeOf(visit).capabilities.edit];

async function move(visit: Visit): Promise<Response> {
  const type = typeOf(visit);
  const side = (sentValue(visit, 'side') || visit.query.get('side')) === 'before' ? 'before' : 'after';
  await moveBeside(visit, type, idParam(visit), side, Number(sentValue(visit, 'other')) || undefined);
  return redirect(visit.admin, backLink(visit, type.name));
}

const needs = neededToList;

export const listRoutes: readonly AdminRoute[] = [
  { path: '/content/:type', needs, get: listScreen },
  { path: '/list/:type/filters', needs, get: filterScreen },
  { path: '/list/:type/export', needs, get: exportList },
  { path: '/list/:type/columns', needs, get: chooseColumns, post: saveColumns },
  { path: '/list/:type/views', needs, get: saveView, post: saveView },
  { path: '/list/:type/views/:view/delete', needs, post: removeView },
  { path: '/list/:type/:id/edit', needs: neededFor('edit'), resumes: true, get: quickEdit, post: quickEdit },
  { path: '/list/:type/:id/move', needs: neededFor('edit'), post: move },
  ...trashRoutes,
];
