import { definePlugin, field } from 'quoin';
import { addTable } from './table/table.js';
import { addTemplates } from './templates.js';
import { department, person } from './types.js';
import { t } from './words.js';

export type { TableColumn, TableOptions } from './table/columns.js';
export { addTable, type TableView } from './table/table.js';
export { department, person };

const COLUMNS = {
  image: t.later('Photo'),
  title: t.later('Name'),
  firstName: t.later('First name'),
  lastName: t.later('Last name'),
  position: t.later('Position'),
  department: t.later('Department'),
  notes: t.later('Notes'),
};
const USUAL = ['image', 'title', 'position', 'department', 'notes'] as const;

export default definePlugin({
  name: 'staff',
  title: t.later('Staff directory'),
  version: '1.0.0',
  description: t.later('People and their departments, in a table that visitors search, sort and filter.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  pages: { directory: { title: t.later('Staff'), slug: 'staff', content: '[list-staff]' } },
  setup(site) {
    site.type(person);
    const table = addTable(site, person, {
      name: 'staff',
      columns: Object.entries(COLUMNS).map(([key, label]) => ({
        key,
        label: () => t(label),
        sortBy: key === 'title' ? ['lastName', 'firstName'] : undefined,
      })),
      filters: ['department', 'position'],
    });
    addTemplates(site, (slug) =>
      table({ columns: USUAL.filter((key) => key !== 'department'), fixed: { department: slug } }),
    );

    site.shortcode(
      'list-staff',
      {
        department: field.text({
          label: t.later('Department'),
          description: t.later('The name or slug of one department. Without it, visitors choose.'),
        }),
        columns: field.choice(COLUMNS, { label: t.later('Columns'), many: true, default: USUAL }),
        perPage: field.integer({ label: t.later('People on a page'), min: 1, max: 500, default: 25 }),
      },
      ({ department: one, columns, perPage }) =>
        table({
          columns,
          perPage,
          // Each department's table has parameters of its own, since a page may hold several.
          ...(one && {
            id: `staff-${one.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}`,
            fixed: { department: one },
          }),
        }),
      {
        label: t.later('Staff directory'),
        description: t.later('A table of people that visitors can search.'),
      },
    );
  },
});
