import { defineTaxonomy, defineType, field } from 'quoin';
import { t } from './words.js';

const shown = { public: true, searchable: true, box: t.later('Person') } as const;

/** A person is in one department. */
export const department = defineTaxonomy({
  name: 'department',
  labels: { singular: t.later('Department'), plural: t.later('Departments') },
  hierarchical: true,
  input: 'one',
});

/** A member of staff. The featured image is their photo. */
export const person = defineType({
  name: 'staff_member',
  labels: { singular: t.later('Person'), plural: t.later('People'), menu: t.later('Staff') },
  path: 'staff',
  archive: false,
  capabilities: 'pages',
  menu: { icon: 'contact', position: 22 },
  supports: ['image', 'revisions'],
  taxonomies: [department],
  fields: {
    firstName: field.text({ ...shown, label: t.later('First name') }),
    lastName: field.text({
      ...shown,
      label: t.later('Last name'),
      description: t.later('The directory is sorted by it. A person’s only name goes here.'),
      required: true,
    }),
    position: field.text({ ...shown, label: t.later('Position') }),
    notes: field.longText({
      ...shown,
      label: t.later('Notes'),
      description: t.later('Visitors can read these.'),
      queryable: false,
    }),
  },
  titleFrom: ({ firstName, lastName }) => [firstName, lastName].filter(Boolean).join(' '),
  orderBy: { lastName: 'asc', firstName: 'asc' },
  list: { columns: ['image', 'title', 'firstName', 'lastName', 'position', 'department'] },
});
