import type { PostInput } from '../../content/input.js';
import type { StoredPost } from '../../content/write.js';
import { field } from '../../fields/catalogue.js';
import type { Field, Values } from '../../fields/field.js';
import { groupOf } from '../../fields/kinds/group.js';
import { templateName, templatesIn } from '../../fields/show-on.js';
import { withoutUndefined } from '../../kernel/check.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Status } from '../../query/model.js';
import { undeclaredKeys } from '../../query/post.js';
import type { Part, PostType } from '../../schema/post-type.js';
import { Form } from '../form/form.js';
import { asText, line, options, optionsOf } from '../form/inputs.js';
import { sentValue, type Visit } from '../visit.js';
import { customFields, customPatch, customRows } from './custom-fields.js';
import { parentLabel, STATUS_LABELS } from './subject.js';
import { termInputs } from './term-inputs.js';

const TEXTS = ['title', 'content', 'excerpt', 'slug', 'password', 'template'] as const;

/** The edit form of a post, and the patch that its changes make. */
export interface PostForm {
  readonly form: Form;
  toPatch(changes: Values): PostInput;
}

/** The inputs for a post's own parts: those that its type supports and the user may set. */
function coreFields(
  { admin, user }: Visit,
  type: PostType,
  status: string,
): Record<string, Field | undefined> {
  const has = (part: Part, input: Field): Field | undefined =>
    type.supports.includes(part) ? input : undefined;
  const [isFile, publishes] = [type.name === 'attachment', user.can(type.capabilities.publish)];
  const statuses = [
    'draft',
    'pending',
    ...(publishes ? [status === 'future' ? 'future' : 'publish', 'private'] : []),
    status,
  ];
  const templates = Object.entries(admin.theme.pageTemplates).map(([value, { label }]) => ({
    value,
    label: t.label(label),
  }));
  // A template that the theme lacks still decides which fields a post has.
  for (const value of templatesIn(type.fields)) {
    const name = templateName(value);
    if (name !== 'default' && !Object.hasOwn(admin.theme.pageTemplates, name))
      templates.push({ value, label: humanize(name) });
  }
  const parents = type.parents === 'any' ? [...admin.schema.types.keys()] : type.parents;
  const all = (test: unknown, input: Field): Field | undefined => (test && !isFile ? input : undefined);
  return {
    title: has(
      'title',
      line({
        label: t('Title'),
        attributes: { class: 'title', placeholder: t('Title'), autocomplete: 'off' },
      }),
    ),
    content: has(
      'editor',
      isFile ? field.longText({ label: t('Description') }) : field.richText({ label: t('Content') }),
    ),
    excerpt: has(
      'excerpt',
      field.longText(
        isFile
          ? { label: t('Caption') }
          : {
              label: t('Excerpt'),
              description: t('Shown in lists and feeds. Without one, the first words are.'),
            },
      ),
    ),
    status: all(
      true,
      options({
        label: t('Status'),
        options: optionsOf(Object.fromEntries(statuses.map((one) => [one, STATUS_LABELS[one] ?? one]))),
      }),
    ),
    date: all(
      publishes,
      field.dateTime({
        label: t('Date'),
        description: t('A date in the future schedules it. Time zone: {zone}.', {
          zone: admin.settings.timeZone.replace(/^[+-]/, 'UTC$&'),
        }),
      }),
    ),
    slug: all(
      type.public,
      line({
        label: t('Slug'),
        attributes: { autocapitalize: 'none', spellcheck: 'false', placeholder: t('Made from the title') },
      }),
    ),
    author: user.can(type.capabilities.editOthers)
      ? has('author', field.user({ label: t('Author') }))
      : undefined,
    password: all(
      type.public && publishes,
      line({
        label: t('Password'),
        description: t('Visitors need it to read this.'),
        attributes: { autocomplete: 'off' },
      }),
    ),
    sticky: all(
      type.name === 'post' && publishes && user.can(type.capabilities.editOthers),
      field.boolean({ label: t('Keep at the top of the blog') }),
    ),
    commentsOpen: has('comments', field.boolean({ label: t('Allow comments') })),
    parent:
      parents.length > 0
        ? field.relation(parents, {
            label: isFile ? t('Attached to') : (parentLabel(admin, type) ?? t('Parent')),
          })
        : undefined,
    template: all(
      type.public && templates.length > 0,
      options({ label: t('Template'), options: templates, none: t('Default') }),
    ),
    order: has('order', field.integer({ label: t('Order') })),
    image: has('image', field.image({ label: t('Featured image') })),
  };
}

export async function postForm(
  visit: Visit,
  type: PostType,
  stored: StoredPost | undefined,
  { isVersioned = true } = {},
): Promise<PostForm> {
  const { user } = visit;
  const row = stored?.row;
  const values: Values = JSON.parse(row?.fields ?? '{}');
  const terms = await termInputs(visit, type, stored?.termIds ?? []);
  const meta = undeclaredKeys(type.fields, values);
  const core = withoutUndefined(coreFields(visit, type, row?.status ?? 'draft')) as Record<string, Field>;
  const before = {
    ...Object.fromEntries(TEXTS.map((name) => [name, row?.[name]])),
    status: row?.status ?? 'draft',
    date: row?.date_fixed ? row.date : undefined,
    author: row ? row.author_id : user.id,
    sticky: row?.sticky,
    commentsOpen: row ? row.comments_open : type.name !== 'page',
    parent: row?.parent_id,
    order: row?.menu_order ?? 0,
    image: row?.image_id,
    fields: values,
    meta: customRows(meta),
    ...terms.stored,
  };
  const fields = { ...core, fields: groupOf(type.fields), meta: customFields, ...terms.fields };
  const form = new Form(visit, fields, before, {
    unchecked: ['fields', ...Object.keys(terms.fields)],
    parent: row?.id,
    isVersioned,
  });

  function toPatch(changes: Values): PostInput {
    const given = (name: string): unknown => (name in changes ? changes[name] : undefined);
    const chosen = (given('status') ?? before.status) as Status;
    const goesLive = user.can(type.capabilities.publish)
      ? chosen === 'private'
        ? chosen
        : 'publish'
      : 'pending';
    const intent = sentValue(visit, 'intent');
    const staysUnpublished = intent === 'draft' && chosen === 'publish';
    return withoutUndefined({
      id: row?.id,
      ...asText(Object.fromEntries(TEXTS.map((name) => [name, given(name) as string | null | undefined]))),
      ...Object.fromEntries(
        ['author', 'parent', 'image', 'sticky', 'commentsOpen', 'fields'].map((name) => [name, given(name)]),
      ),
      status:
        intent === 'publish'
          ? goesLive
          : staysUnpublished
            ? undefined
            : (given('status') as Status | undefined),
      date: given('date') as string | null | undefined,
      order: 'order' in changes ? Number(changes.order) : undefined,
      meta: 'meta' in changes ? customPatch(type.fields, meta, changes.meta, form.issues) : undefined,
      terms: terms.toPatch(changes, form),
    });
  }
  return { form, toPatch };
}
