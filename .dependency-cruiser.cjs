// A folder under src/ imports only from the rows above its own.
const rows = [
  ['kernel'],
  ['db', 'languages'],
  ['fields', 'jobs'],
  ['schema', 'users'],
  ['query'],
  ['content'],
  ['web'],
  ['wordpress', 'transfer'],
  ['admin'],
  ['app'],
  ['testing'],
  ['authoring'],
  ['cli'],
];

const folderRules = rows.flatMap((row, index) =>
  row.map((folder) => ({
    name: `${folder}-imports-from-above`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: {
      path: '^(src|themes|plugins|examples)/',
      pathNot: `^src/(${[folder, ...rows.slice(0, index).flat()].join('|')})/`,
      // Site code, the default theme and the demo are loaded at run time, as any site's are.
      ...(['app', 'cli'].includes(folder) && { dynamic: false }),
    },
  })),
);

module.exports = {
  forbidden: [
    ...folderRules,
    {
      name: 'folder-has-a-row',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: `^src/(${rows.flat().join('|')})/` },
    },
    {
      name: 'public-api-only',
      severity: 'error',
      from: { path: '^(themes|plugins|examples)/' },
      to: {
        path: '^(src|node_modules)/',
        pathNot: [
          '^src/(index|kernel/jsx-runtime|web/browser/api\\.browser)\\.ts$',
          '^node_modules/(ical\\.js|photoswipe|rrule-temporal|temporal-polyfill)/',
        ],
      },
    },
    {
      // People copy an example's folder, so it needs nothing beside it. The demo is made of the examples.
      name: 'examples-stand-alone',
      severity: 'error',
      from: { path: '^examples/([^/]+)/', pathNot: '^examples/demo/' },
      to: { pathNot: '^(examples/$1/|src/|(themes|plugins)/[^/]+/index\\.tsx?$)' },
    },
    {
      name: 'drivers-stay-in-db',
      severity: 'error',
      from: { pathNot: '^src/db/' },
      to: { path: '^node_modules/(@types/)?(pg|better-sqlite3)/' },
    },
  ],
  options: {
    exclude: '\\.test\\.tsx?$',
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
  },
};
