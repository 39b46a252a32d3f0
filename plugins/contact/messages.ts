import { column, defineTable } from 'quoin';

export const STATUSES = ['new', 'done', 'trash'] as const;

export const messages = defineTable({
  name: 'contact_messages',
  columns: {
    /** One of `STATUSES`. */
    status: column.text({ default: 'new' }),
    name: column.text(),
    email: column.text(),
    subject: column.text(),
    message: column.text(),
    /** The page that it was sent from. */
    link: column.text(),
    date: column.time(),
  },
  indexes: [['status', 'id']],
  search: ['name', 'email', 'subject', 'message'],
});
