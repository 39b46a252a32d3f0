import { defineTaxonomy, defineType, field } from 'quoin';

export const dealer = defineType({ name: 'dealer', menu: { under: 'car' } });

/** A type with every kind of field, and every way of choosing terms. */
export const car = defineType({
  name: 'car',
  path: 'cars',
  hierarchical: true,
  menu: { icon: 'car' },
  supports: ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions', 'order'],
  taxonomies: [
    defineTaxonomy({ name: 'make', hierarchical: true, fields: { founded: field.integer() } }),
    defineTaxonomy({ name: 'feature' }),
    defineTaxonomy({ name: 'gearbox', input: 'one' }),
  ],
  boxes: { Seller: { place: 'side', order: 15 }, History: { order: 20 } },
  fields: {
    plate: field.text({ description: 'As it is on the car.' }),
    notes: field.longText(),
    story: field.richText({ public: true }),
    year: field.integer({ min: 1886, required: true, public: true }),
    litres: field.decimal(),
    price: field.money({ currency: 'EUR', currencies: ['GBP'], public: true }),
    sold: field.boolean(),
    fuel: field.choice(['electric', 'petrol']),
    range: field.integer({ showIf: { fuel: 'electric' } }),
    extras: field.choice({ roof: 'Sunroof', bar: 'Tow bar' }, { many: true }),
    condition: field.rating(),
    listed: field.date(),
    opens: field.time(),
    viewing: field.dateTime(),
    paint: field.colour(),
    nicknames: field.text({ many: true }),
    age: field.computed(field.integer(), ({ year }) => year && 2026 - year),
    email: field.email({ box: 'Seller' }),
    website: field.url({ box: 'Seller' }),
    dealer: field.relation(dealer, { box: 'Seller' }),
    seller: field.user({ box: 'Seller' }),
    place: field.mapPoint({ box: 'Seller' }),
    badge: field.image({ box: 'Files', maxSize: 100_000 }),
    manual: field.file({ box: 'Files', accept: ['application/pdf'] }),
    photos: field.gallery({ box: 'Files' }),
    engine: field.group({ cylinders: field.integer() }, { box: 'History' }),
    services: field.repeater(
      { work: field.text({ required: true }), garage: field.relation(dealer) },
      { box: 'History' },
    ),
    sections: field.flexible(
      { quote: { words: field.text() }, gap: { lines: field.integer() } },
      { box: 'History' },
    ),
  },
});
