import { toTree } from '../../content/tree.js';
import { type Field, type FieldKey, InvalidValue } from '../../fields/field.js';
import { labelOf, wordsOf } from '../../fields/field-set.js';
import { type Options, select } from '../../fields/form/controls.js';
import { idOfInput } from '../../fields/form/form.js';
import { FormNode } from '../../fields/form/node.js';
import { typedNumeral } from '../../fields/kinds/number.js';
import { own } from '../../kernel/check.js';
import { DeclarationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { suggest } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { AnyWhere, Where } from '../../query/model.js';
import { listTerms } from '../../query/terms.js';
import { distinctValues } from '../../query/totals.js';
import type { TypeRef } from '../../schema/extension.js';
import { visitor } from '../../users/roles.js';
import { currentRequest } from '../request.js';
import type { Web } from '../web.js';

export const FILTER_BUNDLE = 'quoin-filters';
const MAX_OPTIONS = 500;

/** A form with which visitors narrow a list. What they choose stands in the page's address. */
export interface FilterForm<T extends TypeRef = TypeRef> {
  /** What the address asks for, as a query's `where`. A value that cannot be read is left out. */
  where(): Where<T>;
  /** The form, with what was chosen and its faults. It leads to the first page of `action`, or of this page. */
  render(action?: string | null): Promise<Html>;
}

interface Filter {
  readonly name: string;
  /** As a query names it. */
  readonly key: string;
  readonly label: string;
  readonly index?: FieldKey;
  /** What there is to choose from. A range has none. */
  readonly options?: () => Promise<Options>;
}

async function termsOf(web: Web, taxonomy: string, isTree: boolean): Promise<Options> {
  // A term with no post of its own still stands for its descendants.
  const terms = await listTerms(web, taxonomy, { hideEmpty: !isTree, limit: MAX_OPTIONS });
  const rows = terms.map((term) => ({ ...term, parent_id: term.parentId }));
  return toTree<(typeof rows)[number], Options>(rows, ({ slug, name }, children) => [
    { value: slug, label: name },
    ...children.flat().map((child) => ({ ...child, depth: (child.depth ?? 0) + 1 })),
  ]).flat();
}

async function valuesOf(web: Web, type: string, key: string, field: Field): Promise<Options> {
  const values = await distinctValues(web, { types: [type], as: visitor }, key, MAX_OPTIONS);
  return values.map(({ value }) => ({ value: String(value), label: wordsOf(field, value) || String(value) }));
}

function filterOf(web: Web, type: TypeRef, name: string): Filter {
  const refuse = (reason: string): never => {
    throw new DeclarationError(`The filter "${name}" of "${type.name}": ${reason}`);
  };
  const [field, taxonomy] = [own(type.fields, name), type.taxonomies.find((one) => one.name === name)];
  if (field ? !field.options.public : taxonomy?.public === false) refuse('It is not public.');
  if (!field && taxonomy) {
    const options = (): Promise<Options> => termsOf(web, name, taxonomy.hierarchical);
    return { name, key: `terms.${name}`, label: taxonomy.labels.singular, options };
  }
  const names = [...Object.keys(type.fields), ...type.taxonomies.map((one) => one.name)];
  if (!field) return refuse(`There is no such field or taxonomy. ${suggest(name, names)}`);
  const index = field.options.queryable !== false && field.keys.find(({ suffix }) => suffix === '');
  if (!index || index.target || index.storage === 'longText')
    return refuse('Only a queryable number, date, choice or short text can be one.');
  const [key, isRange] = [`fields.${name}`, index.total || index.periods];
  const options = isRange ? undefined : () => valuesOf(web, type.name, key, field);
  return { name, key, label: labelOf(name, field), index, options };
}

/** The parameters are those of the admin's lists and the REST API. */
function asked(
  { name, index }: Filter,
  end?: string,
): { parameter: string; text: string; value?: string; fault?: string } {
  const parameter = end ? `where[${name}][${end}]` : `where[${name}]`;
  const text = currentRequest().query.get(parameter)?.trim() ?? '';
  try {
    const value = index?.total ? typedNumeral(text) : text;
    if (value) index?.encode(value);
    return { parameter, text, value };
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return { parameter, text, fault: error.message };
  }
}

const endsOf = ({ options }: Filter): (string | undefined)[] => (options ? [undefined] : ['gte', 'lte']);

function testsOf(filter: Filter): AnyWhere[] {
  return endsOf(filter).flatMap((end): AnyWhere[] => {
    const { value } = asked(filter, end);
    if (!value) return [];
    const test = { [filter.key]: end ? { [end]: value } : value };
    // Finding a protected post by a field would tell its value, and a `query` filter is trusted not to.
    return filter.index ? [test, { hasPassword: false }] : [test];
  });
}

async function inputsOf(filter: Filter): Promise<Html> {
  const { name, label, index, options } = filter;
  const id = idOfInput(`where.${name}`);
  const faults = endsOf(filter).flatMap((end) => asked(filter, end).fault ?? []);
  const marks = (fault?: string): object => (fault ? { 'aria-invalid': 'true', 'aria-describedby': id } : {});
  const error = faults.length > 0 && (
    <p class="error" id={id} role="alert">
      {faults.join(' ')}
    </p>
  );
  if (options) {
    const { parameter, text, fault } = asked(filter);
    const attributes = { id: `${id}-choice`, ...marks(fault) };
    const props = { name: parameter, node: new FormNode([text]), attributes };
    return (
      <div class="filter">
        <label for={attributes.id}>{label}</label>
        {select(props, await options(), t('Any'))}
        {error}
      </div>
    );
  }
  const bound = (end: string, hint: string, description: string): Html => {
    const { parameter, text, fault } = asked(filter, end);
    const kind: object = index?.periods && !fault ? { type: 'date' } : { type: 'text', inputmode: 'decimal' };
    const words = { placeholder: hint, 'aria-label': description };
    return <input name={parameter} value={text} {...kind} {...words} {...marks(fault)} />;
  };
  return (
    <fieldset class="filter range">
      <legend>{label}</legend>
      {bound('gte', t('From'), t('{label} from', { label }))}
      {bound('lte', t('To'), t('{label} up to', { label }))}
      {error}
    </fieldset>
  );
}

export function filterForm(web: Web, type: TypeRef, names: readonly string[]): FilterForm {
  const filters = names.map((name) => filterOf(web, type, name));
  return {
    where: () => ({ and: filters.flatMap(testsOf) }),
    async render(action) {
      const link =
        action ??
        currentRequest()
          .link()
          .replace(/(page\/\d+\/?)?(\?.*)?$/, '');
      const isUsed = [...currentRequest().query].some(([name, value]) => name.startsWith('where[') && value);
      const inputs: Html[] = [];
      for (const filter of filters) inputs.push(await inputsOf(filter));
      web.bundles.use(FILTER_BUNDLE);
      return (
        <form class="quoin-filters" action={link}>
          {inputs}
          <p class="buttons">
            <button type="submit">{t('Search')}</button>
            {isUsed && <a href={link}>{t('Clear')}</a>}
          </p>
        </form>
      );
    },
  };
}
