import type { PickerItem } from '../../fields/form/form.js';
import { thumbnail } from '../../fields/form/picker.js';
import { Image } from '../../fields/media.js';
import { own } from '../../kernel/check.js';
import { distinct, getOrSet } from '../../kernel/collections.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import { mayEdit, STATUS_LABELS, titleOf } from '../edit/subject.js';
import { lookUp } from '../form/look-up.js';
import { icon } from '../frame/built.js';
import { editPath } from '../frame/navigation.js';
import { PostButton } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import type { Column } from './columns.js';
import type { Layout } from './layout.js';
import { listLink, parameterOf } from './state.js';
import type { Place } from './tree.js';

const MAX_ITEMS = 6;

export const isPicture = ({ key, cell }: Column): boolean => key === 'image' && !cell;

/** Renders the rows of one type on a page of a list. */
export class Rows {
  readonly #visit: Visit;
  readonly #layout: Layout;
  /** The parameter that every row's links end in. */
  readonly #back: string;
  readonly #items = new Map<string, PickerItem>();
  readonly #filterLinks = new Map<string, string>();

  /** `back` is the link of the list that they stand in, which may be another type's. */
  constructor(visit: Visit, layout: Layout, back: string) {
    [this.#visit, this.#layout, this.#back] = [visit, layout, String(new URLSearchParams({ back }))];
  }

  /** Looks up what the ids in these columns stand for, with one query a column. */
  async prepare(columns: readonly Column[], posts: readonly Post[]): Promise<this> {
    for (const { key, source, ids } of columns) {
      if (!source || !ids) continue;
      const wanted = distinct(posts.flatMap((post) => ids(post).slice(0, MAX_ITEMS))).map(String);
      for (const item of await lookUp(this.#visit, source, wanted))
        this.#items.set(`${key} ${item.id}`, item);
    }
    return this;
  }

  async row(
    post: Post,
    columns: readonly Column[],
    { depth, isRepeated }: Place,
    isMovable: boolean,
  ): Promise<Html> {
    const { admin, user } = this.#visit;
    const name = this.#nameOf(post);
    const edits = mayEdit(admin, user, post);
    const isEditable = edits && post.status !== 'trash';
    const cells: Html[] = [];
    for (const column of columns) {
      if (column.key === 'title') cells.push(this.heading(post, depth));
      else if (isPicture(column)) cells.push(this.#picture(post, column, isEditable));
      else {
        const value = this.value(post, column, edits);
        cells.push(
          <td data-label={column.label} class={column.index?.total ? 'number' : undefined}>
            <span class="value">{value instanceof Promise ? await value : value}</span>
          </td>,
        );
      }
    }
    const isOpen = !isRepeated && edits;
    const move = (side: string, label: string, sign: string): Html => (
      <PostButton class="icon-button" action={this.#tool(post, 'move', { side })} label={label}>
        {sign}
      </PostButton>
    );
    return (
      <tr
        id={isRepeated ? undefined : `post-${post.id}`}
        class={isRepeated ? 'repeated' : undefined}
        data-row={post.id}
        data-parent={post.parentId ?? ''}
        data-edit={isEditable ? this.#tool(post, 'edit') : undefined}
        data-move={isMovable && isOpen ? this.#tool(post, 'move') : undefined}
      >
        <td class="tick">
          {isOpen && (
            <input
              type="checkbox"
              name="id"
              value={post.id}
              form="bulk"
              aria-label={t('Select {name}', { name })}
            />
          )}
        </td>
        {isMovable && (
          <td class="mover">
            {isOpen && [
              <span class="handle with-script" />,
              move('before', t('Move {label} up', { label: name }), '↑'),
              move('after', t('Move {label} down', { label: name }), '↓'),
            ]}
          </td>
        )}
        {cells}
      </tr>
    );
  }

  /** The cell that names a post, opens it and holds its actions. */
  heading(post: Post, depth: number, kind?: string): Html {
    const { admin, user } = this.#visit;
    const [name, isTrashed] = [this.#nameOf(post), post.status === 'trash'];
    return (
      <th
        scope="row"
        style={depth ? `--depth: ${Math.min(depth, 8)}` : undefined}
        class={depth ? 'nested' : undefined}
      >
        {mayEdit(admin, user, post) && !isTrashed ? (
          <a href={adminLink(admin, editPath(post))}>{name}</a>
        ) : (
          <span>{name}</span>
        )}
        {[kind, post.status !== 'publish' && !isTrashed && (STATUS_LABELS[post.status] ?? post.status)].map(
          (text) => text && <span class="badge">{text}</span>,
        )}
        <div class="actions">{this.#actions(post, name)}</div>
      </th>
    );
  }

  value(
    post: Post,
    column: Column,
    edits = mayEdit(this.#visit.admin, this.#visit.user, post),
  ): Awaitable<Html> {
    const isHidden = column.isPrivate || (column.field && post.password !== '');
    if (isHidden && !edits) return null;
    const { taxonomy, source, ids, key } = column;
    if (!taxonomy && !source) return column.cell?.(post);
    const all = taxonomy ? (post.terms[taxonomy.name] ?? []) : (ids?.(post) ?? []);
    const shown = all.slice(0, MAX_ITEMS).map((one, index): Html => {
      const item =
        typeof one === 'number' ? this.#items.get(`${key} ${one}`) : { id: String(one.id), label: one.name };
      if (item?.media) return <span title={item.label}>{thumbnail(item.media)}</span>;
      return [
        index > 0 && ', ',
        column.queryKey ? <a href={this.#filterLink(column, item?.id ?? '')}>{item?.label}</a> : item?.label,
      ];
    });
    return [
      shown,
      all.length > MAX_ITEMS &&
        ` ${t.plural(all.length - MAX_ITEMS, 'and {count} more', 'and {count} more')}`,
    ];
  }

  #filterLink(column: Column, id: string): string {
    return getOrSet(this.#filterLinks, `${column.key} ${id}`, () => {
      const { name } = this.#layout.type;
      // The state of another type's list means nothing in this one's.
      const from =
        this.#visit.params.type === name ? this.#visit : { ...this.#visit, query: new URLSearchParams() };
      return listLink(from, name, { paged: null, [parameterOf(column)]: id });
    });
  }

  /** Whether this user can edit a column's value on its own, in the posts that they may edit. */
  isEditable({ key, input }: Column): boolean {
    const { editOthers, publish } = this.#layout.type.capabilities;
    const needs = own({ author: editOthers, sticky: editOthers, date: publish }, key);
    return input !== undefined && (!needs || this.#visit.user.can(needs));
  }

  #picture(post: Post, column: Column, edits: boolean): Html {
    const isEditable = edits && this.isEditable(column);
    const picture = post.image ? thumbnail(post.image) : isEditable && icon('image-plus');
    return (
      <td class="picture">
        {isEditable ? (
          <a
            href={this.#tool(post, 'edit', { only: column.key })}
            aria-label={t('Edit {label} of {post}', {
              label: inSentence(column.label),
              post: this.#nameOf(post),
            })}
            data-dialog=""
            data-drop={this.#visit.user.can('upload_files') ? '' : undefined}
          >
            {picture}
          </a>
        ) : (
          picture
        )}
        {post.image && <Image class="larger" media={post.image} alt="" sizes="18rem" />}
      </td>
    );
  }

  #actions(post: Post, name: string): Html {
    const { admin, user } = this.#visit;
    const { type, actions, quickEdit } = this.#layout;
    const [edits, deletes] = [mayEdit(admin, user, post), mayEdit(admin, user, post, 'delete')];
    const link = (ending: string): string => this.#link(editPath(post) + ending);
    const button = (label: string, action: string): Html => (
      // Translators: Names a button for screen readers. {action} is its own text, such as "Restore".
      <PostButton action={action} label={t('{action} {name}', { action: label, name })}>
        {label}
      </PostButton>
    );
    const run = (label: string, action: string): Html =>
      button(label, this.#link(`/list/${type.name}/bulk`, { action, id: post.id }));
    if (post.status === 'trash') {
      return (
        deletes && [
          button(t('Restore'), link('/restore')),
          <a class="danger" href={link('/delete')} aria-label={t('Delete for good {name}', { name })}>
            {t('Delete for good')}
          </a>,
        ]
      );
    }
    return [
      edits && quickEdit.length > 0 && (
        <a href={this.#tool(post, 'edit')} aria-label={t('Quick edit {name}', { name })} data-dialog>
          {t('Quick edit')}
        </a>
      ),
      type.public && (
        <a href={post.link} aria-label={t('View {name}', { name })}>
          {t('View')}
        </a>
      ),
      edits &&
        type.name !== 'attachment' &&
        user.can(type.capabilities.create) &&
        run(t('Duplicate'), 'duplicate'),
      edits &&
        admin.schema
          .typesWhere(({ parents }) => parents !== 'any' && parents.includes(type.name))
          .filter((child) => child !== type && user.can(child.capabilities.create))
          .map((child) => (
            <a href={adminLink(admin, `/content/${child.name}/new`, { parent: post.id })}>
              {child.labels.add}
            </a>
          )),
      edits && actions.map(({ id, label, only }) => only !== 'bulk' && run(t.label(label), `own:${id}`)),
      deletes && button(t.context('verb', 'Trash'), link('/trash')),
    ];
  }

  #nameOf(post: Post): string {
    const { supports, labels } = this.#layout.type;
    return post.title || supports.includes('title') ? titleOf(post) : `${labels.singular} #${post.id}`;
  }

  #tool({ type, id }: Post, tool: string, more?: Record<string, string>): string {
    return this.#link(`/list/${type}/${id}/${tool}`, more);
  }

  #link(path: string, more?: Record<string, string | number>): string {
    return `${adminLink(this.#visit.admin, path, more)}${more ? '&' : '?'}${this.#back}`;
  }
}
