// What a query means, worked out on a list of posts without SQL. A post is `{ id, type, values, words, … }`, where
// `values` has a list for each key that its type has.

const plain = (value) =>
  typeof value === 'string' ? value.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase() : Number(value);
const compared = (a, b) => Number(plain(a) > plain(b)) - Number(plain(a) < plain(b));
const isDate = (key) => key === 'date' || key === 'listed';

function passes(key, value, test) {
  // A date is compared as far as the period goes.
  const to = (operand) => compared(isDate(key) ? value.slice(0, operand.length) : value, operand);
  const meanings = {
    eq: (x) => to(x) === 0,
    ne: (x) => to(x) !== 0,
    lt: (x) => to(x) < 0,
    lte: (x) => to(x) <= 0,
    gt: (x) => to(x) > 0,
    gte: (x) => to(x) >= 0,
    in: (list) => list.some((x) => to(x) === 0),
    notIn: (list) => list.every((x) => to(x) !== 0),
    between: ([a, b]) => to(a) >= 0 && to(b) <= 0,
    contains: (x) => plain(value).includes(plain(x)),
    startsWith: (x) => plain(value).startsWith(plain(x)),
    not: (inner) => !passes(key, value, inner),
  };
  return Object.entries(test).every(([operator, operand]) => meanings[operator](operand));
}

const operatorsOf = (test, single) =>
  test === null
    ? { exists: false }
    : Array.isArray(test)
      ? { in: test }
      : typeof test === 'object'
        ? test
        : single(test);

function keyHolds(world, post, key, test) {
  const values = post.values[key] ?? [];
  const has = (...tests) => values.some((value) => tests.every((one) => passes(key, value, one)));
  const { ne, notIn, not, all = [], some, exists, where, ...rest } = operatorsOf(test, (eq) => ({ eq }));
  return (
    (Object.keys(rest).length === 0 || has(rest)) &&
    (ne === undefined || !has({ eq: ne })) &&
    (!notIn || !has({ in: notIn })) &&
    (!not || !has(not)) &&
    all.every((eq) => has({ eq })) &&
    (!some || has(...some)) &&
    (exists === undefined || has() === exists) &&
    (!where || published(world, 'dealer', where).some(({ id }) => values.includes(id)))
  );
}

function termsHold({ parents }, post, test) {
  const {
    in: any,
    notIn = [],
    all = [],
    exists,
    descendants = true,
  } = operatorsOf(test, (one) => ({ in: [one] }));
  const own = post.values.make ?? [];
  const isUnder = (term, top) =>
    term === top || (descendants && term in parents && isUnder(parents[term], top));
  const has = (top) => own.some((term) => isUnder(term, top));
  return (
    (!any || any.some(has)) &&
    !notIn.some(has) &&
    all.every(has) &&
    (exists === undefined || own.length > 0 === exists)
  );
}

const published = (world, type, where) =>
  world.posts.filter((post) => post.type === type && post.status === 'publish' && holds(world, post, where));

const holds = (world, post, where) =>
  Object.entries(where).every(([key, test]) => {
    if (key === 'not') return !holds(world, post, test);
    if (key === 'and' || key === 'or')
      return test[key === 'and' ? 'every' : 'some']((one) => holds(world, post, one));
    if (key === 'referencedBy')
      return published(world, test.type, test.where).some(({ values }) =>
        values[test.field].includes(post.id),
      );
    return key === 'make' ? termsHold(world, post, test) : keyHolds(world, post, key, test);
  });

const keysIn = (where) =>
  Object.entries(where).flatMap(([key, test]) =>
    ['and', 'or', 'not'].includes(key) ? [test].flat().flatMap(keysIn) : key,
  );

function isFound({ words }, search) {
  const holdsWords = (start) => words.some((part) => ` ${plain(part)} `.includes(` ${plain(start)}`));
  return [...search.matchAll(/(-?)(?:"(.*?)"|(\S+))/g)].every(
    ([, minus, phrase, word]) => holdsWords(word ?? `${phrase} `) !== Boolean(minus),
  );
}

function isVisible(post, { as, search, where, orderBy }) {
  const [isEditor, isOwn] = [as?.can('edit_others_posts'), as?.id && post.values.author[0] === as.id];
  const namesField = [...keysIn(where), ...Object.keys(orderBy)].some((key) => post.fields.includes(key));
  if (isEditor || isOwn) return true;
  // A search, a condition or an order would tell what a protected post holds.
  if (post.password && (search || (as && namesField))) return false;
  return !as || post.status === 'publish';
}

function inOrder(orderBy) {
  const keys = Object.entries(orderBy).map(([key, sort]) => {
    const sign = sort === 'desc' ? -1 : 1;
    const places = (values) =>
      values.map((value) => sort.findIndex((one) => compared(one, value) === 0)).filter((at) => at >= 0);
    const first = ({ values: { [key]: values = [] } }) =>
      (Array.isArray(sort) ? places(values) : values).toSorted((a, b) => sign * compared(a, b))[0];
    return { sign, first };
  });
  return (a, b) => {
    for (const { sign, first } of keys) {
      const [x, y] = [first(a), first(b)];
      const order =
        x === undefined || y === undefined ? (x === undefined) - (y === undefined) : sign * compared(x, y);
      if (order !== 0) return order;
    }
    return keys.at(-1).sign * (a.id - b.id);
  };
}

/** What `site.ids` should give. */
export function evaluate(world, types, query) {
  const { where, search, status = 'publish', orderBy, limit, page, offset } = query;
  const hasStatus = (post) =>
    status === 'any' ? post.status !== 'trash' : [status].flat().includes(post.status);
  const ids = world.posts
    .filter((post) => types.includes(post.type) && hasStatus(post) && isVisible(post, query))
    .filter((post) => holds(world, post, where) && (!search || isFound(post, search)))
    .sort(inOrder(orderBy))
    .map(({ id }) => id);
  const [total, start] = [ids.length, offset + (page - 1) * limit];
  return {
    ids: ids.slice(start, start + limit),
    total,
    page,
    pages: Math.ceil(Math.max(total - offset, 0) / limit),
  };
}
