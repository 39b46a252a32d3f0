import { isDeepStrictEqual } from 'node:util';
import type { Field } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import { isShownOn } from '../../fields/show-on.js';
import { groupBy } from '../../kernel/collections.js';
import { type Html, raw, renderHtml } from '../../kernel/html.js';
import { slugify } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import type { PostType } from '../../schema/post-type.js';
import type { Form } from '../form/form.js';
import { fileBox, usesBox } from '../media/file-box.js';
import type { Visit } from '../visit.js';
import { boxesFilter, type MetaBox } from './meta-box.js';

/** Lists the boxes that a form showed, so that only those save. */
const SHOWN_BOXES = 'boxes';

interface Box extends MetaBox {
  /** The inputs of the form that it holds. */
  readonly inputs?: readonly string[];
}

/** The boxes of an edit screen, in order. */
export async function boxesOf(
  visit: Visit,
  type: PostType,
  post: Post | null,
  form: Form,
): Promise<readonly Box[]> {
  const { admin, user } = visit;
  const holding = (id: string, title: string, inputs: string[], place: Partial<Box>): Box => ({
    id,
    title,
    inputs,
    render: () => form.rows(...inputs),
    ...place,
  });
  const side = (order: number): Partial<Box> => ({ place: 'side', order });
  const shown = Object.entries(type.fields).filter(([, field]) => !field.options.hidden);
  const fieldBoxes = [...groupBy(shown, ([, field]) => field.options.box ?? t.later('Details'))].map(
    ([title, fields]): Box => {
      const computed = fields.filter(([, field]) => field.compute);
      const inputs = fields.filter(([, field]) => !field.compute).map(([name]) => `fields.${name}`);
      const results = computed.map(([name, field]) => (
        <p class="computed">
          <strong>{labelOf(name, field)}</strong>{' '}
          <output>{(post && field.toText(post.fields[name])) || t('Worked out on saving')}</output>
        </p>
      ));
      const isFile = type.name === 'attachment' && title === 'File';
      const box = holding(`fields-${slugify(title)}`, title, inputs, {
        ...(isFile && { order: 0 }),
        ...type.boxes[title],
      });
      // A save that also changed the template or the terms can fail for a field that was not shown before.
      const isOffered = (field: Field): boolean =>
        isShownOn(field, post, admin.settings) ||
        fields.some(
          ([name, { options }]) =>
            isDeepStrictEqual(options.showOn, field.options.showOn) && form.involves(`fields.${name}`),
        );
      const offered = (): string[] =>
        fields.flatMap(([name, field]) => (!field.compute && isOffered(field) ? `fields.${name}` : []));
      const rows = async (): Promise<Html> => offered().length > 0 && form.rows(...offered());
      return { ...box, render: async () => [isFile && post && fileBox(admin, post), await rows(), results] };
    },
  );
  const isFile = type.name === 'attachment';
  const hasCustom = form.node.at('meta').children.size > 0;
  const usual: Box[] = [
    holding(
      'publish',
      isFile ? t('Details') : t.context('the title of a box', 'Publish'),
      ['status', 'date', 'slug', 'author', 'password', 'sticky', 'commentsOpen'],
      side(0),
    ),
    ...fieldBoxes,
    ...type.taxonomies.map(({ name, labels, input }) =>
      holding(
        name,
        input === 'one' ? labels.singular : labels.plural,
        [`terms.${name}`, `newTerms.${name}`],
        side(20),
      ),
    ),
    holding('image', t('Featured image'), ['image'], side(30)),
    holding('attributes', isFile ? t('Attached to') : t('Attributes'), ['parent', 'template', 'order'], {
      ...side(40),
      folded: type.parents.length === 0,
    }),
    holding('excerpt', isFile ? t('Caption') : t('Excerpt'), ['excerpt'], {
      order: 80,
      folded: !isFile && !post?.excerpt,
    }),
    holding('custom-fields', t('Custom fields'), ['meta'], { order: 90, folded: !hasCustom }),
    ...(isFile && post
      ? [{ id: 'uses', title: t('Used in'), ...side(50), render: () => usesBox(visit, post) }]
      : []),
  ];
  const boxes = await admin.hooks.apply(boxesFilter, usual, { type: type.name, post, user });
  return boxes.toSorted((a, b) => (a.order ?? 10) - (b.order ?? 10));
}

export async function renderBox(
  { admin, user }: Visit,
  box: Box,
  post: Post | null,
  form: Form,
): Promise<Html> {
  const prefix = `box.${box.id}`;
  const wasSent = form.node.at(SHOWN_BOXES).values.includes(box.id);
  let html: string;
  try {
    const content = await box.render({
      post,
      user,
      name: (key) => `${prefix}.${key}`,
      value: (key, stored = '') => (wasSent ? form.node.at(`${prefix}.${key}`).value : stored),
      values: (key, stored = []) => (wasSent ? form.node.at(`${prefix}.${key}`).values : stored),
      error: (key) => form.errorsAt(`${prefix}.${key}`)[0],
    });
    html = await renderHtml(content);
    if (html === '') return null;
    html += await renderHtml(<input type="hidden" name={SHOWN_BOXES} value={box.id} />);
  } catch (error) {
    admin.log.error({ err: error }, `The meta box "${box.id}" failed`);
    html = await renderHtml(
      <p class="error">{t('This box could not be shown. The cause is in the site’s log.')}</p>,
    );
  }
  const hasFault = form.issues.some(({ path }) =>
    [prefix, ...(box.inputs ?? [])].some((name) => `${path}.`.startsWith(`${name}.`)),
  );
  // A box with one input needs no label beside its title.
  const isLone =
    (box.inputs?.length === 1 && !box.inputs[0]?.startsWith('fields.')) ||
    (box.id === 'attributes' && post?.type === 'attachment');
  return (
    <details
      class={`box${isLone || box.inputs?.[0]?.startsWith('terms.') ? ' lone' : ''}`}
      id={`box-${box.id}`}
      open={hasFault || !box.folded}
    >
      <summary>{t.label(box.title)}</summary>
      <div class="stack">{raw(html)}</div>
    </details>
  );
}

export async function saveBoxes(
  { user }: Visit,
  boxes: readonly MetaBox[],
  post: Post,
  form: Form,
): Promise<void> {
  for (const box of boxes.filter(({ id }) => form.node.at(SHOWN_BOXES).values.includes(id))) {
    const at = (key: string): string => `box.${box.id}.${key}`;
    await box.save?.({
      post,
      user,
      value: (key) => form.node.at(at(key)).value,
      values: (key) => form.node.at(at(key)).values,
      refuse: (key, message) => void form.issues.push({ path: at(key), message }),
    });
  }
}
