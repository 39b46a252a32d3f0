import { column, defineTable, type TableRow } from 'quoin';

/** The `post_id` of a review of the site itself. */
export const THE_SITE = 0;
export const STATUSES = ['pending', 'approved', 'trash'] as const;

export const reviews = defineTable({
  name: 'reviews',
  columns: {
    post_id: column.integer(),
    /** One of `STATUSES`. */
    status: column.text(),
    title: column.text(),
    text: column.text(),
    name: column.text(),
    /** In small letters. */
    email: column.text(),
    user_id: column.integer({ optional: true }),
    kind: column.text({ default: '' }),
    /** The mean of its stars. */
    rating: column.real(),
    helpful: column.integer({ default: 0 }),
    /** Those that no moderator has dealt with. */
    reports: column.integer({ default: 0 }),
    date: column.time(),
  },
  indexes: [
    ['post_id', 'status', 'id', 'kind', 'rating'],
    ['status', 'reports'],
  ],
  search: ['title', 'text', 'name', 'email'],
});

/** A review keeps the names of the criteria that it was asked about, so no change of the settings touches it. */
export const stars = defineTable({
  name: 'reviews_stars',
  columns: { review_id: column.integer(), criterion: column.text(), stars: column.integer() },
  unique: [['review_id', 'criterion']],
});

/** Who has called a review helpful, or has reported it. */
export const votes = defineTable({
  name: 'reviews_votes',
  columns: { review_id: column.integer(), kind: column.text(), sender: column.text() },
  unique: [['review_id', 'kind', 'sender']],
});

export type Review = TableRow<typeof reviews>;
export type Score = Pick<TableRow<typeof stars>, 'criterion' | 'stars'>;
