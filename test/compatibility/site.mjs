// The code of the stored sites. It stands for a user's, so it is only ever added to.
import { defineSite, defineTaxonomy, defineType, field } from 'quoin';

export const PASSWORD = 'a long enough phrase';

const make = defineTaxonomy({ name: 'make', hierarchical: true, fields: { founded: field.integer() } });
const dealer = defineType({ name: 'dealer' });
export const car = defineType({
  name: 'car',
  path: 'cars',
  taxonomies: [make],
  supports: ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions'],
  fields: {
    text: field.text({ public: true, searchable: true }),
    names: field.text({ many: true }),
    longText: field.longText(),
    richText: field.richText({ public: true }),
    integer: field.integer({ public: true }),
    decimal: field.decimal(),
    money: field.money({ currency: 'EUR', public: true }),
    boolean: field.boolean(),
    choice: field.choice(['diesel', 'petrol']),
    rating: field.rating(),
    day: field.date(),
    time: field.time(),
    dateTime: field.dateTime(),
    colour: field.colour(),
    email: field.email(),
    url: field.url(),
    link: field.link(),
    mapPoint: field.mapPoint(),
    relation: field.relation(dealer),
    user: field.user(),
    term: field.term(make),
    picture: field.image(),
    file: field.file(),
    gallery: field.gallery(),
    group: field.group({ cylinders: field.integer() }),
    repeater: field.repeater({ work: field.text(), garage: field.relation(dealer) }),
    flexible: field.flexible({ quote: { words: field.text() }, gap: { lines: field.integer() } }),
    computed: field.computed(field.integer(), ({ integer }) => integer && integer * 2),
  },
});

export const config = defineSite({
  types: [car, dealer],
  setup: (site) => site.userFields({ phone: field.text() }),
});

/** What a site holds, as its API gives it. */
export async function contentOf(site) {
  const all = { status: ['any', 'trash'], limit: 'all', orderBy: { id: 'asc' } };
  const { posts } = await site.query([...site.types.keys()], all);
  const terms = await Promise.all([...site.taxonomies.keys()].sort().map((name) => site.terms.list(name)));
  const content = {
    posts,
    terms: terms.flat(),
    users: (await site.users.list({})).users,
    comments: (await Promise.all(posts.map(({ id }) => site.comments.thread(id)))).flat(),
    revisions: (await Promise.all(posts.map(({ id }) => site.revisions.list(id)))).flat(),
    menu: await site.menus.get('main'),
    settings: site.settings,
    plugins: (await site.plugins.list()).filter(({ status }) => status === 'active').map(({ name }) => name),
  };
  return JSON.parse(JSON.stringify(content));
}
