import { field, type Html, Refusal, type Site, type TableRow } from 'quoin';
import { messages, STATUSES } from './messages.js';
import { t } from './translate.js';

/** Only administrators have it, until `site.grant` gives it to a role. */
const needs = 'read_contact_messages';
const PER_PAGE = 20;
const BOXES = {
  new: { label: t.later('Inbox'), moved: t.later('The message is in the inbox.') },
  done: { label: t.later('Done'), moved: t.later('The message is marked as done.') },
  trash: { label: t.later('Trash'), moved: t.later('The message is in the trash.') },
};

export function addInbox(site: Site): void {
  const rows = site.table(messages);

  const move = site.endpoint('contact.move', {
    needs,
    input: { id: field.integer({ required: true }), to: field.choice(STATUSES, { required: true }) },
    async run({ input: { id, to } }): Promise<object> {
      const before = await rows.get(id);
      if (!before) throw new Refusal(t('There is no such message.'), 404);
      await rows.update(id, { status: to });
      return {
        message: t(BOXES[to].moved),
        undo: move.linkWith({ id, to: STATUSES.find((one) => one === before.status) }),
      };
    },
  });

  const remove = site.endpoint('contact.delete', {
    needs,
    input: { id: field.integer({ required: true }) },
    async run({ input: { id } }) {
      await rows.delete({ id, status: 'trash' });
      return { message: t('The message is deleted.') };
    },
  });

  const actions = ({ id, status, email, subject }: TableRow<typeof messages>): Html => [
    <a
      href={`mailto:${encodeURIComponent(email).replace('%40', '@')}?subject=${encodeURIComponent(t('Re: {subject}', { subject }))}`}
    >
      {t('Reply')}
    </a>,
    status === 'new'
      ? move.button(t('Mark as done'), { id, to: 'done' }, { class: 'link' })
      : move.button(t('Move to inbox'), { id, to: 'new' }, { class: 'link' }),
    status === 'trash'
      ? remove.button(t('Delete for good'), { id }, { class: 'danger', confirm: t('This cannot be undone.') })
      : move.button(t.context('verb', 'Trash'), { id, to: 'trash' }, { class: 'link danger' }),
  ];

  site.adminPage('contact', {
    title: t.later('Messages'),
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
        label: t(BOXES[status].label),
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
        ? t('No message has that in it.')
        : t('There are no messages here. Visitors send them wherever a page holds [contact].');
      return [
        tabs(await Promise.all(boxes), t('Search messages')),
        table([t('From'), t('Message'), t('Page'), t('Date')], lines, empty),
        pager(await rows.count(where), PER_PAGE),
      ];
    },
  });
}
