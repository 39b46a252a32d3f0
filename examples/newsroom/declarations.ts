import { defineFilter, defineQuery, defineSettings, defineType, field } from 'quoin';

export const news = defineType({
  name: 'news',
  labels: { singular: 'News item', plural: 'News' },
  menu: { icon: 'newspaper', position: 5 },
  fields: { headline: field.boolean() },
  list: { columns: ['title', 'headline', 'date'], views: { Headlines: { where: { headline: true } } } },
});

export const boardMember = defineType({
  name: 'board_member',
  path: 'board',
  labels: { archive: 'Board' },
  menu: { icon: 'users' },
  orderBy: { rank: 'asc', lastName: 'asc' },
  fields: {
    role: field.text({ public: true }),
    rank: field.integer({ default: 3, description: 'Lower numbers come first.' }),
    lastName: field.text({ required: true }),
  },
});

export const contact = defineSettings({
  name: 'contact-details',
  title: 'Contact details',
  fields: { address: field.text(), phone: field.text(), email: field.email() },
});

// A theme can change both of these with `site.filter`.
export const headlines = defineQuery('newsroom.headlines', news, { where: { headline: true }, limit: 5 });
export const headlinesHeading = defineFilter<string>('newsroom.headlines.heading');
