// What stands in the harbour's pictures. Each thing is drawn with its foot at the origin.
import { disc, faint, line, nth, placed, rect, scatter, shape, times } from './shapes.mjs';

export const PAINTS = {
  yellow: '#e5ab35',
  green: '#2f6b55',
  red: '#c2412d',
  blue: '#2f68a3',
  white: '#f6f2e9',
};
export const [INK, CREAM, LAMP] = ['#22262f', '#f8f1de', '#ffd98a'];
const WALLS = ['#e9b9a0', '#f3e3bd', '#9cc0c4', '#d9826a', '#f6f2e9', '#b7c79f', '#e8c56c'];

// The outline, the windows, the pillars between them, and half the length.
const BODIES = {
  wren: [
    'M-320-60v-90q0-30 14-56l44-84q12-22 42-22H40q34 0 56 24l82 90 92 18q50 12 50 64v56Z',
    'M-268-200l36-74q6-12 22-12H36q24 0 38 16l64 70Z',
    [-90],
    320,
  ],
  heron: [
    'M-400-60v-120l36-104q10-26 40-26H90q30 0 50 22l80 88 134 16q46 8 46 56v68Z',
    'M-360-200l26-74q4-12 20-12H86q20 0 34 16l62 70Z',
    [-210, -40],
    400,
  ],
  petrel: [
    'M-400-60v-84q0-40 44-46l96-10 74-78q22-22 56-22H60q32 0 54 22l78 78 162 18q46 8 46 54v68Z',
    'M-214-200l56-62q14-14 34-14H56q22 0 38 16l58 60Z',
    [-40],
    400,
  ],
};

export const wheel = () => [
  disc(0, 0, 66, INK),
  disc(0, 0, 42, '#e6e2d8'),
  disc(0, 0, 33, '#a9adb0'),
  times(8, (at) =>
    disc(24 * Math.cos((at * Math.PI) / 4), 24 * Math.sin((at * Math.PI) / 4), 4.5, '#565b63'),
  ),
  disc(0, 0, 13, '#f1ede4'),
];

export function car(model, colour) {
  const [[outline, windows, pillars, half], paint] = [BODIES[model], PAINTS[colour]];
  return [
    `<ellipse rx="${half + 30}" ry="13" opacity=".22"/>`,
    shape(outline, paint),
    faint(0.14, rect(-half, -104, half * 2, 44, '#000')),
    faint(0.4, line(`M${30 - half}-166H${half - 70}`, '#fff', 5)),
    shape(windows, '#38505f'),
    faint(0.22, shape('M-10-200l44-74h26l-44 74Z', '#fff')),
    pillars.map((x) => rect(x - 8, -290, 16, 94, paint)),
    faint(0.25, line(`M${pillars.at(-1)}-196v126M150-190q6 50-16 90`, '#000', 3)),
    rect(pillars.at(-1) + 22, -152, 40, 9, '#e6e2d8', 'rx="4"'),
    rect(half - 30, -156, 30, 30, LAMP, 'rx="13"'),
    rect(-half - 2, -150, 16, 34, '#8f2418', 'rx="5"'),
    [-half - 14, half - 56].map((x) => rect(x, -86, 70, 22, '#d5d6d3', 'rx="11"')),
    [150 - half, half - 140].map(
      (x) => shape(`M${x - 80}-60a80 84 0 0 1 160 0Z`, '#14171d') + placed(x, -66, 1, wheel()),
    ),
  ].flat();
}

export const lighthouse = (isLit) => [
  isLit ? faint(0.25, shape('M0-330-620-440v190Z', LAMP), disc(0, -330, 60, LAMP)) : '',
  shape('M-52 0-32-296h64L52 0Z', CREAM),
  shape('M-48-60l4-60h88l4 60ZM-40-180l4-60h72l4 60Z', PAINTS.red),
  faint(0.12, shape('M14 0 10-296h22L52 0Z', '#000')),
  rect(-24, -352, 48, 46, LAMP),
  line('M-24-352v46M0-352v46M24-352v46M-44-302h88', INK, 6),
  shape('M-36-350 0-386l36 36Z', PAINTS.red),
  rect(-11, -38, 22, 38, INK, 'rx="6"'),
];

export const yacht = (hull) => [
  faint(0.15, shape('M-90 4H90L0 70Z', '#fff')),
  shape('M4-250V-44h104ZM-6-220V-44h-88Z', CREAM),
  line('M0-256V-30', INK, 4),
  shape('M-110-32h230L84 4H-84Z', hull),
];

export const trawler = (hull) => [
  faint(0.15, shape('M-130 0h240l-30 44h-180Z', '#000')),
  line('M50-60V-210l-120 80M50-210l96 124', INK, 4),
  rect(-100, -128, 96, 76, CREAM),
  rect(-108, -136, 112, 12, INK),
  times(3, (at) => rect(-90 + at * 28, -112, 20, 24, '#38505f')),
  shape('M-150-58Q40-50 160-90L112 0H-130Z', hull),
  line('M-140-44Q40-36 146-72', CREAM, 6),
  times(3, (at) => disc(-70 + at * 60, -22, 10, 'none', `stroke="${INK}" stroke-width="6"`)),
];

export const houses = (count, isLit, first = 0) =>
  times(count, (at) => {
    const height = 120 + Math.round(scatter(at + first) * 70);
    const pane = (one) =>
      rect(
        16 + (one % 2) * 42,
        22 - height + Math.floor(one / 2) * 46,
        22,
        28,
        isLit && (at + one) % 3 ? LAMP : '#4b6272',
      );
    return placed(
      at * 96,
      0,
      1,
      rect(64, -height - 46, 14, 40, '#7d5548'),
      rect(0, -height, 97, height, nth(WALLS, at + first)),
      shape(`M-4 ${-height}l52-48 52 48Z`, nth(['#4a505c', '#8a4f41'], at)),
      times(4, pane),
    );
  });

export const hut = (colour) => [
  shape('M-90 0v-190l90-70 90 70V0Z', colour),
  faint(
    0.35,
    times(4, (at) => rect(-78 + at * 45, -190, 20, 190, '#fff')),
  ),
  line('M-102-184 0-264l102 80', CREAM, 14),
  rect(-34, -136, 68, 136, CREAM),
  disc(0, -204, 15, '#38505f'),
  rect(-100, 0, 200, 14, '#7d5548'),
];

export const garage = (isLit) =>
  [
    shape('M-300 0v-250L0-370l300 120V0Z', '#efe4cc'),
    line('M-320-244 0-374l320 130', '#27414f', 24),
    rect(-300, -44, 600, 44, '#27414f'),
    disc(0, -286, 38, PAINTS.red),
    line('M-22-294q11-12 22 0t22 0M-22-276q11-12 22 0t22 0', CREAM, 6),
    [-260, 20].map(
      (x) =>
        rect(x - 8, -218, 256, 218, '#27414f', 'rx="8"') +
        rect(x, -210, 240, 210, x < 0 ? (isLit ? LAMP : '#56707d') : PAINTS.red),
    ),
    times(8, (at) =>
      rect(34 + (at % 4) * 55, -194 + Math.floor(at / 4) * 48, 46, 38, isLit ? LAMP : '#cfe3e8'),
    ),
    rect(-146, -84, 12, 84, INK),
    placed(-140, -70, 0.3, car('wren', 'blue')),
  ].flat();

export const bunting = (y) =>
  line(`M0 ${y}q600 180 1200 0`, INK, 3) +
  times(19, (at) => {
    const along = (at + 1) / 20;
    return shape(
      `M${along * 1200 - 22} ${y + 360 * along * (1 - along)}h44l-22 52Z`,
      nth(Object.values(PAINTS), at),
    );
  });

export const spanner = (length) => [
  line(`M0 0v${length}`, '#c9ccce', 16),
  shape('M-11-26a28 28 0 1 0 22 0v26h-22Z', '#c9ccce'),
  disc(0, length + 14, 15, 'none', 'stroke="#c9ccce" stroke-width="11"'),
];

export const mug = (colour) => [
  faint(0.6, line('M-20-160q-20-30 0-56t0-56M22-160q-20-30 0-56', '#fff', 8)),
  disc(62, -70, 32, 'none', `stroke="${colour}" stroke-width="16"`),
  rect(-60, -136, 120, 136, colour, 'rx="18"'),
  rect(-60, -112, 120, 12, CREAM),
];
