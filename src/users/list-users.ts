import { z } from 'zod';
import type { Scalar } from '../db/backend.js';
import { sql } from '../db/sql.js';
import type { UserRow } from '../db/tables.js';
import { type FieldKey, InvalidValue, isEmpty } from '../fields/field.js';
import { nestedKeys } from '../fields/field-set.js';
import { describeIssues, isRecord, issuesOf, own, toList } from '../kernel/check.js';
import { QueryError } from '../kernel/errors.js';
import { fold, suggest } from '../kernel/text.js';
import type { RoleName } from './roles.js';
import { type People, toUser, type User } from './users.js';

/** Which users are meant, and in what order. */
export interface UserQuery {
  readonly role?: RoleName | readonly RoleName[] | undefined;
  /** Only those whose role has this capability. */
  readonly can?: string | undefined;
  /** Tests of user fields: a value, a list to be in, `null`, or `eq ne lt lte gt gte in contains exists`. */
  readonly where?: Readonly<Record<string, unknown>> | undefined;
  /** A part of the name that visitors see. */
  readonly search?: string | undefined;
  /** `name`, `firstName`, `lastName`, `login`, `id` or fields. The default is by name. */
  readonly orderBy?: Readonly<Record<string, 'asc' | 'desc'>> | undefined;
  /** The default is 100. */
  readonly limit?: number | 'all' | undefined;
  /** From 1. */
  readonly page?: number | undefined;
}

/** One page of the users that a query finds. */
export interface UsersResult {
  readonly users: User[];
  readonly total: number;
}

const shape = z
  .strictObject({
    role: z.union([z.string(), z.array(z.string())]),
    can: z.string(),
    where: z.record(z.string(), z.unknown()),
    search: z.string(),
    orderBy: z.record(z.string(), z.enum(['asc', 'desc'])),
    limit: z.union([z.int().min(0), z.literal('all')]),
    page: z.int().min(1),
  })
  .partial();

const COMPARISONS: Record<string, (value: Scalar, operand: Scalar) => boolean> = {
  eq: (value, operand) => value === operand,
  lt: (value, operand) => value < operand,
  lte: (value, operand) => value <= operand,
  gt: (value, operand) => value > operand,
  gte: (value, operand) => value >= operand,
  contains: (value, operand) => String(value).includes(String(operand)),
};

function keyNamed({ userFields }: People, name: string): FieldKey {
  const keys = nestedKeys(userFields);
  const key = keys.find(({ suffix }) => suffix === `.${name}`);
  if (key) return key;
  throw new QueryError(
    `Users have no field "${name}". ${suggest(
      name,
      keys.map(({ suffix }) => suffix.slice(1)),
    )}`,
  );
}

const valuesOf = (key: FieldKey, user: User): Scalar[] =>
  key.parts(user.fields).flatMap((part) => (isEmpty(part) ? [] : key.encode(part)));

function testOf(key: FieldKey, test: unknown): (user: User) => boolean {
  const isOperators = isRecord(test) && !('id' in test);
  const operators = test === null ? { exists: false } : isOperators ? test : { in: toList(test) };
  const tests = Object.entries(operators).map(([operator, operand]): ((values: Scalar[]) => boolean) => {
    if (operator === 'exists') return (values) => values.length > 0 === operand;
    const compare = own(COMPARISONS, operator === 'in' || operator === 'ne' ? 'eq' : operator);
    if (!compare) throw new InvalidValue(`"${operator}" is not an operator.`);
    const operands = toList(operand).map((one) => key.encode(one));
    return (values) =>
      values.some((value) => operands.some((one) => compare(value, one))) !== (operator === 'ne');
  });
  return (user) => tests.every((passes) => passes(valuesOf(key, user)));
}

function orderOf(people: People, name: string, direction: 'asc' | 'desc'): (a: User, b: User) => number {
  const key = ['name', 'firstName', 'lastName', 'login', 'id'].includes(name)
    ? undefined
    : keyNamed(people, name);
  const sortValue = (user: User): Scalar | undefined =>
    key ? valuesOf(key, user)[0] : name === 'id' ? user.id : fold(user[name as 'name']) || undefined;
  return (a, b) => {
    const [first, second] = [sortValue(a), sortValue(b)];
    if (first === undefined || second === undefined)
      return Number(first === undefined) - Number(second === undefined);
    return (Number(first > second) - Number(first < second)) * (direction === 'asc' ? 1 : -1);
  };
}

/** Roles and names are found by SQL. Fields have no index, and are tested on the users that are left. */
export async function listUsers(people: People, query: UserQuery = {}): Promise<UsersResult> {
  const issues = issuesOf(shape, query);
  if (issues.length > 0) throw new QueryError(`The query is wrong. ${describeIssues(issues)}`);
  const { db, roles } = people;
  const { role, can, where = {}, search, orderBy = { name: 'asc' }, limit = 100, page = 1 } = query;
  const unknown = toList(role ?? []).find((name) => !roles.names().includes(name));
  if (unknown) throw new QueryError(`There is no role "${unknown}". ${suggest(unknown, roles.names())}`);
  const tests = Object.entries(where).flatMap(([name, test]) => {
    try {
      return test === undefined ? [] : testOf(keyNamed(people, name), test);
    } catch (error) {
      throw error instanceof InvalidValue ? new QueryError(`"${name}": ${error.message}`) : error;
    }
  });
  const orders = Object.entries(orderBy).map(([name, direction]) => orderOf(people, name, direction));

  const wanted = toList(role ?? roles.names()).filter((name) => !can || roles.can(name, can));
  if (wanted.length === 0) return { users: [], total: 0 };
  const rows = await db.all(sql<UserRow>`
    select * from users
    where ${role || can ? db.isIn('role', wanted) : sql`1 = 1`} and ${search ? db.syntax.contains(sql`name_key`, fold(search)) : sql`1 = 1`}
    order by id`);
  const users = rows
    .map((row) => toUser(people, row))
    .filter((user) => tests.every((passes) => passes(user)))
    .sort((a, b) => orders.reduce((result, order) => result || order(a, b), 0));
  return {
    users: limit === 'all' ? users : users.slice((page - 1) * limit, page * limit),
    total: users.length,
  };
}
