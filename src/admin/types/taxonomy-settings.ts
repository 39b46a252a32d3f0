import { field } from '../../fields/catalogue.js';
import { toList } from '../../kernel/check.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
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

const INPUTS = inEachLanguage(() => ({
  checkboxes: t('Tick boxes'),
  tags: t('Searching and adding'),
  one: t('One from a list'),
}));

export const taxonomySettings: Settings<StoredTaxonomy> = {
  blank: { name: '', types: [] },
  rare: ['nestedPaths', 'input', 'capability'],

  inputs: ({ schema }, stored) => ({
    ...namingInputs(stored, t('Genre')),
    public: field.boolean({
      label: t('Public'),
      description: t('Its terms have archives, and are shown to visitors.'),
    }),
    path: line({
      label: t('Path'),
      description: t('The start of its addresses. Left empty, it is the name.'),
      showIf: { public: true },
      attributes: CODE,
    }),
    hierarchical: field.boolean({ label: t('Terms can have parents') }),
    types: options({
      label: t('Used by'),
      many: true,
      options: [...schema.types.values()].map(({ name, labels }) => ({ value: name, label: labels.plural })),
    }),
    nestedPaths: field.boolean({
      label: t('A term’s address holds its parents'),
      showIf: { hierarchical: true },
    }),
    input: options({ label: t('Terms are chosen by'), options: optionsOf(INPUTS), none: t('What suits it') }),
    capability: line({
      label: t('Capability'),
      description: t('Needed to change terms. Left empty, it is manage_categories.'),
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
      ? [{ path: 'path', message: t('Another taxonomy has its archives at /{path}/.', { path }) }]
      : [];
  },
};
