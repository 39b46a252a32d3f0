// Draws the pictures, and writes the document, that the examples' sample content uses. Its results are committed.
import { mkdirSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { FACES, forSale, portrait, SCENES } from './drawing/scenes.mjs';
import { disc, line, nth, rect, shape, times } from './drawing/shapes.mjs';

function fileIn(example, name) {
  mkdirSync(`examples/${example}/samples`, { recursive: true });
  return `examples/${example}/samples/${name}`;
}

function save(example, name, parts, width = 768, view = [0, 0, 1200, 800]) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${view.join(' ')}">${parts.flat(3).join('')}</svg>`;
  return sharp(Buffer.from(svg))
    .resize(width)
    .webp({ quality: 85 })
    .toFile(fileIn(example, `${name}.webp`));
}

const SKIES = ['#cfe3e8', '#f3dfc1', '#dbe4d3', '#f0d5c8', '#d8dceb', '#bfd6dc', '#efe6cf'];
const sky = (index) => [
  rect(0, 0, 1200, 800, nth(SKIES, index)),
  disc(200 + ((index * 370) % 820), 170, 72, '#fff', 'opacity=".75"'),
];

const CARS = `wren-yellow heron-green petrel-red wren-blue petrel-blue heron-white
  wren-red heron-blue petrel-green wren-white heron-red petrel-white`.split(/\s+/);

function building(index) {
  const [width, floors] = [380 + ((index * 170) % 360), 2 + ((index * 5) % 3)];
  const [left, top, bays] = [(1200 - width) / 2, 660 - floors * 110, Math.floor(width / 95)];
  const bay = width / bays;
  const roofs = [
    `M${left - 30} ${top}l${width / 2 + 30} -120 ${width / 2 + 30} 120Z`,
    `M${left} ${top}${`l${bay} -70v70`.repeat(bays)}Z`,
    `M${left - 24} ${top}v-26h${width + 48}v26Z`,
    `M${left} ${top}q${width / 2} -220 ${width} 0Z`,
  ];
  const pane = (at) =>
    rect(left + (at % bays) * bay + bay / 4, top + 26 + Math.floor(at / bays) * 110, bay / 2, 62, '#f8f1de');
  return [
    ...sky(index),
    rect(0, 660, 1200, 140, nth(['#93a886', '#cbbfa6', '#8db7c1'], index)),
    rect(left, top, width, 660 - top, nth(['#b5603f', '#c9a36a', '#5f7d78', '#8a6f63', '#6b7a94'], index)),
    shape(nth(roofs, index), '#3a3d45'),
    times(bays * floors, pane),
    ...[left - 110, left + width + 120].map(
      (x, at) => rect(x - 8, 560, 16, 100, '#5b4636') + disc(x, 530 - at * 20, 58 + at * 12, '#4f7359'),
    ),
  ];
}

const night = (colour) => rect(0, 0, 1200, 800, colour);
const waves = (colours, top) =>
  colours.map((fill, at) =>
    shape(`M${-at * 70} ${top + at * 80}q100 -60 200 0${'t200 0'.repeat(7)}V800H0Z`, fill),
  );
const sleeve = (ground, label) => [
  night(ground),
  disc(740, 400, 270, '#1d1d22'),
  times(4, (at) => disc(740, 400, 130 + at * 34, 'none', 'stroke="#3a3a44" stroke-width="4"')),
  disc(740, 400, 90, label),
  rect(190, 115, 570, 570, label),
  times(4, (at) => disc(475, 400, 220 - at * 55, at % 2 ? label : ground)),
];
const COVERS = {
  'the-last-ferry': [
    night('#1f2f4a'),
    disc(820, 260, 130, '#f3dfc1'),
    shape('M280 470h380l-60 90H330Zm90-70h170v70H370Z', '#f1ede4'),
    ...waves(['#35557a', '#2a4466', '#18263c'], 560),
  ],
  'orchard-street': [
    night('#f3dfc1'),
    rect(0, 640, 1200, 160, '#93a886'),
    times(
      5,
      (at) =>
        rect(130 + at * 230, 440, 20, 200, '#5b4636') +
        disc(140 + at * 230, 380, 100, nth(['#b5402f', '#d9a441', '#3f6b57'], at)),
    ),
  ],
  'signal-from-tethys': [
    night('#191a2e'),
    times(40, (at) => disc((at * 397) % 1200, (at * at * 53) % 800, 3, '#fff')),
    disc(600, 400, 190, '#d98c5f'),
    line('M240 520 960 280', '#f3dfc1', 22),
  ],
  'dry-season': [
    night('#e9a65d'),
    disc(600, 400, 220, '#fbe6b8'),
    shape('M0 600q300-200 700 0t500-60v260H0Z', '#a8492c'),
    shape('M0 700q500-140 1200 30v70H0Z', '#6d2c20'),
  ],
  'low-tide-sessions': sleeve('#bfd6dc', '#3f72a3'),
  'brass-weather': sleeve('#f3dfc1', '#c98a2b'),
  'night-bus': sleeve('#d8dceb', '#7a4a78'),
};

const GOODS = {
  mug: [
    disc(770, 430, 80, 'none', 'stroke="#3f72a3" stroke-width="40"'),
    rect(420, 260, 340, 360, '#3f72a3', 'rx="44"'),
  ],
  bowl: [shape('M310 360h580q-20 260-290 260T310 360Z', '#3f6b57'), rect(500, 595, 200, 25, '#3f6b57')],
  vase: [shape('M540 170h120v110q130 110 110 230t-90 110H520q-70 10-90-110t110-230Z', '#b5402f')],
  plate: [disc(600, 390, 230, '#f8f4ea'), disc(600, 390, 160, 'none', 'stroke="#3f72a3" stroke-width="12"')],
  teapot: [
    line('M440 500Q340 480 310 360', '#5b4636', 44),
    disc(800, 440, 80, 'none', 'stroke="#5b4636" stroke-width="34"'),
    rect(410, 300, 390, 320, '#5b4636', 'rx="140"'),
    disc(605, 285, 32, '#5b4636'),
  ],
};

/** A PDF of one page with these lines. */
function pdf(lines) {
  const text = `BT /F1 14 Tf 24 TL 72 760 Td ${lines.map((one) => `(${one}) '`).join(' ')} ET`;
  const font = '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>';
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F1 ${font} >> >> >>`,
    `<< /Length ${text.length} >>\nstream\n${text}\nendstream`,
  ];
  let [body, table] = ['%PDF-1.4\n', 'xref\n0 5\n0000000000 65535 f \n'];
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${body}${table}trailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
}

for (const [index, name] of CARS.entries()) await save('car-dealer', name, forSale(name, index));
for (const [name, [parts, view]] of Object.entries(SCENES))
  await save('demo', name, parts, Math.round((view?.[2] ?? 1200) * 0.8), view);
for (const [index, [name, face]] of Object.entries(FACES).entries())
  await save('demo', name, portrait(face, index), 300, [200, 0, 800, 800]);
for (let index = 0; index < 14; index++) await save('portfolio', `project-${index + 1}`, building(index));
for (const [name, parts] of Object.entries(COVERS)) await save('movie-reviews', name, parts);
for (const [index, [name, parts]] of Object.entries(GOODS).entries())
  await save('price-list', name, [night(nth(SKIES, index)), rect(0, 620, 1200, 180, '#cbbfa6'), ...parts]);
writeFileSync(
  fileIn('car-dealer', 'inspection-report.pdf'),
  pdf(['Inspection report (a sample)', '', 'Brakes: sound', 'Tyres: 5 mm all round', 'Underside: no rust']),
);
