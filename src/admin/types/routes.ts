import type { AdminRoute } from '../visit.js';
import { addDefinition, editDefinition } from './definition-screen.js';
import { askToDelete, deleteDefinition, restoreDefinition } from './deleting.js';
import { askToRemoveField, editField, removeField, shiftField } from './field-screens.js';
import { check, overview } from './overview.js';

const needs = ['manage_options'];

/** `sort` is `type`, `taxonomy`, `user` or `settings`, and `field` the names that lead to a field, with dots between them. */
export const typeRoutes: readonly AdminRoute[] = [
  { path: '/types', needs, get: overview },
  { path: '/types/:sort', needs, resumes: true, get: addDefinition, post: addDefinition },
  { path: '/types/:sort/:name', needs, resumes: true, get: editDefinition, post: editDefinition },
  { path: '/types/:sort/:name/check', needs, get: check },
  { path: '/types/:sort/:name/delete', needs, get: askToDelete, post: deleteDefinition },
  { path: '/types/:sort/:name/restore', needs, post: restoreDefinition },
  { path: '/types/:sort/:name/fields', needs, resumes: true, get: editField, post: editField },
  { path: '/types/:sort/:name/fields/:field', needs, resumes: true, get: editField, post: editField },
  { path: '/types/:sort/:name/fields/:field/delete', needs, get: askToRemoveField, post: removeField },
  { path: '/types/:sort/:name/fields/:field/move', needs, post: shiftField },
];
