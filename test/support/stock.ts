import { defineTaxonomy, defineType, field } from 'quoin';

export const shop = defineType({ name: 'shop' });

/** A type with a list screen of its own. */
export const bike = defineType({
  name: 'bike',
  supports: ['title', 'editor', 'author', 'image', 'revisions'],
  taxonomies: [defineTaxonomy({ name: 'brand', hierarchical: true }), defineTaxonomy({ name: 'label' })],
  fields: {
    price: field.money({ currency: 'EUR', currencies: ['GBP'], public: true }),
    gears: field.integer({ min: 1, public: true }),
    frame: field.choice(['steel', 'carbon'], { public: true }),
    extras: field.choice(['bell', 'rack'], { many: true }),
    serviced: field.date(),
    sold: field.boolean(),
    phone: field.text(),
    shop: field.relation(shop),
    double: field.computed(field.integer(), ({ gears }) => gears && gears * 2),
  },
  list: {
    columns: ['image', 'title', 'price', 'gears', 'frame', 'phone', 'shop', 'brand'],
    totals: ['price', 'gears'],
    views: { Steel: { where: { frame: 'steel' } } },
    quickEdit: ['title', 'status', 'gears', 'frame', 'label'],
  },
});

export const types = [bike, shop];

/** Three bikes: Alder, Birch and Cedar, which is a draft with few values. */
export async function stock(site) {
  const leeds = await site.publish(shop, { title: 'Leeds' });
  const steelworks = await site.terms.save('brand', { name: 'Steelworks' });
  const junior = await site.terms.save('brand', { name: 'Junior', parent: steelworks });
  const alder = await site.publish(bike, {
    title: 'Alder',
    date: '2026-01-10T10:00',
    fields: {
      price: '100.10',
      gears: 21,
      frame: 'steel',
      phone: '123',
      shop: leeds,
      extras: ['bell'],
      serviced: '2026-02-01',
    },
    terms: { brand: [junior], label: [{ name: 'X' }] },
  });
  const birch = await site.publish(bike, {
    title: 'Birch',
    date: '2026-02-10T10:00',
    fields: { price: { amount: 50, currency: 'GBP' }, gears: 3, frame: 'steel', serviced: '2026-05-01' },
    terms: { brand: [steelworks] },
  });
  const cedar = await site.save(bike, { title: 'Cedar', fields: { price: '0.20', frame: 'carbon' } });
  return { leeds, steelworks, junior, alder, birch, cedar };
}

/** The titles of a list's rows, with a dash for each level of a tree. */
export const rowsOf = ({ html }) =>
  [...html.matchAll(/<th scope="row"(?: style="--depth: (\d)")?[^>]*><(?:a|span)[^>]*>([^<]*)/g)].map(
    ([, depth = 0, title]) => '-'.repeat(depth) + title,
  );
