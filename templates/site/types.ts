import { defineTaxonomy, defineType, field } from 'quoin';

export const service = defineTaxonomy({ name: 'service' });

export const project = defineType({
  name: 'project',
  path: 'projects',
  taxonomies: [service],
  fields: {
    client: field.text({ public: true }),
    year: field.integer({ min: 1900, public: true }),
    budget: field.money({ currency: 'EUR' }),
  },
  list: { columns: ['image', 'title', 'client', 'year', 'service', 'budget'], totals: ['budget'] },
});
