import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { testSite } from '#test/site';
import { ROUTES } from '../../src/admin/routes.js';

const ts = createRequire(import.meta.url)('typescript');
const ROOT = join(import.meta.dirname, '../..');
const PLUGINS = readdirSync(join(ROOT, 'plugins')).filter((name) => !name.includes('.'));
const MODULES = {
  quoin: 'src/index.ts',
  'quoin/browser': 'src/web/browser/api.browser.ts',
  'quoin/jsx-runtime': 'src/kernel/jsx-runtime.ts',
  'quoin/testing': 'src/testing/index.ts',
  'quoin/themes/default': 'themes/default/index.ts',
  ...Object.fromEntries(PLUGINS.map((name) => [`quoin/plugins/${name}`, `plugins/${name}/index.tsx`])),
};

/** Each export, and the members that Quoin has declared for it. The hooks are the members of `Actions` and `Filters`. */
function exported() {
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.json'), {}, ts.sys);
  const program = ts.createProgram(
    Object.values(MODULES).map((path) => join(ROOT, path)),
    options,
  );
  const checker = program.getTypeChecker();
  const isOurs = ({ name, declarations }) =>
    !/^(#|__)/.test(name) &&
    declarations?.some((one) => !one.getSourceFile().fileName.includes('node_modules'));
  // Such as `site.terms`, whose type has no name to be exported by.
  const isGroup = ({ valueDeclaration }) =>
    valueDeclaration?.type && ts.isTypeLiteralNode(valueDeclaration.type);
  const membersOf = (path, type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .flatMap((member) => [
        `${path}.${member.name}`,
        ...(isGroup(member) ? membersOf(`${path}.${member.name}`, checker.getTypeOfSymbol(member)) : []),
      ]);
  return Object.entries(MODULES).flatMap(([module, path]) =>
    checker.getExportsOfModule(program.getSourceFile(join(ROOT, path)).symbol).flatMap((given) => {
      const symbol = given.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given;
      const name = `export ${module} ${given.name}`;
      // These repeat all that `Site` has.
      const inherited = ['OpenSite', 'TestSite'].includes(given.name)
        ? checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes()[0]
        : undefined;
      const type =
        given.name === 'field' ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);
      const members = membersOf(name, type).filter((line) => !inherited?.getProperty(line.split('.')[1]));
      return [name, ...members];
    }),
  );
}

async function commands() {
  const files = readdirSync(join(ROOT, 'src/cli')).filter((name) => !/^main\.|\.test\./.test(name));
  const modules = await Promise.all(files.map((name) => import(join(ROOT, 'src/cli', name))));
  const linesOf = (command, above) => {
    const name = `${above} ${command.name()}`;
    return [
      name,
      ...command.options.map(({ long }) => `${name} ${long}`),
      ...command.commands.flatMap((one) => linesOf(one, name)),
    ];
  };
  const variables = readFileSync(join(ROOT, 'src/cli/site-options.ts'), 'utf8').match(/(?<=env\.)[A-Z\d_]+/g);
  return [
    ...modules
      .flatMap(Object.values)
      .flatMap((one) => (one instanceof Command && !one.parent ? linesOf(one, 'command') : [])),
    ...variables.map((name) => `variable ${name}`),
  ];
}

async function served() {
  const plugins = await Promise.all(
    PLUGINS.map(async (name) => (await import(`../../plugins/${name}/index.tsx`)).default),
  );
  const site = await testSite({ plugins });
  const { routes } = (await site.visitor().get('/wp-json/')).json();
  const named =
    /^(address|block|command|endpoint|form|importer|role|route|shortcode|taxonomy|type|widget) "(?!#).*"/;
  return [
    ...ROUTES.map(({ path }) => `admin /admin${path}`),
    ...Object.entries(routes).flatMap(([path, { methods }]) =>
      methods.map((method) => `rest ${path} ${method}`),
    ),
    ...site.registrations().flatMap((line) => named.exec(line)?.[0] ?? []),
  ];
}

test('the public API is what api.txt says, to which a release may only add', async () => {
  const lines = [...new Set([...exported(), ...(await commands()), ...(await served())])].sort();
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('api.txt');
});
