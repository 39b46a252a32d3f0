import { field } from '../../fields/catalogue.js';
import { toList } from '../../kernel/check.js';
import type { StoredTaxonomy } from '../../schema/definitions.js';
import { line, options, optionsOf } from '../form/inputs.js';
import {
  CODE,
  changed,
  namingInputs,
  readNaming,
  reticked,
  type Settings,
  showNaming,
  textOf,
  unlessOn,
} from './settings.js';

const INPUTS = { checkboxes: 'Tick boxes', tags: 'Searching and adding', one: 'One from a list' };

export const taxonomySettings: Settings<StoredTaxonomy> = {
  blank: { name: '', types: [] },
  rare: ['nestedPaths', 'input', 'capability'],

  inputs: ({ schema }, stored) => ({
    ...namingInputs(stored, 'Genre'),
    public: field.boolean({ description: 'Its terms have archives, and are shown to visitors.' }),
    path: line({
      description: 'The start of its addresses. Left empty, it is the name.',
      showIf: { public: true },
      attributes: CODE,
    }),
    hierarchical: field.boolean({ label: 'Terms can have parents' }),
    types: options({
      label: 'Used by',
      many: true,
      options: [...schema.types.values()].map(({ name, labels }) => ({ value: name, label: labels.plural })),
    }),
    nestedPaths: field.boolean({
      label: 'A term’s address holds its parents',
      showIf: { hierarchical: true },
    }),
    input: options({ label: 'Terms are chosen by', options: optionsOf(INPUTS), none: 'What suits it' }),
    capability: line({
      description: 'Needed to change terms. Left empty, it is manage_categories.',
      attributes: CODE,
    }),
  }),

  show: ({ schema }, stored) => ({
    ...stored,
    ...showNaming(stored),
    public: stored.public !== false,
    types: schema.typesWith(stored.name).map(({ name }) => name),
  }),

  read(admin, stored, changes) {
    const next: StoredTaxonomy = {
      ...stored,
      ...readNaming(admin, 'taxonomy', stored, changes),
      ...changed<StoredTaxonomy>(changes, {
        public: unlessOn,
        path: textOf,
        capability: textOf,
        hierarchical: (typed) => Boolean(typed) || undefined,
        nestedPaths: (typed) => Boolean(typed) || undefined,
        input: (typed) => textOf(typed) as StoredTaxonomy['input'],
        types: (typed) =>
          reticked(stored.types, [...admin.schema.types.keys()], toList(typed ?? []).map(String)),
      }),
    };
    // A stored type can name the taxonomy from its side too.
    const unticked = admin.definitions.types
      .filter(
        ({ name, taxonomies }) =>
          'types' in changes && taxonomies.includes(next.name) && !next.types.includes(name),
      )
      .map((type) => ({ ...type, taxonomies: type.taxonomies.filter((name) => name !== next.name) }));
    return [next, ...unticked];
  },

  faults({ schema }, { name, path = name }, changes) {
    const isMoved = ['singular', 'path', 'public'].some((input) => input in changes);
    const taxonomy = schema.taxonomy(name);
    return isMoved && taxonomy.public && taxonomy.path !== path
      ? [{ path: 'path', message: `Another taxonomy has its archives at /${path}/.` }]
      : [];
  },
};
