import { defineTaxonomy, defineType, field } from 'quoin';

export const body = defineTaxonomy({ name: 'body', labels: { singular: 'Body style' } });

export const car = defineType({
  name: 'car',
  path: 'cars',
  description: 'Each one has been on our ramp, and comes with a year’s warranty.',
  taxonomies: [body],
  orderBy: { price: 'asc' },
  fields: {
    price: field.money({ currency: 'GBP', required: true, public: true }),
    year: field.integer({ min: 1886, public: true }),
    fuel: field.choice(['diesel', 'electric', 'petrol'], { public: true, searchable: true }),
    range: field.integer({ label: 'Range in miles', showIf: { fuel: 'electric' }, public: true }),
    paint: field.colour({ public: true }),
    condition: field.rating({ public: true }),
    history: field.repeater(
      { date: field.date(), work: field.text() },
      { label: 'Service history', public: true },
    ),
    sellerPhone: field.text({ box: 'Seller' }),
  },
});
