import { defineTaxonomy, defineType, field } from 'quoin';

export const model = defineTaxonomy({ name: 'model', hierarchical: true });
export const transmission = defineTaxonomy({ name: 'transmission', input: 'one' });
export const doors = defineTaxonomy({ name: 'doors', labels: { singular: 'Doors' }, input: 'one' });
export const colour = defineTaxonomy({ name: 'colour', input: 'checkboxes' });

export const car = defineType({
  name: 'car',
  path: 'cars',
  menu: { icon: 'car' },
  taxonomies: [model, transmission, doors, colour],
  orderBy: { price: 'asc' },
  boxes: { Car: { order: 1 }, Price: { order: 2 }, Seller: { order: 3 } },
  fields: {
    price: field.money({ box: 'Price', currency: 'GBP', min: 0, required: true, public: true }),
    lowestPrice: field.money({ box: 'Price', currency: 'GBP', description: 'Visitors never see this.' }),

    year: field.integer({ box: 'Car', min: 1886, required: true, public: true }),
    mileage: field.integer({ box: 'Car', min: 0, public: true }),
    fuel: field.choice(['diesel', 'electric', 'petrol'], { box: 'Car', public: true }),
    report: field.file({ box: 'Car', accept: ['application/pdf'], public: true }),

    sellerName: field.text({ box: 'Seller', label: 'Name' }),
    sellerEmail: field.email({ box: 'Seller', label: 'Email' }),
    sellerPhone: field.text({ box: 'Seller', label: 'Phone' }),
  },
  list: {
    columns: ['image', 'title', 'price', 'year', 'mileage', 'model', 'transmission', 'colour'],
    filters: ['price', 'year', 'mileage', 'fuel', 'model', 'transmission', 'doors', 'colour'],
    totals: ['price'],
  },
});
