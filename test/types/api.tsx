// Compiled and never run. An @ts-expect-error that meets no error fails the compilation.
import {
  andWhere,
  column,
  defineAction,
  defineFilter,
  definePlugin,
  defineSettings,
  defineSite,
  defineTable,
  defineTaxonomy,
  defineTemplate,
  defineType,
  extendType,
  extendTypes,
  field,
  type Media,
  type Money,
  type Post,
  post,
  postHooks,
  referencedBy,
  type Site,
  type User,
} from 'quoin';
import { expectTypeOf } from 'vitest';

const make = defineTaxonomy({ name: 'make', hierarchical: true, fields: { founded: field.integer() } });
const dealer = defineType({ name: 'dealer', fields: { city: field.text() } });
const car = defineType({
  name: 'car',
  taxonomies: [make],
  orderBy: { price: 'asc' },
  fields: {
    price: field.money({ currency: 'EUR', required: true, public: true }),
    year: field.integer({ min: 1886, validate: (year) => (year === 1900 ? 'Not that year.' : undefined) }),
    doors: field.integer({ default: 4 }),
    fuel: field.choice(['diesel', 'electric', 'petrol']),
    extras: field.choice({ roof: 'Sunroof', bar: 'Tow bar' }, { many: true }),
    sold: field.boolean(),
    dealer: field.relation(dealer),
    rivals: field.relation('car', { many: true }),
    photos: field.gallery(),
    seller: field.user(),
    date: field.date(),
    engine: field.group({ litres: field.decimal() }),
    services: field.repeater({ on: field.date(), cost: field.money({ currency: 'EUR' }) }),
    story: field.flexible({ text: { body: field.richText() }, picture: { image: field.image() } }),
    age: field.computed(field.integer(), ({ year }: { year: number | null }) => year && 2026 - year),
  },
});
const priced = extendType(post, { fields: { price: field.decimal() } });
const sold = defineAction<[car: Post<typeof car>]>('cars.sold');
const heading = defineFilter<string, [count: number]>('cars.heading');

export const config = defineSite({
  types: [car, dealer, priced],
  plugins: [definePlugin({ name: 'a', version: '1.0.0', setup: hooks })],
});

export function declarations() {
  // @ts-expect-error no such option
  field.integer({ minimum: 1 });
  // @ts-expect-error money needs its currency
  field.money();
  // @ts-expect-error the default is not a number
  field.integer({ default: 'four' });
  // @ts-expect-error the default is not a choice
  field.choice(['a', 'b'], { default: 'c' });
  // @ts-expect-error no such field to order by
  defineType({ name: 'x', fields: { a: field.text() }, orderBy: { b: 'asc' } });
  defineType({
    name: 'x',
    taxonomies: [make],
    fields: { a: field.text() },
    list: { columns: ['title', 'a', 'make'] },
  });
  // @ts-expect-error no such column
  defineType({ name: 'x', fields: { a: field.text() }, list: { columns: ['b'] } });
  // @ts-expect-error no such field in a view
  defineType({ name: 'x', fields: { a: field.text() }, list: { views: { B: { where: { b: 1 } } } } });
  // @ts-expect-error a computed value of the wrong kind
  field.computed(field.integer(), () => 'many');
}

export async function reading(site: Site, one: Post<typeof car>) {
  expectTypeOf(one.fields.price).toEqualTypeOf<Money | null>();
  expectTypeOf(one.fields.doors).toEqualTypeOf<number>();
  expectTypeOf(one.fields.fuel).toEqualTypeOf<'diesel' | 'electric' | 'petrol' | null>();
  expectTypeOf(one.fields.extras).toEqualTypeOf<readonly ('roof' | 'bar')[]>();
  expectTypeOf(one.fields.engine.litres).toEqualTypeOf<number | null>();
  expectTypeOf(one.fields.age).toEqualTypeOf<number | null>();
  expectTypeOf(one.terms.make[0]?.fields.founded).toEqualTypeOf<number | null | undefined>();
  expectTypeOf((await one.related('dealer'))?.fields.city).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(await one.related('photos')).toEqualTypeOf<Media[]>();
  expectTypeOf(await one.related('seller')).toEqualTypeOf<User | null>();
  expectTypeOf((await site.totals(car, 'price'))[0]?.sum).toEqualTypeOf<Money | undefined>();
  expectTypeOf((await site.distinct(car, 'year'))[0]?.value).toEqualTypeOf<number | undefined>();
  for (const row of one.fields.story)
    if (row.layout === 'text') expectTypeOf(row.body).toEqualTypeOf<string | null>();
  for (const found of (await site.query([car, dealer])).posts) {
    if (found.type === 'dealer') expectTypeOf(found.fields.city).toEqualTypeOf<string | null>();
  }
  // @ts-expect-error no such field
  one.fields.prise;
  // @ts-expect-error no such taxonomy on this type
  one.terms.category;
  // @ts-expect-error a year refers to nothing
  one.related('year');
}

export function queries(site: Site) {
  site.query(car, {
    where: {
      price: { lte: 5000 },
      'engine.litres': { between: [1, 2] },
      'services.on': { gte: '2026' },
      'fields.date': '2026-03',
      'post.date': { lt: new Date() },
      'meta.anything': { gt: 3 },
      make: { in: ['saab', 12], descendants: false },
      dealer: { where: { city: 'Leeds' } },
      or: [{ fuel: ['diesel', 'petrol'] }, { not: { extras: { all: ['roof', 'bar'] } } }, { year: null }],
    },
    orderBy: { price: 'asc', titleWithoutArticle: 'asc', make: 'desc' },
  });
  site.query([car, dealer], { where: { or: [{ city: 'Leeds' }, { fuel: 'diesel' }] } });
  site.query(dealer, { where: referencedBy(car, 'dealer', { fuel: 'electric' }) });
  site.query(priced, { where: { price: { gt: 1 }, category: 'news' } });
  site.query('inferred', { where: { whatever: 1 }, orderBy: { whatever: 'asc' } });

  // @ts-expect-error no such field
  site.query(car, { where: { prise: 1 } });
  // @ts-expect-error no such field, further in
  site.query(car, { where: { or: [{ year: 2000 }, { not: { prise: 1 } }] } });
  // @ts-expect-error no such field beside a right one
  site.query(car, { where: { year: 2000, prise: 1 } });
  // @ts-expect-error no such choice
  site.query(car, { where: { fuel: 'coal' } });
  // @ts-expect-error a year is a number
  site.query(car, { where: { year: { gte: 'new' } } });
  // @ts-expect-error a price is an amount
  site.query(car, { where: { price: 'cheap' } });
  // @ts-expect-error no such operator
  site.query(car, { where: { year: { above: 2000 } } });
  // @ts-expect-error only text contains anything
  site.query(car, { where: { year: { contains: '20' } } });
  // @ts-expect-error the field and the post's own date share this name
  site.query(car, { where: { date: '2026' } });
  // @ts-expect-error no such field on the related type
  site.query(car, { where: { dealer: { where: { town: 'Leeds' } } } });
  // @ts-expect-error not a relation
  referencedBy(car, 'year');
  // @ts-expect-error no such field to order by
  site.query(car, { orderBy: { prise: 'asc' } });
  // @ts-expect-error no such direction
  site.query(car, { orderBy: { price: 'up' } });
  // @ts-expect-error the field is the extension's
  site.query(post, { where: { price: 1 } });
  // @ts-expect-error a choice has no sum
  site.totals(car, 'fuel');
}

export function saves(site: Site) {
  site.save(car, {
    title: 'Saab',
    fields: {
      price: '1200.50',
      year: null,
      extras: ['roof'],
      services: [{ cost: 80 }],
      story: [{ layout: 'text', body: 'Hi' }],
    },
    terms: { make: { add: [{ name: 'Saab' }] } },
  });
  // @ts-expect-error no such field
  site.save(car, { fields: { prise: 1 } });
  // @ts-expect-error no such choice
  site.save(car, { fields: { fuel: 'coal' } });
  // @ts-expect-error a year is a number
  site.save(car, { fields: { year: '1999' } });
  // @ts-expect-error it takes a list
  site.save(car, { fields: { extras: 'roof' } });
  // @ts-expect-error no such field in a row
  site.save(car, { fields: { services: [{ price: 80 }] } });
  // @ts-expect-error the field belongs to another layout
  site.save(car, { fields: { story: [{ layout: 'text', image: 3 }] } });
  // @ts-expect-error it is computed
  site.save(car, { fields: { age: 3 } });
  // @ts-expect-error no such taxonomy on this type
  site.save(car, { terms: { category: ['news'] } });
  // @ts-expect-error no such status
  site.save(car, { status: 'published' });
  // @ts-expect-error a post has no fields of its own
  site.save(post, { fields: { price: 1 } });
}

function hooks(site: Site) {
  site.shortcode('bargains', { under: field.integer({ default: 5000 }) }, async ({ under }) => {
    const { posts } = await site.query(car, {
      where: { price: { lte: under } },
      orderBy: { price: 'asc' },
      limit: 5,
    });
    return (
      <ul>
        {posts.map((one) => (
          <li>
            <a href={one.link}>{one.title}</a>
          </li>
        ))}
      </ul>
    );
  });
  site.filter('query', (query, request) => (request.isArchive(car) ? { ...query, limit: 50 } : query));
  site.filter('query', (query) => andWhere(query, car, { sold: false }));
  site.filter(postHooks(car).saving, async (input) => ({
    ...input,
    fields: { ...input.fields, fuel: 'diesel' },
  }));
  site.action(postHooks(car).saved, (saved, { previous }) => saved.fields.year === previous?.fields.year);
  site.action('post.saved', (saved) => saved.title);
  site.filter('templates', (names, route) => (route.kind === 'home' ? ['blog', ...names] : names));
  site.filter('query', (query) => ({ ...query, orderBy: { title: 'asc' } }));
  site.filter('post.saving', (input) => ({ ...input, fields: { anything: 1 } }));
  site.action(sold, (one) => one.fields.price?.amount);
  site.filter(heading, (text, count) => `${text} (${count.toFixed()})`);
  site.template(
    'single-car',
    defineTemplate(car, (view) => view.fields(view.post, [String(view.post.fields.year)])),
  );

  // @ts-expect-error no such hook
  site.action('post.svaed', () => undefined);
  // @ts-expect-error it is a filter
  site.action('content', () => undefined);
  // @ts-expect-error a filter returns its value
  site.filter('content', () => 5);
  // @ts-expect-error no such field
  site.action(postHooks(car).saved, (saved) => saved.fields.prise);
  // @ts-expect-error no such choice
  site.filter(postHooks(car).saving, (input) => ({ ...input, fields: { fuel: 'coal' } }));
  // @ts-expect-error no such field
  site.filter(postHooks(car).saving, (input) => ({ ...input, fields: { prise: 1 } }));
  // @ts-expect-error no such field
  site.filter('query', (query) => andWhere(query, car, { prise: 1 }));
  // @ts-expect-error no such field beside a right one
  site.filter(postHooks(car).saving, async (input) => ({ ...input, fields: { year: 1, prise: 1 } }));
  // @ts-expect-error no such option
  site.filter('query', (query) => ({ ...query, limt: 50 }));
  // @ts-expect-error the argument is a car
  site.doAction(sold, 'a car');
  // @ts-expect-error the value is text
  site.applyFilters(heading, 5, 5);
  // @ts-expect-error no such attribute
  site.shortcode('x', { under: field.integer() }, ({ over }) => over);
  // @ts-expect-error no such field
  defineTemplate(car, (view) => view.post.fields.prise);
}

export async function platform(site: Site) {
  const orders = defineTable({
    name: 'orders',
    columns: { name: column.text(), size: column.integer({ optional: true }) },
  });
  const shop = defineSettings({ name: 'shop', fields: { rate: field.integer({ default: 1 }) } });
  const { size } = await site.table(orders).add({ name: site.settingsOf(shop).rate.toFixed() });
  site.route('/cars/:id/:name.pdf', {
    needs: 'read',
    handle: ({ params, user }) => [params.id, params.name, user.id],
  });
  const form = site.form('a', {
    needs: 'nobody',
    fields: (context: { id: number }) => ({ name: field.text({ label: String(context.id) }) }),
    submit: ({ name }, { context }) => [name?.length, context.id],
  });

  // @ts-expect-error it may be empty
  size.toFixed();
  // @ts-expect-error a name is needed
  site.table(orders).add({ size: 1 });
  // @ts-expect-error no such column
  site.table(orders).find({ where: { sise: 1 } });
  // @ts-expect-error no such setting
  site.settingsOf(shop).rat;
  // @ts-expect-error it has to say who may use it
  site.route('/open', { handle: () => 1 });
  // @ts-expect-error it has to say who may use it
  site.endpoint('open', { run: () => 1 });
  // @ts-expect-error it has to say who may use it
  site.adminPage('open', { title: 'Open', render: () => 1 });
  // @ts-expect-error a visitor is no user
  site.endpoint('a', { needs: 'nobody', run: ({ user }) => user.id });
  // @ts-expect-error no such input
  site.endpoint('a', { needs: 'read', input: { id: field.integer() }, run: ({ input }) => input.di });
  // @ts-expect-error no such part
  site.address('/cars/:id', ({ di }) => di);
  // @ts-expect-error it needs its context
  form.render();

  site.form('b', {
    needs: 'nobody',
    fields: {
      name: field.text({ required: true }),
      fuel: field.choice(['diesel', 'petrol'], { required: true }),
      car: field.relation(car, { required: true }),
      note: field.text(),
      tank: field.integer({ required: true, showIf: { fuel: 'diesel' } }),
    },
    submit(values) {
      // @ts-expect-error it is not required
      values.note.length;
      // @ts-expect-error it may be hidden
      values.tank.toFixed();
      return [values.name.length, values.fuel.length, values.car.toFixed()];
    },
  });
  const flagged = extendTypes((type) => type.public, { fields: { flag: field.integer({ default: 1 }) } });
  site.type(flagged);
  site.action('post.saved', (saved) => flagged.fieldsOf(saved).flag.toFixed());
  // @ts-expect-error no such field
  site.action('post.saved', (saved) => flagged.fieldsOf(saved).flog);
}

export function rest(site: Site) {
  site.restRoute('cars/v1', '/cars/:id/offers', {
    needs: 'read',
    paged: true,
    input: { id: field.relation(car), under: field.integer() },
    async handle({ input, user, as, paging }) {
      expectTypeOf(input).toEqualTypeOf<{ readonly id: number; readonly under: number | null }>();
      const { posts, total } = await site.query(car, { where: { author: user }, as, ...paging });
      return { items: posts, total };
    },
  });
  site.filter('rest.post', (json, { id }, { wants }) => (wants('code') ? { ...json, code: id } : json));

  // @ts-expect-error it has to say who may use it
  site.restRoute('cars/v1', '/open', { handle: () => 1 });
  // @ts-expect-error a visitor is no user
  site.restRoute('cars/v1', '/a', { needs: 'nobody', handle: ({ user }) => user.id });
  // @ts-expect-error it is not paged
  site.restRoute('cars/v1', '/a', { needs: 'nobody', handle: ({ paging }) => paging });
  // @ts-expect-error a page has a total
  site.restRoute('cars/v1', '/a', { needs: 'nobody', paged: true, handle: () => ({ items: [] }) });
}
