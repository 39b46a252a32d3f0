import { zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export const zip = (files) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, Buffer.from(xml)]))),
  );

function cell(value, place) {
  if (value === null) return '';
  if (value.error) return `<c r="${place}" t="e"><f>1/0</f><v>${value.error}</v></c>`;
  if (value.formula) return `<c r="${place}"><f>${value.formula}</f><v/></c>`;
  if (value instanceof Date)
    return `<c r="${place}" s="1"><v>${value.getTime() / 86_400_000 + 25_569}</v></c>`;
  if (typeof value === 'string') return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<c r="${place}"${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
}

function sheet(rows) {
  const xml = rows.map((cells, at) => {
    const inner = cells.map((value, column) => cell(value, String.fromCharCode(65 + column) + (at + 1)));
    return cells.length > 0 ? `<row r="${at + 1}">${inner.join('')}</row>` : '';
  });
  return `<worksheet ${MAIN}><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

/** An xlsx file with these rows, by the names of their sheets. */
export function workbook(sheets, { from1904 = false } = {}) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  return zip({
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><workbookPr date1904="${Number(from1904)}"/><sheets>${each(
      (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(
      (_, at) =>
        `<Relationship Id="r${at}" Type="${RELATION}/worksheet" Target="worksheets/sheet${at}.xml"/>`,
    )}<Relationship Id="s" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [`xl/worksheets/sheet${at}.xml`, sheet(rows)]),
    ),
  });
}
