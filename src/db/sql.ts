import { sql as kyselySql, type OperationNode } from 'kysely';

interface Compiling {
  text: string;
  readonly parameters: unknown[];
  readonly placeholder: (position: number) => string;
}

/**
 * A piece of SQL with its parameters. Kysely's own builds and freezes a tree of nodes, which takes longer than most
 * of a page's statements do. This one can still stand in a Kysely query.
 */
export class Sql<Result = unknown> {
  readonly #strings: readonly string[];
  readonly #values: readonly unknown[];

  constructor(strings: readonly string[], values: readonly unknown[]) {
    this.#strings = strings;
    this.#values = values;
  }

  /** For the compiler only. */
  get expressionType(): Result | undefined {
    return undefined;
  }

  /** `placeholder` spells the parameter at a position, from 1. */
  compile(placeholder: Compiling['placeholder']): { text: string; parameters: unknown[] } {
    const compiling: Compiling = { text: '', parameters: [], placeholder };
    this.#write(compiling);
    return compiling;
  }

  toOperationNode(): OperationNode {
    const { text, parameters } = this.compile(() => '\0');
    const strings = text.split('\0');
    return kyselySql(Object.assign(strings, { raw: strings }), ...parameters).toOperationNode();
  }

  #write(to: Compiling): void {
    const values = this.#values;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      to.text += this.#strings[index];
      if (value instanceof Sql) value.#write(to);
      else to.text += to.placeholder(to.parameters.push(value));
    }
    to.text += this.#strings[values.length];
  }
}

const NONE: readonly unknown[] = [];

export const quoteName = (name: string): string =>
  `"${name.includes('"') ? name.replaceAll('"', '""') : name}"`;

/** A statement or a part of one. A value that is not itself `Sql` is sent as a parameter. */
export function sql<Result = unknown>(
  strings: readonly string[],
  ...values: readonly unknown[]
): Sql<Result> {
  return new Sql(strings, values);
}

/** Text that is written into the statement as it is. */
sql.raw = <Result = unknown>(text: string): Sql<Result> => new Sql([text], NONE);

/** The name of a table or column, after that of its table if it has one. */
sql.id = (first: string, second?: string): Sql =>
  sql.raw(second === undefined ? quoteName(first) : `${quoteName(first)}.${quoteName(second)}`);

/** The same, written with a dot. */
sql.ref = (name: string): Sql => sql.raw(name.split('.').map(quoteName).join('.'));

/** A value that the planner gets to see. */
sql.lit = (value: number | string): Sql =>
  sql.raw(typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(Number(value)));

sql.join = (parts: readonly unknown[], separator?: Sql): Sql => {
  const between = separator?.compile(String).text ?? ', ';
  return new Sql([...parts.map((_, index) => (index === 0 ? '' : between)), ''], parts);
};
