import { defineType, field } from 'quoin';

// Neither type has pages. With the capabilities of pages, only editors and administrators see them.
const internal = { public: false, capabilities: 'pages' };

export const request = defineType({
  ...internal,
  name: 'request',
  menu: { icon: 'inbox' },
  supports: ['title', 'editor'],
  fields: {
    customer: field.text({ required: true }),
    email: field.email({ required: true }),
  },
});

// Its `parent` puts each quote under its request in the list of requests, so it needs no menu entry.
export const quote = defineType({
  ...internal,
  name: 'quote',
  parent: request,
  menu: false,
  supports: ['title', 'editor'],
  orderBy: { price: 'asc' },
  fields: {
    price: field.money({ currency: 'GBP', required: true }),
    answer: field.choice(['waiting', 'accepted', 'declined'], { default: 'waiting', required: true }),
  },
  list: { columns: ['title', 'parent', 'price', 'answer'] },
});
