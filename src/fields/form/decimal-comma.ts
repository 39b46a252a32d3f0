// The admin's browser code uses this too, so it imports nothing.

const WITH_COMMA = /^\s*[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+\s*$/;

/** `1,5` becomes `1.5`, and `1.234,5` becomes `1234.5`. Any other text stays as it is. */
export const withDecimalPoint = (text: string): string =>
  WITH_COMMA.test(text) ? text.replaceAll('.', '').replace(',', '.') : text;
