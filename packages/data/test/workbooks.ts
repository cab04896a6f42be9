import { strToU8, zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** A number is a number, text is text, and `{ days }` is a date or a time as a spreadsheet stores it. */
function cellXml(cell, place) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${place}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return typeof cell === 'number'
    ? `<c r="${place}"><v>${cell}</v></c>`
    : `<c r="${place}" s="1"><v>${cell.days}</v></c>`;
}

function sheetXml(rows) {
  const body = rows.map((cells, i) => {
    const inner = cells.map((cell, j) => cellXml(cell, `${String.fromCharCode(65 + j)}${i + 1}`)).join('');
    return inner && `<row r="${i + 1}">${inner}</row>`;
  });
  return `<worksheet ${MAIN}><sheetData>${body.join('')}</sheetData></worksheet>`;
}

/** The bytes of an .xlsx file with these sheets, by name. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const each = (element) => names.map((name, k) => element(k + 1, name)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((k, name) => `<sheet name="${name}" sheetId="${k}" r:id="r${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((k) => `<Relationship Id="r${k}" Type="${RELATIONS}/worksheet" Target="${k}.xml"/>`)}<Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, k) => [`xl/${k + 1}.xml`, sheetXml(sheets[name])])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
