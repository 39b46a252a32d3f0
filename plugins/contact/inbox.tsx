import { field, type Html, Refusal, type Site, type TableRow } from 'quoin';
import { messages, STATUSES } from './messages.js';

/** Only administrators have it, until `site.grant` gives it to a role. */
const needs = 'read_contact_messages';
const PER_PAGE = 20;
const BOXES = {
  new: { label: 'Inbox', moved: 'The message is in the inbox.' },
  done: { label: 'Done', moved: 'The message is marked as done.' },
  trash: { label: 'Trash', moved: 'The message is in the trash.' },
};

export function addInbox(site: Site): void {
  const rows = site.table(messages);

  const move = site.endpoint('contact.move', {
    needs,
    input: { id: field.integer({ required: true }), to: field.choice(STATUSES, { required: true }) },
    async run({ input: { id, to } }): Promise<object> {
      const before = await rows.get(id);
      if (!before) throw new Refusal('There is no such message.', 404);
      await rows.update(id, { status: to });
      return {
        message: BOXES[to].moved,
        undo: move.linkWith({ id, to: STATUSES.find((one) => one === before.status) }),
      };
    },
  });

  const remove = site.endpoint('contact.delete', {
    needs,
    input: { id: field.integer({ required: true }) },
    async run({ input: { id } }) {
      await rows.delete({ id, status: 'trash' });
      return { message: 'The message is deleted.' };
    },
  });

  const actions = ({ id, status, email, subject }: TableRow<typeof messages>): Html => [
    <a
      href={`mailto:${encodeURIComponent(email).replace('%40', '@')}?subject=${encodeURIComponent(`Re: ${subject}`)}`}
    >
      Reply
    </a>,
    status === 'new'
      ? move.button('Mark as done', { id, to: 'done' }, { class: 'link' })
      : move.button('Move to inbox', { id, to: 'new' }, { class: 'link' }),
    status === 'trash'
      ? remove.button('Delete for good', { id }, { class: 'danger', confirm: 'This cannot be undone.' })
      : move.button('Trash', { id, to: 'trash' }, { class: 'link danger' }),
  ];

  site.adminPage('contact', {
    title: 'Messages',
    needs,
    menu: { icon: 'inbox', position: 52 },
    badge: () => rows.count({ status: 'new' }),
    async render({ query, page, tabs, table, pager, when }) {
      const where = { status: query.get('status') || 'new', search: query.get('s') };
      const found = await rows.find({
        where,
        orderBy: { id: 'desc' },
        limit: PER_PAGE,
        offset: (page - 1) * PER_PAGE,
      });
      const boxes = STATUSES.map(async (status) => ({
        label: BOXES[status].label,
        status: status === 'new' ? '' : status,
        total: await rows.count({ status }),
      }));
      const lines = found.map((one) => (
        <tr id={`message-${one.id}`}>
          <th scope="row">
            {one.name}
            <small>{one.email}</small>
          </th>
          <td class="prose">
            <strong>{one.subject}</strong>
            <p>{one.message}</p>
            <div class="actions">{actions(one)}</div>
          </td>
          <td>
            <a href={one.link}>{one.link}</a>
          </td>
          <td>{when(one.date)}</td>
        </tr>
      ));
      const empty = where.search
        ? 'No message has that in it.'
        : 'There are no messages here. Visitors send them wherever a page holds [contact].';
      return [
        tabs(await Promise.all(boxes), 'Search messages'),
        table(['From', 'Message', 'Page', 'Date'], lines, empty),
        pager(await rows.count(where), PER_PAGE),
      ];
    },
  });
}
